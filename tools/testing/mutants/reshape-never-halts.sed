# SPDX-License-Identifier: GPL-2.0
# A reshape tries for as long as a rival spoils its plans.
# file: src/indexed/reshape.c
# explore: -a ranges -c bounded-retries
# expect: an update took over
s/patient = tries && refills/patient = tries + 1 || refills/;s/^\t\t\ttries--;/\t\t\t;/
