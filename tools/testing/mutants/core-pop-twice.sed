# SPDX-License-Identifier: GPL-2.0
# A pop that lost its entry to a rival still returns the value that it saw.
# file: src/lists/dispatch.c
# explore: -a coarse -c contexts
# expect: not linearizable
s/^\t\t\*key = from;/& void *seen = conlist_ops_find(list, key, down);/
s/if \(update.old\)$/if (seen)/
s/return update.old;/return seen;/
