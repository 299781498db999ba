// SPDX-License-Identifier: GPL-2.0
/* Keeping the summaries of a map of ranges up to date; holes.h has the rules. */

#include "indexed/ranges/holes.h"
#include "indexed/ranges/view.h"

/* Counting in the leaf's own units saves shifts. */
static __always_inline struct view view_in_units(struct leaf *leaf, struct shape shape,
						 unsigned long present)
{
	struct view view = view_as(leaf, shape, present);

	view.scale = (struct scale){ view.scale.base >> view.scale.shift };
	return view;
}

static __always_inline u64 room_in_keys(struct leaf *leaf, struct shape shape, struct tally tally)
{
	unsigned int shift = shape.format ? leaf->node.shift : 0;

	return room_of((struct tally){
		tally.width << shift, tally.blocks << shift, tally.keys << shift
	});
}

static __always_inline u64 scan_leaf(struct leaf *leaf, struct shape shape, unsigned long present,
				     u64 enough, bool grain)
{
	struct view view = view_in_units(leaf, shape, present);
	unsigned long i = range_present_after(&view, 0, UP);
	u64 below = range_last(&view, i);
	struct tally tally = {};

	if (shape.format)
		enough >>= leaf->node.shift;
	while (i && (grain || tally.width < enough) && (i = view.links[UP][i])) {
		u64 mask = -(u64)range_is_present(&view, i);

		tally_hole(&tally, below, below + 1 + ((range_first(&view, i) - below - 1) & mask),
			   grain);
		below += (range_last(&view, i) - below) & mask;
	}
	return room_in_keys(leaf, shape, tally);
}

/* @most, with its @parts measured among the ranges in @present, which have no more room. */
u64 conlist_holes_room(struct leaf *leaf, unsigned long present, u64 most, u64 parts)
{
	u64 enough = room_width(most) < ROOM_WIDEST ? room_width(most) : U64_MAX;

	return room_with(most, parts & ROOM_GRAIN ?
			 BY_FORMAT(leaf, shape, scan_leaf(leaf, shape, present, 0, true)) :
			 BY_FORMAT(leaf, shape, scan_leaf(leaf, shape, present, enough, false)),
			 parts);
}

static __always_inline struct summary ends_of(struct leaf *leaf, struct shape shape,
					      unsigned long present, u64 room)
{
	struct view view = view_as(leaf, shape, present);

	return (struct summary){
		range_first(&view, range_present_after(&view, 0, UP)),
		range_last(&view, range_present_after(&view, 0, DOWN)),
		room
	};
}

struct summary conlist_holes_of_leaf(struct leaf *leaf, unsigned long present, u64 room)
{
	if (present == BIT(0))
		return NO_RANGES;
	return BY_FORMAT(leaf, shape, ends_of(leaf, shape, present, room));
}

static __always_inline u64 scan_sorted(struct leaf *leaf, struct shape shape, bool grain)
{
	struct view view = view_in_units(leaf, shape, 0);
	unsigned long i, used = leaf->used;
	struct tally tally = {};
	u64 size;

	for (i = 1; i < used; i++) {
		tally_hole(&tally, range_last(&view, i), range_first(&view, i + 1), false);
		if (grain)
			tally.keys |= range_last(&view, i) ^ (range_first(&view, i + 1) - 1);
	}
	if (!grain && tally.width) {
		tally.keys = range_last(&view, 1) ^ range_first(&view, used);
		tally.blocks = tally.width;
	}
	/* The widest hole has an aligned block of half of @size. Few can have a larger one. */
	size = BIT_ULL(highest_bit(tally.width));
	tally.blocks |= size / 2;
	for (i = 1; i < used && size > 1 && tally.blocks < size; i++) {
		if (range_first(&view, i + 1) - range_last(&view, i) > size)
			tally_hole(&tally, range_last(&view, i), range_first(&view, i + 1), true);
	}
	tally.blocks |= !!tally.width;
	return room_in_keys(leaf, shape, tally);
}

/* Record the room in a leaf that has just been sealed. Without @grain, overstate that. */
void conlist_holes_measure(struct leaf *leaf, bool grain)
{
	*leaf_room(leaf) = grain ? BY_FORMAT(leaf, shape, scan_sorted(leaf, shape, true)) :
				   BY_FORMAT(leaf, shape, scan_sorted(leaf, shape, false));
}

