# SPDX-License-Identifier: GPL-2.0
# A walk's step to the next key changes only the last word.
# file: src/api/conlist_wide.c
# explore: -a wide -c random
s/!key_step\(iter->from, shape, dir\)/!key_step(iter->from + shape.words - 1, POINTS, dir)/
