// SPDX-License-Identifier: GPL-2.0
/* The calls of <linux/conlist.h>. */

#include <linux/err.h>
#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/rcupdate.h>
#include <linux/sched.h>

#include "api/algorithms.h"
#include "indexed/as_list.h"
#include "indexed/many.h"
#include "lists/dispatch.h"

static const struct conlist_algo * const lists[] = { CONLIST_LISTS(CONLIST_ALGO_ROW) NULL };

static const struct conlist_ops *find_ops(const char *name)
{
	const struct conlist_algo *algo = conlist_algo_named(lists, name);

	return algo ? container_of(algo, struct conlist_ops, algo) : NULL;
}

/**
 * conlist_algo_at() - enumerate the list algorithms
 * @index: 0 for the default. The order of the others may change.
 *
 * Context: Any context.
 * Return: The algorithm, or NULL past the last.
 */
const struct conlist_algo *conlist_algo_at(unsigned int index)
{
	return index < ARRAY_SIZE(lists) ? lists[index] : NULL;
}
EXPORT_SYMBOL_GPL(conlist_algo_at);

/**
 * conlist_create() - make an empty list
 * @params: Its algorithm and options, or NULL for the defaults.
 * @gfp: How to allocate. With %__GFP_ACCOUNT, all later nodes are charged too,
 *	each to the task that allocates it, and in an interrupt to nobody.
 *
 * Context: Any context that @gfp suits.
 * Return: The list, or an ERR_PTR(): -EINVAL for an unknown algorithm or flag or
 * a node size that the algorithm does not have, or -ENOMEM.
 */
struct conlist *conlist_create(const struct conlist_params *params, gfp_t gfp)
{
	const struct conlist_ops *ops = find_ops(params ? params->algo : NULL);
	unsigned int valid_flags = CONLIST_IRQ_SAFE | CONLIST_STATS;
	bool indexed = ops == &conlist_indexed_ops;
	struct conlist_reserve reserve;
	struct conlist_impl *impl;
	struct conlist_base *base;
	int err;

	if (!ops)
		return ERR_PTR(-EINVAL);
	if (indexed)
		valid_flags |= CONLIST_CALLER_LOCKS;
	base = conlist_base_create(&ops->algo, ops->size, params, valid_flags, gfp);
	if (IS_ERR(base))
		return ERR_CAST(base);

	impl = container_of(base, struct conlist_impl, base);
	impl->ops = ops;
	impl->head.map.flags = base->flags | CONLIST_CREATED | (indexed ? 0 : CONLIST_BY_OPS);
	reserve = CONLIST_RESERVE(base, gfp);
	do {
		err = ops->init(impl, &reserve);
	} while (err && conlist_reserve_refill(&reserve));
	conlist_reserve_release(&reserve);
	if (err) {
		conlist_base_free(base);
		return ERR_PTR(err);
	}
	return &impl->head;
}
EXPORT_SYMBOL_GPL(conlist_create);

static void release_nothing(u64 key, void *value, void *arg)
{
}

/**
 * conlist_destroy() - free a list that conlist_create() made
 * @list: The list. NULL and error pointers are ignored.
 * @release: Called for each entry, in rising order, or NULL. It may sleep, and
 *	must not use @list.
 * @arg: For @release.
 *
 * All other calls on @list, walks included, must have ended.
 *
 * Context: Process context; may sleep. Only "doubly" and the lists with cursors
 * wait for a grace period.
 */
void conlist_destroy(struct conlist *list, conlist_release_fn *release, void *arg)
{
	struct conlist_impl *impl;

	might_sleep();
	if (IS_ERR_OR_NULL(list) || WARN_ON_ONCE(!conlist_is_created(list)))
		return;

	impl = conlist_impl(list);
	if (!release && conlist_by_ops(list))
		release = release_nothing;
	impl->ops->destroy(impl, release, arg);
	conlist_base_free(&impl->base);
}
EXPORT_SYMBOL_GPL(conlist_destroy);

