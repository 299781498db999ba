# SPDX-License-Identifier: GPL-2.0
# A leaf that counts in pages takes a piece that ends within one.
# file: src/indexed/ranges/edit.c
# explore: -a ranges -c pages
s/!compact_aligned\(/false \&\& &/
