// SPDX-License-Identifier: GPL-2.0
/* The invariants of a map at rest. */

#include <linux/errno.h>
#include <linux/sched.h>

#include "indexed/census.h"
#include "indexed/ranges/holes.h"

struct check {
	struct tour tour;
	struct conlist_map *map;
	const char *fault;
};

static bool is_inside(const struct stop *stop, struct shape shape, const u64 *first,
		      const u64 *last)
{
	return (!stop->below || key_below(stop->below, first, shape)) &&
	       (!stop->last || !key_below(stop->last, last, shape));
}

static const char *check_links(struct leaf *leaf, struct shape shape)
{
	const u8 *next = leaf_links(leaf, shape, UP), *prev = leaf_links(leaf, shape, DOWN);
	unsigned int i = 0, seen, sorted = 0;

	for (seen = 0; seen < leaf->used; seen++) {
		unsigned int before = i;
		u64 buffers[2][2];

		i = next[i];
		if (!i || i > leaf->used || prev[i] != before)
			return "a leaf's links are broken";
		if (i <= leaf->sorted && i != ++sorted)
			return "sorted slots are out of order";
		/* Only ranges may begin at the same key, and only if one has gone. */
		if (before && !key_precedes(leaf_keys(leaf, shape, before, buffers[0]),
					    leaf_keys(leaf, shape, i, buffers[1]), shape,
					    shape.ranges))
			return "a leaf's keys do not rise";
	}
	return next[i] || prev[0] != i ? "a leaf's links are broken" : NULL;
}

static const char *check_directory(struct leaf *leaf, struct shape shape)
{
	unsigned int word = shape.words > 1 ? leaf->fork : 0, i;

	for (i = 0; i < directory_size(leaf_capacity(leaf)) / sizeof(u64); i++) {
		unsigned int slot = (i + 1) * RANK_GROUP;
		bool known = slot <= leaf->sorted && directory_reaches(leaf, shape, slot);

		if (leaf_directory(leaf, shape)[i] !=
		    leaf_slot(leaf, shape, known ? slot : 0)[word])
			return "a leaf's directory differs from its slots";
	}
	return NULL;
}

static const char *check_entries(const struct stop *stop, struct shape shape)
{
	struct leaf *leaf = (struct leaf *)stop->node;
	const u8 *next = leaf_links(leaf, shape, UP);
	bool spent_up = !shape.ranges && leaf->spent[UP], spent_down = false;
	unsigned int i, live = 0;
	u64 before[KEY_MAX_WORDS], buffer[2];

	for (i = next[0]; i; i = next[i]) {
		const u64 *slot = leaf_keys(leaf, shape, i, buffer), *last = slot + shape.ranges;

		spent_down |= !shape.ranges && i == leaf->spent[DOWN];
		if (leaf_has_entry(leaf, shape, i)) {
			if (spent_up || spent_down)
				return "an entry lies beyond an end of its leaf";
			if (!*slot_value_ptr(leaf_slot(leaf, shape, i), shape))
				return "an entry has no value";
			if (!is_inside(stop, shape, slot, last))
				return "a key is outside its leaf's range";
			if (key_below(last, slot, shape) ||
			    (live && !key_below(before, slot, shape)))
				return "ranges overlap, or end before they begin";
			key_copy(before, last, shape);
			live++;
		}
		spent_up &= i != leaf->spent[UP];
	}
	if (shape.ranges && hweight_long(leaf_ranges(leaf)->present) != live + 1)
		return "an unused slot is marked present";
	if (live != leaf->live)
		return "a leaf miscounts its entries";
	return live ? NULL : "an empty leaf is still linked";
}

