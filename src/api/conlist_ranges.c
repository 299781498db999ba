// SPDX-License-Identifier: GPL-2.0
/* The calls of <linux/conlist_ranges.h>. */

#include <linux/export.h>

#include "indexed/as_list.h"
#include "indexed/many.h"
#include "indexed/ranges/copy.h"
#include "indexed/ranges/gap.h"
#include "indexed/ranges/read.h"
#include "indexed/ranges/span.h"
#include "indexed/ranges/store.h"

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
	return ranges_lookup(&map->map, key, found);
}
EXPORT_SYMBOL_GPL(conlist_ranges_lookup);

/**
 * conlist_ranges_lookup_many() - find the values of the ranges that have several keys
 * @map: The map.
 * @keys: The keys, in any order. They may repeat.
 * @values: As for conlist_lookup_many().
 * @n: How many keys there are. It may be 0.
 *
 * Context: Any context.
 */
void conlist_ranges_lookup_many(struct conlist_ranges *map, const u64 *keys, void **values,
				unsigned int n)
{
	unsigned int some;

	for (; n; n -= some, keys += some, values += some) {
		some = map_is_unmapping(&map->map) ? 1 : min_t(unsigned int, n, MANY);
		if (some == 1)
			*values = conlist_ranges_lookup(map, *keys, NULL);
		else
			conlist_ranges_lookup_together(&map->map, keys, values, some);
	}
}
EXPORT_SYMBOL_GPL(conlist_ranges_lookup_many);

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
	return ranges_find(&map->map, key, UP, found);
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
	return ranges_find(&map->map, key, DOWN, found);
}
EXPORT_SYMBOL_GPL(conlist_ranges_find_le);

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
	leaf = map_is_unmapping(&map->map) ? NULL : index_find_end(&map->map, RANGES, UP);
	in_use = (leaf && leaf_present(leaf) != BIT(0)) ||
		 conlist_ranges_find(&map->map, 0, UP, NULL);
	rcu_read_unlock();
	return !in_use;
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

/**
 * conlist_ranges_span() - find the range or the hole that has a key
 * @map: The map.
 * @key: The key.
 * @span: Gets the range, or else the whole hole, with a NULL value.
 * @finger: Where to look first. It moves to the span.
 *
 * Ranges and holes together cover every key, so asking for the key just past either
 * end of a span makes a cursor that can turn round. With %CONLIST_CALLER_LOCKS, @finger
 * lets a step within a leaf take constant time. A store that is still under way may not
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
		return conlist_ranges_span_from_root(&map->map, key, span, finger);
	return BY_FORMAT(leaf, shape, span_near(&map->map, key, span, finger, leaf, shape));
}
EXPORT_SYMBOL_GPL(conlist_ranges_span);

/**
 * conlist_ranges_insert() - add a range, unless it overlaps another
 * @map: The map.
 * @first: Its smallest key.
 * @last: Its largest key.
 * @value: Anything but NULL.
 * @gfp: How to allocate, if a node is needed.
 *
 * Context: As conlist_insert().
 * Return: 0, -EEXIST, -ENOMEM, or -EINVAL if @value is NULL or @first is above @last.
 */
int conlist_ranges_insert(struct conlist_ranges *map, u64 first, u64 last, void *value, gfp_t gfp)
{
	struct edit edit __uninitialized;

	edit_init(&edit, EDIT_INSERT, first, last, value);
	return value ? conlist_ranges_update(&map->map, &edit, NULL, NULL, gfp, NULL) : -EINVAL;
}
EXPORT_SYMBOL_GPL(conlist_ranges_insert);

/**
 * conlist_ranges_store() - overwrite a span of keys
 * @map: The map.
 * @first: Its smallest key.
 * @last: Its largest key.
 * @value: The value of the new range, or NULL to leave a hole.
 * @displaced: Gets each piece that was overwritten, clipped to the span, in rising
 *	order; or NULL. It runs after the store, in the caller's context with
 *	nothing held, and may use @map. Readers may still hold the value.
 * @arg: For @displaced.
 * @gfp: How to allocate, if nodes are needed.
 *
 * A range that the span covers in part is trimmed or split. The store takes effect
 * at one instant, however many ranges it covers. If it fails, it changes nothing
 * and calls nothing. Storing NULL cannot fail unless it cuts a range.
 *
 * Context: As conlist_insert().
 * Return: 0, -ENOMEM, or -EINVAL if @first is above @last.
 */