static __always_inline struct summary scan_node(struct index_node *node, unsigned long from,
						unsigned long to, bool grain)
{
	const struct summary *each = index_summaries(node) + from;
	const struct summary *end = index_summaries(node) + to + 1;
	struct tally tally = {};
	struct summary sum;

	while (summary_is_empty(each)) {
		if (++each == end)
			return NO_RANGES;
	}
	sum = *each;
	tally_room(&tally, sum.room, grain);
	while (++each < end) {
		if (unlikely(summary_is_empty(each)))
			continue;
		tally_room(&tally, each->room, grain);
		tally_hole(&tally, sum.last, each->first, grain);
		sum.last = each->last;
	}
	sum.room = room_of(tally);
	return sum;
}

/* Sum up the children from @from to @to. */
static struct summary sum_up(struct index_node *node, unsigned int from, unsigned int to)
{
	return scan_node(node, from, to, true);
}

/* The summary of a @node at @level, for whoever has locked, frozen or made it. */
struct summary conlist_holes_of(void *node, unsigned int level)
{
	if (level)
		return sum_up(node, 0, ((struct index_node *)node)->count - 1);
	return conlist_holes_of_leaf(node, leaf_ranges(node)->present, *leaf_room(node));
}

/* Give child @i of @node the summary @new, and bring @own, that of @node, up to date. */
static void sum_up_again(struct index_node *node, struct summary *own, unsigned int i,
			 const struct summary *new)
{
	struct summary *each = index_summaries(node), before = each[i], after = *new;
	unsigned int from = i, to = i, last = node->count - 1;
	u64 lost;

	if (before.first == after.first && before.last == after.last) {
		summary_write(&each[i], *new);
	} else {
		/* The change reaches no farther than the nearest ranges on either side. */
		while (from && summary_is_empty(&each[--from]))
			;
		while (to < last && summary_is_empty(&each[++to]))
			;
		before = sum_up(node, from, to);
		summary_write(&each[i], *new);
		after = sum_up(node, from, to);
	}

	lost = room_lost(own->room, before.room, after.room);
	if (lost & ROOM_GRAIN) {
		*own = sum_up(node, 0, last);
		return;
	}
	if (lost && !summary_has_the_widest(after.room, own))
		after.room = room_with(after.room, scan_node(node, 0, last, false).room, lost);
	own->room = room_with(room_max(own->room, after.room), after.room, lost);
	if (before.first == own->first)
		own->first = after.first;
	if (before.last == own->last)
		own->last = after.last;
}

static struct summary *summary_at(struct map_path *path, unsigned int level)
{
	return &index_summaries(path->node[level][LEFT])[path->at[level][LEFT]];
}

/*
 * Give the node at @level of a locked path the summary @new, and lock the nodes above its
 * anchor in which that changes more. False if that would mean waiting: the caller must
 * then cancel, and anchor the path at @holes->end.
 *
 * It comes before the update takes effect, so that no search overlooks a hole that it
 * has seen, and no writer in a new node finds the summary of the old one.
 */
bool conlist_holes_begin(struct holes *holes, struct map_path *path, unsigned int level,
			 const struct summary *new)
{
	struct summary summary = *new;

	holes->low = ++level;
	for (; level <= path->top; level++) {
		struct summary own = summary_read(summary_at(path, level));
		struct index_node *node = path->node[level][LEFT];

		/*
		 * Only a writer that holds or has frozen a node changes what its parent
		 * says of it, but a parent that has been replaced is out of date.
		 */
		if (level > path->anchor && node_frozen(&node->node))
			goto busy;
		if (summary_equal(&own, &summary))
			break;
		if (level > path->anchor && !conlist_path_climb(path, level))
			goto busy;

		if (level == holes->low)
			holes->was = own;
		holes_write_begin(node);
		if (level == path->top) {
			summary_write(summary_at(path, level), summary);
			continue;
		}
		own = summary_read(summary_at(path, level + 1));
		sum_up_again(node, &own, path->at[level][LEFT], &summary);
		summary = own;
	}
	holes->end = level;
	return true;
busy:
	holes->end = level;
	return false;
}

void conlist_holes_end(const struct holes *holes, struct map_path *path)
{
	unsigned int level;

	for (level = holes->low; level < holes->end; level++)
		holes_write_end(path->node[level][LEFT]);
	conlist_path_climb_down(path, holes->end);
}

/* As conlist_holes_end(), for an update that does not take place after all. */
void conlist_holes_cancel(const struct holes *holes, struct map_path *path)
{
	unsigned int level;

	for (level = holes->low; level < holes->end; level++)
		summary_write(summary_at(path, level), level == holes->low ? holes->was :
			      conlist_holes_of(path->node[level - 1][LEFT], level - 1));
	conlist_holes_end(holes, path);
}
