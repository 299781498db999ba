/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Heller, Herlihy, Luchangco, Moir, Scherer and Shavit's list. Search without
 * locks, lock the two nodes found, validate them, and mark a node before
 * unlinking it. The mark is a NULL value, so a reader gets both in one load.
 */
#ifndef CONLIST_LAZY_LIST_H
#define CONLIST_LAZY_LIST_H

#include <linux/spinlock.h>

#include "lists/ops.h"

struct lazy_node {
	struct conlist_mem mem;
	struct lazy_node __rcu *next;
	u64 key;
	void *value;
	spinlock_t lock;	/* guards @next and @value; "mrlock" does without */
};

struct lazy_list {
	struct conlist_impl list;
	/* Its key is never compared, and its value only shows it unmarked. */
	struct lazy_node head ____cacheline_aligned_in_smp;
};

/* Where a key belongs: above @prev's, and at most @curr's. @curr may be NULL. */
struct lazy_window {
	struct lazy_node *prev;
	struct lazy_node *curr;
};

/* Lock @window, and return what conlist_lazy_apply() does with it. */
typedef bool lazy_apply_fn(struct conlist_impl *list, struct lazy_window window,
			   struct conlist_update *update, struct lazy_node **spare);

void *conlist_lazy_lookup(struct conlist_impl *list, u64 key);
bool conlist_lazy_apply(struct lazy_window window, struct conlist_update *update,
			struct lazy_node **spare);
int conlist_lazy_update(struct conlist_impl *list, struct conlist_update *update,
			lazy_apply_fn *apply);
bool conlist_lazy_next(struct conlist_impl *list, struct conlist_iter *iter);
void *conlist_lazy_find_le(struct conlist_impl *list, u64 *key);
const char *conlist_lazy_check(struct conlist_impl *list);
int conlist_lazy_init(struct conlist_impl *list, struct conlist_reserve *reserve);
void conlist_lazy_destroy(struct conlist_impl *list, conlist_release_fn *release, void *arg);

#define LAZY_OPS							\
	.algo.reads = CONLIST_ONE_PASS,					\
	.algo.updates = CONLIST_BLOCKING,				\
	.algo.features = CONLIST_ALGO_REPLACE | CONLIST_ALGO_NMI_READS,	\
	.destroy = conlist_lazy_destroy,				\
	.lookup = conlist_lazy_lookup,					\
	.next = conlist_lazy_next,					\
	.find_le = conlist_lazy_find_le,				\
	.check = conlist_lazy_check

#endif /* CONLIST_LAZY_LIST_H */
