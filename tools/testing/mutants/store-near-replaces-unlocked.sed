# SPDX-License-Identifier: GPL-2.0
# A finger's range gets a new value without a lock, though there are other writers.
# file: src/indexed/ranges/view.h
# explore: -a ranges -c near-stores
# expect: linearizable
s/!\(map->flags & CONLIST_CALLER_LOCKS\)/false/
