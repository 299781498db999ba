# SPDX-License-Identifier: GPL-2.0
# A finger reads a leaf that has been cut off, while other writers come and go.
# file: src/indexed/ranges/view.h
# explore: -a ranges -c regress/finger_in_cut_leaf
s/!\(map->flags & CONLIST_CALLER_LOCKS\)/false/
