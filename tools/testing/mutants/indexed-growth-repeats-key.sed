# SPDX-License-Identifier: GPL-2.0
# A key that a rival has just added goes into the leaf's copy again.
# file: src/indexed/points.c
# explore: -a embedded -c empty-form
s/old = slot_match\(.*/old = NULL;/
