# SPDX-License-Identifier: GPL-2.0
# A walk yields a range that overlaps one that it has yielded.
# file: src/indexed/ranges/read.c
# explore: -a ranges -c stores
# expect: walk
s/!iter->range.value \|\|/true ||/
