# SPDX-License-Identifier: GPL-2.0
# A copy skips a new range that begins below where it looks.
# file: src/indexed/ranges/copy.c
# explore: -a ranges -c regress/copy_skips_store_across_bound
# expect: walk
s/ < copy->free/ < copy->key/