/**
 * conlist_clear() - empty a list
 * @list: The list.
 * @release: Called for each entry, in rising order, or NULL. It runs in the
 *	caller's context with nothing held. Readers may still hold the value.
 * @arg: For @release.
 *
 * An embedded list is left usable and owns nothing. No RCU callback touches it,
 * so the object round it may be freed as soon as its own readers have gone.
 *
 * Context: As conlist_remove(), but "indexed" takes no lock, so it needs no flag to
 * run in an interrupt or with interrupts off. Readers may overlap it, but updates
 * may not.
 */
void conlist_clear(struct conlist *list, conlist_release_fn *release, void *arg)
{
	if (conlist_by_ops(list))
		conlist_remove_range(list, 0, U64_MAX, release, arg);
	else
		conlist_indexed_clear(list, release, arg);
}
EXPORT_SYMBOL_GPL(conlist_clear);

/* Each caller gets a copy, in which its kind of update is constant. */
static __always_inline int run_update(struct conlist *list, u64 key, struct conlist_update *update)
{
	might_alloc(update->reserve.gfp);
	if (conlist_by_ops(list)) {
		struct conlist_update escaping = *update;
		int err = conlist_ops_update(conlist_impl(list), key, &escaping);

		update->old = escaping.old;
		return err;
	}
	return points_update(&list->map, POINTS, &key, update);
}

static noinline int run_any_update(struct conlist *list, u64 key, struct conlist_update *update)
{
	return run_update(list, key, update);
}

static bool can_replace(struct conlist *list)
{
	return !conlist_by_ops(list) ||
	       conlist_impl(list)->base.algo->features & CONLIST_ALGO_REPLACE;
}

/**
 * conlist_insert() - add an entry, unless its key is present
 * @list: The list.
 * @key: The key.
 * @value: Anything but NULL.
 * @gfp: How to allocate, if a node is needed.
 *
 * Context: As conlist_remove(), but it sleeps if it must and @gfp allows.
 * Return: 0, -EEXIST, -ENOMEM, or -EINVAL if @value is NULL.
 */
int conlist_insert(struct conlist *list, u64 key, void *value, gfp_t gfp)
{
	struct conlist_update update __uninitialized;

	conlist_update_init(&update, NULL, value, false, gfp);
	return value ? conlist_inserted(&update, run_update(list, key, &update), NULL) : -EINVAL;
}
EXPORT_SYMBOL_GPL(conlist_insert);

/**
 * conlist_insert_or_get() - add an entry, or get the one that has its key
 * @list: The list.
 * @key: The key.
 * @value: Anything but NULL.
 * @old: Gets the value present on -EEXIST, and otherwise NULL. May be NULL.
 * @gfp: How to allocate, if a node is needed.
 *
 * Context: As conlist_insert().
 * Return: 0, -EEXIST, -ENOMEM, or -EINVAL if @value is NULL.
 */
int conlist_insert_or_get(struct conlist *list, u64 key, void *value, void **old, gfp_t gfp)
{
	struct conlist_update update __uninitialized;

	conlist_update_init(&update, NULL, value, false, gfp);
	return conlist_inserted(&update, value ? run_any_update(list, key, &update) : -EINVAL, old);
}
EXPORT_SYMBOL_GPL(conlist_insert_or_get);

/**
 * conlist_insert_prealloc() - add an entry, with no way to run out of memory
 * @list: The list.
 * @key: The key.
 * @value: Anything but NULL.
 * @prealloc: From conlist_prealloc(), and not used yet. The caller still frees it.
 *
 * Context: As conlist_remove().
 * Return: 0, -EEXIST, -EINVAL if @value or @prealloc is NULL, or -EOPNOTSUPP if
 * the algorithm is not "indexed".
 */
int conlist_insert_prealloc(struct conlist *list, u64 key, void *value,
			    struct conlist_prealloc *prealloc)
{
	struct conlist_update update __uninitialized;

