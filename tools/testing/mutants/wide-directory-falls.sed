# SPDX-License-Identifier: GPL-2.0
# An append enters a word in the directory though its key differs in an earlier one.
# file: src/indexed/leaf.h
# explore: -a wide -c regress/append_past_shared_word
# expect: keys do not rise
s/, shape\) >= leaf->fork;/, shape) + 1;/
