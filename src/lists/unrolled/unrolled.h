/* SPDX-License-Identifier: GPL-2.0 */
/* The list of leaves of "unrolled". */
#ifndef CONLIST_UNROLLED_H
#define CONLIST_UNROLLED_H

#include "lists/ops.h"
#include "lists/unrolled/leaf.h"

struct unrolled {
	struct conlist_impl list;
	struct leaf __rcu *first;	/* its range starts at 0; its lock guards this */
	unsigned int groups;		/* of tags, in every leaf */
	unsigned int least;		/* a leaf with fewer entries joins a neighbour */
	unsigned int divide;		/* a pair with this many stays two leaves */
};

static inline struct unrolled *to_unrolled(struct conlist_impl *list)
{
	return container_of(list, struct unrolled, list);
}

/*
 * The leaf whose range has @key. It may be dead by now, but it held the range's
 * true contents at some instant during the call.
 */
static __always_inline struct leaf *unrolled_locate(struct unrolled *ul, u64 key,
						    enum conlist_counter counter)
{
	struct leaf *leaf, *next;
	unsigned long hops = 0;

	leaf = rcu_dereference(ul->first);
	for (; (next = rcu_dereference(leaf->next)) && next->low <= key; hops++)
		leaf = next;
	conlist_stat_add(&ul->list.base, counter, hops);
	return leaf;
}

static inline bool unrolled_sparse(struct unrolled *ul, struct leaf *leaf)
{
	return READ_ONCE(leaf->live) < ul->least;
}

int conlist_unrolled_grow(struct unrolled *ul, struct leaf *leaf, struct conlist_update *update);
void conlist_unrolled_shrink(struct unrolled *ul, struct leaf *leaf, u64 key);

#endif /* CONLIST_UNROLLED_H */
