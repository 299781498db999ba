/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What farook and greenwald share: a sorted list whose links are DCAS words.
 *
 * A node leaves the list in one step, and no update succeeds on its link after
 * that. So whatever link a search follows, even a dead node's, joined two
 * neighbours in the list at some moment of that search. The place where it stops
 * is therefore a true answer, with no validation.
 */
#ifndef CONLIST_DCAS_LIST_H
#define CONLIST_DCAS_LIST_H

#include "lists/dcas/dcas.h"
#include "lists/ops.h"

/* In a node's link: the node has left. The link leads to what took its place. */
#define DCAS_NODE_DEAD	1UL

struct dcas_node {
	struct conlist_mem mem;
	unsigned long next;
	u64 key;
	void *value;
};

struct dcas_list {
	struct conlist_impl list;
	struct conlist_dcas dcas;
	unsigned long first ____cacheline_aligned_in_smp;
};

/* A place in the list. */
struct dcas_cursor {
	unsigned long *link;		/* the predecessor's */
	struct dcas_node *target;	/* where it led; NULL at the end */
};

static inline struct dcas_list *to_dcas_list(struct conlist_impl *list)
{
	return container_of(list, struct dcas_list, list);
}

void *conlist_dcas_list_seek(struct dcas_list *list, struct dcas_cursor *cursor, u64 key,
			     enum conlist_counter counter);
bool conlist_dcas_list_make_node(struct conlist_update *update, struct dcas_node **node);

int conlist_dcas_list_init(struct conlist_impl *base, struct conlist_reserve *reserve);
void conlist_dcas_list_destroy(struct conlist_impl *base, conlist_release_fn *release, void *arg);
void *conlist_dcas_list_lookup(struct conlist_impl *base, u64 key);
bool conlist_dcas_list_next(struct conlist_impl *base, struct conlist_iter *iter);
void *conlist_dcas_list_find_le(struct conlist_impl *base, u64 *key);
const char *conlist_dcas_list_check(struct conlist_impl *base);

#define DCAS_LIST_COMMON_OPS				\
	.init = conlist_dcas_list_init,			\
	.destroy = conlist_dcas_list_destroy,		\
	.lookup = conlist_dcas_list_lookup,		\
	.next = conlist_dcas_list_next,			\
	.find_le = conlist_dcas_list_find_le,		\
	.check = conlist_dcas_list_check

#endif /* CONLIST_DCAS_LIST_H */
