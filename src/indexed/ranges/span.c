// SPDX-License-Identifier: GPL-2.0
/* Maps of ranges: reading ranges and holes alike, from a finger where that is near. */

#include <linux/export.h>

#include "view.h"

/* How many ranges a search from a finger passes before it starts from the root. */
#define FINGER_REACH	3

/* The hole between the ranges @below and @above, where 0 stands for the end of all keys. */
static __always_inline void *report_hole(const struct view *view, unsigned int below,
					 unsigned int above, struct conlist_range *span)
{
	*span = (struct conlist_range){
		below ? range_last(view, below) + 1 : 0,
		above ? range_first(view, above) - 1 : U64_MAX,
	};
	return NULL;
}

/* @span is a hole round @key, but the ends that lie in other leaves are still open. */
static noinline void *close_hole(struct conlist_ranges *map, u64 key, struct conlist_range *span)
{
	struct conlist_range hole = *span;

	/* A range may have come to @key since the leaf was read. */
	if (!hole.first && conlist_ranges_find_le(map, key, span)) {
		if (span->last >= key)
			return span->value;
		hole.first = span->last + 1;
	}
	if (hole.last == U64_MAX && conlist_ranges_find_ge(map, key, span)) {
		if (span->first <= key)
			return span->value;
		hole.last = span->first - 1;
	}
	*span = hole;
	return NULL;
}

static __always_inline bool is_only_leaf(struct conlist_ranges *map, struct leaf *leaf)
{
	return rcu_access_pointer(map->map.root) == leaf;
}

/* Keys that come in order arrive just past the newest range, at the end of many links. */
static __always_inline unsigned int nearest_below(const struct view *view, u64 key)
{
	unsigned int i = __fls(view->present);

	if (!i || !key || key - 1 != range_last(view, i))
		return range_newest_or_nearest(view, key, DOWN);
	return range_present_from(view, range_advance(view, i, key), DOWN);
}

static __always_inline void *span_in(struct conlist_ranges *map, u64 key,
				     struct conlist_range *span, struct conlist_finger *finger,
				     struct leaf *leaf, struct shape shape)
{
	struct view view = view_of(leaf, shape);
	unsigned int below = nearest_below(&view, key), above;

	if (range_reaches(&view, below, key)) {
		*finger = finger_at(leaf, below);
		return range_report(&view, below, span);
	}
	above = range_present_after(&view, below, UP);
	*finger = finger_at(leaf, above ?: below);
	report_hole(&view, below, above, span);
	return (below && above) || is_only_leaf(map, leaf) ? NULL : close_hole(map, key, span);
}

static noinline void *span_from_root(struct conlist_ranges *map, u64 key,
				     struct conlist_range *span, struct conlist_finger *finger)
{
	struct leaf *leaf;
	void *value;

	rcu_read_lock();
	leaf = index_find(&map->map, RANGES, &key, CONLIST_LOOKUP_HOPS, NULL);
	if (likely(leaf)) {
		value = BY_FORMAT(leaf, shape, span_in(map, key, span, finger, leaf, shape));
	} else {
		*finger = (struct conlist_finger){};
		*span = (struct conlist_range){ 0, U64_MAX };
		value = close_hole(map, key, span);
	}
	rcu_read_unlock();
	return value;
}

/* @key lies beyond the slot @i, in direction @dir, which is present. */
static __always_inline void *span_beyond(struct conlist_ranges *map, u64 key,
					 struct conlist_range *span, struct conlist_finger *finger,
					 const struct view *view, unsigned int i,
					 enum direction dir)
{
	unsigned int reach;

	for (reach = FINGER_REACH; reach; reach--) {
		unsigned int next = range_present_after(view, i, dir);
		u64 first = range_first(view, next), last = range_last(view, next);

		if (unlikely(!next) && !is_only_leaf(map, view->leaf))
			break;
		if (!next || (dir == UP ? key < first : key > last)) {
			*finger = finger_at(view->leaf, i);
			return dir == UP ? report_hole(view, i, next, span) :
					   report_hole(view, next, i, span);
		}
		if (dir == UP ? key <= last : key >= first) {
			*finger = finger_at(view->leaf, next);
			return range_report(view, next, span);
		}
		i = next;
	}
	return span_from_root(map, key, span, finger);
}

static __always_inline void *span_near(struct conlist_ranges *map, u64 key,
				       struct conlist_range *span, struct conlist_finger *finger,
				       struct leaf *leaf, struct shape shape)
{
	struct view view = view_of(leaf, shape);
	unsigned int i = finger_slot(*finger);

	/* A store that left a hole also left the finger on a slot without a range. */
	i = range_present_from(&view, i, DOWN) ?: range_present_after(&view, i, UP);
	if (unlikely(!i))
		return span_from_root(map, key, span, finger);
	if (key > range_last(&view, i))
		return span_beyond(map, key, span, finger, &view, i, UP);
	if (key < range_first(&view, i))
		return span_beyond(map, key, span, finger, &view, i, DOWN);
	return range_report(&view, i, span);
}

/**
 * conlist_ranges_span() - find the range or the hole that has a key
 * @map: The map.
 * @key: The key.
 * @span: Gets the range, or else the whole hole, with a NULL value.
 * @finger: Where to look first. It moves to the span.
 *
 * Ranges and holes together cover every key, so asking for the key just past either
 * end of a span makes a cursor that can turn round. With a finger that counts, such a
 * step takes constant time within a leaf. A store that is still under way may not
 * show. A hole is no snapshot: it only lacks every key that was in use throughout.
 *
 * Context: Any context, but see &struct conlist_finger.
 * Return: The value, or NULL if @key lies in a hole.
 */
void *conlist_ranges_span(struct conlist_ranges *map, u64 key, struct conlist_range *span,
			  struct conlist_finger *finger)
{
	struct leaf *leaf = finger_leaf(&map->map, *finger);

	if (!leaf)
		return span_from_root(map, key, span, finger);
	return BY_FORMAT(leaf, shape, span_near(map, key, span, finger, leaf, shape));
}
EXPORT_SYMBOL_GPL(conlist_ranges_span);
