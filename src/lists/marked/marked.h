/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Sorted lists whose links carry a deletion mark, and how to read them.
 *
 * A node's key and value never change. Marking its link takes the entry out and
 * freezes the link; whoever later cuts the node out retires it. To replace a
 * value, the mark goes in together with a link to a new node of the same key.
 * Keys therefore rise along the list, except from a node to its replacement.
 *
 * Starting at a node seen unmarked, a reader reaches only nodes that were in the
 * list at some time during its read-side section.
 */
#ifndef CONLIST_MARKED_H
#define CONLIST_MARKED_H

#include <linux/atomic.h>
#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/refcount.h>

#include "lists/ops.h"

#define MARKED_BIT	0
#define MARKED		BIT(MARKED_BIT)

struct marked_node {
	struct conlist_mem mem;
	unsigned long link;		/* the next node or NULL, and MARKED */
	u64 key;
	void *value;
	struct marked_node *back;	/* see marked_hint.h */
};

struct marked_cursor {
	struct marked_node *node;
} ____cacheline_aligned_in_smp;

struct marked_list {
	struct conlist_impl list;
	struct marked_cursor *cursors;	/* one for each CPU; see marked_hint.h */
	struct marked_node head ____cacheline_aligned_in_smp;	/* has no key; never marked */
};

/* A place in a list: @curr, or NULL at the end, was read from @pred's link. */
struct marked_pos {
	struct marked_node *pred;
	struct marked_node *curr;
};

static inline struct marked_list *to_marked(struct conlist_impl *list)
{
	return container_of(list, struct marked_list, list);
}

/* As rcu_dereference(): the address dependency pairs with marked_swing(). */
static inline unsigned long marked_link(struct marked_node *node)
{
	return READ_ONCE(node->link);
}

static inline struct marked_node *marked_target(unsigned long link)
{
	return (struct marked_node *)(link & ~MARKED);
}

/* The place just after @node. */
static inline struct marked_pos marked_after(struct marked_node *node)
{
	return (struct marked_pos){ node, marked_target(marked_link(node)) };
}

/* Change @node's link if it is still @old. Fully ordered if it succeeds. */
static inline bool marked_swing(struct marked_list *ml, struct marked_node *node,
				unsigned long old, unsigned long new)
{
	/* Pairs with marked_link(). Litmus: node-cmpxchg, marked-back-pointer. */
	if (likely(cmpxchg(&node->link, old, new) == old))
		return true;
	conlist_note_cas_fail(&ml->list.base);
	return false;
}

static inline void *marked_value(struct marked_node *node, u64 key)
{
	return node && node->key == key ? node->value : NULL;
}

struct marked_node *conlist_marked_seek(struct marked_list *ml, struct marked_pos *pos, u64 key);

int conlist_marked_init(struct conlist_impl *list, struct conlist_reserve *reserve);
void conlist_marked_destroy(struct conlist_impl *list, conlist_release_fn *release, void *arg);
void *conlist_marked_lookup(struct conlist_impl *list, u64 key);
bool conlist_marked_next(struct conlist_impl *list, struct conlist_iter *iter);
void *conlist_marked_find_le(struct conlist_impl *list, u64 *key);
const char *conlist_marked_check(struct conlist_impl *list);

#endif /* CONLIST_MARKED_H */
