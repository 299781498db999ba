# SPDX-License-Identifier: GPL-2.0
# An insert does not look for overlap again once it has the lock.
# file: src/indexed/ranges/edit.c
# explore: -a ranges -c gaps
# expect: not linearizable
s/^\t\tif \(edit->kind == EDIT_INSERT\)$/\t\tif (false)/
