# SPDX-License-Identifier: GPL-2.0
# A finger reports the range that it is on, though that has gone.
# file: src/indexed/ranges/span.h
# explore: -a ranges-caller-locks -c spans
# expect: walk
/i = range_present_from\(&view, i, DOWN\) \?:/d
