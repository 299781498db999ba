// SPDX-License-Identifier: GPL-2.0
/* Finding, locking and freezing a path; path.h has the protocol. */

#include <linux/errno.h>

#include "indexed/path.h"

static __always_inline void find_side(struct map_path *path, struct shape shape, enum side side,
				      void *node, const u64 *key)
{
	unsigned int level;

	for (level = path->top; level; level--) {
		unsigned int i = node ? index_position(node, shape, key) : 0;

		path->node[level][side] = node;
		path->at[level][side] = i;
		node = node ? index_child(node, shape, i) : NULL;
	}
	path->node[0][side] = node;
}

static void find(struct map_path *path, enum side side, void *node, const u64 *key)
{
	if (path->shape.words == 1)
		find_side(path, POINTS, side, node, key);
	else
		find_side(path, path->shape, side, node, key);
}

/* Note the ways to @first and to @last, which may be the same pointer. Takes no lock. */
void conlist_path_find(struct map_path *path, struct conlist_map *map, struct shape shape,
		       const u64 *first, const u64 *last)
{
	void *root = rcu_dereference(map->root);
	unsigned int level;

	path->map = map;
	path->shape = shape;
	path->top = root_level(root);
	path->base = 0;
	find(path, LEFT, root_node(root), first);
	if (first != last) {
		find(path, RIGHT, root_node(root), last);
		return;
	}
	for (level = 0; level <= path->top; level++) {
		path->node[level][RIGHT] = path->node[level][LEFT];
		path->at[level][RIGHT] = level ? path->at[level][LEFT] : 0;
	}
}

static void wait_for(struct conlist_map *map, struct map_node *anchor)
{
	node_unlock(map, anchor, node_lock(map, anchor));
}

/* Wait for the writer that has frozen a node on the way to @key, if there is one. */
void conlist_path_wait(struct conlist_map *map, struct shape shape, const u64 *key)
{
	void *root = rcu_dereference(map->root);
	struct map_node *node = root_node(root), *anchor = node;
	unsigned int level = root_level(root);

	while (node && !node_frozen(node)) {
		struct index_node *index = (struct index_node *)node;

		anchor = node;
		node = level-- ? index_child(index, shape, index_position(index, shape, key)) :
				 NULL;
	}
	if (node)
		wait_for(map, anchor);
}

/* Nobody else has frozen @node: that takes the lock of its parent, or freezing that. */
static void freeze(struct conlist_map *map, struct map_node *node)
{
	if (map->flags & CONLIST_CALLER_LOCKS) {
		WRITE_ONCE(node->frozen, true);
		return;
	}
	spin_lock_nested(&node->lock, SINGLE_DEPTH_NESTING);
	WRITE_ONCE(node->frozen, true);
	spin_unlock(&node->lock);
}

static void freeze_level(struct map_path *path, unsigned int level)
{
	void **node = path->node[level];

	if (node[LEFT])
		freeze(path->map, node[LEFT]);
	if (node[RIGHT] && node[RIGHT] != node[LEFT])
		freeze(path->map, node[RIGHT]);
}

/* Whether the nodes at @level still lead where they did. */
static bool level_holds(struct map_path *path, unsigned int level)
{
	enum side side;

	for (side = LEFT; side <= RIGHT; side++) {
		struct index_node *node = path->node[level][side];

		if (node && index_own_child(node, path->shape, path->at[level][side]) !=
			    path->node[level - 1][side])
			return false;
	}
	return true;
}

/* Thaw the levels from @thaw up, and unlock the anchor. Those below stay frozen for good. */
void conlist_path_unlock(struct map_path *path, unsigned int thaw)
{
	struct map_node *anchor = path->node[path->anchor][LEFT];

	/* Children first: whoever finds a node thawed may go on to freeze them. */
	for (; thaw < path->anchor; thaw++) {
		void **node = path->node[thaw];

		if (node[LEFT])
			node_thaw(node[LEFT]);
		if (node[RIGHT] && node[RIGHT] != node[LEFT])
			node_thaw(node[RIGHT]);
	}
	__acquire(&anchor->lock);	/* From conlist_path_lock(), as sparse cannot know. */
	node_unlock(path->map, anchor, path->flags);
}

/* The anchor was frozen. If its own anchor is on the path, wait for that. */
static void wait_above(struct map_path *path)
{
	unsigned int level = path->anchor;

	while (level < path->top && node_frozen(path->node[level][LEFT]))
		level++;
	wait_for(path->map, path->node[level][LEFT]);
}

/*
 * Lock the node at level @anchor, which both sides share, and freeze the path
 * below it down to @path->base. Returns 0, or -EAGAIN if the path has changed.
 */
int conlist_path_lock(struct map_path *path, unsigned int anchor)
{
	struct map_node *node = path->node[anchor][LEFT];
	unsigned int level;

	path->anchor = anchor;
	path->flags = node_lock(path->map, node);
	__release(&node->lock);		/* For conlist_path_unlock(). */
	if (node_frozen(node)) {
		conlist_path_unlock(path, anchor);
		wait_above(path);
		return -EAGAIN;
	}
	for (level = anchor; level > path->base; level--) {
		if (!level_holds(path, level)) {
			conlist_path_unlock(path, level);
			return -EAGAIN;
		}
		freeze_level(path, level - 1);
	}
	return 0;
}

/* Lock the node at @level, just above those that are held, if it is free and still in place. */
bool conlist_path_climb(struct map_path *path, unsigned int level)
{
	struct map_node *node = path->node[level][LEFT];

	if (path->map->flags & CONLIST_CALLER_LOCKS)
		return true;
	if (!spin_trylock(&node->lock))
		return false;
	if (node_frozen(node) || !level_holds(path, level)) {
		spin_unlock(&node->lock);
		return false;
	}
	__release(&node->lock);		/* For conlist_path_climb_down(). */
	return true;
}

/* Unlock the levels between the anchor and @end. */
void conlist_path_climb_down(struct map_path *path, unsigned int end)
{
	if (path->map->flags & CONLIST_CALLER_LOCKS)
		return;
	while (--end > path->anchor) {
		struct map_node *node = path->node[end][LEFT];

		__acquire(&node->lock);
		spin_unlock(&node->lock);
	}
}

static bool each_child(struct index_node *node, struct shape shape, unsigned int level,
		       unsigned int i, unsigned int end, path_child_fn *fn, void *arg)
{
	for (; i < end; i++) {
		if (index_own_child(node, shape, i) && fn(node, i, level, arg))
			return true;
	}
	return false;
}

/*
 * Call @fn, from left to right, for each child that lies wholly between the two
 * sides of a frozen path, up to the nodes at level @top. True if @fn ended it.
 */
bool conlist_path_between(const struct map_path *path, unsigned int top, path_child_fn *fn,
			  void *arg)
{
	unsigned int level;

	for (level = path->base + 1; level <= top; level++) {
		struct index_node *node = path->node[level][LEFT];

		if (node && each_child(node, path->shape, level, path->at[level][LEFT] + 1,
				       node == path->node[level][RIGHT] ? path->at[level][RIGHT] :
									  node->count, fn, arg))
			return true;
	}
	for (level = top; level > path->base; level--) {
		struct index_node *node = path->node[level][RIGHT];

		if (node && node != path->node[level][LEFT] &&
		    each_child(node, path->shape, level, 0, path->at[level][RIGHT], fn, arg))
			return true;
	}
	return false;
}
