# SPDX-License-Identifier: GPL-2.0
# An insert that fails leaves its mark on the prefix round it.
# file: src/prefixes/update.c
# explore: -a prefixes -c memory
# expect: has changed the marks
s/tree_swap\(&map->enclosing, around->outer, NULL\);/;/
