# SPDX-License-Identifier: GPL-2.0
# A search of the index stops at a bound that ties in one word.
# file: src/indexed/index_node.h
# explore: -a wide -c random
s/if \(shape.words > 1 && unlikely\(index_bound/if (false \&\& unlikely(index_bound/
