# SPDX-License-Identifier: GPL-2.0
# A search of a leaf does not look at the words that all its keys share.
# file: src/indexed/leaf.h
# explore: -a wide -c random
s/key\[word\] != first\[word\]/false/
