# SPDX-License-Identifier: GPL-2.0
# A store goes into the finger's leaf, though it reaches beyond that.
# file: src/indexed/ranges_edit.c
# explore: -a ranges-caller-locks -c near-stores
s/range->last > range_at\(leaf, leaf_follow\(leaf, RANGES, 0, DOWN\)\)->last/false/
