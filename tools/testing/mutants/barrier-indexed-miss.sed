# SPDX-License-Identifier: GPL-2.0
# A search that finds no node ends with no read barrier.
# file: src/indexed/index_node.h
# litmus: read-then-read
# expect: index_miss() has no smp_rmb()
/smp_rmb\(\);/d
