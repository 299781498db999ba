/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The index: a B+ tree that leads from a key to the leaf whose range has it.
 *
 *	| header | directory | bounds | children | for ranges: summaries |
 *
 * The directory repeats the last bound of each group of eight. Of wide keys it has
 * one word: the first in which the node's bounds differ.
 *
 * A node's bounds never change. Only a child can be swapped in place, for one
 * with the same range, or for NULL if there is no entry in that range: that is
 * how an empty node goes without any allocation. The next copy of the node drops
 * such a place, and its range falls to a neighbour.
 */
#ifndef CONLIST_INDEX_NODE_H
#define CONLIST_INDEX_NODE_H

#include <linux/rcupdate.h>

#include "indexed/leaf.h"

/* The narrowest nodes would need billions of leaves to fill these levels. */
#define INDEX_MAX_LEVEL		10
/* A limit on the size of nodes holds only up to this level, so that the above stays true. */
#define INDEX_LIMITED_LEVEL	4

/* What follows the header in a leaf of some 32 entries. */
#define SMALL_LEAF_LINES	13

static_assert(INDEX_MAX_LEVEL < CONLIST_NODE_ALIGN);

/* The ranges under a child; holes.h has the rules. */
struct summary {
	u64 first;	/* the smallest key in use; above @last if there is none */
	u64 last;	/* the largest */
	u64 room;	/* in the holes between the two; see room.h */
};

struct index_node {
	struct map_node node;
	unsigned int seq;		/* odd while the summaries change */
	unsigned int unmaps;		/* odd while a top node hides a span */
	u64 hidden_first, hidden_last;
	/* Searches read from here on, and leave the line of the lock to writers. */
	u64 directory[RANK_KEYS] __aligned(CONLIST_NODE_ALIGN);
	u8 count;			/* children */
	u8 filled;			/* those that are not NULL */
	u8 room;			/* for bounds and children: whole groups */
	u8 end[2];			/* by direction: the first child that is not NULL */
	u8 fork;			/* which word the directory has */
	/* The largest key under each child; all ones from the last child on. */
	u64 bounds[];
};

static __always_inline size_t index_child_size(struct shape shape)
{
	return (shape.words + 1) * sizeof(u64) + (shape.ranges ? sizeof(struct summary) : 0);
}

/* The most children that a node at @level may have. */
static inline unsigned int index_fanout(const struct conlist_map *map, struct shape shape,
					unsigned int level)
{
	unsigned int fit =
		(CONLIST_BLOCK_SIZE - sizeof(struct index_node)) / index_child_size(shape);

	fit = min_t(unsigned int, round_down(fit, RANK_GROUP), RANK_GROUP * RANK_GROUP);
	return level <= INDEX_LIMITED_LEVEL ? min(fit, map_node_keys(map)) : fit;
}

static __always_inline u64 *index_bound(struct index_node *node, struct shape shape,
					unsigned long i)
{
	return node->bounds + i * shape.words;
}

static __always_inline void __rcu **index_children(struct index_node *node, struct shape shape)
{
	return (void __rcu **)index_bound(node, shape, node->room);
}

static inline struct summary *index_summaries(struct index_node *node)
{
	return (struct summary *)(node->bounds + 2 * node->room);
}

static __always_inline void *index_child(struct index_node *node, struct shape shape,
					 unsigned long i)
{
	return rcu_dereference(index_children(node, shape)[i]);
}

/* For whoever has locked or frozen @node, or has the map to itself. */
static __always_inline void *index_own_child(struct index_node *node, struct shape shape,
					     unsigned long i)
{
	return rcu_dereference_protected(index_children(node, shape)[i], true);
}

unsigned long conlist_index_bisect(struct index_node *node, struct shape shape, const u64 *key);

/* The child whose range has @key. */
static __always_inline unsigned long index_position(struct index_node *node, struct shape shape,
						    const u64 *key)
{
	unsigned long word = 0, i;

	/* Most maps of ranges are address spaces, with a handful of leaves. */
	if (shape.ranges && node->room == RANK_GROUP)
		return rank(node->bounds, 1, *key);
	/* Counting lets the CPU guess the word, instead of waiting for the node. */
	for (; word + 1 < shape.words && word < node->fork; word++) {
		if (unlikely(key[word] != node->bounds[word]))
			return conlist_index_bisect(node, shape, key);
	}
	i = RANK_GROUP * rank(node->directory, 1, key[word]);
	__builtin_prefetch((void __force *)&index_children(node, shape)[i]);
	i += rank(index_bound(node, shape, i) + word, shape.words, key[word]);
	/* After a tie in that word, the later ones decide. */
	if (shape.words > 1 && unlikely(index_bound(node, shape, i)[word] == key[word]) &&
	    key_below(index_bound(node, shape, i), key, shape))
		return conlist_index_bisect(node, shape, key);
	return i;
}

/* The bound at which child @i ends in direction @dir, or @outer if the node ends there too. */
static __always_inline const u64 *index_edge(struct index_node *node, struct shape shape,
					     unsigned long i, enum direction dir, const u64 *outer)
{
	if (dir == UP)
		return i + 1 < node->count ? index_bound(node, shape, i) : outer;
	return i ? index_bound(node, shape, i - 1) : outer;
}

