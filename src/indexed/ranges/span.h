/* SPDX-License-Identifier: GPL-2.0 */
/* Maps of ranges: reading ranges and holes alike, from a finger that is near. */
#ifndef CONLIST_RANGES_SPAN_H
#define CONLIST_RANGES_SPAN_H

#include "indexed/ranges/view.h"

/* How many ranges a search from a finger passes before it starts from the root. */
#define FINGER_REACH	3

void *conlist_ranges_span_from_root(struct conlist_map *map, u64 key, struct conlist_range *span,
				    struct conlist_finger *finger);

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

static __always_inline bool is_only_leaf(struct conlist_map *map, struct leaf *leaf)
{
	/* It says that keys are absent. Pairs with publish_pointer(). Litmus: only-leaf. */
	return smp_load_acquire(&map->root) == RCU_INITIALIZER(leaf);
}

/* @key lies beyond the slot @i, in direction @dir, which is present. */
static __always_inline void *span_beyond(struct conlist_map *map, u64 key,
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
	return conlist_ranges_span_from_root(map, key, span, finger);
}

static __always_inline void *span_near(struct conlist_map *map, u64 key,
				       struct conlist_range *span, struct conlist_finger *finger,
				       struct leaf *leaf, struct shape shape)
{
	struct view view = view_of(leaf, shape);
	unsigned int i = finger_slot(*finger);

	/* A store that left a hole also left the finger on a slot without a range. */
	i = range_present_from(&view, i, DOWN) ?: range_present_after(&view, i, UP);
	if (unlikely(!i))
		return conlist_ranges_span_from_root(map, key, span, finger);
	if (key > range_last(&view, i))
		return span_beyond(map, key, span, finger, &view, i, UP);
	if (key < range_first(&view, i))
		return span_beyond(map, key, span, finger, &view, i, DOWN);
	return range_report(&view, i, span);
}

#endif /* CONLIST_RANGES_SPAN_H */
