# SPDX-License-Identifier: GPL-2.0
# A finger stays on a leaf that is cut off and not yet frozen.
# file: src/indexed/ranges/view.h
# explore: -a ranges-caller-locks -c regress/finger_in_cut_subtree
# expect: walk
s/MAP_CUTTING \| MAP_UNMAPPING/MAP_UNMAPPING/
