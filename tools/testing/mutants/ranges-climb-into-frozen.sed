# SPDX-License-Identifier: GPL-2.0
# A writer changes the summaries of a node that was frozen just before it got the lock.
# file: src/indexed/path.c
# explore: -a ranges -c regress/climb_into_frozen_node
s/node_frozen\(node\) \|\| !level_holds\(path, level\)/false/
