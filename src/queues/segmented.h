/* SPDX-License-Identifier: GPL-2.0 */
/* The layout of the segmented queue. */
#ifndef CONLIST_SEGMENTED_H
#define CONLIST_SEGMENTED_H

#include <linux/atomic.h>
#include <linux/kernel.h>

#include "queues/ops.h"

/*
 * No slot below @used is empty, though it may lag. @pops is the number of slots
 * drawn, and can run past the last by the number of threads.
 */
struct segment {
	struct conlist_mem mem;
	struct segment *next;

	unsigned int used __aligned(CONLIST_NODE_ALIGN);
	atomic_t pops __aligned(CONLIST_NODE_ALIGN);
	void *slots[] __aligned(CONLIST_NODE_ALIGN);
};

/* @head never passes @tail, which is the last segment or the one before. */
struct segmented_queue {
	struct conlist_queue queue;
	struct segment *head ____cacheline_aligned_in_smp;
	struct segment *tail;
};

static inline struct segmented_queue *to_segmented(struct conlist_queue *queue)
{
	return container_of(queue, struct segmented_queue, queue);
}

/* For the entry points to call directly. */
int conlist_segmented_push(struct conlist_queue *queue, void *value,
			   struct conlist_reserve *reserve);
void *conlist_segmented_pop(struct conlist_queue *queue);

#endif /* CONLIST_SEGMENTED_H */
