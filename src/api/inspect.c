// SPDX-License-Identifier: GPL-2.0
/* Looking inside a list: statistics, the structure check and its nodes. */

#include <linux/errno.h>
#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/rcupdate.h>
#include <linux/sched.h>

#include "lists/ops.h"
#include "indexed/as_list.h"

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
