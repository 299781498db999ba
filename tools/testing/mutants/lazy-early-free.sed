# SPDX-License-Identifier: GPL-2.0
# A removed node is freed without a grace period. The free comes after the unlock, or
# the rule against calling the allocator under a lock would catch it first.
# file: src/lists/locked/lazy_list.c
# explore: -a lazy -c pairs
# expect: ASan
/conlist_retire\(/d
s/^\t\tif \(apply\(list, window, update, &spare\)\)$/\t\tbool done = apply(list, window, update, \&spare);\n\t\tif (done \&\& update->old \&\& !update->new)\n\t\t\tconlist_free(\&window.curr->mem);\n\t\tif (done)/
