# SPDX-License-Identifier: GPL-2.0
# An update does not draw on its prealloc.
# file: src/core/memory.c
# explore: -a embedded -c prealloc
# expect: in spite of a prealloc
s/mem = draw_block\(reserve\);/;/
