# SPDX-License-Identifier: GPL-2.0
# Ranges that are far apart are copied into a compact leaf.
# file: src/indexed/ranges/build.c
# explore: -a ranges -c clusters
s/return reshape->compact == compact .*/return true;/
