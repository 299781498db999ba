// SPDX-License-Identifier: GPL-2.0
/* Updating a map of ranges within one leaf, which needs no memory. */

#include <linux/errno.h>

#include "indexed/ranges/edit.h"
#include "indexed/ranges/holes.h"
#include "indexed/tidy.h"

/* Claim a slot for @piece after the slot @below, and mark it in *@present. */
static __always_inline unsigned int add_piece(const struct view *view, unsigned int below,
					      const struct conlist_range *piece,
					      unsigned long *present)
{
	struct leaf_gap gap = { below, view->links[UP][below] };
	u64 keys[2] = { piece->first, piece->last };
	unsigned int i;

	if (view->shape.format)
		keys[0] = compact_word(view->scale, piece->first, piece->last);
	i = leaf_claim(view->leaf, view->shape, gap, keys, piece->value);
	*present |= BIT(i);
	return i;
}

/*
 * Put @range, and what it leaves of those that it overlaps, into slots that are not
 * present yet, and mark them in *@present. *@at goes in as for range_overlap(), and
 * comes out near @range. *@growth gets the change in the number of ranges, even if
 * the result is not 0 but -ENOSPC.
 */
static __always_inline int add_pieces(const struct view *view, const struct overlap *overlap,
				      const struct conlist_range *range, unsigned int *at,
				      unsigned long *present, int *growth)
{
	struct conlist_range head, tail;
	bool has_head = piece_below(view, overlap->head, range, &head);
	bool has_tail = piece_above(view, overlap->tail, range, &tail);
	/* A slot that held the very same range will do, as no reader can tell. */
	bool again = range_has_bounds(view, *at, range) && range_value(view, *at) == range->value &&
		     !conlist_is_pinned(&view->leaf->node.mem);
	bool is_new = range->value && !again;

	*growth = has_head + !!range->value + has_tail - overlap->nr;
	if (view->leaf->used + has_head + is_new + has_tail > leaf_capacity(view->leaf))
		return -ENOSPC;
	if (view->shape.format && is_new &&
	    !compact_fits(view->scale, extent_of(range->first, range->last)))
		return -ENOSPC;
	/* A piece has one new end. */
	if (view->shape.format && !compact_aligned(view->scale, (has_head ? range->first : 0) |
								(has_tail ? range->last + 1 : 0)))
		return -ENOSPC;

	/* The order matters where two go in after the same slot. @range is to be the newest. */
	if (has_tail)
		add_piece(view, overlap->end, &tail, present);
	if (has_head) {
		unsigned int i = add_piece(view, overlap->head, &head, present);

		if (*at == overlap->head)
			*at = i;
	}
	if (is_new)
		*at = add_piece(view, *at, range, present);
	else if (again)
		*present |= BIT(*at);
	return 0;
}

static __always_inline void note_displaced(struct edit *edit, const struct view *view,
					   const struct overlap *overlap)
{
	unsigned int i = overlap->head, n = 0;

	for (;;) {
		edit->displaced[n] = range_at(view, i);
		if (++n == overlap->nr)
			break;
		i = range_present_after(view, i, UP);
	}
	edit->nr_displaced = n;
}

/* Sum up the ranges of @view from slot @i to slot @end. Slot 0 stands for the leaf's end. */
static __always_inline struct summary sum_up_ranges(const struct view *view, unsigned int i,
						    unsigned int end)
{
	struct tally tally = {};
	struct summary sum;

	i = i ?: range_present_after(view, 0, UP);
	if (!i)
		return NO_RANGES;
	sum = range_summary(view, i);
	while (i != end && (i = range_present_after(view, i, UP))) {
		tally_hole(&tally, sum.last, range_first(view, i), true);
		sum.last = range_last(view, i);
	}
	sum.room = room_of(tally);
	return sum;
}

/* The room in a leaf that comes to have @present, as some holes go from @before to @after. */
static noinline u64 room_again(struct leaf *leaf, unsigned long present, u64 before, u64 after,
			       enum regrain grain)
{
	u64 now = *leaf_room(leaf), lost = room_lost(now, before, after);
	u64 room = room_max(now, after);
	struct summary whole;

	if (grain == REGRAIN_ALWAYS && lost)
		return conlist_holes_room(leaf, present, room, U64_MAX);
	if (!(lost & ROOM_WIDTH))
		return room;
	whole = conlist_holes_of_leaf(leaf, present, 0);
	if (summary_has_the_widest(after, &whole))
		return room_with(room, after, ROOM_WIDTH);
	room = conlist_holes_room(leaf, present, room, ROOM_WIDTH);
	if (grain == REGRAIN_NEVER || room_width(room) == room_width(now))
		return room;
	return conlist_holes_room(leaf, present, room, ROOM_GRAIN);
}

