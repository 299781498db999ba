# SPDX-License-Identifier: GPL-2.0
# GFP_KERNEL fails where it should have slept outside the lock.
# file: src/prefixes/update.c
# explore: -a prefixes -c memory
# expect: would have got memory
s/while \(err == -ENOMEM &&/while (false \&\&/
