/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The two queues of Lee, Chou and Lu, "Practical Blocking and Non-Blocking
 * Parallel Linked List and Queue Algorithms". In both, poppers and readers take
 * one lock. They differ in how they push:
 *
 * locked:    under the same lock.
 * tail-swap: with no lock, by swapping the tail and then linking the old tail to
 *            the new. Whoever needs that link in between has to wait for it.
 *
 * A popped node is freed at once. Readers hold the lock, and the last thing that
 * a pusher does with the node is to store the link that the pop has seen.
 */
#ifndef CONLIST_BLOCKING_H
#define CONLIST_BLOCKING_H

#include "queues/papers/linked.h"
#include "queues/table.h"

void *conlist_blocking_pop(struct conlist_queue *queue);
void *conlist_blocking_peek(struct conlist_queue *queue);
bool conlist_blocking_contains(struct conlist_queue *queue, void *value);
int conlist_blocking_init(struct conlist_queue *queue, struct conlist_reserve *reserve);

#define DEFINE_BLOCKING_QUEUE(id, title, text)			\
const struct conlist_queue_ops conlist_##id##_ops = {		\
	.algo = {						\
		.name = title,					\
		.summary = text,				\
		.reads = CONLIST_BLOCKING,			\
		.updates = CONLIST_BLOCKING,			\
	},							\
	.size = sizeof(struct linked_queue),			\
	.init = conlist_blocking_init,				\
	.destroy = linked_destroy,				\
	.push = id##_push,					\
	.pop = conlist_blocking_pop,				\
	.peek = conlist_blocking_peek,				\
	.contains = conlist_blocking_contains,			\
	.inspect = conlist_linked_inspect,			\
}

#endif /* CONLIST_BLOCKING_H */
