// SPDX-License-Identifier: GPL-2.0
/* Counting and showing the nodes of a map, by visiting them. */

#include <linux/sched.h>

#include "indexed/census.h"
#include "index_node.h"

static int tour_under_rcu(struct conlist_map *map, struct tour *tour)
{
	int ret;

	rcu_read_lock();
	ret = conlist_index_tour(tour, rcu_dereference(map->root));
	rcu_read_unlock();
	smp_rmb();	/* As in index_miss(). Litmus: read-then-read. */
	return ret;
}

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

	return !tour_under_rcu(map, &tour);
}

struct census {
	struct tour tour;
	unsigned long entries, nodes, slots, bytes;
};

static int count_node(struct tour *tour, const struct stop *stop)
{
	struct census *census = container_of(tour, struct census, tour);

	census->nodes++;
	census->slots += stop->node->mem.slots;
	census->bytes += stop->node->mem.size;
	if (!stop->level)
		census->entries += leaf_live((struct leaf *)stop->node);
	return 0;
}

unsigned long conlist_map_count(struct conlist_map *map, struct shape shape)
{
	struct census census = { .tour = { shape, count_node } };

	tour_under_rcu(map, &census.tour);
	return census.entries;
}

unsigned int conlist_map_height(struct conlist_map *map)
{
	return 1 + root_level(rcu_access_pointer(map->root));
}

/* All but @stats->algo. An embedded map has no counters, and loses sight of retired nodes. */
void conlist_map_stats(struct conlist_map *map, struct shape shape, struct conlist_stats *stats)
{
	struct census census = { .tour = { shape, count_node } };

	tour_under_rcu(map, &census.tour);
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
