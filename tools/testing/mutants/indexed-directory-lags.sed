# SPDX-License-Identifier: GPL-2.0
# An append does not enter its key in the directory.
# file: src/indexed/leaf.h
# explore: -a embedded -c directory
# expect: directory
/^\t\tdirectory_append\(/d
