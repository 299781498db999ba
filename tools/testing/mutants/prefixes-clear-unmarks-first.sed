# SPDX-License-Identifier: GPL-2.0
# Clearing drops the marks while the prefixes are still there.
# file: src/prefixes/update.c
# explore: -a prefixes -c nesting
# expect: is missed, or found while absent
/^\tpublish_pointer\(&map->all.root, NULL\);/{h;d}
/^\tWRITE_ONCE\(map->count, 0\);/G
