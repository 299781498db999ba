/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Maps of ranges: reading one leaf.
 *
 * No range crosses a leaf's bound. A slot's bounds never change, so to trim or
 * split a range, an update claims new slots for the pieces. One store to the
 * leaf's bitmap then swaps them for the old, and a reader that has loaded the
 * bitmap sees the whole leaf as it was at that instant.
 */
#ifndef CONLIST_RANGES_VIEW_H
#define CONLIST_RANGES_VIEW_H

#include <linux/conlist_ranges.h>

#include "indexed/index_node.h"

/* Evaluate @expr with a constant shape @var that suits @leaf. COMPACT reads PACKED too. */
#define BY_FORMAT(leaf, var, expr)						\
	((leaf)->format ? WITH_SHAPE(var, RANGES_AS(COMPACT), expr) :		\
			  WITH_SHAPE(var, RANGES, expr))

/* A leaf as it was at one instant. */
struct view {
	struct leaf *leaf;
	struct shape shape;
	unsigned long present;
	struct scale scale;
	u64 *slots;
	const u8 *links[2];
};

static __always_inline struct view view_as(struct leaf *leaf, struct shape shape,
					   unsigned long present)
{
	struct view view __uninitialized;

	/* An initializer would clear it first, with a slow string instruction. */
	view.leaf = leaf;
	view.shape = shape;
	view.present = present;
	view.scale = shape.format ? leaf_scale(leaf) : (struct scale){};
	view.slots = leaf_slot(leaf, shape, 0);
	view.links[UP] = leaf_links(leaf, shape, UP);
	view.links[DOWN] = leaf_links(leaf, shape, DOWN);
	return view;
}

static __always_inline struct view view_of(struct leaf *leaf, struct shape shape)
{
	return view_as(leaf, shape, leaf_present(leaf));
}

/* For paths that are not worth a copy for each format. */
static __always_inline struct view view_of_any(struct leaf *leaf)
{
	return view_of(leaf, leaf_shape(leaf, RANGES));
}

static __always_inline u64 *range_slot(const struct view *view, unsigned long i)
{
	return view->slots + i * slot_words(view->shape);
}

/* The bounds of slot 0 mean nothing. */
static __always_inline u64 range_first(const struct view *view, unsigned long i)
{
	const u64 *slot = range_slot(view, i);

	return view->shape.format ? compact_first(view->scale, *slot) : slot[0];
}

static __always_inline u64 range_last(const struct view *view, unsigned long i)
{
	const u64 *slot = range_slot(view, i);

	return view->shape.format ? compact_last(view->scale, *slot) : slot[1];
}

static __always_inline void *range_value(const struct view *view, unsigned long i)
{
	return slot_value(range_slot(view, i), view->shape);
}

static __always_inline struct conlist_range range_at(const struct view *view, unsigned long i)
{
	return (struct conlist_range){ range_first(view, i), range_last(view, i),
				       range_value(view, i) };
}

static __always_inline struct summary range_summary(const struct view *view, unsigned long i)
{
	return (struct summary){ range_first(view, i), range_last(view, i) };
}

static __always_inline void *range_report(const struct view *view, unsigned long i,
					  struct conlist_range *found)
{
	struct conlist_range range = range_at(view, i);

	if (found)
		*found = range;
	return range.value;
}

static __always_inline bool range_is_present(const struct view *view, unsigned long i)
{
	return view->present >> i & 1;
}

/* The next slot, whether it is present or not. */
static __always_inline unsigned int range_follow(const struct view *view, unsigned long i,
						 enum direction dir)
{
	return link_follow(dir == UP ? view->links[UP] : view->links[DOWN], i);
}

/* The first present slot from @i on. Slot 0 is always one. */
static __always_inline unsigned int range_present_from(const struct view *view, unsigned int i,
						       enum direction dir)
{
	unsigned long present = view->present;
	unsigned int sorted;

	if (likely(range_is_present(view, i)))
		return i;

