# SPDX-License-Identifier: GPL-2.0
# An index node that was empty keeps an end on an absent child, which then replaces it.
# file: src/indexed/index_node.c
# explore: -a indexed -c regress/emptied_top_is_filled_again
s/ \|\| !node->filled\)/)/
