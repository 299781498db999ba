// SPDX-License-Identifier: GPL-2.0
/* Releasing the entries and nodes that have left a map. */

#include <linux/sched.h>

#include "indexed/dispose.h"

static void release_entries(struct disposal *disposal, struct leaf *leaf)
{
	struct shape shape = leaf_shape(leaf, disposal->tour.shape);
	const u8 *next = leaf_links(leaf, shape, UP);
	unsigned int i;
	u64 buffer[2];

	disposal->entries += leaf->live;
	if (disposal->reached)
		key_copy(disposal->reached,
			 leaf_slot(leaf, shape, leaf_links(leaf, shape, DOWN)[0]), shape);
	if (!disposal->release.point)
		return;

	for (i = next[0]; i; i = next[i]) {
		if (leaf_has_entry(leaf, shape, i))
			dispose_entry(disposal, leaf_keys(leaf, shape, i, buffer),
				      *slot_value_ptr(leaf_slot(leaf, shape, i), shape));
	}
}

/* Once a node is frozen nobody else can replace its children, so they need no RCU. */
static int enter(struct tour *tour, const struct stop *stop)
{
	struct disposal *disposal = container_of(tour, struct disposal, tour);
	struct index_node *index = (struct index_node *)stop->node;
	unsigned int i;

	if (disposal->mode == DISPOSE_SHARED) {
		unsigned long flags = node_lock(disposal->map, stop->node);

		WRITE_ONCE(stop->node->frozen, true);
		node_unlock(disposal->map, stop->node, flags);
	} else {
		WRITE_ONCE(stop->node->frozen, true);
	}

	if (!stop->level)
		release_entries(disposal, (struct leaf *)stop->node);
	for (i = 0; stop->level == 1 && i < index->count; i++)
		__builtin_prefetch(index_own_child(index, tour->shape, i), 1);
	return 0;
}

static void leave(struct tour *tour, struct map_node *node)
{
	struct disposal *disposal = container_of(tour, struct disposal, tour);

	if (disposal->mode < DISPOSE_PRIVATE)
		conlist_batch_add(&disposal->batch, &node->mem);
	else
		conlist_free(&node->mem);
	if (disposal->mode == DISPOSE_DESTROY)
		cond_resched();
}

static int freeze_alone(struct tour *tour, const struct stop *stop)
{
	WRITE_ONCE(stop->node->frozen, true);
	return 0;
}

/* Tell fingers that a tree of ranges has gone. The caller keeps other writers out. */
void conlist_freeze_tree(void *root)
{
	conlist_index_tour(&(struct tour){ RANGES, freeze_alone }, root);
}

/* Dispose of a tree that no new search can reach. It may be NULL. */
void conlist_dispose_tree(struct disposal *disposal, void *root)
{
	if (root_level(root)) {
		disposal->tour.enter = enter;
		disposal->tour.leave = leave;
		conlist_index_tour(&disposal->tour, root);
	} else if (root) {
		/* Most maps are one leaf, which needs no tour. */
		enter(&disposal->tour, &(struct stop){ root });
		leave(&disposal->tour, root);
	}
	conlist_batch_retire(&disposal->batch);
}

/* Empty a map that nobody is updating. Returns its tree, for conlist_dispose_tree(). */
void *conlist_detach_map(struct disposal *disposal)
{
	struct conlist_map *map = disposal->map;
	void *root = rcu_dereference_protected(map->root, true);

	if (!root)
		return NULL;
	map_enter(map);
	WRITE_ONCE(((struct map_node *)root_node(root))->frozen, true);
	if (root_level(root) && disposal->mode < DISPOSE_PRIVATE)
		map_begin_cut(map, disposal->tour.shape);
	publish_pointer(&map->root, NULL);
	if (map_state(map) & MAP_CUTTING) {
		conlist_freeze_tree(root);
		map_lower(map, MAP_CUTTING);
	}
	map_leave(map);
	map_changed(map);
	return root;
}

static bool dispose_child(struct index_node *node, unsigned int i, unsigned int level, void *arg)
{
	struct disposal *disposal = arg;

	conlist_dispose_tree(disposal,
			     make_root(index_own_child(node, disposal->tour.shape, i), level - 1));
	return false;
}

/* Retire the nodes of a frozen path up to level @top, whose entries live on in others. */
void conlist_retire_path(const struct map_path *path, unsigned int top)
{
	struct conlist_batch batch = {};
	unsigned int level;

	for (level = path->base; level <= top; level++) {
		void *const *node = path->node[level];

		if (node[LEFT])
			conlist_batch_add(&batch, node[LEFT]);
		if (node[RIGHT] && node[RIGHT] != node[LEFT])
			conlist_batch_add(&batch, node[RIGHT]);
	}
	conlist_batch_retire(&batch);
}

/* Dispose of a frozen path from its leaves to level @top, and of all between its sides. */
void conlist_dispose_path(struct disposal *disposal, const struct map_path *path, unsigned int top)
{
	struct leaf *left = path->node[0][LEFT], *right = path->node[0][RIGHT];

	if (left)
		release_entries(disposal, left);
	conlist_path_between(path, top, dispose_child, disposal);
	if (right && right != left)
		release_entries(disposal, right);
	conlist_retire_path(path, top);
}
