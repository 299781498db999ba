# SPDX-License-Identifier: GPL-2.0
# A finger goes on reading a leaf that has been replaced.
# file: src/indexed/ranges/view.h
# explore: -a ranges-caller-locks -c spans
# expect: walk
s/leaf && !READ_ONCE\(leaf->node.frozen\)/leaf/
