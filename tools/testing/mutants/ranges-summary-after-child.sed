# SPDX-License-Identifier: GPL-2.0
# A new node can be reached before its parent has its summary.
# file: src/indexed/reshape.c
# explore: -a ranges -c regress/summary_of_new_node
# expect: summary
s/^\tconlist_index_set_child\(parent, RANGES, (path->at\[level \+ 1\]\[LEFT\]), new\);/\tif (holes.low < holes.end) summary_write(\&index_summaries(parent)[\1], holes.was);\n&\n\tsummary_write(\&index_summaries(parent)[\1], summary);/
