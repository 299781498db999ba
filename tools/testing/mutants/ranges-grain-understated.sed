# SPDX-License-Identifier: GPL-2.0
# A summary hides a fit: it forgets the block before the best aligned key.
# file: src/indexed/ranges/room.h
# explore: -a ranges -c random
# expect: gap search
s/\(\(best - 1 - below\) \| \(above - best\)\)/(above - best)/
