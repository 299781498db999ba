/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Without memory, unmap.c takes ranges out of one leaf after another. So that they go
 * at one instant, the top node first hides their span, which cuts no range. A reader
 * that begins meanwhile takes all of it for a hole. One that began earlier may see
 * either state.
 */
#ifndef CONLIST_RANGES_HIDDEN_H
#define CONLIST_RANGES_HIDDEN_H

#include "indexed/ranges/view.h"

/* Keys that were all free when a reader began. There are none unless @serial is set. */
struct hidden {
	u64 first, last;
	unsigned int serial;
};

static __always_inline bool map_is_unmapping(struct conlist_map *map)
{
	return unlikely(map_state(map) & MAP_UNMAPPING);
}

/* Under RCU, before the descent. */
static __always_inline struct hidden hidden_span(struct conlist_map *map)
{
	struct index_node *top;
	struct hidden hidden;
	void *root;

	if (!map_is_unmapping(map))
		return (struct hidden){};
	root = rcu_dereference(map->root);
	if (!root_level(root))
		return (struct hidden){};
	top = root_node(root);
	/* Pairs with hide() and reveal(). Litmus: holes-end. */
	hidden.serial = smp_load_acquire(&top->unmaps);
	hidden.first = READ_ONCE(top->hidden_first);
	hidden.last = READ_ONCE(top->hidden_last);
	smp_rmb();	/* Pairs with smp_wmb() in hide(). Litmus: holes-begin. */
	/* If the count has moved on, the ranges have really gone. */
	if (hidden.serial % 2 == 0 || READ_ONCE(top->unmaps) != hidden.serial)
		hidden.serial = 0;
	return hidden;
}

static __always_inline bool hides(const struct hidden *hidden, u64 first, u64 last)
{
	return unlikely(hidden->serial) && first >= hidden->first && last <= hidden->last;
}

unsigned long conlist_ranges_visible(struct leaf *leaf, const struct hidden *hidden);

/* As leaf_present(), without the ranges that are hidden. */
static __always_inline unsigned long leaf_visible(struct leaf *leaf, const struct hidden *hidden)
{
	return unlikely(hidden->serial) ? conlist_ranges_visible(leaf, hidden) : leaf_present(leaf);
}

#endif /* CONLIST_RANGES_HIDDEN_H */
