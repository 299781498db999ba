// SPDX-License-Identifier: GPL-2.0
/*
 * The matches that one search does not settle. Each further search reads one leaf
 * and shortens the key, so no writer can make a match take more searches than
 * twice the lengths that there are.
 */

#include "prefixes/match.h"

/*
 * As leaf_floor(), in the leaf of @key. Without an entry, *@slot gets the bound
 * below the keys that were found absent, or NULL if those reach down to 0.
 */
static __always_inline void *tree_floor(struct conlist_map *tree, struct shape shape,
					const u64 *key, const u64 **slot)
{
	void *root = rcu_dereference(tree->root), *node = root_node(root), *value;
	const u64 *edge = NULL;
	unsigned int level;

	for (level = root_level(root); level && node; level--) {
		unsigned long i = index_position(node, shape, key);

		edge = index_edge(node, shape, i, DOWN, edge);
		node = index_child(node, shape, i);
	}
	value = node ? leaf_floor(node, shape, key, slot) : index_miss();
	if (!value)
		*slot = edge;
	return value;
}

static __always_inline void *match_enclosing(struct conlist_prefixes *map, struct shape shape,
					     u64 *key)
{
	for (;;) {
		const u64 *slot;
		void *value = tree_floor(&map->enclosing, shape, key, &slot);

		if (!slot)
			return NULL;
		if (!value || !prefix_covers(slot, key, shape)) {
			prefix_retreat(key, slot, shape);
			continue;
		}
		key_copy(key, slot, shape);
		if (unlikely(value == UNSETTLED))
			value = points_lookup(&map->all, shape, key);
		if (value || !prefix_len(key, shape))
			return value;
		prefix_cut(key, key, shape, prefix_len(key, shape) - 1);
	}
}

/* The longest marked prefix that covers @key, under RCU. On a hit, @key becomes that. */
void *conlist_match_enclosing(struct conlist_prefixes *map, u64 *key)
{
	return by_family(match_enclosing, map, key);
}

static __always_inline void *match_across_leaves(struct conlist_prefixes *map, struct shape shape,
						 u64 *key)
{
	for (;;) {
		const u64 *slot;
		void *value = tree_floor(&map->all, shape, key, &slot);

		if (!slot)
			return NULL;
		if (value && prefix_covers(slot, key, shape)) {
			key_copy(key, slot, shape);
			return value;
		}
		prefix_retreat(key, slot, shape);
		if (value)
			return conlist_match_enclosing(map, key);
	}
}

/* The longest prefix that covers @key, under RCU. On a hit, @key becomes that. */
void *conlist_match_across_leaves(struct conlist_prefixes *map, u64 *key)
{
	return by_family(match_across_leaves, map, key);
}