/*
 * Whether the leaf's summary changes as @overlap goes and it comes to have @present.
 * *@room gets its room. A range that @returns to its old slot is likely to go again.
 */
static __always_inline bool alters_summary(const struct edit *edit, const struct view *view,
					   const struct overlap *overlap, unsigned long present,
					   bool returns, u64 *room)
{
	unsigned int before = overlap_before(view, overlap), after = overlap_after(view, overlap);
	enum regrain grain = returns && edit->grain != REGRAIN_ALWAYS ? REGRAIN_NEVER : edit->grain;
	u64 now = *leaf_room(view->leaf);
	struct view then = *view;
	struct summary old, new;

	/* Within the leaf, a removal only joins holes, and an insert only cuts one up. */
	if (before && after && (!overlap->nr || !(present & ~view->present))) {
		u64 below = range_last(view, before), above = range_first(view, after);

		if (overlap->nr)
			*room = room_max(now, room_between(below, above));
		else if (above - below - 1 < room_width(now) && grain != REGRAIN_ALWAYS)
			*room = now;
		else
			*room = room_again(view->leaf, present, room_between(below, above),
					   room_max(room_between(below, edit->range.first),
						    room_between(edit->range.last, above)), grain);
		return *room != now;
	}

	then.present = present;
	old = sum_up_ranges(view, before, after);
	new = sum_up_ranges(&then, before, after);
	*room = old.room == new.room ? now :
				       room_again(view->leaf, present, old.room, new.room, grain);
	return *room != now || new.first != old.first || new.last != old.last;
}

/* Whether @range lies over others that leave no hole in it, so that no summary changes. */
static __always_inline bool keeps_holes(const struct view *view, const struct overlap *overlap,
					const struct conlist_range *range)
{
	return overlap->nr && range->value &&
	       (overlap->nr == 1 || !room_width(*leaf_room(view->leaf))) &&
	       range_first(view, overlap->head) <= range->first &&
	       range_last(view, overlap->tail) >= range->last;
}

/*
 * Publish @present along with the summaries, on a locked @path. Returns 0, -ESTALE, or
 * -EXDEV if that takes a higher anchor.
 */
static noinline int publish_on_path(struct edit *edit, struct map_path *path, unsigned long present,
				    u64 room)
{
	struct leaf *leaf = path->node[0][LEFT];
	struct summary summary = conlist_holes_of_leaf(leaf, present, room);
	struct holes holes __uninitialized;

	if (!conlist_holes_begin(&holes, path, 0, &summary)) {
		edit->anchor = holes.end;
		conlist_holes_cancel(&holes, path);
		return -EXDEV;
	}
	if (take_turn(edit->turn)) {
		conlist_holes_cancel(&holes, path);
		return -ESTALE;
	}
	leaf_publish(leaf, present);
	conlist_holes_end(&holes, path);
	*leaf_room(leaf) = room;
	return 0;
}

/* The same, with just @leaf locked. */
static noinline int publish_from_leaf(struct conlist_map *map, struct edit *edit, struct leaf *leaf,
				      unsigned long present, u64 room)
{
	struct map_path path __uninitialized;

	conlist_path_find(&path, map, RANGES, &edit->range.first, &edit->range.first);
	path.anchor = 0;
	return path.node[0][LEFT] == leaf ? publish_on_path(edit, &path, present, room) : -EXDEV;
}

/*
 * Apply @edit to @leaf, which is locked, or frozen on @path. @at is a slot that begins
 * at or below the edit, or 0. Slots that a failed call claims stay unused. Returns 0,
 * -EEXIST, -ESTALE, -ENOSPC if it takes a new leaf, or -EXDEV if it takes a higher anchor.
 */
static __always_inline int edit_leaf(struct conlist_map *map, struct edit *edit, struct leaf *leaf,
				     struct shape shape, unsigned int at, struct map_path *path)
{
	struct view view = view_as(leaf, shape, leaf_ranges(leaf)->present);
	const struct conlist_range range = edit->range;
	unsigned int live = leaf->live, used = leaf->used;
	struct overlap overlap;
	unsigned long present;
	int err = 0;
	u64 room;

	at = range_advance(&view, at, range.first);
	overlap = range_overlap(&view, at, &range);
	if (overlap.nr) {
		if (edit->kind == EDIT_INSERT)
			return -EEXIST;
		if (edit->report && overlap.nr <= EDIT_MAX_DISPLACED)
			note_displaced(edit, &view, &overlap);
		if (range.value && range_has_bounds(&view, overlap.head, &range)) {
			slot_set(range_slot(&view, overlap.head), shape, range.value);
			edit->finger = finger_at(leaf, overlap.head);
			edit->changed = true;
			return 0;
		}
	} else if (!range.value) {
		return 0;
	}

