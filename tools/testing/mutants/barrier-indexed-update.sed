# SPDX-License-Identifier: GPL-2.0
# An update ends with a write barrier, so two CPUs can each miss the other's key.
# file: src/indexed/head.h
# litmus: update-then-read
# expect: map_changed() has no smp_mb()
s/smp_mb\(\);/smp_wmb();/
