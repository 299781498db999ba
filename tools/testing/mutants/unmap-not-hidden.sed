# SPDX-License-Identifier: GPL-2.0
# Without memory, readers see ranges go one leaf after another.
# file: src/indexed/ranges/hidden.h
# explore: -a ranges -c unmap
s/hidden.serial % 2 == 0/true/
