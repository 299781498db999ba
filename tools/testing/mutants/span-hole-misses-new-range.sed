# SPDX-License-Identifier: GPL-2.0
# A hole at the edge of a leaf is cut short by a range that has come to the key itself.
# file: src/indexed/ranges/span.c
# explore: -a ranges -c spans
# expect: walk
s/span->last >= key|span->first <= key/false/
