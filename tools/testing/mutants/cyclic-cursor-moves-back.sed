# SPDX-License-Identifier: GPL-2.0
# A cyclic allocation moves the cursor whatever a rival has made of it.
# file: src/indexed/ranges/edit.h
# explore: -a ranges -c regress/cyclic_number_repeats
# expect: comes again
s/atomic64_cmpxchg\(.*from\)/(atomic64_set(turn->next, turn->to), true))/
