# SPDX-License-Identifier: GPL-2.0
# An expired prefix hides those around it.
s/^\t\tlen--;/\t\tlen = 0;/
