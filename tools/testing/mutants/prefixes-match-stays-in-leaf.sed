# SPDX-License-Identifier: GPL-2.0
# A match gives up if its leaf has nothing before the address.
# file: src/prefixes/match.c
# explore: -a prefixes-wide -c leaves
# expect: is missed, or found while absent
s/^\t\t\*slot = edge;/\t\t*slot = NULL;/
