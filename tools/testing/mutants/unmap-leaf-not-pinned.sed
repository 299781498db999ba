# SPDX-License-Identifier: GPL-2.0
# The leaf of ranges that are being reported is freed, or their slots are used again.
# file: src/indexed/ranges/edit.h
# explore: -a ranges -c unmap
/conlist_pin\(/d
