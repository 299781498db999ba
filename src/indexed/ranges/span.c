// SPDX-License-Identifier: GPL-2.0
/* Maps of ranges: reading ranges and holes alike, from the root. */

#include "indexed/ranges/read.h"
#include "indexed/ranges/span.h"

/* @span is a hole round @key, but the ends that lie in other leaves are still open. */
static noinline void *close_hole(struct conlist_map *map, u64 key, struct conlist_range *span)
{
	struct conlist_range hole = *span;

	/* A range may have come to @key since the leaf was read. */
	if (!hole.first && conlist_ranges_find(map, key, DOWN, span)) {
		if (span->last >= key)
			return span->value;
		hole.first = span->last + 1;
	}
	if (hole.last == U64_MAX && conlist_ranges_find(map, key, UP, span)) {
		if (span->first <= key)
			return span->value;
		hole.last = span->first - 1;
	}
	*span = hole;
	return NULL;
}

/* Keys that come in order arrive just past the newest range, at the end of many links. */
static __always_inline unsigned int nearest_below(const struct view *view, u64 key)
{
	unsigned int i = __fls(view->present);

	if (!i || !key || key - 1 != range_last(view, i))
		return range_newest_or_nearest(view, key, DOWN);
	return range_present_from(view, range_advance(view, i, key), DOWN);
}

static __always_inline void *span_in(struct conlist_map *map, u64 key,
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

void *conlist_ranges_span_from_root(struct conlist_map *map, u64 key, struct conlist_range *span,
				    struct conlist_finger *finger)
{
	struct leaf *leaf;
	void *value;

	rcu_read_lock();
	leaf = map_is_unmapping(map) ? NULL :
				       index_find(map, RANGES, &key, CONLIST_LOOKUP_HOPS, NULL);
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
