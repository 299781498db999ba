# SPDX-License-Identifier: GPL-2.0
# A store leaves the finger on the leaf that it has replaced.
# file: src/indexed/ranges/store.c
# explore: -a ranges-caller-locks -c near-stores
# expect: ASan
/^\t\*finger = edit.finger;/d
