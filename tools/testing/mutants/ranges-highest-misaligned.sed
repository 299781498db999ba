# SPDX-License-Identifier: GPL-2.0
# The highest fit has its end aligned, not its start.
# file: src/indexed/ranges/gap.c
# explore: -a ranges -c random
# expect: gap search
s/\.offset = .*/.offset = 0,/
