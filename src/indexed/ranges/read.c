// SPDX-License-Identifier: GPL-2.0
/* Maps of ranges: lookups, walks and figures. */

#include <linux/export.h>

#include "indexed/as_list.h"
#include "view.h"
#include "hint.h"

DEFINE_PER_CPU(struct ranges_hint, conlist_ranges_hint);

static __always_inline void *lookup_in(struct leaf *leaf, struct shape shape, u64 key,
				       struct conlist_range *found)
{
	struct view view = view_of(leaf, shape);
	unsigned int i = range_nearest(&view, key, DOWN);

	return range_reaches(&view, i, key) ? range_report(&view, i, found) : NULL;
}

/**
 * conlist_ranges_lookup() - find the range that has a key
 * @map: The map.
 * @key: The key.
 * @found: Gets the range on a hit. May be NULL.
 *
 * It is wait-free. To use a value that others may remove and free, hold
 * rcu_read_lock() from before the call until after the use.
 *
 * Context: Any context.
 * Return: The value, or NULL if @key lies in a hole.
 */
void *conlist_ranges_lookup(struct conlist_ranges *map, u64 key, struct conlist_range *found)
{
	struct leaf *leaf;
	void *value = NULL;

	rcu_read_lock();
	leaf = index_find(&map->map, RANGES, &key, CONLIST_LOOKUP_HOPS, NULL);
	if (likely(leaf))
		value = BY_FORMAT(leaf, shape, lookup_in(leaf, shape, key, found));
	rcu_read_unlock();
	return value;
}
EXPORT_SYMBOL_GPL(conlist_ranges_lookup);

/* Returns the slot of the first range from @key on, or 0. */
static __always_inline unsigned int find_in(struct leaf *leaf, struct shape shape, u64 key,
					    enum direction dir, bool walking,
					    struct conlist_range *found)
{
	struct view view = view_of(leaf, shape);
	unsigned int i = walking ? range_present_after(&view, 0, dir) : 0;

	/* A walk comes to a leaf from outside its ranges. */
	if (!walking || (dir == UP ? range_last(&view, i) < key : range_first(&view, i) > key))
		i = range_newest_or_nearest(&view, key, dir);
	if (likely(i))
		*found = range_at(&view, i);
	return i;
}

/* Get the first range from @key on, with @cursor at it. False if there is none. */
static bool seek(struct conlist_map *map, u64 key, enum direction dir,
		 struct conlist_cursor *cursor, struct conlist_range *found)
{
	while (conlist_index_seek(map, RANGES, &key, dir, cursor)) {
		struct leaf *leaf = cursor->leaf;

		cursor->slot = BY_FORMAT(leaf, shape, find_in(leaf, shape, key, dir, true, found));
		if (cursor->slot)
			return true;
		if (!cursor->edge)
			break;
		key_pass_edge(&key, cursor->edge, RANGES, dir);
	}
	return false;
}

static noinline bool find_far(struct conlist_map *map, u64 key, enum direction dir,
			      struct conlist_range *found)
{
	struct conlist_cursor cursor = {};

	return seek(map, key, dir, &cursor, found);
}

static __always_inline void *find(struct conlist_map *map, u64 key, enum direction dir,
				  struct conlist_range *found)
{
	struct conlist_range unwanted __uninitialized;
	struct leaf *leaf;
	bool hit;

	found = found ?: &unwanted;
	rcu_read_lock();
	leaf = index_find(map, RANGES, &key, CONLIST_LOOKUP_HOPS, NULL);
	hit = (leaf && BY_FORMAT(leaf, shape, find_in(leaf, shape, key, dir, false, found))) ||
	      find_far(map, key, dir, found);
	rcu_read_unlock();
	return hit ? found->value : NULL;
}

/**
 * conlist_ranges_find_ge() - find the range that has a key, or else the next above
 * @map: The map.
 * @key: The key.
 * @found: Gets the range on a hit. May be NULL.
 *
 * Context: Any context.
 * Return: The value, or NULL if there is no such range.
 */
void *conlist_ranges_find_ge(struct conlist_ranges *map, u64 key, struct conlist_range *found)
{
	return find(&map->map, key, UP, found);
}
EXPORT_SYMBOL_GPL(conlist_ranges_find_ge);

/**
 * conlist_ranges_find_le() - find the range that has a key, or else the next below
 * @map: The map.
 * @key: The key.
 * @found: Gets the range on a hit. May be NULL.
 *
 * Context: Any context.
 * Return: The value, or NULL if there is no such range.
 */
void *conlist_ranges_find_le(struct conlist_ranges *map, u64 key, struct conlist_range *found)
{
	return find(&map->map, key, DOWN, found);
}
EXPORT_SYMBOL_GPL(conlist_ranges_find_le);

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

/* A step that has to search. With @spent, the cursor's leaf has no more ranges. */
static noinline bool iter_seek(struct conlist_map *map, struct conlist_ranges_iter *iter,
			       enum direction dir, bool spent)
{
	struct conlist_range range;
	u64 key = iter->from;

