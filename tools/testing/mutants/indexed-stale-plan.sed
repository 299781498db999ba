# SPDX-License-Identifier: GPL-2.0
# New nodes are filled though rivals changed what they must hold.
# file: src/indexed/reshape.c
# explore: -a embedded -c random
s/if \(plan->total\[level\] != /if (false \&\& plan->total[level] != /
