// SPDX-License-Identifier: GPL-2.0
/* Index nodes: making them, and finding the way through them. */

#include <linux/string.h>

#include "indexed/index_node.h"

static __always_inline unsigned long bisect_whole(struct index_node *node, struct shape shape,
						  const u64 *key)
{
	const u64 *below = node->bounds;
	unsigned long n = node->count;

	while (n > 1)
		bisect(&below, &n, shape.words, key, shape, false);
	return (unsigned int)(below - node->bounds) / shape.words + key_below(below, key, shape);
}

/* As index_position(), by whole keys. */
unsigned long conlist_index_bisect(struct index_node *node, struct shape shape, const u64 *key)
{
	return BY_WIDTH(shape, bisect_whole(node, shape, key));
}

/* The first child from *@i on, in direction @dir, that is not NULL. */
static __always_inline void *next_child(struct index_node *node, struct shape shape,
					unsigned long *i, enum direction dir)
{
	for (; *i < node->count; *i += dir == UP ? 1 : -1) {
		void *child = index_child(node, shape, *i);

		if (likely(child))
			return child;
		index_miss();
	}
	return NULL;
}

static __always_inline bool seek(struct conlist_map *map, struct shape shape, u64 *key,
				 enum direction dir, struct conlist_cursor *cursor)
{
	for (;;) {
		unsigned int state = map_state(map);
		void *root = rcu_dereference(map->root), *node = root_node(root);
		unsigned int level = root_level(root);
		bool doomed = state & MAP_UNMAPPING;
		const u64 *edge = NULL;

		map_add_stat(map, CONLIST_LOOKUP_HOPS, level);
		for (; level && node; level--) {
			unsigned long i = index_position(node, shape, key);
			void *child = next_child(node, shape, &i, dir);

			doomed |= READ_ONCE(((struct map_node *)node)->frozen);
			if (child)
				edge = index_edge(node, shape, i, dir, edge);
			if (child && level == 1) {
				/* The step before has asked for this one. */
				if (!cursor->leaf)
					leaf_prefetch(child, shape);
				/* A walk is likely to want the next leaf too. */
				i += dir == UP ? 1 : -1;
				node = i < ((struct index_node *)node)->count ?
				       index_child(node, shape, i) : NULL;
				if (node)
					leaf_prefetch(node, shape);
			}
			node = child;
		}
		cursor->leaf = node ?: index_miss();
		cursor->edge = edge;
		/* A cut that has been counted may yet take the leaf: serve for this step only. */
		cursor->state = doomed ? state - MAP_CUT : state;
		if (node || !edge)
			return node;
		key_pass_edge(key, edge, shape, dir);
	}
}

/*
 * Set @cursor to the first leaf that a walk from @key in direction @dir comes to,
 * but not to a slot. Its leaf is NULL, or the one before. It may move @key over
 * keys that were absent. False: the end.
 */
bool conlist_index_seek(struct conlist_map *map, struct shape shape, u64 *key, enum direction dir,
			struct conlist_cursor *cursor)
{
	return BY_SHAPE(shape, seek(map, shape, key, dir, cursor));
}

/* A node with room for @children, and as many more as come free. Fill it and seal it. */
struct index_node *conlist_index_alloc(struct conlist_map *map, struct shape shape,
				       unsigned int children, struct conlist_reserve *reserve)
{
	unsigned int room = round_up(children, RANK_GROUP);
	struct index_node *node;

	node = conlist_alloc(reserve, sizeof(*node) + room * index_child_size(shape), 0);
	if (!node)
		return NULL;

	node_init(map, &node->node);
	node->seq = 0;
	node->unmaps = 0;
	node->count = 0;
	node->room = room;
	return node;
}

/* Finish a new node. It loses its last bound, which its parent keeps. */
void conlist_index_seal(struct index_node *node, struct shape shape)
{
	unsigned int i, last = node->count - 1;

	node->filled = node->count;
	node->end[UP] = 0;
	node->end[DOWN] = last;
	memset(index_bound(node, shape, last), 0xff,
	       (node->room - last) * shape.words * sizeof(u64));
	node->fork = last ? key_fork(node->bounds, index_bound(node, shape, last - 1), shape) : 0;
	for (i = 0; i < ARRAY_SIZE(node->directory); i++) {
		unsigned int bound = (i + 1) * RANK_GROUP - 1;

		node->directory[i] = bound < last ? index_bound(node, shape, bound)[node->fork] :
						    U64_MAX;
	}
	/* Stale pointers would hide leaks from kmemleak. */
	for (i = node->count; i < node->room; i++)
		index_children(node, shape)[i] = NULL;
}

/* Swap a child of a node that the caller has locked or frozen. Either may be NULL. */
void conlist_index_set_child(struct index_node *node, struct shape shape, unsigned int i,
			     void *child)
{
	void *old = index_own_child(node, shape, i);
	unsigned int first = node->end[UP], last = node->end[DOWN];

	/* The ends move to a child before it comes, and off it after it has gone. */
	if (child && (i < first || !node->filled))
		WRITE_ONCE(node->end[UP], i);
	if (child && (i > last || !node->filled))
		WRITE_ONCE(node->end[DOWN], i);
	publish_pointer(&index_children(node, shape)[i], child);
	if (!old != !child)
		WRITE_ONCE(node->filled, node->filled + !old - !child);
	if (child)
		return;

	smp_wmb();	/* Pairs with the read of an end in index_find_end(). Litmus: index-ends. */
	while (first < last && !index_own_child(node, shape, first))
		first++;
	while (first < last && !index_own_child(node, shape, last))
		last--;
	WRITE_ONCE(node->end[UP], first);
	WRITE_ONCE(node->end[DOWN], last);
}

/*
 * Tour the tree under @root. The caller keeps its nodes alive, with RCU or by
 * owning them. Returns 0, or what @tour->enter ended the tour with.
 */
int conlist_index_tour(struct tour *tour, void *root)
{
	struct index_node *nodes[INDEX_MAX_LEVEL + 1] __uninitialized;
	struct stop stop = { root_node(root), root_level(root) };
	unsigned int top = stop.level, level, up;
	struct shape shape = tour->shape;
	u8 at[INDEX_MAX_LEVEL + 1];

	while (stop.node) {
		int ret = tour->enter(tour, &stop);

		if (ret)
			return ret;
		level = stop.level ?: 1;
		if (stop.level) {
			nodes[level] = (struct index_node *)stop.node;
			at[level] = 0;
		} else if (tour->leave) {
			tour->leave(tour, stop.node);
		}

		/* at[] is one past the child that each level is in. */
		for (stop.node = NULL; !stop.node && level <= top;) {
			if (at[level] < nodes[level]->count) {
				void __rcu **children = index_children(nodes[level], shape);

				stop.node = rcu_dereference_raw(children[at[level]]);
				at[level]++;
			} else if (tour->leave) {
				tour->leave(tour, &nodes[level++]->node);
			} else {
				level++;
			}
		}
		if (!stop.node)
			break;

		stop.level = level - 1;
		stop.summary = shape.ranges ? &index_summaries(nodes[level])[at[level] - 1] : NULL;
		stop.below = NULL;
		stop.last = NULL;
		for (up = top; up >= level; up--) {
			stop.below = index_edge(nodes[up], shape, at[up] - 1, DOWN, stop.below);
			stop.last = index_edge(nodes[up], shape, at[up] - 1, UP, stop.last);
		}
	}
	return 0;
}
