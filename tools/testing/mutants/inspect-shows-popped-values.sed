# SPDX-License-Identifier: GPL-2.0
# An inspection starts at a segment's first slot, not at the front of the queue.
# file: src/queues/segmented.c
# explore: -a segmented -c pairs
# expect: an inspection shows
s/i = atomic_read\(&seg->pops\)/i = 0/
