# SPDX-License-Identifier: GPL-2.0
# The caller is handed the part of a range that stays in the map.
# file: src/indexed/dispose.h
# explore: -a ranges -c stores
# expect: not linearizable
s/min\(keys\[1\], disposal->last\)/keys[1]/