static const char *check_leaf(const struct stop *stop, struct shape shape)
{
	struct leaf *leaf = (struct leaf *)stop->node;
	struct summary summary;
	unsigned long present;
	const char *fault;
	u64 room;

	if (leaf->sorted > leaf->used || leaf->used > leaf_capacity(leaf))
		return "a leaf uses more slots than it has";
	if (leaf->format == PACKED && leaf->sorted != leaf_capacity(leaf))
		return "a packed leaf is not full";
	shape = leaf_shape(leaf, shape);
	fault = check_links(leaf, shape) ?: check_directory(leaf, shape) ?:
		check_entries(stop, shape);
	if (fault || !stop->summary)
		return fault;

	present = leaf_ranges(leaf)->present;
	room = conlist_holes_room(leaf, present, U64_MAX, U64_MAX);
	summary = conlist_holes_of(leaf, 0);
	if (!summary_equal(&summary, stop->summary) || room_less(summary.room, room) ||
	    room_width(summary.room) != room_width(room))
		return "the summary of a leaf is wrong";
	return NULL;
}

static const char *check_bounds(const struct stop *stop, struct shape shape)
{
	struct index_node *node = (struct index_node *)stop->node;
	u64 ones[KEY_MAX_WORDS];
	unsigned int i;

	key_set_end(ones, shape, UP);
	for (i = 0; i < node->room; i++) {
		u64 *bound = index_bound(node, shape, i);

		if (i + 1 >= node->count) {
			if (!key_equal(bound, ones, shape))
				return "an index node has a bound past its children";
		} else if (!is_inside(stop, shape, bound, bound) ||
			   !key_below(bound, index_bound(node, shape, i + 1), shape)) {
			return "an index node's bounds are out of order";
		}
	}
	for (i = 0; i < ARRAY_SIZE(node->directory); i++) {
		unsigned int last = (i + 1) * RANK_GROUP - 1;

		if (node->directory[i] !=
		    (last < node->room ? index_bound(node, shape, last)[node->fork] : U64_MAX))
			return "an index node's two sets of bounds differ";
	}
	return NULL;
}

static const char *check_index(const struct stop *stop, struct conlist_map *map, struct shape shape)
{
	struct index_node *node = (struct index_node *)stop->node;
	unsigned int i, filled = 0;
	struct summary summary;

	if (!node->count || node->count > node->room ||
	    node->count > index_fanout(map, shape, stop->level))
		return "an index node has no children, or too many";
	for (i = 0; i < node->count; i++) {
		if (index_own_child(node, shape, i)) {
			if (i < node->end[UP] || i > node->end[DOWN])
				return "a child lies beyond an end of its index node";
			filled++;
		} else if (shape.ranges && !summary_is_empty(&index_summaries(node)[i])) {
			return "an absent child has a summary";
		}
	}
	if (filled != node->filled)
		return "an index node miscounts its children";
	if (!filled)
		return "an empty index node is still linked";
	if (!index_own_child(node, shape, node->end[UP]) ||
	    !index_own_child(node, shape, node->end[DOWN]))
		return "an end of an index node is an absent child";
	if (node->seq % 2)
		return "an index node's summaries are still changing";
	if (stop->summary) {
		summary = conlist_holes_of(node, stop->level);
		if (!summary_equal(&summary, stop->summary))
			return "the summary of an index node is wrong";
	}
	return check_bounds(stop, shape);
}

static int check_node(struct tour *tour, const struct stop *stop)
{
	struct check *check = container_of(tour, struct check, tour);

	if (stop->node->frozen)
		check->fault = "a frozen node is still linked";
	else if (stop->level)
		check->fault = check_index(stop, check->map, tour->shape);
	else
		check->fault = check_leaf(stop, tour->shape);
	cond_resched();
	return !!check->fault;
}

int conlist_map_check(struct conlist_map *map, struct shape shape, const char **fault)
{
	struct check check = { { shape, check_node }, map };

	might_sleep();
	conlist_index_tour(&check.tour, rcu_dereference_protected(map->root, true));
	if (map_state(map) & (MAP_HALTED | MAP_UNMAPPING | MAP_CUTTING))
		check.fault = "an update has not ended";
	if (fault)
		*fault = check.fault;
	return check.fault ? -EUCLEAN : 0;
}
