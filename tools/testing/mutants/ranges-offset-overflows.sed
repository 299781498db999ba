# SPDX-License-Identifier: GPL-2.0
# A compact leaf takes a range that lies too far from its base.
# file: src/indexed/ranges/edit.c
# explore: -a ranges -c clusters
s/!compact_fits\(/false \&\& &/
