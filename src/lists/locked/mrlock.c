// SPDX-License-Identifier: GPL-2.0
/*
 * mrlock: Cosentino, Dorsaneo and Johnson, "Concurrent Linked Lists Using
 * Multi-Resource Locks". The lazy list, taking both nodes in one request.
 */

#include <linux/cpumask.h>
#include <linux/hash.h>
#include <linux/kernel.h>
#include <linux/log2.h>

#include "lists/locked/lazy_list.h"
#include "lists/locked/multi_lock.h"
#include "lists/table.h"

struct mrlock_list {
	struct lazy_list lazy;
	struct mrlock lock;
};

static struct mrlock *list_mrlock(struct conlist_impl *list)
{
	return &container_of(list, struct mrlock_list, lazy.list)->lock;
}

/* Keys that share a bit only wait for each other: a request takes its bits at once. */
static unsigned long resource_of(struct lazy_node *node)
{
	return node ? 1UL << hash_64(node->key, ilog2(BITS_PER_LONG)) : 0;
}

static bool apply_under_mrlock(struct conlist_impl *list, struct lazy_window window,
			       struct conlist_update *update, struct lazy_node **spare)
{
	struct mrlock_request request;
	bool valid;

	if (conlist_mrlock_acquire(list_mrlock(list), &request,
				   resource_of(window.prev) | resource_of(window.curr)))
		conlist_stat_add(&list->base, CONLIST_LOCK_WAITS, 1);
	valid = conlist_lazy_apply(window, update, spare);
	conlist_mrlock_release(list_mrlock(list), &request);
	return valid;
}

static int mrlock_update(struct conlist_impl *list, struct conlist_update *update)
{
	return conlist_lazy_update(list, update, apply_under_mrlock);
}

static int mrlock_init(struct conlist_impl *list, struct conlist_reserve *reserve)
{
	conlist_mrlock_init(list_mrlock(list), num_possible_cpus(),
			    list->base.flags & CONLIST_IRQ_SAFE);
	return conlist_lazy_init(list, reserve);
}

const struct conlist_ops conlist_mrlock_ops = {
	.algo.name = "mrlock",
	.algo.summary = "lazy list under a multi-resource lock",
	.size = sizeof(struct mrlock_list),
	.init = mrlock_init,
	.update = mrlock_update,
	LAZY_OPS,
};