	if (!value || !prealloc)
		return -EINVAL;
	conlist_update_init(&update, NULL, value, false, prealloc->gfp);
	update.reserve.prealloc = prealloc;
	if (conlist_by_ops(list))
		return -EOPNOTSUPP;
	return conlist_inserted(&update, run_any_update(list, key, &update), NULL);
}
EXPORT_SYMBOL_GPL(conlist_insert_prealloc);

/**
 * conlist_store() - add an entry, or replace its value
 * @list: The list.
 * @key: The key.
 * @value: Anything but NULL.
 * @old: Gets the value replaced, or NULL if there was none or the call failed.
 *	May be NULL.
 * @gfp: How to allocate, if a node is needed.
 *
 * Context: As conlist_insert().
 * Return: 0, -ENOMEM, -EINVAL if @value is NULL, or -EOPNOTSUPP if the algorithm
 * lacks %CONLIST_ALGO_REPLACE.
 */
int conlist_store(struct conlist *list, u64 key, void *value, void **old, gfp_t gfp)
{
	struct conlist_update update __uninitialized;
	int err;

	conlist_update_init(&update, NULL, value, true, gfp);
	if (!value)
		err = -EINVAL;
	else if (!can_replace(list))
		err = -EOPNOTSUPP;
	else
		err = run_any_update(list, key, &update);
	if (old)
		*old = err ? NULL : update.old;
	return err;
}
EXPORT_SYMBOL_GPL(conlist_store);

/**
 * conlist_cmpxchg() - change a key's value, if it is the one expected
 * @list: The list.
 * @key: The key.
 * @old: The value expected, or NULL to expect the key to be absent.
 * @new: The value to store, or NULL to remove the key.
 * @gfp: How to allocate, if a node is needed.
 *
 * Context: As conlist_insert().
 * Return: 0, -EAGAIN if the value was not @old, -ENOMEM, or -EOPNOTSUPP if the
 * algorithm lacks %CONLIST_ALGO_REPLACE.
 */
int conlist_cmpxchg(struct conlist *list, u64 key, void *old, void *new, gfp_t gfp)
{
	struct conlist_update update __uninitialized;

	conlist_update_init(&update, old, new, false, gfp);
	if (!can_replace(list))
		return -EOPNOTSUPP;
	return run_any_update(list, key, &update) ?: update.old == old ? 0 : -EAGAIN;
}
EXPORT_SYMBOL_GPL(conlist_cmpxchg);

/**
 * conlist_remove() - take an entry out
 * @list: The list.
 * @key: The key.
 *
 * Readers may still hold the value: free it only after a grace period.
 *
 * Context: Process context. Interrupts need %CONLIST_IRQ_SAFE or %CONLIST_CALLER_LOCKS.
 * Not in NMI, in an interrupt that is never threaded, or under a raw spinlock. Never
 * sleeps, and never asks for kswapd.
 * Return: The value, or NULL if @key was absent.
 */
void *conlist_remove(struct conlist *list, u64 key)
{
	struct conlist_update update __uninitialized;

	conlist_update_init(&update, NULL, NULL, true, CONLIST_GFP_OPTIONAL);
	return WARN_ON_ONCE(run_update(list, key, &update)) ? NULL : update.old;
}
EXPORT_SYMBOL_GPL(conlist_remove);

static __always_inline void *pop(struct conlist *list, u64 *key, enum direction dir)
{
	u64 found;
	void *value = conlist_by_ops(list) ?
			      conlist_ops_pop(conlist_impl(list), &found, dir == DOWN) :
			      points_pop(&list->map, POINTS, &found, dir);

	if (value && key)
		*key = found;
	return value;
}

