# SPDX-License-Identifier: GPL-2.0
# A hole is taken to be open because its leaf has become the only one since it was read.
# file: src/indexed/ranges_span.c
# explore: -a ranges -c regress/hole_in_leaf_that_became_top
s/\(below && above\) \|\| only/& || is_only_leaf(map, \&leaf)/
