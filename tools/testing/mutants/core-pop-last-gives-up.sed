# SPDX-License-Identifier: GPL-2.0
# pop_last gives up when a rival takes the last entry.
# file: src/lists/dispatch.c
# explore: -a coarse -c contexts
# expect: not linearizable
s/if \(update.old\)$/if (update.old || down)/
