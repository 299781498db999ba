# SPDX-License-Identifier: GPL-2.0
# A reshape seeks the best format for ever, as each changes the shares.
# file: src/indexed/ranges/build.c
# explore: -a ranges -c formats-settle
# expect: an insert took over
s/if \(reshape->measured &&/if (false \&\&/
