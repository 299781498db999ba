# SPDX-License-Identifier: GPL-2.0
# A gap search looks into every hole that is wide enough.
# file: src/indexed/ranges/gap.c
# explore: -a ranges -c misaligned-holes
# expect: an aligned search took
s/room_for\(fit->size, fit->align\)/room_for(fit->size, 0)/
