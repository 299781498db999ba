# SPDX-License-Identifier: GPL-2.0
# A walk down goes on from key 0 to the largest key.
# file: src/api/conlist.c
# explore: -a coarse -c contexts
s/iter->done = iter->key == iter->last;/iter->done = dir == UP \&\& iter->key == iter->last;/
