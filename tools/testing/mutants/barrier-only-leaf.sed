# SPDX-License-Identifier: GPL-2.0
# A hole that reaches the end of the map is reported without an acquire.
# file: src/indexed/ranges/span.h
# litmus: only-leaf
# expect: is_only_leaf() has no smp_load_acquire()
s/smp_load_acquire\(&map->root\)/rcu_access_pointer(map->root)/
