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
		keys[0] = compact_word(view->base, piece->first, piece->last);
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
	if (view->shape.format && is_new && !compact_fits(view->base, range->first, range->last))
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
	struct summary sum = i ? range_summary(view, i) : NO_RANGES, next;

	do {
		i = range_present_after(view, i, UP);
		if (!i)
			break;
		next = range_summary(view, i);
		summary_extend(&sum, &next);
	} while (i != end);
	return sum;
}

/*
 * Whether the leaf's summary changes as @overlap goes and it comes to have @present.
 * *@widest gets its widest hole.
 */
static __always_inline bool alters_summary(const struct view *view, const struct overlap *overlap,
					   unsigned long present, u64 *widest)
{
	unsigned int before = overlap_before(view, overlap), after = overlap_after(view, overlap);
	struct summary old = sum_up_ranges(view, before, after), new, whole;
	u64 now = leaf_ranges(view->leaf)->widest;
	struct view then = *view;

	then.present = present;
	new = sum_up_ranges(&then, before, after);
	*widest = max(now, new.widest);
	if (new.widest < now && old.widest == now) {
		whole = conlist_holes_of_leaf(view->leaf, present, 0);
		*widest = summary_has_the_widest(&new, &whole) ?
			  new.widest : conlist_holes_widest(view->leaf, present, now);
	}
	return *widest != now || new.first != old.first || new.last != old.last;
}

/* Whether @range lies over others that leave no hole in it, so that no summary changes. */
static __always_inline bool keeps_holes(const struct view *view, const struct overlap *overlap,
					const struct conlist_range *range)
{
	return overlap->nr && range->value &&
	       (!leaf_ranges(view->leaf)->widest || overlap->nr == 1) &&
	       range_first(view, overlap->head) <= range->first &&
	       range_last(view, overlap->tail) >= range->last;
}

/*
 * Publish @present along with the summaries. Without a @path, just @leaf is locked.
 * Returns 0, -ESTALE, or -EXDEV if that takes a path with a higher anchor.
 */
static noinline int publish_with_summaries(struct conlist_map *map, struct edit *edit,
					   struct leaf *leaf, struct map_path *path,
					   unsigned long present, u64 widest)
{
	struct map_path found __uninitialized;
	struct holes holes __uninitialized;

	if (!path) {
		path = &found;
		conlist_path_find(path, map, RANGES, &edit->range.first, &edit->range.first);
		path->anchor = 0;
		if (path->node[0][LEFT] != leaf)
			return -EXDEV;
	}
	if (!conlist_holes_plan(&holes, path, 0, conlist_holes_of_leaf(leaf, present, widest))) {
		edit->anchor = holes.end;
		return -EXDEV;
	}
	if (take_turn(edit->turn)) {
		conlist_path_climb_down(path, holes.end);
		return -ESTALE;
	}
	conlist_holes_begin(&holes, path);
	leaf_publish(leaf, present);
	conlist_holes_end(&holes, path);
	leaf_ranges(leaf)->widest = widest;
	return 0;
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
	unsigned int live = leaf->live;
	struct overlap overlap;
	unsigned long present;
	int err = 0;
	u64 widest;

	at = range_advance(&view, at, range.first);
	overlap = range_overlap(&view, at, &range);
	if (overlap.nr) {
		if (edit->kind == EDIT_INSERT)
			return -EEXIST;
		if (edit->report && overlap.nr <= EDIT_MAX_DISPLACED)
			note_displaced(edit, &view, &overlap);
		if (range.value && range_has_bounds(&view, overlap.head, &range)) {
			slot_set(leaf_slot(leaf, shape, overlap.head), shape, range.value);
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
	    !alters_summary(&view, &overlap, present, &widest)) {
		err = take_turn(edit->turn);
		if (!err)
			leaf_publish(leaf, present);
	} else {
		err = publish_with_summaries(map, edit, leaf, path, present, widest);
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

/* As edit_leaf(), but it waits its turn at the nodes above. -EAGAIN if @leaf has gone. */
static noinline int edit_on_path(struct conlist_map *map, struct edit *edit, struct leaf *leaf,
				 unsigned int below)
{
	struct map_path path __uninitialized;
	int err;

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
		err = edit_on_path(map, edit, leaf, below);
	return err;
}

/*
 * One try at @edit, under RCU. Returns 0, -EEXIST, -ESTALE, -EAGAIN, or -ENOSPC if
 * it takes new nodes.
 */
int conlist_ranges_edit(struct conlist_map *map, struct edit *edit)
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
