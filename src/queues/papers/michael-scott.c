// SPDX-License-Identifier: GPL-2.0
/*
 * michael-scott: the lock-free queue of Michael and Scott, "Simple, Fast, and
 * Practical Non-Blocking and Blocking Concurrent Queue Algorithms".
 *
 * The tail is the last node or the one before, and anybody moves it on. The head
 * never passes it, so a node that the head has left is unreachable.
 */

#include "queues/papers/linked.h"
#include "queues/table.h"

static bool ms_swing(struct linked_queue *lq, struct linked_node **link, struct linked_node *old,
		     struct linked_node *new)
{
	/* Pairs with linked_load(). Litmus: value-cmpxchg, queue-head-and-tail. */
	if (likely(cmpxchg(link, old, new) == old))
		return true;
	conlist_note_cas_fail(&lq->queue.base);
	return false;
}

static int ms_push(struct conlist_queue *queue, void *value, struct conlist_reserve *reserve)
{
	struct linked_node *tail, *next, *node = linked_alloc(reserve, value);
	struct linked_queue *lq = to_linked(queue);

	if (!node)
		return -ENOMEM;
	for (;;) {
		tail = linked_load(&lq->tail);
		next = linked_load(&tail->next);
		if (next)
			ms_swing(lq, &lq->tail, tail, next);
		else if (ms_swing(lq, &tail->next, NULL, node))
			break;
	}
	ms_swing(lq, &lq->tail, tail, node);
	return 0;
}

static void *ms_pop(struct conlist_queue *queue)
{
	struct linked_queue *lq = to_linked(queue);
	struct linked_node *head, *first;

	do {
		head = linked_load(&lq->head);
		first = linked_load(&head->next);
		if (!first)
			return NULL;
		if (linked_load(&lq->tail) == head)
			ms_swing(lq, &lq->tail, head, first);
	} while (!ms_swing(lq, &lq->head, head, first));

	conlist_retire(&head->mem);
	return first->value;
}

static void *ms_peek(struct conlist_queue *queue)
{
	struct linked_node *head = linked_load(&to_linked(queue)->head);
	struct linked_node *first = linked_load(&head->next);

	return first ? first->value : NULL;
}

static bool ms_contains(struct conlist_queue *queue, void *value)
{
	struct linked_queue *lq = to_linked(queue);
	struct linked_node *node = linked_load(&lq->head);
	struct linked_node *last = linked_load(&lq->tail);

	/* Stop at what is the end now, or pushers could keep us here. */
	last = linked_load(&last->next) ?: last;
	while (node != last) {
		node = linked_load(&node->next);
		if (node->value == value)
			return true;
	}
	return false;
}

const struct conlist_queue_ops conlist_michael_scott_ops = {
	.algo = {
		.name = "michael-scott",
		.summary = "lock-free linked queue",
		.reads = CONLIST_WAIT_FREE,
		.updates = CONLIST_LOCK_FREE,
	},
	.size = sizeof(struct linked_queue),
	.init = linked_init,
	.destroy = linked_destroy,
	.push = ms_push,
	.pop = ms_pop,
	.peek = ms_peek,
	.contains = ms_contains,
	.inspect = conlist_linked_inspect,
};
