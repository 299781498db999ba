// SPDX-License-Identifier: GPL-2.0
/* The entry points that read a list. */

#include <linux/export.h>
#include <linux/kernel.h>

#include "lists/dispatch.h"
#include "indexed/as_list.h"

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
