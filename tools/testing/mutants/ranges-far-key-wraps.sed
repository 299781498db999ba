# SPDX-License-Identifier: GPL-2.0
# A key far above a compact leaf is searched for by its low bits.
# file: src/indexed/ranges/compact.h
# explore: -a ranges -c clusters
s/unlikely\(offset >> COMPACT_OFFSET_BITS\)/key < scale.base/
