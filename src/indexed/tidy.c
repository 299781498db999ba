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

static unsigned int load(void *node, unsigned int level)
{
	return level ? READ_ONCE(((struct index_node *)node)->filled) : leaf_live(node);
}

/* Drop the top node if it is empty, or has just one child. */
static void lower_top(struct map_path *path)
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
		conlist_retire(&top->mem);
}

/* Take the node at @level out of its parent, if it is empty. No summary changes. */
static void unlink_empty(struct map_path *path, unsigned int level)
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
	if (empty && !level)
		map_note_merge(path->map, leaf_name((struct leaf *)node, path->shape));
	if (empty)
		conlist_retire(&node->mem);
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
	struct disposal disposal = DISPOSAL(path->map, path->shape, DISPOSE_SHARED, NULL);
	int err;

	reshape->entries = path->base ? 0 : path_entries(path);
	err = conlist_reshape(reshape);
	if (err)
		return err;
	conlist_dispose_path(&disposal, path, reshape->replaced);
	reshape->measured = false;
	return 0;
}

/*
 * Tidy the way to @key, under RCU. Without @join, only drop empty nodes. The work
 * is bounded by the height of the map, whatever earlier calls left undone.
 */
void conlist_tidy(struct conlist_map *map, struct shape shape, const u64 *key, bool join)
{
	struct conlist_reserve reserve = CONLIST_RESERVE(map_base(map), CONLIST_GFP_OPTIONAL);
	unsigned int joins = join ? 2 * INDEX_MAX_LEVEL : 0;
	struct reshape reshape __uninitialized;
	struct map_path *path = &reshape.path;

	reshape_init(&reshape, &reserve, NULL);
	for (;;) {
		unsigned int level = 0;

		conlist_path_find(path, map, shape, key, key);
		if (!path->node[path->top][LEFT])
			break;
		while (!path->node[level][LEFT])
			level++;

		if (level < path->top && !load(path->node[level][LEFT], level))
			unlink_empty(path, level);
		else if (load(path->node[path->top][LEFT], path->top) <= !!path->top)
			lower_top(path);
		else if (!joins-- || !choose_join(path, level))
			break;
		else if (join_pair(&reshape) == -ENOMEM)
			joins = 0;
	}
	conlist_reserve_release(&reserve);
}
