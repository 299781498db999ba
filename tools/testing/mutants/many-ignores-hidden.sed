# SPDX-License-Identifier: GPL-2.0
# A lookup of many keys finds ranges that a store without memory has hidden.
# file: src/api/conlist_ranges.c
# explore: -a ranges -c many
# expect: not linearizable
s/some = map_is_unmapping\(&map->map\)/some = false/