/**
 * conlist_pop_first() - take out the entry with the smallest key
 * @list: The list.
 * @key: Gets the entry's key, if there is one. May be NULL.
 *
 * A smaller key that is inserted during the call may be passed over.
 *
 * Context: As conlist_remove().
 * Return: The value, or NULL if no key was present throughout the call.
 */
void *conlist_pop_first(struct conlist *list, u64 *key)
{
	return pop(list, key, UP);
}
EXPORT_SYMBOL_GPL(conlist_pop_first);

/**
 * conlist_pop_last() - take out the entry with the largest key
 * @list: The list.
 * @key: Gets the entry's key, if there is one. May be NULL.
 *
 * A larger key that is inserted during the call may be passed over.
 *
 * Context: As conlist_remove().
 * Return: The value, or NULL if no key was present throughout the call.
 */
void *conlist_pop_last(struct conlist *list, u64 *key)
{
	return pop(list, key, DOWN);
}
EXPORT_SYMBOL_GPL(conlist_pop_last);

/**
 * conlist_remove_range() - take out the entries between two keys
 * @list: The list.
 * @first: Smallest key to remove.
 * @last: Largest key to remove.
 * @release: Called for each entry removed, in rising order, or NULL. It runs in
 *	the caller's context with nothing held, and may use @list.
 * @arg: For @release.
 *
 * The entries do not go at one instant. "indexed" cuts off whole leaves, so @release
 * may find that later entries have gone already. For a huge range, call
 * cond_resched() in @release.
 *
 * Context: As conlist_remove().
 * Return: The number of entries removed.
 */
unsigned long conlist_remove_range(struct conlist *list, u64 first, u64 last,
				   conlist_release_fn *release, void *arg)
{
	if (conlist_by_ops(list))
		return conlist_ops_remove_range(conlist_impl(list), first, last, release, arg);
	return conlist_indexed_remove_range(list, first, last, release, arg);
}
EXPORT_SYMBOL_GPL(conlist_remove_range);

/**
 * conlist_lookup() - find a key's value
 * @list: The list.
 * @key: The key.
 *
 * To use a value that others may remove and free, hold rcu_read_lock() from
 * before the call until after the use.
 *
 * Context: Any context. NMI needs %CONLIST_ALGO_NMI_READS. Interrupts need
 * %CONLIST_IRQ_SAFE if the algorithm's reads are %CONLIST_BLOCKING.
 * Return: The value, or NULL if @key is absent.
 */
void *conlist_lookup(struct conlist *list, u64 key)
{
	if (conlist_by_ops(list))
		return conlist_ops_lookup(conlist_impl(list), key);
	return points_lookup(&list->map, POINTS, &key);
}
EXPORT_SYMBOL_GPL(conlist_lookup);

/**
 * conlist_lookup_many() - find the values of several keys
 * @list: The list.
 * @keys: The keys, in any order. They may repeat.
 * @values: Gets for each key what conlist_lookup() would give at some instant of the
 *	call. The instants may differ, and need not be in the order of the keys.
 * @n: How many keys there are. It may be 0.
 *
 * In "indexed" the keys descend together, so that their cache misses overlap. That
 * pays in a list that is too large for the cache.
 *
 * Context: As conlist_lookup().
 */
void conlist_lookup_many(struct conlist *list, const u64 *keys, void **values, unsigned int n)
{
	unsigned int some;

	for (; n; n -= some, keys += some, values += some) {
		some = conlist_by_ops(list) ? 1 : min_t(unsigned int, n, MANY);
		if (some == 1)
			*values = conlist_lookup(list, *keys);
		else
			conlist_indexed_lookup_many(list, keys, values, some);
	}
}
EXPORT_SYMBOL_GPL(conlist_lookup_many);

/**
 * conlist_find_ge() - find the first entry at or above a key
 * @list: The list.
 * @key: Where to start. On a hit, gets the entry's key.
 *
 * Context: As conlist_lookup().
 * Return: The value, or NULL if there is no such entry.
 */
