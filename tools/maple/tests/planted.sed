# SPDX-License-Identifier: GPL-2.0
# A bug for src/indexed/ranges_edit.h: a store within one range loses what lies above it.
s/range_last(view, i) <= range->last)/range_last(view, i) <= range->last || range_first(view, i) < range->first)/
