# SPDX-License-Identifier: GPL-2.0
# A copy that runs out of memory keeps its leaves.
# file: src/indexed/ranges/copy.c
# explore: -a ranges -c range-memory
# expect: leak
/^\tif \(err\)$/,/else/ s/orphans_free.*/;/
