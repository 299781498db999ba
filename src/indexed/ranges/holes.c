// SPDX-License-Identifier: GPL-2.0
/* Keeping the summaries of a map of ranges exact; holes.h has the rules. */

#include "indexed/ranges/holes.h"
#include "indexed/ranges/view.h"

static __always_inline u64 widest_hole(struct leaf *leaf, struct shape shape, unsigned long present,
				       u64 enough)
{
	struct view view = view_as(leaf, shape, present);
	unsigned long i = range_present_after(&view, 0, UP);
	u64 widest = 0, free;

	/* Only differences matter. */
	view.base = 0;
	free = range_last(&view, i) + 1;
	while (i && widest < enough && (i = view.links[UP][i])) {
		u64 mask = -(u64)range_is_present(&view, i);

		widest = max(widest, (range_first(&view, i) - free) & mask);
		free += (range_last(&view, i) + 1 - free) & mask;
	}
	return widest;
}

/* The widest hole between the ranges in @present. The search stops at a hole of @enough. */
u64 conlist_holes_widest(struct leaf *leaf, unsigned long present, u64 enough)
{
	return BY_FORMAT(leaf, shape, widest_hole(leaf, shape, present, enough));
}

struct summary conlist_holes_of_leaf(struct leaf *leaf, unsigned long present, u64 widest)
{
	struct view view = view_as(leaf, leaf_shape(leaf, RANGES), present);

	if (present == BIT(0))
		return NO_RANGES;
	return (struct summary){
		range_first(&view, range_present_after(&view, 0, UP)),
		range_last(&view, range_present_after(&view, 0, DOWN)),
		widest
	};
}

/* For whoever has frozen @leaf, or made it. */
struct summary conlist_holes_of_own_leaf(struct leaf *leaf)
{
	return conlist_holes_of_leaf(leaf, leaf_ranges(leaf)->present, leaf_ranges(leaf)->widest);
}

static __always_inline struct summary sum_up_sorted(struct leaf *leaf, struct shape shape)
{
	struct view view = view_as(leaf, shape, 0);
	struct summary sum = { range_first(&view, 1), range_last(&view, leaf->used), 0 };
	unsigned long i;

	for (i = 1; i < leaf->used; i++)
		sum.widest = max(sum.widest, range_first(&view, i + 1) - range_last(&view, i) - 1);
	leaf_ranges(leaf)->widest = sum.widest;
	return sum;
}

/* Sum up a leaf that has just been sealed, and record its widest hole in it. */
struct summary conlist_holes_of_new_leaf(struct leaf *leaf)
{
	return BY_FORMAT(leaf, shape, sum_up_sorted(leaf, shape));
}

/* Sum up the children from @from to @to, as if child @i had @instead. */
static struct summary sum_up(struct index_node *node, unsigned int from, unsigned int to,
			     unsigned int i, const struct summary *instead)
{
	struct summary sum = NO_RANGES;

	for (; from <= to; from++)
		summary_extend(&sum, from == i ? instead : &index_summaries(node)[from]);
	return sum;
}

struct summary conlist_holes_of_node(struct index_node *node)
{
	return sum_up(node, 0, node->count - 1, node->count, NULL);
}

/* What @own, the summary of @node, becomes when child @i gets @new. */
static struct summary sum_up_again(struct index_node *node, struct summary own, unsigned int i,
				   const struct summary *new)
{
	const struct summary *each = index_summaries(node);
	unsigned int from = i, to = i, last = node->count - 1;
	struct summary before, after;

	/* The change reaches no farther than the nearest ranges on either side. */
	while (from && summary_is_empty(&each[--from]))
		;
	while (to < last && summary_is_empty(&each[++to]))
		;
	before = sum_up(node, from, to, i, &each[i]);
	after = sum_up(node, from, to, i, new);
	if (after.widest < own.widest && before.widest == own.widest) {
		if (!summary_has_the_widest(&after, &own))
			return sum_up(node, 0, last, i, new);
		own.widest = after.widest;
	}

	if (before.first == own.first)
		own.first = after.first;
	if (before.last == own.last)
		own.last = after.last;
	own.widest = max(own.widest, after.widest);
	return own;
}

/*
 * Work out what changes when the node at @level of a locked path gets @summary, and
 * lock the nodes above its anchor that change too. Nothing is written to the map.
 * False if that would mean waiting: the path must then be anchored at @holes->end.
 */
bool conlist_holes_plan(struct holes *holes, struct map_path *path, unsigned int level,
			struct summary summary)
{
	holes->low = ++level;
	for (; level <= path->top; level++) {
		struct index_node *node = path->node[level][LEFT], *parent;
		unsigned int i = path->at[level][LEFT];
		struct summary old = summary_read(&index_summaries(node)[i]);

		/*
		 * Only a writer that holds or has frozen a node changes what its parent
		 * says of it, but a parent that has been replaced is out of date.
		 */
		if (level > path->anchor && node_frozen(&node->node))
			goto busy;
		if (summary_equal(&old, &summary))
			break;
		if (level > path->anchor && !conlist_path_climb(path, level))
			goto busy;

		holes->new[level] = summary;
		if (level == path->top)
			continue;
		parent = path->node[level + 1][LEFT];
		old = summary_read(&index_summaries(parent)[path->at[level + 1][LEFT]]);
		summary = sum_up_again(node, old, i, &summary);
	}
	holes->end = level;
	return true;
busy:
	holes->end = level;
	conlist_path_climb_down(path, level);
	return false;
}

/*
 * Comes before the update takes effect, so that no search overlooks a hole that it
 * has seen, and no writer in a new node finds the summary of the old one.
 */
void conlist_holes_begin(const struct holes *holes, struct map_path *path)
{
	unsigned int level;

	for (level = holes->low; level < holes->end; level++) {
		struct index_node *node = path->node[level][LEFT];

		holes_write_begin(node);
		summary_write(&index_summaries(node)[path->at[level][LEFT]], holes->new[level]);
	}
}

void conlist_holes_end(const struct holes *holes, struct map_path *path)
{
	unsigned int level;

	for (level = holes->low; level < holes->end; level++)
		holes_write_end(path->node[level][LEFT]);
	conlist_path_climb_down(path, holes->end);
}
