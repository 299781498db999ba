# SPDX-License-Identifier: GPL-2.0
# Storing NULL over whole ranges fails without memory.
# file: src/indexed/ranges/store.c
# explore: -a ranges -c unmap
# expect: unmapping whole ranges fails
s/ && !edit->range.value/ \&\& false/
