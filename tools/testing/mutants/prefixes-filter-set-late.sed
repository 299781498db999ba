# SPDX-License-Identifier: GPL-2.0
# A prefix goes in before its bits are set in the filter.
# file: src/prefixes/update.c
# explore: -a prefixes -c filter
# expect: is missed, or found while absent
/^\tconlist_filter_add\(map, key\);/d
s/^\t\tconlist_filter_grown\(/\t\tconlist_filter_add(map, key);\n&/
