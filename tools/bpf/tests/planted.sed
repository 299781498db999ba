# SPDX-License-Identifier: GPL-2.0
# A search for the nearest key below looks above it.
# fails: every kfunc and its errors
s/return find(handle, key, true);/return find(handle, key, false);/
# A match asks the filter about another /16.
# fails: geoip's IPv4 table
s/get_unaligned_be16(addr)/get_unaligned_le16(addr)/