	/* Among sorted slots the bits are in key order, which saves passing each dead one. */
	sorted = READ_ONCE(view->leaf->sorted);
	if (__fls(present) <= sorted && i <= sorted) {
		if (dir == DOWN)
			return __fls(present & (BIT(i) - 1));
		return present >> i ? i + __ffs(present >> i) : 0;
	}
	do {
		i = range_follow(view, i, dir);
	} while (!range_is_present(view, i));
	return i;
}

/* The present slot that comes after @i in direction @dir, or 0. */
static __always_inline unsigned int range_present_after(const struct view *view, unsigned int i,
							enum direction dir)
{
	return range_present_from(view, range_follow(view, i, dir), dir);
}

/* A slot begins at or below @key just if its first word is at or below the result. */
static __always_inline u64 range_probe(const struct view *view, u64 key)
{
	return view->shape.format ? compact_probe(view->scale, key) : key;
}

/* The slot after @i, if that begins at or below the key of @probe. Otherwise 0. */
static __always_inline unsigned int range_next_within(const struct view *view, unsigned int i,
						      u64 probe)
{
	i = range_follow(view, i, UP);
	return unlikely(*range_slot(view, i) <= probe) ? i : 0;
}

/* As range_search(), from a slot that is known to begin at or below @key, or from slot 0. */
static __always_inline unsigned int range_advance(const struct view *view, unsigned int below,
						  u64 key)
{
	u64 probe = range_probe(view, key);
	unsigned int i;

	while ((i = range_next_within(view, below, probe)))
		below = i;
	return below;
}

/* The last slot that begins at or below @key, whether it is present or not; or 0. */
static __always_inline unsigned int range_search(const struct view *view, u64 key)
{
	unsigned int below = leaf_rank(view->leaf, view->shape, leaf_sorted(view->leaf), 0,
				       rank_through(view->shape, range_probe(view, key)));

	return range_advance(view, below, key);
}

/* Whether slot @i, which begins at or below @key, has that key. */
static __always_inline bool range_reaches(const struct view *view, unsigned int i, u64 key)
{
	return range_last(view, i) >= key && i;
}

/* The present range that has @key, or else the next in direction @dir; or 0. */
static __always_inline unsigned int range_nearest(const struct view *view, u64 key,
						  enum direction dir)
{
	unsigned int below = range_search(view, key);
	unsigned int i = range_present_from(view, below, DOWN);

	if (dir == DOWN || range_reaches(view, i, key))
		return i;
	return range_present_after(view, below, UP);
}

/* The same, for keys that often fall into what was stored last, as page faults do. */
static __always_inline unsigned int range_newest_or_nearest(const struct view *view, u64 key,
							    enum direction dir)
{
	unsigned int i = __fls(view->present);

	if (key - range_first(view, i) <= range_last(view, i) - range_first(view, i) && i)
		return i;
	return range_nearest(view, key, dir);
}

/* A finger is the address of a leaf plus the number of a slot. */
static_assert(BITS_PER_LONG <= CONLIST_NODE_ALIGN);

static __always_inline struct conlist_finger finger_at(struct leaf *leaf, unsigned int i)
{
	return (struct conlist_finger){ (unsigned long)leaf + i };
}

static __always_inline unsigned int finger_slot(struct conlist_finger finger)
{
	return finger.place % CONLIST_NODE_ALIGN;
}

/* NULL unless the leaf is still in @map. */
static __always_inline struct leaf *finger_leaf(struct conlist_map *map,
						struct conlist_finger finger)
{
	struct leaf *leaf = (struct leaf *)(finger.place & -CONLIST_NODE_ALIGN);

	/* A leaf is cut off before it is frozen. Other writers could come and go meanwhile. */
	if (!(map->flags & CONLIST_CALLER_LOCKS) ||
	    unlikely(map_state(map) & (MAP_CUTTING | MAP_UNMAPPING)))
		return NULL;
	return likely(leaf && !READ_ONCE(leaf->node.frozen)) ? leaf : NULL;
}

#endif /* CONLIST_RANGES_VIEW_H */
