# SPDX-License-Identifier: GPL-2.0
# An update of prefixes ends with a write barrier, so two CPUs can each miss the other's.
# file: src/prefixes/update.c
# litmus: update-then-read
# expect: prefixes_changed() has no smp_mb()
s/smp_mb\(\);/smp_wmb();/
