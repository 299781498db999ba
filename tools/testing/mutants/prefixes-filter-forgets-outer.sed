# SPDX-License-Identifier: GPL-2.0
# A removal clears a bit that a prefix round it still needs.
# file: src/prefixes/filter.c
# explore: -a prefixes -c filter
# expect: the filter hides a prefix
s/^\t\tsearches = 0;/\t\t;/