void *conlist_find_ge(struct conlist *list, u64 *key)
{
	if (conlist_by_ops(list))
		return conlist_ops_find(conlist_impl(list), key, false);
	return points_find(&list->map, POINTS, key, UP);
}
EXPORT_SYMBOL_GPL(conlist_find_ge);

/**
 * conlist_find_le() - find the last entry at or below a key
 * @list: The list.
 * @key: Where to start. On a hit, gets the entry's key.
 *
 * Context: As conlist_lookup().
 * Return: The value, or NULL if there is no such entry.
 */
void *conlist_find_le(struct conlist *list, u64 *key)
{
	if (conlist_by_ops(list))
		return conlist_ops_find(conlist_impl(list), key, true);
	return points_find(&list->map, POINTS, key, DOWN);
}
EXPORT_SYMBOL_GPL(conlist_find_le);

static bool iter_find(struct conlist *list, struct conlist_iter *iter, enum direction dir)
{
	struct conlist_impl *impl = conlist_impl(list);

	if (!conlist_by_ops(list))
		return conlist_indexed_step(list, iter, dir);
	if (dir == UP)
		return impl->ops->next(impl, iter);
	iter->key = iter->from;
	iter->value = impl->ops->find_le(impl, &iter->key);
	return iter->value;
}

static __always_inline bool iter_step(struct conlist *list, struct conlist_iter *iter,
				      enum direction dir)
{
	RCU_LOCKDEP_WARN(!rcu_read_lock_any_held(), "conlist walk outside rcu_read_lock()");

	if (iter->done || !iter_find(list, iter, dir) ||
	    key_before(&iter->last, &iter->key, POINTS, dir)) {
		iter->done = true;
		iter->links = NULL;
		return false;
	}
	iter->done = iter->key == iter->last;
	iter->from = iter->key + (dir == UP ? 1 : -1);
	return true;
}

/**
 * conlist_iter_next() - take one step of a rising walk
 * @list: The list.
 * @iter: The walk, from conlist_iter_init().
 *
 * Context: As conlist_lookup(). The caller holds rcu_read_lock(), and has done
 * so since the last step unless it called conlist_iter_pause().
 * Return: true with @iter->key and @iter->value set, or false at the end.
 */
bool conlist_iter_next(struct conlist *list, struct conlist_iter *iter)
{
	return iter_step(list, iter, UP);
}
EXPORT_SYMBOL_GPL(conlist_iter_next);

/**
 * conlist_iter_prev() - take one step of a falling walk
 * @list: The list.
 * @iter: The walk, from conlist_iter_init_reverse().
 *
 * Context: As conlist_iter_next().
 * Return: true with @iter->key and @iter->value set, or false at the end.
 */
bool conlist_iter_prev(struct conlist *list, struct conlist_iter *iter)
{
	return iter_step(list, iter, DOWN);
}
EXPORT_SYMBOL_GPL(conlist_iter_prev);

/**
 * conlist_empty() - whether a list has no entry
 * @list: The list.
 *
 * Context: As conlist_lookup().
 * Return: false if it found an entry, which it does if one is present throughout.
 */
bool conlist_empty(struct conlist *list)
{
	u64 key = 0;

	if (conlist_by_ops(list))
		return !conlist_ops_find(conlist_impl(list), &key, false);
	return conlist_map_empty(&list->map, POINTS);
}
EXPORT_SYMBOL_GPL(conlist_empty);

/**
 * conlist_count() - count the entries
 * @list: The list.
 *
 * It is exact at rest, and an estimate during updates. It costs a step for each
 * CPU if conlist_create() made the list, and otherwise one for each leaf.
 *
 * Context: Any context.
 * Return: The number of entries.
 */
unsigned long conlist_count(struct conlist *list)
{
	if (conlist_is_created(list))
		return conlist_base_count(&conlist_impl(list)->base);
	return conlist_map_count(&list->map, POINTS);
}
EXPORT_SYMBOL_GPL(conlist_count);

