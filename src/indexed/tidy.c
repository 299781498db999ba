// SPDX-License-Identifier: GPL-2.0
/*
 * Tidying the way to one key. Empty nodes go without any allocation, so nothing
 * piles up while memory is out. Sparse nodes are joined if memory is at hand.
 */

#include <linux/errno.h>

#include "indexed/dispose.h"
#include "indexed/reshape.h"
#include "indexed/tidy.h"

/* A top leaf with no more slots than this is not worth trimming. */
#define TRIM_ABOVE	16
/* At rest, a level takes no more than two joins, or one step to drop it. */
#define MOST_JOINS	(2 * INDEX_MAX_LEVEL)
#define MOST_STEPS	(MOST_JOINS + 2 * INDEX_MAX_LEVEL + MAP_PATIENCE)

static unsigned int load(void *node, unsigned int level)
{
	return level ? READ_ONCE(((struct index_node *)node)->filled) : leaf_live(node);
}

struct tidying {
	struct conlist_map *map;
	struct shape shape;
	struct conlist_reserve reserve;
	struct reshape *join;		/* NULL until there is one to make */
	struct conlist_mem *dropped;	/* for RCU, once no halt can be in force */
	unsigned int joins, steps;	/* that are left. Without steps, the map is halted. */
};

static void drop_node(struct tidying *tidying, struct map_node *node)
{
	node->mem.next_spare = tidying->dropped;
	tidying->dropped = &node->mem;
}

/* Drop the top node if it is empty, or has just one child. */
static void lower_top(struct tidying *tidying, struct map_path *path)
{
	struct map_node *top = path->node[path->top][LEFT];
	struct index_node *index = (struct index_node *)top;
	void *root = NULL;
	bool drop;

	path->base = path->top;
	if (conlist_path_lock(path, path->top))
		return;
	drop = load(top, path->top) <= !!path->top;
	if (drop) {
		if (path->top)
			root = make_root(index_own_child(index, path->shape, index->end[UP]),
					 path->top - 1);
		WRITE_ONCE(top->frozen, true);
		publish_pointer(&path->map->root, root);
	}
	conlist_path_unlock(path, path->top);
	if (drop)
		drop_node(tidying, top);
}

/* Take the node at @level out of its parent, if it is empty. No summary changes. */
static void unlink_empty(struct tidying *tidying, struct map_path *path, unsigned int level)
{
	struct map_node *node = path->node[level][LEFT];
	bool empty;

	path->base = level;
	if (conlist_path_lock(path, level + 1))
		return;
	empty = !load(node, level);
	if (empty)
		conlist_index_set_child(path->node[level + 1][LEFT], path->shape,
					path->at[level + 1][LEFT], NULL);
	conlist_path_unlock(path, level + empty);
	/* A halt is a lock, under which no probe may run. */
	if (empty && !level && !tidying->steps)
		map_add_stat(path->map, CONLIST_MERGES, 1);
	else if (empty && !level)
		map_note_merge(path->map, leaf_name((struct leaf *)node, path->shape));
	if (empty)
		drop_node(tidying, node);
}

/* The nearest sibling of the path's node at @level, on @side of it. Sets *@at. */
static void *sibling(struct map_path *path, unsigned int level, enum side side, unsigned int *at)
{
	struct index_node *parent = path->node[level + 1][LEFT];
	void *node = NULL;

	*at = path->at[level + 1][LEFT];
	while (!node && (*at += side == RIGHT ? 1 : -1) < parent->count)
		node = index_child(parent, path->shape, *at);
	return node;
}

