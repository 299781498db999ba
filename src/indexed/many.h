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
#define MANY		32
/* Added to the number of a slot: the leaf has had its second round. */
#define RANKED		BIT(7)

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

/*
 * The first round of a search for the last slot whose word is at most @key. It asks for
 * what the second will read. @shape is that of @leaf.
 */
static __always_inline unsigned int many_begin(struct leaf *leaf, struct shape shape, u64 key)
{
	unsigned long sorted = leaf_sorted(leaf), from;

	key = rank_through(shape, key);
	if (!directory_serves(leaf, shape, sorted, 0))
		return leaf_rank(leaf, shape, sorted, 0, key) | RANKED;
	from = leaf_group(leaf, shape, sorted, key);
	prefetch_lines(leaf_slot(leaf, shape, from), slot_words(shape) + 1);
	__builtin_prefetch(leaf_links(leaf, shape, UP) + from);
	return from;
}

/* The second round, and a step along the links without a branch. More steps are rare. */
static __always_inline unsigned int many_go_on(struct leaf *leaf, struct shape shape, u64 key,
					       unsigned long below)
{
	const u64 *slots = leaf_slot(leaf, shape, 0);
	unsigned long words = slot_words(shape), next;

	if (likely(!(below & RANKED)))
		below += rank(slots + (below + 1) * words, words, rank_through(shape, key));
	below &= ~RANKED;
	next = leaf_follow(leaf, shape, below, UP);
	return below ^ ((below ^ next) & -(unsigned long)(slots[next * words] <
							  rank_through(shape, key)));
}

#endif /* CONLIST_MANY_H */
