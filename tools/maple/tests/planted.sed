# SPDX-License-Identifier: GPL-2.0
# A bug for src/indexed/ranges/edit.h: a store that trims a range loses what lies above it.
s/range_last(view, i) <= range->last)/range_last(view, i) <= range->last || range->value)/
