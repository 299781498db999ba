# SPDX-License-Identifier: GPL-2.0
# "add -exist" cannot turn an exception with extensions back into a block.
s/WRITE_ONCE(element->nomatch, flags/WRITE_ONCE(element->nomatch, element->nomatch || flags/
