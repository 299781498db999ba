/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the queues with a node for each value have in common. The first node is
 * a dummy: a pop takes the value of the second, which becomes the dummy.
 */
#ifndef CONLIST_LINKED_H
#define CONLIST_LINKED_H

#include <linux/atomic.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/spinlock.h>

#include "queues/ops.h"

struct linked_node {
	struct conlist_mem mem;
	struct linked_node *next;
	void *value;
};

struct linked_queue {
	struct conlist_queue queue;
	struct linked_node *head ____cacheline_aligned_in_smp;
	spinlock_t lock;	/* guards @head in the queues that block */
	struct linked_node *tail ____cacheline_aligned_in_smp;
};

static inline struct linked_queue *to_linked(struct conlist_queue *queue)
{
	return container_of(queue, struct linked_queue, queue);
}

static inline struct linked_node *linked_load(struct linked_node **link)
{
	/*
	 * Pairs with cmpxchg() in ms_swing(), or xchg() in tail_swap_push().
	 * Litmus: value-cmpxchg, queue-head-and-tail, tail-swap-link.
	 */
	return smp_load_acquire(link);
}

static inline struct linked_node *linked_alloc(struct conlist_reserve *reserve, void *value)
{
	struct linked_node *node = conlist_alloc(reserve, sizeof(*node), 1);

	if (node) {
		node->next = NULL;
		node->value = value;
	}
	return node;
}

static inline int linked_init(struct conlist_queue *queue, struct conlist_reserve *reserve)
{
	struct linked_queue *lq = to_linked(queue);

	lq->head = linked_alloc(reserve, NULL);
	lq->tail = lq->head;
	return lq->head ? 0 : -ENOMEM;
}

static inline void linked_destroy(struct conlist_queue *queue)
{
	conlist_free(&to_linked(queue)->head->mem);
}

int conlist_linked_inspect(struct conlist_queue *queue, int (*visit)(void *, void *), void *arg);

#endif /* CONLIST_LINKED_H */
