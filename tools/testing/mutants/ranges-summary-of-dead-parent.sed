# SPDX-License-Identifier: GPL-2.0
# An update trusts the summary in a parent that was replaced.
# file: src/indexed/ranges/holes.c
# explore: -a ranges -c regress/summary_in_replaced_parent
# expect: summary
s/if \(level > path->anchor && node_frozen/if (false \&\& node_frozen/
