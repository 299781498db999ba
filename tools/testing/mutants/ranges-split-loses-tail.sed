# SPDX-License-Identifier: GPL-2.0
# A store strictly inside one range loses what lies above it.
# file: src/indexed/ranges/edit.h
# explore: -a ranges -c stores
s/range_last\(view, i\) <= range->last/& || range_first(view, i) < range->first/
