/* SPDX-License-Identifier: GPL-2.0 */
/* Maps of ranges: lookups, and the steps of a walk that stay in one leaf. */
#ifndef CONLIST_RANGES_READ_H
#define CONLIST_RANGES_READ_H

#include "indexed/ranges/hidden.h"

void *conlist_ranges_lookup_unhidden(struct conlist_map *map, u64 key, struct conlist_range *found);
void conlist_ranges_lookup_together(struct conlist_map *map, const u64 *keys, void **values,
				    unsigned int n);
void *conlist_ranges_find(struct conlist_map *map, u64 key, enum direction dir,
			  struct conlist_range *found);
bool conlist_ranges_find_far(struct conlist_map *map, u64 key, enum direction dir,
			     struct conlist_range *found);
bool conlist_ranges_iter_seek(struct conlist_map *map, struct conlist_ranges_iter *iter,
			      enum direction dir, bool spent);

static __always_inline void *lookup_in(struct leaf *leaf, struct shape shape, u64 key,
				       struct conlist_range *found)
{
	struct view view = view_of(leaf, shape);
	unsigned int i = range_nearest(&view, key, DOWN);

	return range_reaches(&view, i, key) ? range_report(&view, i, found) : NULL;
}

/* Under RCU, in a map that hid nothing when the call began. */
static __always_inline void *lookup_in_tree(struct conlist_map *map, u64 key,
					    struct conlist_range *found)
{
	struct leaf *leaf = index_find(map, RANGES, &key, CONLIST_LOOKUP_HOPS, NULL);

	return likely(leaf) ? BY_FORMAT(leaf, shape, lookup_in(leaf, shape, key, found)) : NULL;
}

static __always_inline void *ranges_lookup(struct conlist_map *map, u64 key,
					   struct conlist_range *found)
{
	void *value;

	rcu_read_lock();
	value = map_is_unmapping(map) ? conlist_ranges_lookup_unhidden(map, key, found) :
					lookup_in_tree(map, key, found);
	rcu_read_unlock();
	return value;
}

/* Returns the slot of the first range from @key on, or 0. */
static __always_inline unsigned int find_in(struct leaf *leaf, struct shape shape,
					    unsigned long present, u64 key, enum direction dir,
					    bool walking, struct conlist_range *found)
{
	struct view view = view_as(leaf, shape, present);
	unsigned int i = walking ? range_present_after(&view, 0, dir) : 0;

	/* A walk comes to a leaf from outside its ranges. */
	if (!walking || (dir == UP ? range_last(&view, i) < key : range_first(&view, i) > key))
		i = range_newest_or_nearest(&view, key, dir);
	if (likely(i))
		*found = range_at(&view, i);
	return i;
}

static __always_inline void *ranges_find(struct conlist_map *map, u64 key, enum direction dir,
					 struct conlist_range *found)
{
	struct conlist_range unwanted __uninitialized;
	struct leaf *leaf;
	bool hit;

	found = found ?: &unwanted;
	rcu_read_lock();
	leaf = map_is_unmapping(map) ? NULL :
				       index_find(map, RANGES, &key, CONLIST_LOOKUP_HOPS, NULL);
	hit = (leaf && BY_FORMAT(leaf, shape, find_in(leaf, shape, leaf_present(leaf), key, dir,
						      false, found))) ||
	      conlist_ranges_find_far(map, key, dir, found);
	rcu_read_unlock();
	return hit ? found->value : NULL;
}

/* The end of @range that a walk in direction @dir meets first. */
static __always_inline u64 near_end(const struct conlist_range *range, enum direction dir)
{
	return dir == UP ? range->first : range->last;
}

static __always_inline bool before(u64 a, u64 b, enum direction dir)
{
	return key_before(&a, &b, RANGES, dir);
}

static __always_inline bool iter_end(struct conlist_ranges_iter *iter)
{
	iter->done = true;
	return false;
}

/* The walk has come to @range. */
static __always_inline bool iter_yield(struct conlist_ranges_iter *iter,
				       const struct conlist_range *range, enum direction dir)
{
	if (unlikely(before(iter->last, near_end(range, dir), dir)))
		return iter_end(iter);
	iter->range = *range;
	iter->done = !before(near_end(range, !dir), iter->last, dir);
	iter->from = near_end(range, !dir) + (dir == UP ? 1 : -1);
	return true;
}

static __always_inline bool iter_step_in(struct conlist_map *map, struct conlist_ranges_iter *iter,
					 struct leaf *leaf, struct shape shape, enum direction dir)
{
	struct view view = view_of(leaf, shape);
	unsigned int i = iter->cursor.slot;
	struct conlist_range range;

	/* What has replaced the last range may reach beyond it, from an earlier slot. */
	if (unlikely(!range_is_present(&view, i)))
		return conlist_ranges_iter_seek(map, iter, dir, false);
	i = range_present_after(&view, i, dir);
	if (unlikely(!i))
		return conlist_ranges_iter_seek(map, iter, dir, true);
	range = range_at(&view, i);
	iter->cursor.slot = i;
	return iter_yield(iter, &range, dir);
}

static __always_inline bool iter_step(struct conlist_map *map, struct conlist_ranges_iter *iter,
				      enum direction dir)
{
	struct leaf *leaf = iter->cursor.leaf;

	RCU_LOCKDEP_WARN(!rcu_read_lock_any_held(), "conlist walk outside rcu_read_lock()");
	if (unlikely(iter->done))
		return false;
	if (unlikely(!cursor_holds(map, &iter->cursor)))
		return conlist_ranges_iter_seek(map, iter, dir, false);
	return BY_FORMAT(leaf, shape, iter_step_in(map, iter, leaf, shape, dir));
}

#endif /* CONLIST_RANGES_READ_H */
