# SPDX-License-Identifier: GPL-2.0
# An update that gives up leaves the summaries that it would have made.
# file: src/indexed/ranges/holes.c
# explore: -a ranges -c gaps
# expect: summary
s/level == holes->low \? holes->was :/level == holes->low ? *summary_at(path, level) :/
