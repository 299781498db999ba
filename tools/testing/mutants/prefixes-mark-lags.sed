# SPDX-License-Identifier: GPL-2.0
# A mark keeps the old value after the prefix has changed or gone.
# file: src/prefixes/update.c
# explore: -a prefixes -c nesting
# expect: is missed, or found while absent
s/tree_swap\(&map->enclosing, key, UNSETTLED\);/;/
