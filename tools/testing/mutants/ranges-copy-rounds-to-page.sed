# SPDX-License-Identifier: GPL-2.0
# A copy puts the rest of a range into a leaf that counts in pages.
# file: src/indexed/ranges/copy.c
# explore: -a ranges -c regress/copy_resumes_within_page
s/^(\tstruct filler filler = \{ conlist_leaf_alloc\(copy->to, )RANGES(, 1, &copy->reserve\)) \};/\1RANGES_AS(COMPACT)\2, { 0, 12 } };/
