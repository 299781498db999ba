// SPDX-License-Identifier: GPL-2.0
/* The calls of <linux/conlist_wide.h>. They run the code of points.h. */

#include <linux/conlist_wide.h>
#include <linux/export.h>

#include "indexed/as_list.h"

static struct shape shape_of(struct conlist_wide *map)
{
	return WIDE(map->map.words);
}

/* Call @fn with a constant shape for the two most common widths. */
#define by_width(fn, wide, ...)							\
	((wide)->map.words == 2 ? fn(&(wide)->map, WIDE(2), __VA_ARGS__) :	\
	 (wide)->map.words == 4 ? fn(&(wide)->map, WIDE(4), __VA_ARGS__) :	\
				  fn(&(wide)->map, shape_of(wide), __VA_ARGS__))

unsigned int __conlist_wide_words(unsigned int words)
{
	unsigned int valid = clamp_t(unsigned int, words, CONLIST_WIDE_MIN_WORDS,
				     CONLIST_WIDE_MAX_WORDS);

	WARN_ONCE(valid != words, "conlist: a wide key cannot have %u words", words);
	return valid;
}
EXPORT_SYMBOL_GPL(__conlist_wide_words);

static int run_update(struct conlist_wide *map, const u64 *key, struct conlist_update *update)
{
	if (WARN_ONCE(!map->map.words, "conlist: a wide map was not initialised"))
		return -EINVAL;
	might_alloc(update->reserve.gfp);
	return by_width(points_update, map, key, update);
}

/**
 * conlist_wide_insert_or_get() - add an entry, or get the one that has its key
 * @map: The map.
 * @key: The key.
 * @value: Anything but NULL.
 * @old: Gets the value present on -EEXIST, and otherwise NULL. May be NULL.
 * @gfp: How to allocate, if a node is needed.
 *
 * Context: As conlist_insert().
 * Return: 0, -EEXIST, -ENOMEM, or -EINVAL if @value is NULL.
 */
int conlist_wide_insert_or_get(struct conlist_wide *map, const u64 *key, void *value, void **old,
			       gfp_t gfp)
{
	struct conlist_update update __uninitialized;

	conlist_update_init(&update, NULL, value, false, gfp);
	return conlist_inserted(&update, value ? run_update(map, key, &update) : -EINVAL, old);
}
EXPORT_SYMBOL_GPL(conlist_wide_insert_or_get);

/**
 * conlist_wide_insert() - add an entry, unless its key is present
 * @map: The map.
 * @key: The key.
 * @value: Anything but NULL.
 * @gfp: How to allocate, if a node is needed.
 *
 * Context: As conlist_insert().
 * Return: 0, -EEXIST, -ENOMEM, or -EINVAL if @value is NULL.
 */
int conlist_wide_insert(struct conlist_wide *map, const u64 *key, void *value, gfp_t gfp)
{
	return conlist_wide_insert_or_get(map, key, value, NULL, gfp);
}
EXPORT_SYMBOL_GPL(conlist_wide_insert);

/**
 * conlist_wide_insert_prealloc() - add an entry, with no way to run out of memory
 * @map: The map.
 * @key: The key.
 * @value: Anything but NULL.
 * @prealloc: From conlist_prealloc(), and not used yet. The caller still frees it.
 *
 * Context: As conlist_remove().
 * Return: 0, -EEXIST, or -EINVAL if @value or @prealloc is NULL.
 */
int conlist_wide_insert_prealloc(struct conlist_wide *map, const u64 *key, void *value,
				 struct conlist_prealloc *prealloc)
{
	struct conlist_update update __uninitialized;

	if (!value || !prealloc)
		return -EINVAL;
	conlist_update_init(&update, NULL, value, false, prealloc->gfp);
	update.reserve.prealloc = prealloc;
	return conlist_inserted(&update, run_update(map, key, &update), NULL);
}
EXPORT_SYMBOL_GPL(conlist_wide_insert_prealloc);