	present = view.present & ~overlap.slots;
	edit->growth = -overlap.nr;
	if (edit->kind != EDIT_REMOVE)
		err = add_pieces(&view, &overlap, &range, &at, &present, &edit->growth);
	if (err)
		return err;

	if (rcu_access_pointer(map->root) == leaf || keeps_holes(&view, &overlap, &range) ||
	    !alters_summary(edit, &view, &overlap, present, range.value && leaf->used == used,
			    &room)) {
		err = take_turn(edit->turn);
		if (!err)
			leaf_publish(leaf, present);
	} else {
		err = path ? publish_on_path(edit, path, present, room) :
			     publish_from_leaf(map, edit, leaf, present, room);
	}
	if (err)
		return err;

	if (unlikely(overlap.nr > EDIT_MAX_DISPLACED) && edit->report)
		edit->departed = pin_departed(leaf, overlap.slots);
	WRITE_ONCE(leaf->live, live + edit->growth);
	edit->tidy = tidy_is_due(map, RANGES, live, leaf->live);
	if (!edit->tidy)
		edit->finger = finger_at(leaf, at);
	edit->changed = true;
	return 0;
}

/* After -EXDEV: edit the same leaf, but wait for the nodes above. -EAGAIN if it has gone. */
int conlist_ranges_edit_on_path(struct conlist_map *map, struct edit *edit)
{
	unsigned int below = finger_slot(edit->finger);
	struct leaf *leaf = (struct leaf *)(edit->finger.place - below);
	struct map_path path __uninitialized;
	int err;

	edit->finger = (struct conlist_finger){};
	conlist_path_find(&path, map, RANGES, &edit->range.first, &edit->range.first);
	if (path.node[0][LEFT] != leaf)
		return -EAGAIN;
	do {
		edit->nr_displaced = 0;
		if (conlist_path_lock(&path, min_t(unsigned int, edit->anchor, path.top)))
			return -EAGAIN;
		err = edit_leaf(map, edit, leaf, leaf_shape(leaf, RANGES), below, &path);
		conlist_path_unlock(&path, 0);
	} while (err == -EXDEV);
	return err;
}

/* Whether the keys of @range are surely for this leaf, as are those that any slot has had. */
static __always_inline bool lies_in(struct conlist_map *map, const struct view *view,
				    const struct conlist_range *range)
{
	return rcu_access_pointer(map->root) == view->leaf ||
	       (range->first >= range_first(view, range_follow(view, 0, UP)) &&
		range->last <= range_last(view, range_follow(view, 0, DOWN)));
}

/* With a @finger, @leaf is only a guess, and -ESRCH says that it was wrong. */
static __always_inline int edit_at(struct conlist_map *map, struct edit *edit, struct leaf *leaf,
				   struct shape shape, struct conlist_finger finger)
{
	const struct conlist_range *range = &edit->range;
	struct view view = view_of(leaf, shape);
	unsigned int below = finger_slot(finger);
	unsigned long flags;
	int err;

	if (!finger.place)
		below = range_search(&view, range->first);
	else if (!lies_in(map, &view, range))
		return -ESRCH;
	while (finger.place && below && range_first(&view, below) > range->first)
		below = range_follow(&view, below, DOWN);

	/* An update that would change nothing is only a lookup. */
	if (edit->kind != EDIT_STORE) {
		bool taken = range_reaches(&view, range_present_from(&view, below, DOWN),
					   range->first);

		if (edit->kind == EDIT_INSERT ? taken : !taken)
			return taken ? -EEXIST : 0;
	}

	flags = node_lock(map, &leaf->node);
	err = node_frozen(&leaf->node) ? -EAGAIN : edit_leaf(map, edit, leaf, shape, below, NULL);
	node_unlock(map, &leaf->node, flags);

	if (unlikely(err == -EAGAIN))
		conlist_path_wait(map, RANGES, &range->first);
	else if (unlikely(err == -EXDEV))
		edit->finger = finger_at(leaf, below);
	return err;
}

/* As ranges_edit(), or -EXDEV if a node above the leaf is busy. */
int conlist_ranges_edit_in_leaf(struct conlist_map *map, struct edit *edit)
{
	const struct conlist_range *range = &edit->range;
	int err;

	edit->nr_displaced = 0;
	do {
		struct conlist_finger finger = edit->finger;
		struct leaf *leaf = finger_leaf(map, finger);
		const u64 *edge;

		edit->finger = (struct conlist_finger){};
		if (!leaf) {
			finger = edit->finger;
			leaf = index_find(map, RANGES, &range->first, CONLIST_SEARCH_HOPS, &edge);
			if (unlikely(edge && range->last > *edge))
				return -ENOSPC;
			if (unlikely(!leaf))
				return range->value ? -ENOSPC : 0;
		}
		err = BY_FORMAT(leaf, shape, edit_at(map, edit, leaf, shape, finger));
	} while (unlikely(err == -ESRCH));
	return err;
}
