// SPDX-License-Identifier: GPL-2.0
/* Counting and showing the nodes of a map, by visiting them. */

#include <linux/sched.h>

#include "indexed/census.h"
#include "indexed/index_node.h"

/* The count of a leaf runs ahead of its entries, so look at those. */
static int has_entry(struct tour *tour, const struct stop *stop)
{
	struct leaf *leaf = (struct leaf *)stop->node;
	unsigned int i = 0;

	if (stop->level)
		return false;
	if (tour->shape.ranges)
		return leaf_present(leaf) > 1;
	do {
		i = leaf_follow(leaf, tour->shape, i, DOWN);
	} while (i && !slot_value(leaf_slot(leaf, tour->shape, i), tour->shape));
	return i;
}

bool conlist_map_empty(struct conlist_map *map, struct shape shape)
{
	struct tour tour = { shape, has_entry };
	bool found;

	rcu_read_lock();
	found = conlist_index_tour(&tour, rcu_dereference(map->root));
	rcu_read_unlock();
	smp_rmb();	/* As in index_miss(). Litmus: read-then-read. */
	return !found;
}

struct census {
	unsigned long entries, nodes, slots, bytes;
};

static void count_node(struct census *census, struct map_node *node)
{
	census->nodes++;
	census->slots += node->mem.slots;
	census->bytes += node->mem.size;
}

static void count_leaf(struct census *census, struct leaf *leaf)
{
	if (!leaf)
		return;
	count_node(census, &leaf->node);
	census->entries += leaf_live(leaf);
}

/*
 * Under RCU: count from @key to the end of its lowest index node, with the nodes above
 * that end there too, and move @key past that. False at the end of the map.
 */
static bool count_from(struct census *census, struct conlist_map *map, struct shape shape, u64 *key)
{
	void *root = rcu_dereference(map->root);
	struct index_node *node = root_node(root);
	const struct census before = *census;
	unsigned int level = root_level(root);
	const u64 *edge = NULL;
	unsigned long i;

	if (!level)
		count_leaf(census, root);
	for (; level && node; level--) {
		i = index_position(node, shape, key);
		count_node(census, &node->node);
		for (; level == 1 && i < node->count; i++)
			count_leaf(census, index_child(node, shape, i));
		if (level == 1)
			break;
		if (i + 1 < node->count)
			*census = before;
		edge = index_edge(node, shape, i, UP, edge);
		node = index_child(node, shape, i);
	}
	if (edge)
		key_pass_edge(key, edge, shape, UP);
	return edge;
}

static struct census take_census(struct conlist_map *map, struct shape shape)
{
	struct census census = {};
	u64 key[KEY_MAX_WORDS] = {};
	bool more;

	do {
		rcu_read_lock();
		more = count_from(&census, map, shape, key);
		rcu_read_unlock();
	} while (more);
	return census;
}

unsigned long conlist_map_count(struct conlist_map *map, struct shape shape)
{
	return take_census(map, shape).entries;
}

unsigned int conlist_map_height(struct conlist_map *map)
{
	return 1 + root_level(rcu_access_pointer(map->root));
}

/* All but @stats->algo. An embedded map has no counters, and loses sight of retired nodes. */
void conlist_map_stats(struct conlist_map *map, struct shape shape, struct conlist_stats *stats)
{
	struct census census = take_census(map, shape);

	*stats = (struct conlist_stats){
		.flags = map->flags,
		.node_keys = leaf_most(map, shape),
		.height = conlist_map_height(map),
		.entries = census.entries,
		.nodes = census.nodes,
		.slots = census.slots,
		.bytes = census.bytes,
	};
}

struct inspection {
	struct tour tour;
	struct conlist_map *map;
	conlist_inspect_fn *visit;
	void *arg;
};

static int inspect_node(struct tour *tour, const struct stop *stop)
{
	struct inspection *inspection = container_of(tour, struct inspection, tour);
	struct conlist_node_info info = { .level = stop->level };
	u64 low[KEY_MAX_WORDS];

	if (stop->below) {
		key_copy(low, stop->below, tour->shape);
		key_step(low, tour->shape, UP);
		info.low = low[0];
	}
	if (stop->level) {
		info.entries = ((struct index_node *)stop->node)->filled;
		info.slots = index_fanout(inspection->map, tour->shape, stop->level);
	} else {
		info.entries = ((struct leaf *)stop->node)->live;
		info.slots = stop->node->mem.slots;
	}
	cond_resched();
	return inspection->visit(&info, inspection->arg);
}

int conlist_map_inspect(struct conlist_map *map, struct shape shape, conlist_inspect_fn *visit,
			void *arg)
{
	struct inspection inspection = { { shape, inspect_node }, map, visit, arg };

	might_sleep();
	return conlist_index_tour(&inspection.tour, rcu_dereference_protected(map->root, true));
}