int conlist_ranges_store(struct conlist_ranges *map, u64 first, u64 last, void *value,
			 conlist_range_fn *displaced, void *arg, gfp_t gfp)
{
	struct edit edit __uninitialized;

	edit_init(&edit, EDIT_STORE, first, last, value);
	return conlist_ranges_update(&map->map, &edit, displaced, arg, gfp, NULL);
}
EXPORT_SYMBOL_GPL(conlist_ranges_store);

/**
 * conlist_ranges_store_prealloc() - overwrite a span, with no way to run out of memory
 * @map: The map.
 * @first: Its smallest key.
 * @last: Its largest key.
 * @value: As for conlist_ranges_store().
 * @displaced: As for conlist_ranges_store().
 * @arg: For @displaced.
 * @prealloc: From conlist_prealloc(), and not used yet. The caller still frees it.
 *
 * Context: As conlist_remove().
 * Return: 0, or -EINVAL if @first is above @last or @prealloc is NULL.
 */
int conlist_ranges_store_prealloc(struct conlist_ranges *map, u64 first, u64 last, void *value,
				  conlist_range_fn *displaced, void *arg,
				  struct conlist_prealloc *prealloc)
{
	struct edit edit __uninitialized;

	if (!prealloc)
		return -EINVAL;
	edit_init(&edit, EDIT_STORE, first, last, value);
	return conlist_ranges_update(&map->map, &edit, displaced, arg, prealloc->gfp, prealloc);
}
EXPORT_SYMBOL_GPL(conlist_ranges_store_prealloc);

/**
 * conlist_ranges_store_near() - overwrite a span, near where a finger is
 * @map: The map.
 * @range: The span and its value, which is NULL to leave a hole.
 * @finger: Where to look first. It moves to the span, or is zeroed.
 * @prealloc: As for conlist_ranges_store_prealloc(), or NULL.
 * @gfp: How to allocate if @prealloc is NULL.
 *
 * The effect is that of conlist_ranges_store(). A new value for exactly one whole
 * range needs no memory, by either call.
 *
 * Context: As conlist_insert(), but see &struct conlist_finger.
 * Return: 0, -ENOMEM, or -EINVAL if the span's first key is above its last.
 */
int conlist_ranges_store_near(struct conlist_ranges *map, const struct conlist_range *range,
			      struct conlist_finger *finger, struct conlist_prealloc *prealloc,
			      gfp_t gfp)
{
	return conlist_ranges_update_near(&map->map, range, finger, prealloc, gfp);
}
EXPORT_SYMBOL_GPL(conlist_ranges_store_near);

/**
 * conlist_ranges_remove() - take out all of the range that has a key
 * @map: The map.
 * @key: The key.
 * @found: Gets the range on a hit. May be NULL.
 *
 * It needs no memory. Readers may still hold the value: free it only after a
 * grace period.
 *
 * Context: As conlist_remove().
 * Return: The value, or NULL if @key lies in a hole.
 */
void *conlist_ranges_remove(struct conlist_ranges *map, u64 key, struct conlist_range *found)
{
	return conlist_ranges_take(&map->map, key, found);
}
EXPORT_SYMBOL_GPL(conlist_ranges_remove);

/**
 * conlist_ranges_clear() - empty a map
 * @map: The map.
 * @release: Called for each range, in rising order, or NULL. Readers may still
 *	hold the value.
 * @arg: For @release.
 *
 * Context: As conlist_clear().
 */
void conlist_ranges_clear(struct conlist_ranges *map, conlist_range_fn *release, void *arg)
{
	conlist_dispose_map(&DISPOSAL(&map->map, RANGES, DISPOSE_READ, .release.range = release,
				      .arg = arg));
}
EXPORT_SYMBOL_GPL(conlist_ranges_clear);

/**
 * conlist_ranges_discard() - empty a map that nobody else is using
 * @map: The map, which no reader may be inside.
 *
 * Unlike conlist_ranges_clear(), it frees the nodes at once, so that they can be used
 * again while they are still in the cache.
 *
 * Context: Any context in which kfree() works.
 */
