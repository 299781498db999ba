# SPDX-License-Identifier: GPL-2.0
# A store takes the old ranges out before it puts the new ones in.
# file: src/indexed/ranges/edit.c
# explore: -a ranges -c stores
s/^\tedit->growth = -overlap.nr;/\tif (range.value) leaf_publish(leaf, present);\n&/
