# SPDX-License-Identifier: GPL-2.0
# A store takes the old ranges out before it puts the new ones in.
# file: src/indexed/ranges/edit.c
# explore: -a ranges -c stores
s/^\tif \(added < 0\)/\tif (added > 0) leaf_publish(leaf, view.present \& ~overlap.slots);\n&/