/*
 * A search that finds no node has read nothing with acquire, but later reads
 * must see all that it saw.
 */
static __always_inline struct leaf *index_miss(void)
{
	smp_rmb();	/* Pairs with smp_mb() in map_changed(). Litmus: read-then-read. */
	return NULL;
}

/* Under a few index nodes, the leaves are few enough to stay in the cache. */
static __always_inline bool tree_is_large(void *root)
{
	struct index_node *top = root_node(root);

	return root_level(root) > 2 || (root_level(root) == 2 && top->room > RANK_GROUP);
}

/*
 * The leaf whose range has @key, or NULL if there is no entry around it. The leaf
 * may be frozen by now, but it held the true contents of its range at some
 * instant during the call. If there is an @edge, it gets the leaf's upper bound.
 */
static __always_inline struct leaf *index_find(struct conlist_map *map, struct shape shape,
					       const u64 *key, enum conlist_counter counter,
					       const u64 **edge)
{
	void *root = rcu_dereference(map->root), *node = root_node(root);
	unsigned int level = root_level(root);

	if (edge)
		*edge = NULL;
	if (!level) {
		/* Small maps come in thousands, so each is cold. */
		prefetch_lines(node + CONLIST_NODE_ALIGN, SMALL_LEAF_LINES);
		return node ?: index_miss();
	}

	map_add_stat(map, counter, level);
	do {
		unsigned long i = index_position(node, shape, key);

		if (edge)
			*edge = index_edge(node, shape, i, UP, *edge);
		node = index_child(node, shape, i);
		if (unlikely(!node))
			return index_miss();
		/* Large leaves push the lowest nodes of a large index out of the cache. */
		if (level == 2 && root_level(root) > 2)
			prefetch_lines(node + CONLIST_NODE_ALIGN, shape.words > 1 ? 20 : 13);
	} while (--level);
	if (tree_is_large(root))
		leaf_prefetch(node, shape);
	return node;
}

/* The leaf that a walk in direction @dir comes to first, or NULL if that takes a search. */
static __always_inline struct leaf *index_find_end(struct conlist_map *map, struct shape shape,
						   enum direction dir)
{
	void *root = rcu_dereference(map->root);
	struct index_node *node = root_node(root);
	unsigned int level;

	for (level = root_level(root); level && node; level--)
		node = index_child(node, shape, READ_ONCE(node->end[dir]));
	return (struct leaf *)node;
}

/* Add a child, whose range ends at @bound, to a new node. Only ranges need a @summary. */
static __always_inline void index_append(struct index_node *node, struct shape shape, void *child,
					 const u64 *bound, const struct summary *summary)
{
	unsigned int i = node->count++;

	key_copy(index_bound(node, shape, i), bound, shape);
	index_children(node, shape)[i] = RCU_INITIALIZER(child);
	if (shape.ranges)
		index_summaries(node)[i] = *summary;
}

/* Whether a walk can go on in its leaf: whatever that holds is still true of the map. */
static __always_inline bool cursor_holds(struct conlist_map *map,
					 const struct conlist_cursor *cursor)
{
	struct leaf *leaf = cursor->leaf;

	return leaf && !READ_ONCE(leaf->node.frozen) && atomic_read(&map->state) == cursor->state;
}

/* Move @key past @edge, unless it is there already. */
static __always_inline void key_pass_edge(u64 *key, const u64 *edge, struct shape shape,
					  enum direction dir)
{
	if (dir == UP ? key_below(edge, key, shape) : !key_below(edge, key, shape))
		return;
	key_copy(key, edge, shape);
	if (dir == UP)
		key_step(key, shape, UP);
}

bool conlist_index_seek(struct conlist_map *map, struct shape shape, u64 *key, enum direction dir,
			struct conlist_cursor *cursor);

struct index_node *conlist_index_alloc(struct conlist_map *map, struct shape shape,
				       unsigned int children, struct conlist_reserve *reserve);
void conlist_index_seal(struct index_node *node, struct shape shape);
void conlist_index_set_child(struct index_node *node, struct shape shape, unsigned int i,
			     void *child);

/* A node, as a tour of the tree meets it. */
struct stop {
	struct map_node *node;
	unsigned int level;
	const u64 *below;	/* the bound below its range; NULL at the end of the tour's */
	const u64 *last;	/* the largest key of its range; NULL likewise */
	const struct summary *summary;	/* what its parent says of it, if anything */
};

/**
 * struct tour - a visit to every node of a tree, from left to right
 * @shape: Of the map's entries.
 * @enter: Sees a node before its children. Anything but 0 ends the tour.
 * @leave: If set, sees a node after its children, and may free it.
 */
struct tour {
	struct shape shape;
	int (*enter)(struct tour *tour, const struct stop *stop);
	void (*leave)(struct tour *tour, struct map_node *node);
};

int conlist_index_tour(struct tour *tour, void *root);

#endif /* CONLIST_INDEX_NODE_H */