/* Lookups that conlist_check() spends on a list where each costs O(n). */
#define LINEAR_LOOKUPS	256

/**
 * conlist_get_stats() - describe a list in figures
 * @list: The list.
 * @stats: Gets the figures.
 *
 * An embedded list costs a step for each node. It has no counters, and does not
 * know its nodes that wait for RCU. Its bytes leave out the &struct conlist.
 *
 * Context: Any context.
 */
void conlist_get_stats(struct conlist *list, struct conlist_stats *stats)
{
	struct conlist_impl *impl = conlist_impl(list);

	if (!conlist_is_created(list)) {
		indexed_stats(&list->map, POINTS, stats);
		return;
	}
	conlist_base_stats(&impl->base, stats);
	if (!conlist_by_ops(list))
		stats->height = conlist_map_height(&list->map);
}
EXPORT_SYMBOL_GPL(conlist_get_stats);

/* No pause is needed between steps: at rest, a node with an entry stays. */
static bool next_at_rest(struct conlist *list, struct conlist_iter *iter)
{
	bool found;

	cond_resched();
	rcu_read_lock();
	found = conlist_iter_next(list, iter);
	rcu_read_unlock();
	return found;
}

static const char *check_entries(struct conlist *list)
{
	unsigned long count = conlist_count(list), seen = 0, stride = 1;
	struct conlist_iter iter;
	u64 prev = 0;

	if (conlist_by_ops(list))
		stride += count / LINEAR_LOOKUPS;

	conlist_iter_init(&iter, 0, U64_MAX);
	while (next_at_rest(list, &iter)) {
		if (seen && iter.key <= prev)
			return "keys do not rise";
		if (!iter.value)
			return "an entry has no value";
		if (seen++ % stride == 0 && conlist_lookup(list, iter.key) != iter.value)
			return "lookup and walk disagree";
		prev = iter.key;
	}
	return seen == count ? NULL : "count and walk disagree";
}

/**
 * conlist_check() - validate a list's structure
 * @list: The list.
 * @fault: Gets a constant string that names the broken invariant, or NULL if
 *	there is none. May be NULL.
 *
 * Context: Process context; may sleep. No other call may use @list meanwhile.
 * Return: 0, or -EUCLEAN if the list is damaged.
 */
int conlist_check(struct conlist *list, const char **fault)
{
	const char *found;

	might_sleep();
	if (conlist_by_ops(list))
		found = conlist_impl(list)->ops->check(conlist_impl(list));
	else
		conlist_map_check(&list->map, POINTS, &found);
	found = found ?: check_entries(list);
	if (fault)
		*fault = found;
	return found ? -EUCLEAN : 0;
}
EXPORT_SYMBOL_GPL(conlist_check);

/**
 * conlist_inspect() - visit a list's nodes
 * @list: The list.
 * @visit: Called for each node, left to right, a parent before its children.
 *	It may sleep, and must not update @list.
 * @arg: For @visit.
 *
 * An empty "indexed" list has no node.
 *
 * Context: Process context; may sleep. No other call may use @list meanwhile.
 * Return: 0, or the first other result of @visit.
 */
int conlist_inspect(struct conlist *list, conlist_inspect_fn *visit, void *arg)
{
	struct conlist_node_info node = { .entries = 1, .slots = 1 };
	struct conlist_iter iter;
	int ret = 0;

	might_sleep();
	if (!conlist_by_ops(list))
		return conlist_map_inspect(&list->map, POINTS, visit, arg);
	if (conlist_impl(list)->ops->inspect)
		return conlist_impl(list)->ops->inspect(conlist_impl(list), visit, arg);

	conlist_iter_init(&iter, 0, U64_MAX);
	while (!ret && next_at_rest(list, &iter)) {
		node.low = iter.key;
		ret = visit(&node, arg);
	}
	return ret;
}
EXPORT_SYMBOL_GPL(conlist_inspect);
