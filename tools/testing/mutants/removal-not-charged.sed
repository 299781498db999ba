# SPDX-License-Identifier: GPL-2.0
# A map forgets that it was given __GFP_ACCOUNT.
# file: src/indexed/head.h
# explore: -a embedded -c charges
# expect: without it
s/gfp \|= __GFP_ACCOUNT/gfp |= 0/
