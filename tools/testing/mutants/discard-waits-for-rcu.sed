# SPDX-License-Identifier: GPL-2.0
# Discarded nodes wait for a grace period.
# file: src/indexed/ranges_update.c
# explore: -a ranges -c discard
# expect: discard freed
s/DISPOSE_PRIVATE/DISPOSE_READ/