	if (spent && !iter->cursor.edge)
		return iter_end(iter);
	if (spent)
		key_pass_edge(&key, iter->cursor.edge, RANGES, dir);
	while (seek(map, key, dir, &iter->cursor, &range)) {
		/* A range that overlaps one already yielded has come since. */
		if (!iter->range.value || !before(near_end(&range, dir), iter->from, dir))
			return iter_yield(iter, &range, dir);
		key = near_end(&range, !dir);
		if (!key_step(&key, RANGES, dir))
			break;
	}
	return iter_end(iter);
}

static __always_inline bool iter_step_in(struct conlist_map *map, struct conlist_ranges_iter *iter,
					 struct leaf *leaf, struct shape shape, enum direction dir)
{
	struct view view = view_of(leaf, shape);
	unsigned int i = range_present_after(&view, iter->cursor.slot, dir);
	struct conlist_range range;

	if (unlikely(!i))
		return iter_seek(map, iter, dir, true);
	range = range_at(&view, i);
	if (unlikely(before(near_end(&range, dir), iter->from, dir)))
		return iter_seek(map, iter, dir, false);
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
	/* Leave a frozen leaf, so that a walk does not yield what its body removed. */
	if (unlikely(!leaf || READ_ONCE(leaf->node.frozen)))
		return iter_seek(map, iter, dir, false);
	return BY_FORMAT(leaf, shape, iter_step_in(map, iter, leaf, shape, dir));
}

/**
 * conlist_ranges_iter_next() - take one step of a rising walk
 * @map: The map.
 * @iter: The walk, from conlist_ranges_iter_init().
 *
 * Context: Any context. The caller holds rcu_read_lock(), and has done so since
 * the last step unless it called conlist_ranges_iter_pause().
 * Return: true with @iter->range set, or false at the end.
 */
bool conlist_ranges_iter_next(struct conlist_ranges *map, struct conlist_ranges_iter *iter)
{
	return iter_step(&map->map, iter, UP);
}
EXPORT_SYMBOL_GPL(conlist_ranges_iter_next);

/**
 * conlist_ranges_iter_prev() - take one step of a falling walk
 * @map: The map.
 * @iter: The walk, from conlist_ranges_iter_init_reverse().
 *
 * Context: As conlist_ranges_iter_next().
 * Return: true with @iter->range set, or false at the end.
 */
bool conlist_ranges_iter_prev(struct conlist_ranges *map, struct conlist_ranges_iter *iter)
{
	return iter_step(&map->map, iter, DOWN);
}
EXPORT_SYMBOL_GPL(conlist_ranges_iter_prev);

/**
 * conlist_ranges_empty() - whether a map has no range
 * @map: The map.
 *
 * Context: Any context.
 * Return: As conlist_empty().
 */
bool conlist_ranges_empty(struct conlist_ranges *map)
{
	struct leaf *leaf;
	bool in_use;

	rcu_read_lock();
	leaf = index_find_end(&map->map, RANGES, UP);
	in_use = leaf && leaf_present(leaf) != BIT(0);
	rcu_read_unlock();
	return !in_use && conlist_map_empty(&map->map, RANGES);
}
EXPORT_SYMBOL_GPL(conlist_ranges_empty);

/**
 * conlist_ranges_count() - count the ranges, at the cost of a step for each leaf
 * @map: The map.
 *
 * Context: Any context.
 * Return: The number of ranges: exact at rest, an estimate during updates.
 */
unsigned long conlist_ranges_count(struct conlist_ranges *map)
{
	return conlist_map_count(&map->map, RANGES);
}
EXPORT_SYMBOL_GPL(conlist_ranges_count);

/**
 * conlist_ranges_get_stats() - describe a map in figures, at the cost of a step for each node
 * @map: The map.
 * @stats: Gets the figures, as for an embedded list.
 *
 * Context: Any context.
 */
void conlist_ranges_get_stats(struct conlist_ranges *map, struct conlist_stats *stats)
{
	indexed_stats(&map->map, RANGES, stats);
}
EXPORT_SYMBOL_GPL(conlist_ranges_get_stats);

/**
 * conlist_ranges_check() - validate a map's structure
 * @map: The map.
 * @fault: As for conlist_check().
 *
 * Context: As conlist_check().
 * Return: 0, or -EUCLEAN if the map is damaged.
 */
int conlist_ranges_check(struct conlist_ranges *map, const char **fault)
{
	return conlist_map_check(&map->map, RANGES, fault);
}
EXPORT_SYMBOL_GPL(conlist_ranges_check);

/**
 * conlist_ranges_inspect() - visit a map's nodes
 * @map: The map.
 * @visit: As for conlist_inspect().
 * @arg: For @visit.
 *
 * Context: As conlist_inspect().
 * Return: 0, or the first other result of @visit.
 */
int conlist_ranges_inspect(struct conlist_ranges *map, conlist_inspect_fn *visit, void *arg)
{
	return conlist_map_inspect(&map->map, RANGES, visit, arg);
}
EXPORT_SYMBOL_GPL(conlist_ranges_inspect);
