# SPDX-License-Identifier: GPL-2.0
# A lookup of many keys gives each the value of the key before it.
# file: src/indexed/as_list.c
# explore: -a embedded -c many
# expect: not linearizable
s/(finish\(leaves\[i\], keys\[)i\]/\1i ? i - 1 : 0]/
