# SPDX-License-Identifier: GPL-2.0
# A prealloc that was drawn on is handed out again as it is.
# file: src/core/prealloc.c
# explore: -a embedded -c prealloc
# expect: in spite of a prealloc
s/ \|\| prealloc->nr < CONLIST_PREALLOC_BLOCKS//
