# SPDX-License-Identifier: GPL-2.0
# A store goes into the finger's leaf, though it reaches beyond that.
# file: src/indexed/ranges/edit.c
# explore: -a ranges-caller-locks -c near-stores
s/range->last <= range_last\(view, range_follow\(view, 0, DOWN\)\)/true/
