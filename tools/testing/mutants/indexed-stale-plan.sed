# SPDX-License-Identifier: GPL-2.0
# New nodes are filled though rivals changed what they must hold.
# file: src/indexed/reshape.c
# explore: -a embedded -c random
s/if \(rows\[level\].total != /if (false \&\& rows[level].total != /
