# SPDX-License-Identifier: GPL-2.0
# insert_or_get finds the key present, and then looks its value up.
# file: src/api/conlist.c
# explore: -a coarse -c contexts
/^int conlist_insert_or_get/,/^}/ s/return (.*), old\);/return \1, NULL) == -EEXIST ? (*old = conlist_lookup(list, key), -EEXIST) : 0;/
