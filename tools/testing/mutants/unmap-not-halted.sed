# SPDX-License-Identifier: GPL-2.0
# A writer enters a subtree that readers already take for a hole.
# file: src/indexed/head.h
# explore: -a ranges -c unmap
# expect: not linearizable
s/^\t\tconlist_map_wait\(map\);/\t\t;/
