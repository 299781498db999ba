/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What leaves and index nodes have in common. Three rules let readers go without
 * locks and without retries:
 *
 *  - The range of keys that a node stands for never shrinks.
 *  - Keys and bounds are written once. Each change takes effect with one store.
 *  - A node that is replaced or cut off stays as it was, frozen.
 *
 * path.h has the rules for writers.
 */
#ifndef CONLIST_NODE_H
#define CONLIST_NODE_H

#include <linux/conlist_map.h>
#include <linux/spinlock.h>

#include "core/lock.h"
#include "core/memory.h"
#include "indexed/head.h"
#include "indexed/shape.h"

struct map_node {
	struct conlist_mem mem;
	spinlock_t lock;	/* guards all that changes, unless it is frozen */
	bool frozen;		/* only the writer that set this may change the node */
	/* These are a leaf's, and only fill the padding here. */
	u8 slots_at;		/* the offset of slot 0, in words */
	u8 shift;		/* of a compact leaf's &struct scale */
};

/* Leaves are at level 0. The root is a node's address plus its level. */
static inline unsigned int root_level(void *root)
{
	return (unsigned long)root % CONLIST_NODE_ALIGN;
}

static inline void *root_node(void *root)
{
	return (void *)((unsigned long)root & -CONLIST_NODE_ALIGN);
}

static inline void *make_root(void *node, unsigned int level)
{
	return node ? node + level : NULL;
}

static inline void node_init(struct conlist_map *map, struct map_node *node)
{
	map_init_lock(map, &node->lock);
	node->frozen = false;
}

/* Take a writer's outer lock. Returns the flags for node_unlock(). */
static __always_inline unsigned long node_lock(struct conlist_map *map, struct map_node *node)
	__acquires(&node->lock)
{
	unsigned long flags = 0;

	if (unlikely(map->flags & CONLIST_STATS))
		conlist_note_lock(map_base(map), &node->lock);
	if (map->flags & CONLIST_CALLER_LOCKS)
		__acquire(&node->lock);
	else if (map->flags & CONLIST_IRQ_SAFE)
		spin_lock_irqsave(&node->lock, flags);
	else
		spin_lock(&node->lock);
	return flags;
}

static __always_inline void node_unlock(struct conlist_map *map, struct map_node *node,
					unsigned long flags)
	__releases(&node->lock)
{
	if (map->flags & CONLIST_CALLER_LOCKS)
		__release(&node->lock);
	else if (map->flags & CONLIST_IRQ_SAFE)
		spin_unlock_irqrestore(&node->lock, flags);
	else
		spin_unlock(&node->lock);
}

static inline bool node_frozen(struct map_node *node)
{
	return smp_load_acquire(&node->frozen);	/* Pairs with node_thaw(). Litmus: node-thaw. */
}

static inline void node_thaw(struct map_node *node)
{
	/* Pairs with node_frozen(). Litmus: node-thaw. */
	smp_store_release(&node->frozen, false);
}

#endif /* CONLIST_NODE_H */
