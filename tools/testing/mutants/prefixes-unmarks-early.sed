# SPDX-License-Identifier: GPL-2.0
# A mark goes with the prefix inside it, which a reader may just have seen.
# file: src/prefixes/update.c
# explore: -a prefixes -c nesting
# expect: is missed, or found while absent
s/^\tvoid \*old = change\(map, key, NULL\);/&\n\tif (old \&\& map->count == 2) conlist_dispose_map(\&DISPOSAL(\&map->enclosing, PREFIX4, DISPOSE_READ, NULL));/
