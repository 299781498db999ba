# SPDX-License-Identifier: GPL-2.0
# A walk that begins after a cut was counted trusts a leaf that the cut takes.
# file: src/indexed/index_node.c
# explore: -a ranges-caller-locks -c regress/walk_enters_doomed_subtree
# expect: walk
/doomed \|= /d
