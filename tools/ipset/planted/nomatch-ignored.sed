# SPDX-License-Identifier: GPL-2.0
# An exception blocks like any other prefix.
s/return is_nomatch(value) ? -ENOTEMPTY : 1;/return 1;/