/**
 * conlist_wide_store() - add an entry, or replace its value
 * @map: The map.
 * @key: The key.
 * @value: Anything but NULL.
 * @old: Gets the value replaced, or NULL if there was none or the call failed.
 *	May be NULL.
 * @gfp: How to allocate, if a node is needed.
 *
 * Context: As conlist_insert().
 * Return: 0, -ENOMEM, or -EINVAL if @value is NULL.
 */
int conlist_wide_store(struct conlist_wide *map, const u64 *key, void *value, void **old, gfp_t gfp)
{
	struct conlist_update update __uninitialized;
	int err;

	conlist_update_init(&update, NULL, value, true, gfp);
	err = value ? run_update(map, key, &update) : -EINVAL;
	if (old)
		*old = err ? NULL : update.old;
	return err;
}
EXPORT_SYMBOL_GPL(conlist_wide_store);

/**
 * conlist_wide_cmpxchg() - change a key's value, if it is the one expected
 * @map: The map.
 * @key: The key.
 * @old: The value expected, or NULL to expect the key to be absent.
 * @new: The value to store, or NULL to remove the key.
 * @gfp: How to allocate, if a node is needed.
 *
 * Context: As conlist_insert().
 * Return: 0, -EAGAIN if the value was not @old, or -ENOMEM.
 */
int conlist_wide_cmpxchg(struct conlist_wide *map, const u64 *key, void *old, void *new, gfp_t gfp)
{
	struct conlist_update update __uninitialized;

	conlist_update_init(&update, old, new, false, gfp);
	return run_update(map, key, &update) ?: update.old == old ? 0 : -EAGAIN;
}
EXPORT_SYMBOL_GPL(conlist_wide_cmpxchg);

/**
 * conlist_wide_remove() - take an entry out
 * @map: The map.
 * @key: The key.
 *
 * Context: As conlist_remove().
 * Return: The value, or NULL if @key was absent.
 */
void *conlist_wide_remove(struct conlist_wide *map, const u64 *key)
{
	struct conlist_update update __uninitialized;

	conlist_update_init(&update, NULL, NULL, true, CONLIST_GFP_OPTIONAL);
	run_update(map, key, &update);
	return update.old;
}
EXPORT_SYMBOL_GPL(conlist_wide_remove);

static void *pop(struct conlist_wide *map, u64 *key, enum direction dir)
{
	u64 unwanted[KEY_MAX_WORDS];

	return points_pop(&map->map, shape_of(map), key ?: unwanted, dir);
}

/**
 * conlist_wide_pop_first() - take out the entry with the smallest key
 * @map: The map.
 * @key: Gets the entry's key, if there is one. May be NULL.
 *
 * Context: As conlist_remove().
 * Return: The value, or NULL if no key was present throughout the call.
 */
void *conlist_wide_pop_first(struct conlist_wide *map, u64 *key)
{
	return pop(map, key, UP);
}
EXPORT_SYMBOL_GPL(conlist_wide_pop_first);

/**
 * conlist_wide_pop_last() - take out the entry with the largest key
 * @map: The map.
 * @key: Gets the entry's key, if there is one. May be NULL.
 *
 * Context: As conlist_remove().
 * Return: The value, or NULL if no key was present throughout the call.
 */
void *conlist_wide_pop_last(struct conlist_wide *map, u64 *key)
{
	return pop(map, key, DOWN);
}
EXPORT_SYMBOL_GPL(conlist_wide_pop_last);

static struct disposal disposal_of(struct conlist_wide *map, enum dispose_mode mode,
				   conlist_wide_release_fn *fn, void *arg)
{
	return DISPOSAL(&map->map, shape_of(map), mode, .release.wide = fn, .arg = arg);
}

/**
 * conlist_wide_remove_range() - take out the entries between two keys
 * @map: The map.
 * @first: Smallest key to remove.
 * @last: Largest key to remove.
 * @release: As for conlist_remove_range().
 * @arg: For @release.
 *
 * Context: As conlist_remove().
 * Return: The number of entries removed.
 */
