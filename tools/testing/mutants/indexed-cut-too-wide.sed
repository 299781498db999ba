# SPDX-License-Identifier: GPL-2.0
# remove_range cuts off a subtree that begins below the range.
# file: src/indexed/remove_range.c
# explore: -a embedded -c cut
# expect: out of range
s/!key_below\(low, first, shape\) &&/true \&\&/
