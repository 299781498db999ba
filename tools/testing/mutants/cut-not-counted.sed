# SPDX-License-Identifier: GPL-2.0
# A walk stays in a subtree that has been cut off.
# file: src/indexed/head.h
# explore: -a indexed -c regress/walk_in_cut_leaves
# expect: not linearizable
s/atomic_add\(MAP_CUT \+ /atomic_add(/
