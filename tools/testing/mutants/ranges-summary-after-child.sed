# SPDX-License-Identifier: GPL-2.0
# A new node can be reached before its parent has its summary.
# file: src/indexed/reshape.c
# explore: -a ranges -c regress/summary_of_new_node
# expect: summary
/^\tif \(conlist_holes_begin\(/i\	conlist_index_set_child(parent, RANGES, path->at[level + 1][LEFT], new);
