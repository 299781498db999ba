# SPDX-License-Identifier: GPL-2.0
# A gap search trusts summaries while they change.
# file: src/indexed/ranges/gap.c
# explore: -a ranges -c gaps
s/if \(!holes_read_valid\(/if (false \&\& !holes_read_valid(/
