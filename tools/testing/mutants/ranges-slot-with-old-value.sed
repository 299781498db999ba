# SPDX-License-Identifier: GPL-2.0
# A range gets an old slot with the same bounds, and that slot's value.
# file: src/indexed/ranges/edit.c
# explore: -a ranges -c random
s/range_value\(view, \*at\) == range->value/range->value/
