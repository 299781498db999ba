# SPDX-License-Identifier: GPL-2.0
# A walk yields all of a new range that overlaps the one before.
# file: src/indexed/ranges/read.c
# explore: -a ranges -c regress/walk_skips_mapped_keys
# expect: walk
s/iter->range.value/false/