/* If the node at @level is sparse and has a sibling to join, widen the path to that. */
static bool pair_up(struct map_path *path, unsigned int level)
{
	unsigned int own = load(path->node[level][LEFT], level), most, least, at;
	enum side side = RIGHT;
	void *other;

	most = level ? index_fanout(path->map, path->shape, level) :
		       leaf_most(path->map, path->shape);
	least = level ? max(most / 4, 2U) : leaf_least(path->map, path->shape);
	if (own >= least)
		return false;

	other = sibling(path, level, side, &at);
	if (!other) {
		side = LEFT;
		other = sibling(path, level, side, &at);
	}
	if (!other)
		return false;
	/* Queues drain from an end, where moving entries would be wasted. */
	if (own + load(other, level) > most / 2 &&
	    (path_at_end(path, level, UP) || path_at_end(path, level, DOWN)))
		return false;

	path->base = level;
	path->node[level][side] = other;
	path->at[level + 1][side] = at;
	return true;
}

/* Set the path up to replace its lowest node that is too sparse, if there is one. */
static bool choose_join(struct map_path *path, unsigned int level)
{
	struct leaf *leaf = path->node[0][LEFT];

	if (!path->top)
		return leaf_capacity(leaf) > TRIM_ABOVE &&
		       leaf_live(leaf) < leaf_capacity(leaf) / 4;
	for (; level < path->top; level++) {
		if (pair_up(path, level))
			return true;
	}
	return false;
}

static int join_pair(struct reshape *reshape)
{
	struct map_path *path = &reshape->path;
	int err;

	reshape->entries = path->base ? 0 : path_entries(path);
	err = conlist_reshape_once(reshape);
	if (err)
		return err;
	conlist_retire_path(path, reshape->replaced);
	reshape->measured = false;
	return 0;
}

enum step {
	ALL_TIDY,
	DROPPED,	/* or tried to */
	MUST_JOIN,	/* on the path of @tidying->join */
};

/* Drop one node on the way to @key, or find a join to make. */
static noinline_for_stack enum step step(struct tidying *tidying, const u64 *key)
{
	struct map_path path __uninitialized;
	unsigned int level = 0;

	conlist_path_find(&path, tidying->map, tidying->shape, key, key);
	if (!path.node[path.top][LEFT])
		return ALL_TIDY;
	while (!path.node[level][LEFT])
		level++;

	if (level < path.top && !load(path.node[level][LEFT], level)) {
		unlink_empty(tidying, &path, level);
		return DROPPED;
	}
	if (load(path.node[path.top][LEFT], path.top) <= !!path.top) {
		lower_top(tidying, &path);
		return DROPPED;
	}
	if (!tidying->steps || !tidying->joins || !choose_join(&path, level))
		return ALL_TIDY;
	if (!tidying->join)
		tidying->join = conlist_reshape_get(path.map, path.shape, sizeof(struct reshape),
						    &tidying->reserve);
	if (!tidying->join)
		return ALL_TIDY;
	tidying->join->path = path;
	return MUST_JOIN;
}

/*
 * Tidy the way to @key, under RCU. Without @join, only drop empty nodes. The work
 * is bounded by the height of the map, whatever earlier calls left undone. Nobody
 * else would drop an empty node, so if rivals keep it from that, it halts the map.
 */
void conlist_tidy(struct conlist_map *map, struct shape shape, const u64 *key, bool join)
{
	struct tidying tidying = {
		map, shape, map_reserve(map, CONLIST_GFP_OPTIONAL, NULL),
		.joins = join ? MOST_JOINS : 0,
		.steps = MOST_STEPS,
	};
	struct conlist_mem *mem;
	unsigned long flags = 0;
	enum step next;

	while ((next = step(&tidying, key)) != ALL_TIDY) {
		if (next == MUST_JOIN)
			tidying.joins = join_pair(tidying.join) == -ENOMEM ? 0 : tidying.joins - 1;
		if (tidying.steps && !--tidying.steps)
			flags = conlist_map_halt(map);
	}
	if (!tidying.steps)
		conlist_map_resume(map, flags);
	while ((mem = tidying.dropped)) {
		tidying.dropped = mem->next_spare;
		conlist_retire(mem);
	}
	if (tidying.join)
		reshape_put(tidying.join);
	conlist_reserve_release(&tidying.reserve);
}
