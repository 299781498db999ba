# SPDX-License-Identifier: GPL-2.0
# A walk goes on from a slot whose range a longer one has replaced.
# file: src/indexed/ranges/read.h
# explore: -a ranges -c regress/walk_skips_mapped_keys
# expect: walk
s/unlikely\(!range_is_present\(&view, i\)\)/false/
