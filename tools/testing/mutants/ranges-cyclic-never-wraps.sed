# SPDX-License-Identifier: GPL-2.0
# A cyclic search does not start again at the minimum.
# file: src/indexed/ranges/gap.c
# explore: -a ranges -c gaps
# expect: gap search
s/return search_surely\(.*\) \?: 1;/return -EBUSY;/