unsigned long conlist_wide_remove_range(struct conlist_wide *map, const u64 *first, const u64 *last,
					conlist_wide_release_fn *release, void *arg)
{
	struct disposal disposal = disposal_of(map, DISPOSE_SHARED, release, arg);

	return conlist_points_remove_range(&disposal, first, last);
}
EXPORT_SYMBOL_GPL(conlist_wide_remove_range);

/**
 * conlist_wide_clear() - empty a map
 * @map: The map.
 * @release: As for conlist_clear().
 * @arg: For @release.
 *
 * Context: As conlist_clear().
 */
void conlist_wide_clear(struct conlist_wide *map, conlist_wide_release_fn *release, void *arg)
{
	struct disposal disposal = disposal_of(map, DISPOSE_READ, release, arg);

	conlist_dispose_map(&disposal);
}
EXPORT_SYMBOL_GPL(conlist_wide_clear);

/**
 * conlist_wide_lookup() - find a key's value
 * @map: The map.
 * @key: The key.
 *
 * Context: Any context.
 * Return: The value, or NULL if @key is absent.
 */
void *conlist_wide_lookup(struct conlist_wide *map, const u64 *key)
{
	return by_width(points_lookup, map, key);
}
EXPORT_SYMBOL_GPL(conlist_wide_lookup);

/**
 * conlist_wide_find_ge() - find the first entry at or above a key
 * @map: The map.
 * @key: Where to start. On a hit, gets the entry's key.
 *
 * Context: Any context.
 * Return: The value, or NULL if there is no such entry.
 */
void *conlist_wide_find_ge(struct conlist_wide *map, u64 *key)
{
	return by_width(points_find, map, key, UP);
}
EXPORT_SYMBOL_GPL(conlist_wide_find_ge);

/**
 * conlist_wide_find_le() - find the last entry at or below a key
 * @map: The map.
 * @key: Where to start. On a hit, gets the entry's key.
 *
 * Context: Any context.
 * Return: The value, or NULL if there is no such entry.
 */
void *conlist_wide_find_le(struct conlist_wide *map, u64 *key)
{
	return by_width(points_find, map, key, DOWN);
}
EXPORT_SYMBOL_GPL(conlist_wide_find_le);

/**
 * conlist_wide_empty() - whether a map has no entry
 * @map: The map.
 *
 * Context: Any context.
 * Return: As conlist_empty().
 */
bool conlist_wide_empty(struct conlist_wide *map)
{
	return conlist_map_empty(&map->map, shape_of(map));
}
EXPORT_SYMBOL_GPL(conlist_wide_empty);

/**
 * conlist_wide_count() - count the entries, at the cost of a step for each leaf
 * @map: The map.
 *
 * Context: Any context.
 * Return: The number of entries: exact at rest, an estimate during updates.
 */
unsigned long conlist_wide_count(struct conlist_wide *map)
{
	return conlist_map_count(&map->map, shape_of(map));
}
EXPORT_SYMBOL_GPL(conlist_wide_count);

static void iter_init(struct conlist_wide_iter *iter, struct shape shape, const u64 *from,
		      const u64 *last, enum direction dir)
{
	if (from)
		key_copy(iter->from, from, shape);
	else
		key_set_end(iter->from, shape, !dir);
	if (last)
		key_copy(iter->last, last, shape);
	else
		key_set_end(iter->last, shape, dir);
	iter->done = false;
	conlist_wide_iter_pause(iter);
}

/**
 * conlist_wide_iter_init() - prepare a walk in rising order
 * @map: The map.
 * @iter: The walk.
 * @first: Smallest key to yield, or NULL for no limit.
 * @last: Largest key to yield, or NULL for no limit.
 *
 * Context: Any context.
 */
void conlist_wide_iter_init(struct conlist_wide *map, struct conlist_wide_iter *iter,
			    const u64 *first, const u64 *last)
{
	iter_init(iter, shape_of(map), first, last, UP);
}
EXPORT_SYMBOL_GPL(conlist_wide_iter_init);

