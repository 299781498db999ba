// SPDX-License-Identifier: GPL-2.0
/*
 * coarse: a sorted list under one spinlock, which readers take too. It is the
 * blocking baseline of Lee, Chou and Lu, "Practical Blocking and Non-Blocking
 * Parallel Linked List and Queue Algorithms".
 *
 * Nodes are still freed through RCU, because a walk keeps its place while the
 * lock is dropped for its body.
 */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/sched.h>

#include "core/lock.h"
#include "lists/ops.h"
#include "lists/table.h"

struct coarse_node {
	struct conlist_mem mem;
	struct coarse_node *next;
	u64 key;
	void *value;	/* NULL once removed */
};

struct coarse_list {
	struct conlist_impl list;
	spinlock_t lock ____cacheline_aligned_in_smp;	/* guards every node */
	struct coarse_node *first;
};

static struct coarse_list *to_coarse(struct conlist_impl *list)
{
	return container_of(list, struct coarse_list, list);
}

/* The link to the first node at or above @key. */
static struct coarse_node **coarse_search(struct coarse_list *coarse, u64 key,
					  enum conlist_counter counter)
{
	struct coarse_node **link = &coarse->first;
	unsigned long hops = 0;

	lockdep_assert_held(&coarse->lock);
	for (; *link && (*link)->key < key; hops++)
		link = &(*link)->next;
	conlist_stat_add(&coarse->list.base, counter, hops);
	return link;
}

static void *value_of(struct coarse_node *node, u64 key)
{
	return node && node->key == key ? node->value : NULL;
}

static void *coarse_lookup(struct conlist_impl *list, u64 key)
{
	struct coarse_list *coarse = to_coarse(list);
	unsigned long flags = conlist_lock(&list->base, &coarse->lock);
	void *value = value_of(*coarse_search(coarse, key, CONLIST_LOOKUP_HOPS), key);

	conlist_unlock(&list->base, &coarse->lock, flags);
	return value;
}

/* Links *@spare, if the key is absent, and clears it. */
static int coarse_apply(struct coarse_node **link, struct conlist_update *update,
			struct coarse_node **spare)
{
	struct coarse_node *node = *link;

	if (!conlist_update_applies(update, value_of(node, update->key)))
		return 0;

	if (!update->old) {
		node = *spare;
		if (!node)
			return -ENOMEM;
		*spare = NULL;
		node->key = update->key;
		node->next = *link;
		*link = node;
	}
	node->value = update->new;
	if (!update->new) {
		*link = node->next;
		conlist_retire(&node->mem);
	}
	return 0;
}

static int coarse_update(struct conlist_impl *list, struct conlist_update *update)
{
	struct coarse_list *coarse = to_coarse(list);
	struct coarse_node *spare = NULL;
	unsigned long flags;
	int err;

	/* Before locking, in case the key is absent: the allocator may call back into the list. */
	if (conlist_update_applies(update, NULL))
		spare = conlist_alloc(&update->reserve, sizeof(*spare), 1);

	flags = conlist_lock(&list->base, &coarse->lock);
	err = coarse_apply(coarse_search(coarse, update->key, CONLIST_SEARCH_HOPS), update, &spare);
	conlist_unlock(&list->base, &coarse->lock, flags);
	if (spare)
		conlist_unalloc(&update->reserve, &spare->mem);
	return err;
}

static bool coarse_next(struct conlist_impl *list, struct conlist_iter *iter)
{
	struct coarse_list *coarse = to_coarse(list);
	unsigned long flags = conlist_lock(&list->base, &coarse->lock);
	struct coarse_node *node = iter->node;

	if (node && node->value)
		node = node->next;
	else
		node = *coarse_search(coarse, iter->from, CONLIST_LOOKUP_HOPS);
	if (node) {
		iter->key = node->key;
		iter->value = node->value;
		iter->node = node;
	}
	conlist_unlock(&list->base, &coarse->lock, flags);
	return node;
}

static void *coarse_find_le(struct conlist_impl *list, u64 *key)
{
	struct coarse_list *coarse = to_coarse(list);
	unsigned long flags = conlist_lock(&list->base, &coarse->lock);
	struct coarse_node *node;
	void *value = NULL;
	u64 limit = *key;

	for (node = coarse->first; node && node->key <= limit; node = node->next) {
		*key = node->key;
		value = node->value;
	}
	conlist_unlock(&list->base, &coarse->lock, flags);
	return value;
}

static const char *coarse_check(struct conlist_impl *list)
{
	struct coarse_node *node;

	for (node = to_coarse(list)->first; node; node = node->next) {
		if (!node->value)
			return "a removed node is still linked";
		if (node->next && node->next->key <= node->key)
			return "keys do not rise";
		cond_resched();
	}
	return NULL;
}

static int coarse_init(struct conlist_impl *list, struct conlist_reserve *reserve)
{
	static struct conlist_lock_class class;

	conlist_lock_init(&list->base, &to_coarse(list)->lock, &class, "conlist_coarse");
	return 0;
}

static void coarse_destroy(struct conlist_impl *list, conlist_release_fn *release, void *arg)
{
	struct coarse_node *node, *next;

	for (node = to_coarse(list)->first; node; node = next) {
		next = node->next;
		release(node->key, node->value, arg);
		conlist_free(&node->mem);
		cond_resched();
	}
}

const struct conlist_ops conlist_coarse_ops = {
	.algo = {
		.name = "coarse",
		.summary = "sorted list under one spinlock",
		.reads = CONLIST_BLOCKING,
		.updates = CONLIST_BLOCKING,
		.features = CONLIST_ALGO_REPLACE,
	},
	.size = sizeof(struct coarse_list),
	.init = coarse_init,
	.destroy = coarse_destroy,
	.lookup = coarse_lookup,
	.update = coarse_update,
	.next = coarse_next,
	.find_le = coarse_find_le,
	.check = coarse_check,
};
