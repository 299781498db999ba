# SPDX-License-Identifier: GPL-2.0
# A match gives up at the mark of an absent prefix, and misses the one round it.
# file: src/prefixes/match.c
# explore: -a prefixes -c nesting
# expect: is missed, or found while absent
s/if \(value \|\| !prefix_len\(key, shape\)\)/if (true)/
