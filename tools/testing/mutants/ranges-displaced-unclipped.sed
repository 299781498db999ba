# SPDX-License-Identifier: GPL-2.0
# The caller is handed the part of a range that stays in the map.
# file: src/api/conlist_ranges.c
# explore: -a ranges -c stores
# expect: not linearizable
s/min\(last, release->last\)/last/
