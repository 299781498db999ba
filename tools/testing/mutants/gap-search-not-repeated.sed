# SPDX-License-Identifier: GPL-2.0
# One search that finds no fit is taken as proof.
# file: src/indexed/ranges/gap.c
# explore: -a ranges -c regress/hole_moves_behind_search
# expect: gap search
s/if \(likely\(!err\) \|\| /if (true || /
