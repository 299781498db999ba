# SPDX-License-Identifier: GPL-2.0
# Discarding a map may reschedule.
# file: src/api/conlist_ranges.c
# explore: -a ranges -c discard
# expect: may sleep
s/DISPOSE_PRIVATE/DISPOSE_DESTROY/