void conlist_ranges_discard(struct conlist_ranges *map)
{
	struct disposal disposal = DISPOSAL(&map->map, RANGES, DISPOSE_PRIVATE);

	conlist_dispose_map(&disposal);
}
EXPORT_SYMBOL_GPL(conlist_ranges_discard);

/**
 * conlist_ranges_find_gap() - find a span of free keys
 * @map: The map.
 * @fit: What to look for.
 * @first: Gets the smallest key of the span.
 *
 * It claims nothing and takes no lock. At rest it is exact. During updates it never
 * passes over a fit that is free throughout, but its answer may be taken already.
 * It costs O(log n). A hole that is large enough but badly aligned can cost that again,
 * unless the alignment of a subtree's holes rules them all out. If it finds no fit, it
 * searches on until two searches have seen the same.
 *
 * Context: Any context.
 * Return: 0; -EBUSY if at some instant there was no fit; -EAGAIN if it found none in
 * tens of thousands of descents, but updates never paused for long enough to be sure;
 * or -EINVAL for a size of 0, an alignment that is no power of two, a minimum above
 * the maximum, or an unknown place.
 */
int conlist_ranges_find_gap(struct conlist_ranges *map, const struct conlist_fit *fit, u64 *first)
{
	return conlist_ranges_search(&map->map, fit, first);
}
EXPORT_SYMBOL_GPL(conlist_ranges_find_gap);

/**
 * conlist_ranges_alloc() - find a span of free keys, and make it a range
 * @map: The map.
 * @fit: What to look for.
 * @value: Anything but NULL.
 * @first: Gets the smallest key of the range, after others can see it.
 * @gfp: How to allocate, if a node is needed.
 *
 * Context: As conlist_insert().
 * Return: 0, -ENOMEM, or as conlist_ranges_find_gap(); -EINVAL too if @value is NULL.
 * It can hold up the other updates, so -EAGAIN comes only if it has to pass badly
 * aligned holes in dozens of leaves.
 */
int conlist_ranges_alloc(struct conlist_ranges *map, const struct conlist_fit *fit, void *value,
			 u64 *first, gfp_t gfp)
{
	return conlist_ranges_claim(&map->map, fit, NULL, value, first, gfp);
}
EXPORT_SYMBOL_GPL(conlist_ranges_alloc);

/**
 * conlist_ranges_alloc_cyclic() - allocate the lowest fit after the one before
 * @map: The map.
 * @fit: What to look for. Its place plays no part.
 * @value: Anything but NULL.
 * @first: Gets the smallest key of the range, after others can see it.
 * @next: Where to start. If nothing fits from there on, the search starts again
 *	at the window's minimum. On success it gets the key after the range, which
 *	is 0 after ``U64_MAX``; the call after that does not report a wrap.
 * @gfp: How to allocate, if a node is needed.
 *
 * Callers may share @next without a lock. It never moves back, so no key comes twice
 * unless a call in between has started again. A call that fails leaves it alone.
 *
 * Context: As conlist_insert().
 * Return: 0, 1 if the search started again, or an error as conlist_ranges_alloc().
 */
int conlist_ranges_alloc_cyclic(struct conlist_ranges *map, const struct conlist_fit *fit,
				void *value, u64 *first, u64 *next, gfp_t gfp)
{
	return conlist_ranges_claim(&map->map, fit, next, value, first, gfp);
}
EXPORT_SYMBOL_GPL(conlist_ranges_alloc_cyclic);

/**
 * conlist_ranges_copy() - copy all ranges into an empty map, in linear time
 * @to: The empty map, which keeps its own flags. Readers see all the ranges appear
 *	at one instant.
 * @from: The map to copy. Updates may overlap the copy, which then holds what a
 *	walk would have yielded. The values are shared.
 * @gfp: How to allocate.
 *
 * Context: As conlist_insert().
 * Return: 0, -ENOMEM, or -EINVAL if @to is not empty. On failure nothing changes.
 */
int conlist_ranges_copy(struct conlist_ranges *to, struct conlist_ranges *from, gfp_t gfp)
{
	return conlist_ranges_duplicate(&to->map, &from->map, gfp);
}
EXPORT_SYMBOL_GPL(conlist_ranges_copy);
