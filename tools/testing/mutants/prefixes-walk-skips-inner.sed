# SPDX-License-Identifier: GPL-2.0
# A walk goes on past the prefixes that start where the last one did.
# file: src/api/conlist_prefixes.c
# explore: -a prefixes -c walks
# expect: is missed, or found while absent
s/^\tkey_step\(iter->from, shape, UP\);/\titer->from[shape.words - 1] |= 0xff;/
