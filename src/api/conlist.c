// SPDX-License-Identifier: GPL-2.0
/* The entry points that update a list. */

#include <linux/export.h>
#include <linux/kernel.h>

#include "lists/dispatch.h"
#include "indexed/as_list.h"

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

	conlist_update_init(&update, NULL, value, false, CONLIST_GFP_OPTIONAL);
	update.reserve.prealloc = prealloc;
	if (!value || !prealloc)
		return -EINVAL;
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
 * Not in NMI or under a raw spinlock. Never sleeps, and never wakes kswapd.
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
