# SPDX-License-Identifier: GPL-2.0
# A match follows emptied leaves for as long as a writer lays new ones.
# file: src/prefixes/match.c
# explore: -a prefixes -c bounded-reads
# expect: a match took over
s/^\t\tvoid \*value = tree_floor\(&map->all, shape, key, &slot\);/\t\tu64 found[KEY_MAX_WORDS];\n\t\tvoid *value = (key_copy(found, key, shape), points_find(\&map->all, shape, found, DOWN));\n\t\tslot = value ? found : NULL;/
