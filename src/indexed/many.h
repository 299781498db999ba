/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Searching for several one-word keys at once. Each takes a step and asks for the line
 * that its next step needs, and then the others take theirs. So the cache misses
 * overlap, and no key fetches more of its leaf than it reads.
 */
#ifndef CONLIST_MANY_H
#define CONLIST_MANY_H

#include "indexed/index_node.h"

/* About as many misses as a core can have under way. */
#define MANY		16

/* As index_find(), for @n keys. Under RCU. */
static __always_inline void index_find_many(struct conlist_map *map, struct shape shape,
					    const u64 *keys, void **nodes, unsigned int n)
{
	void *root = rcu_dereference(map->root);
	unsigned int level, i;

	map_add_stat(map, CONLIST_LOOKUP_HOPS, n * root_level(root));
	for (i = 0; i < n; i++)
		nodes[i] = root_node(root);
	for (level = root_level(root); level; level--) {
		for (i = 0; i < n; i++) {
			if (unlikely(!nodes[i]))
				continue;
			nodes[i] = index_child(nodes[i], shape,
					       index_position(nodes[i], shape, &keys[i]));
			/* The directory is in the second line. Of a leaf, the header counts too. */
			__builtin_prefetch(nodes[i] + CONLIST_NODE_ALIGN);
			if (level == 1)
				__builtin_prefetch(nodes[i]);
		}
	}
}

/* Ask for what the second round of a search for the word @key will read. @shape is @leaf's. */
static __always_inline void prefetch_group(struct leaf *leaf, struct shape shape, u64 key)
{
	unsigned long sorted = leaf_sorted(leaf), from = 0;

	if (likely(directory_serves(leaf, shape, sorted, 0)))
		from = leaf_group(leaf, shape, sorted, rank_through(shape, key));
	prefetch_lines(leaf_slot(leaf, shape, from), slot_words(shape) + 1);
	__builtin_prefetch(leaf_links(leaf, shape, UP) + from);
}

#endif /* CONLIST_MANY_H */
