# SPDX-License-Identifier: GPL-2.0
# A walk yields the last word of one key after the first words of another.
# file: src/api/conlist_wide.c
# explore: -a wide -c random
s/key_copy\(iter->key, slot, shape\);/key_copy(iter->key, iter->from, shape); iter->key[shape.words - 1] = slot[shape.words - 1];/
