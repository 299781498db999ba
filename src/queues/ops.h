/* SPDX-License-Identifier: GPL-2.0 */
/* What a queue algorithm provides. */
#ifndef CONLIST_QUEUES_OPS_H
#define CONLIST_QUEUES_OPS_H

#include <linux/conlist_queue.h>

#include "core/base.h"
#include "core/memory.h"

/* The first member of an algorithm's own queue structure. */
struct conlist_queue {
	struct conlist_base base;
	const struct conlist_queue_ops *ops;
};

/**
 * struct conlist_queue_ops - a queue algorithm
 * @algo: Its row in the public table.
 * @size: Of its queue structure, which comes zeroed.
 * @init: Set up an empty queue. Returns 0, or -ENOMEM with nothing held.
 * @destroy: Free what an empty queue holds. Optional.
 * @push: Returns 0, or -ENOMEM with nothing changed.
 * @pop: Take the oldest value, or return NULL. Needs no memory.
 * @peek: Return the oldest value, or NULL.
 * @contains: As conlist_queue_contains().
 * @inspect: As conlist_queue_inspect().
 *
 * All but @init, @destroy and @inspect run under rcu_read_lock().
 */
struct conlist_queue_ops {
	struct conlist_algo algo;
	size_t size;
	int (*init)(struct conlist_queue *queue, struct conlist_reserve *reserve);
	void (*destroy)(struct conlist_queue *queue);
	int (*push)(struct conlist_queue *queue, void *value, struct conlist_reserve *reserve);
	void *(*pop)(struct conlist_queue *queue);
	void *(*peek)(struct conlist_queue *queue);
	bool (*contains)(struct conlist_queue *queue, void *value);
	int (*inspect)(struct conlist_queue *queue, int (*visit)(void *, void *), void *arg);
};

#endif /* CONLIST_QUEUES_OPS_H */