/**
 * conlist_wide_iter_init_reverse() - prepare a walk in falling order
 * @map: The map.
 * @iter: The walk.
 * @first: Smallest key to yield, or NULL for no limit.
 * @last: Largest key to yield, where the walk starts, or NULL for no limit.
 *
 * Context: Any context.
 */
void conlist_wide_iter_init_reverse(struct conlist_wide *map, struct conlist_wide_iter *iter,
				    const u64 *first, const u64 *last)
{
	iter_init(iter, shape_of(map), last, first, DOWN);
}
EXPORT_SYMBOL_GPL(conlist_wide_iter_init_reverse);

static bool iter_step(struct conlist_wide *map, struct conlist_wide_iter *iter, enum direction dir)
{
	struct shape shape = shape_of(map);
	u64 *slot = NULL;
	void *value;

	RCU_LOCKDEP_WARN(!rcu_read_lock_any_held(), "conlist walk outside rcu_read_lock()");
	if (!iter->done)
		slot = conlist_points_seek(&map->map, shape, iter->from, dir, &iter->cursor,
					   &value);
	if (!slot || key_before(iter->last, slot, shape, dir)) {
		iter->done = true;
		return false;
	}
	key_copy(iter->key, slot, shape);
	iter->value = value;
	key_copy(iter->from, slot, shape);
	iter->done = !key_step(iter->from, shape, dir);
	return true;
}

/**
 * conlist_wide_iter_next() - take one step of a rising walk
 * @map: The map.
 * @iter: The walk, from conlist_wide_iter_init().
 *
 * Context: Any context. The caller holds rcu_read_lock(), as for conlist_iter_next().
 * Return: true with @iter->key and @iter->value set, or false at the end.
 */
bool conlist_wide_iter_next(struct conlist_wide *map, struct conlist_wide_iter *iter)
{
	return iter_step(map, iter, UP);
}
EXPORT_SYMBOL_GPL(conlist_wide_iter_next);

/**
 * conlist_wide_iter_prev() - take one step of a falling walk
 * @map: The map.
 * @iter: The walk, from conlist_wide_iter_init_reverse().
 *
 * Context: As conlist_wide_iter_next().
 * Return: true with @iter->key and @iter->value set, or false at the end.
 */
bool conlist_wide_iter_prev(struct conlist_wide *map, struct conlist_wide_iter *iter)
{
	return iter_step(map, iter, DOWN);
}
EXPORT_SYMBOL_GPL(conlist_wide_iter_prev);

/**
 * conlist_wide_get_stats() - describe a map in figures, at the cost of a step for each node
 * @map: The map.
 * @stats: Gets the figures, as for an embedded list.
 *
 * Context: Any context.
 */
void conlist_wide_get_stats(struct conlist_wide *map, struct conlist_stats *stats)
{
	indexed_stats(&map->map, shape_of(map), stats);
}
EXPORT_SYMBOL_GPL(conlist_wide_get_stats);

/**
 * conlist_wide_check() - validate a map's structure
 * @map: The map.
 * @fault: As for conlist_check().
 *
 * Context: As conlist_check().
 * Return: 0, or -EUCLEAN if the map is damaged.
 */
int conlist_wide_check(struct conlist_wide *map, const char **fault)
{
	return conlist_map_check(&map->map, shape_of(map), fault);
}
EXPORT_SYMBOL_GPL(conlist_wide_check);

/**
 * conlist_wide_inspect() - visit a map's nodes
 * @map: The map.
 * @visit: As for conlist_inspect(). It sees the first word of each node's smallest key.
 * @arg: For @visit.
 *
 * Context: As conlist_inspect().
 * Return: 0, or the first other result of @visit.
 */
int conlist_wide_inspect(struct conlist_wide *map, conlist_inspect_fn *visit, void *arg)
{
	return conlist_map_inspect(&map->map, shape_of(map), visit, arg);
}
EXPORT_SYMBOL_GPL(conlist_wide_inspect);
