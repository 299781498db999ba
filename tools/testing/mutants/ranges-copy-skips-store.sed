# SPDX-License-Identifier: GPL-2.0
# A copy leaves out the start of a range that was stored across a leaf's bound.
# file: src/indexed/ranges/copy.c
# explore: -a ranges -c regress/copy_skips_store_across_bound
# expect: walk
s/(< |\{ )copy->free/\1copy->key/
