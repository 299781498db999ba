# SPDX-License-Identifier: GPL-2.0
# A match finds a new prefix through its mark, before a lookup does.
# file: src/prefixes/update.c
# explore: -a prefixes -c nesting
# expect: is missed, or found while absent
s/tree_set\(&map->enclosing, key, UNSETTLED,/tree_set(\&map->enclosing, key, value,/
