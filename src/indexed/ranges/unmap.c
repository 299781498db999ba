// SPDX-License-Identifier: GPL-2.0
/*
 * Storing NULL over whole ranges when memory is out. The two leaves at the ends lose
 * some ranges, and what lies between them is cut off. hidden.h says how readers see
 * that happen at one instant; writers wait, as the map is halted.
 */

#include <linux/errno.h>

#include "indexed/ranges/holes.h"
#include "indexed/ranges/rewrite.h"

struct unmap {
	struct map_path path;
	struct departed ends[2];	/* by side */
	struct conlist_mem **tail;	/* of a list of the roots that were cut off */
};

/* Note the ranges that go from the leaf on @side. False if one would stay in part. */
static bool survey_end(struct unmap *unmap, enum side side, const struct conlist_range *range)
{
	struct leaf *leaf = unmap->path.node[0][side];
	struct conlist_range piece;
	struct overlap overlap;
	struct view view;

	unmap->ends[side] = (struct departed){};
	if (!leaf || (side == RIGHT && leaf == unmap->path.node[0][LEFT]))
		return true;
	view = view_of_any(leaf);
	overlap = range_overlap(&view, range_search(&view, range->first), range);
	unmap->ends[side].slots = overlap.slots;
	return !piece_below(&view, overlap.head, range, &piece) &&
	       !piece_above(&view, overlap.tail, range, &piece);
}

static void strip_end(struct unmap *unmap, enum side side)
{
	struct leaf *leaf = unmap->path.node[0][side];
	unsigned long slots = unmap->ends[side].slots, present;

	if (!slots)
		return;
	present = leaf_ranges(leaf)->present & ~slots;
	unmap->ends[side] = pin_departed(leaf, slots);
	leaf_publish(leaf, present);
	*leaf_room(leaf) = conlist_holes_room(leaf, present, U64_MAX, U64_MAX);
	WRITE_ONCE(leaf->live, leaf->live - hweight_long(slots));
}

static bool cut_child(struct index_node *node, unsigned int i, unsigned int level, void *arg)
{
	struct map_node *child = index_own_child(node, RANGES, i);
	struct unmap *unmap = arg;

	summary_write(&index_summaries(node)[i], NO_RANGES);
	conlist_index_set_child(node, RANGES, i, NULL);
	child->mem.next_spare = NULL;
	*unmap->tail = make_root(child, level - 1);
	unmap->tail = &child->mem.next_spare;
	return false;
}

static void on_index_nodes(struct map_path *path, void (*fn)(struct index_node *node))
{
	unsigned int level;

	for (level = 1; level <= path->top; level++) {
		void **node = path->node[level];

		if (node[LEFT])
			fn(node[LEFT]);
		if (node[RIGHT] && node[RIGHT] != node[LEFT])
			fn(node[RIGHT]);
	}
}

static void sum_up_side(struct map_path *path, unsigned int level, enum side side)
{
	struct index_node *parent = path->node[level + 1][side];
	void *node = path->node[level][side];

	if (node)
		summary_write(&index_summaries(parent)[path->at[level + 1][side]],
			      conlist_holes_of(node, level));
}

static void hide(struct conlist_map *map, struct index_node *top, const struct conlist_range *range)
{
	atomic_or(MAP_UNMAPPING, &map->state);
	map_begin_cut(map, RANGES);
	smp_wmb();	/* Pairs with smp_rmb() in hidden_span(). Litmus: holes-begin. */
	WRITE_ONCE(top->hidden_first, range->first);
	WRITE_ONCE(top->hidden_last, range->last);
	/* The store takes effect. Pairs with hidden_span(). Litmus: holes-end. */
	smp_store_release(&top->unmaps, top->unmaps + 1);
}

static void reveal(struct conlist_map *map, struct index_node *top)
{
	/* Pairs with hidden_span(). Litmus: holes-end. */
	smp_store_release(&top->unmaps, top->unmaps + 1);
	map_lower(map, MAP_UNMAPPING);
}

/* With the whole path frozen. */
static void take_out(struct unmap *unmap, const struct conlist_range *range)
{
	struct map_path *path = &unmap->path;
	struct index_node *top = path->node[path->top][LEFT];
	unsigned int level;

	if (path->top)
		hide(path->map, top, range);
	on_index_nodes(path, holes_write_begin);
	strip_end(unmap, LEFT);
	strip_end(unmap, RIGHT);
	conlist_path_between(path, path->top, cut_child, unmap);
	for (level = 0; level < path->top; level++) {
		sum_up_side(path, level, LEFT);
		sum_up_side(path, level, RIGHT);
	}
	on_index_nodes(path, holes_write_end);
	if (path->top)
		reveal(path->map, top);
}

/* Under RCU, in a halted map. False if a range would stay in part. */
static noinline bool try_unmap(struct conlist_map *map, const struct conlist_range *range,
			       struct departed *ends, struct conlist_mem **cut)
{
	struct unmap unmap __uninitialized;
	struct map_path *path = &unmap.path;
	bool whole;

	do {
		conlist_path_find(path, map, RANGES, &range->first, &range->last);
		if (!path->node[path->top][LEFT])
			return true;
	} while (conlist_path_lock(path, path->top));

	unmap.tail = cut;
	whole = survey_end(&unmap, LEFT, range) && survey_end(&unmap, RIGHT, range);
	if (whole) {
		take_out(&unmap, range);
		ends[LEFT] = unmap.ends[LEFT];
		ends[RIGHT] = unmap.ends[RIGHT];
	}
	conlist_path_unlock(path, 0);
	return whole;
}

/* Hand @disposal the ranges that have left a pinned leaf, and unpin that. */
void conlist_ranges_release(struct disposal *disposal, struct departed departed)
{
	struct leaf *leaf = departed.leaf;
	unsigned int i = 0;
	struct view view;
	u64 buffer[2];

	if (!leaf)
		return;
	view = view_as(leaf, leaf_shape(leaf, RANGES), departed.slots | BIT(0));
	while ((i = range_present_after(&view, i, UP)))
		dispose_entry(disposal, leaf_keys(leaf, view.shape, i, buffer),
			      range_value(&view, i));
	conlist_unpin(&leaf->node.mem);
}

static struct conlist_mem *next_cut(struct conlist_mem *root)
{
	return ((struct conlist_mem *)root_node(root))->next_spare;
}

/* As conlist_ranges_rewrite() with a NULL value. Gives -ENOMEM only if it would cut a range. */
int conlist_ranges_unmap(const struct conlist_range *range, struct disposal *disposal)
{
	struct conlist_map *map = disposal->map;
	struct conlist_mem *cut = NULL, *root;
	struct departed ends[2] = {};
	unsigned long flags;
	bool whole;

	rcu_read_lock();
	flags = conlist_map_halt(map);
	whole = try_unmap(map, range, ends, &cut);
	conlist_map_resume(map, flags);
	rcu_read_unlock();
	if (!whole)
		return -ENOMEM;

	if (map_state(map) & MAP_CUTTING) {
		for (root = cut; root; root = next_cut(root))
			conlist_freeze_tree(root);
		map_lower(map, MAP_CUTTING);
	}
	tidy_span(map, range);
	map_leave(map);
	map_changed(map);

	conlist_ranges_release(disposal, ends[LEFT]);
	while ((root = cut)) {
		cut = next_cut(root);
		conlist_dispose_tree(disposal, root);
	}
	conlist_ranges_release(disposal, ends[RIGHT]);
	return 0;
}
