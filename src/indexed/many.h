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
/* Enough to bisect the largest leaf. */
#define MANY_STEPS	7

/* The search for one key in its leaf. */
struct probe {
	const u64 *below;	/* as in bisect() */
	u64 key;		/* as the leaf's format has it */
	u8 n, stride;
};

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
			/* A search begins in the second line of an index node. */
			__builtin_prefetch(nodes[i] + (level > 1 ? CONLIST_NODE_ALIGN : 0));
		}
	}
}

static __always_inline void probe_prefetch(const struct probe *probe)
{
	__builtin_prefetch(probe->below + probe->n / 2 * probe->stride);
}

/* @shape is that of @leaf. */
static __always_inline struct probe probe_in(struct leaf *leaf, struct shape shape, u64 key)
{
	struct probe probe = {
		leaf_slot(leaf, shape, 0), key, leaf_sorted(leaf) + 1, slot_words(shape)
	};

	probe_prefetch(&probe);
	__builtin_prefetch(leaf_links(leaf, shape, UP) + probe.n / 2);
	return probe;
}

/* For a key that has no leaf: it compares the key with itself, and stays where it is. */
static __always_inline struct probe probe_nothing(const u64 *key)
{
	return (struct probe){ key };
}

/* As leaf_bisect(), for @n keys. */
static __always_inline void bisect_many(struct probe *probes, unsigned int n, bool or_equal)
{
	struct probe *probe;
	unsigned int step;

	for (step = 0; step < MANY_STEPS; step++) {
		for (probe = probes; probe < probes + n; probe++) {
			unsigned long left = probe->n;

			bisect(&probe->below, &left, probe->stride, &probe->key, POINTS, or_equal);
			probe->n = left;
			probe_prefetch(probe);
		}
	}
}

/* The slot that @probe has come to. */
static __always_inline unsigned int probe_slot(const struct probe *probe, struct leaf *leaf,
					       struct shape shape)
{
	return (unsigned int)(probe->below - leaf_slot(leaf, shape, 0)) / slot_words(shape);
}

#endif /* CONLIST_MANY_H */
