# SPDX-License-Identifier: GPL-2.0
# Discarded nodes wait for a grace period.
# file: src/api/conlist_ranges.c
# explore: -a ranges -c discard
# expect: discard freed
s/DISPOSE_PRIVATE/DISPOSE_READ/
