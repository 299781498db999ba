# SPDX-License-Identifier: GPL-2.0
# A prefix goes in before the one round it is marked.
# file: src/prefixes/update.c
# explore: -a prefixes -c nesting
# expect: is missed, or found while absent
s/^\tif \(around->outer_value\)$/\tif (around->outer_value \&\& tree_set(\&map->all, key, value, \&none, supply)) return -ENOMEM;\n&/
