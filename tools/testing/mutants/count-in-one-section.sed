# SPDX-License-Identifier: GPL-2.0
# A count visits the whole map in one read-side section.
# file: src/indexed/census.c
# explore: -a embedded -c short-sections
# expect: read-side section
s/^\t\tmore = (count_from.*);/\t\twhile ((more = \1));/
