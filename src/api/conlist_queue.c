// SPDX-License-Identifier: GPL-2.0
/* The calls of <linux/conlist_queue.h>. */

#include <linux/err.h>
#include <linux/export.h>
#include <linux/indirect_call_wrapper.h>
#include <linux/kernel.h>
#include <linux/rcupdate.h>
#include <linux/sched.h>
#include <linux/sched/mm.h>

#include "api/algorithms.h"
#include "queues/ops.h"
#include "queues/segmented.h"

/* Spare the default algorithm a retpoline. */
#define queue_call(queue, op, ...) \
	INDIRECT_CALL_1((queue)->ops->op, conlist_segmented_##op, queue, ##__VA_ARGS__)

static const struct conlist_algo * const queues[] = { CONLIST_QUEUES(CONLIST_ALGO_ROW) NULL };

static const struct conlist_queue_ops *find_ops(const char *name)
{
	const struct conlist_algo *algo = conlist_algo_named(queues, name);

	return algo ? container_of(algo, struct conlist_queue_ops, algo) : NULL;
}

/**
 * conlist_queue_algo_at() - enumerate the queue algorithms
 * @index: 0 for the default. The order of the others may change.
 *
 * Context: Any context.
 * Return: The algorithm, or NULL past the last.
 */
const struct conlist_algo *conlist_queue_algo_at(unsigned int index)
{
	return index < ARRAY_SIZE(queues) ? queues[index] : NULL;
}
EXPORT_SYMBOL_GPL(conlist_queue_algo_at);

/**
 * conlist_queue_create() - make an empty queue
 * @params: Its algorithm and options, or NULL for the defaults.
 * @gfp: How to allocate.
 *
 * Context: Any context that @gfp suits.
 * Return: The queue, or an ERR_PTR() as from conlist_create().
 */
struct conlist_queue *conlist_queue_create(const struct conlist_params *params, gfp_t gfp)
{
	const struct conlist_queue_ops *ops = find_ops(params ? params->algo : NULL);
	struct conlist_reserve reserve;
	struct conlist_queue *queue;
	struct conlist_base *base;
	int err;

	if (!ops)
		return ERR_PTR(-EINVAL);
	base = conlist_base_create(&ops->algo, ops->size, params,
				   CONLIST_IRQ_SAFE | CONLIST_STATS, gfp);
	if (IS_ERR(base))
		return ERR_CAST(base);

	queue = container_of(base, struct conlist_queue, base);
	queue->ops = ops;
	reserve = CONLIST_RESERVE(base, gfp);
	do {
		err = ops->init(queue, &reserve);
	} while (err && conlist_reserve_refill(&reserve));
	conlist_reserve_release(&reserve);
	if (err) {
		conlist_base_free(base);
		return ERR_PTR(err);
	}
	return queue;
}
EXPORT_SYMBOL_GPL(conlist_queue_create);

/**
 * conlist_queue_destroy() - free a queue
 * @queue: The queue. NULL and error pointers are ignored.
 * @release: Called for each value, oldest first, or NULL. It may sleep, and must
 *	not use @queue.
 * @arg: For @release.
 *
 * All other calls on @queue must have ended.
 *
 * Context: Process context; may sleep. It does not wait for a grace period.
 */
void conlist_queue_destroy(struct conlist_queue *queue,
			   void (*release)(void *value, void *arg), void *arg)
{
	void *value;

	might_sleep();
	if (IS_ERR_OR_NULL(queue))
		return;

	while ((value = conlist_queue_pop(queue))) {
		if (release)
			release(value, arg);
		cond_resched();
	}
	if (queue->ops->destroy)
		queue->ops->destroy(queue);
	conlist_base_free(&queue->base);
}
EXPORT_SYMBOL_GPL(conlist_queue_destroy);

/**
 * conlist_queue_push() - add a value at the back
 * @queue: The queue.
 * @value: Anything but NULL. It may be in the queue already.
 * @gfp: How to allocate, if a node is needed.
 *
 * Context: As conlist_queue_pop(), but it sleeps if it must and @gfp allows.
 * Return: 0, -ENOMEM, or -EINVAL if @value is NULL.
 */
int conlist_queue_push(struct conlist_queue *queue, void *value, gfp_t gfp)
{
	struct conlist_reserve reserve = CONLIST_RESERVE(&queue->base, gfp);
	int err;

	might_alloc(gfp);
	if (!value)
		return -EINVAL;

	do {
		rcu_read_lock();
		err = queue_call(queue, push, value, &reserve);
		rcu_read_unlock();
	} while (unlikely(err) && conlist_reserve_refill(&reserve));
	conlist_reserve_release(&reserve);
	if (!err)
		conlist_note_added(&queue->base);
	return err;
}
EXPORT_SYMBOL_GPL(conlist_queue_push);

/**
 * conlist_queue_pop() - take the oldest value out
 * @queue: The queue.
 *
 * Context: Process context. Interrupts need %CONLIST_IRQ_SAFE. Not in NMI, in an
 * interrupt that is never threaded, or under a raw spinlock. Never sleeps.
 * Return: The value, or NULL if the queue was empty.
 */
void *conlist_queue_pop(struct conlist_queue *queue)
{
	void *value;

	rcu_read_lock();
	value = queue_call(queue, pop);
	rcu_read_unlock();
	if (value)
		conlist_note_removed(&queue->base);
	return value;
}
EXPORT_SYMBOL_GPL(conlist_queue_pop);

/**
 * conlist_queue_peek() - look at the oldest value
 * @queue: The queue.
 *
 * To use a value that others may pop and free, hold rcu_read_lock() from before
 * the call until after the use.
 *
 * Context: Any context but NMI. If the algorithm's reads are %CONLIST_BLOCKING, as
 * conlist_queue_pop().
 * Return: The value, or NULL if the queue was empty.
 */
void *conlist_queue_peek(struct conlist_queue *queue)
{
	void *value;

	rcu_read_lock();
	value = queue->ops->peek(queue);
	rcu_read_unlock();
	return value;
}
EXPORT_SYMBOL_GPL(conlist_queue_peek);

/**
 * conlist_queue_contains() - search a queue for a value
 * @queue: The queue.
 * @value: The value.
 *
 * Takes O(entries) steps in one RCU read-side section.
 *
 * Context: As conlist_queue_peek().
 * Return: true if @value was queued throughout the call, false if it was at no
 * time during the call, and otherwise either.
 */
bool conlist_queue_contains(struct conlist_queue *queue, void *value)
{
	bool found;

	rcu_read_lock();
	found = value && queue->ops->contains(queue, value);
	rcu_read_unlock();
	return found;
}
EXPORT_SYMBOL_GPL(conlist_queue_contains);

/**
 * conlist_queue_count() - count the values
 * @queue: The queue.
 *
 * Adds up a counter from each CPU: exact at rest, an estimate during updates.
 *
 * Context: Any context.
 * Return: The number of values.
 */
unsigned long conlist_queue_count(struct conlist_queue *queue)
{
	return conlist_base_count(&queue->base);
}
EXPORT_SYMBOL_GPL(conlist_queue_count);

/**
 * conlist_queue_get_stats() - describe a queue in figures
 * @queue: The queue.
 * @stats: Gets the figures.
 *
 * Context: Any context.
 */
void conlist_queue_get_stats(struct conlist_queue *queue, struct conlist_stats *stats)
{
	conlist_base_stats(&queue->base, stats);
}
EXPORT_SYMBOL_GPL(conlist_queue_get_stats);

/**
 * conlist_queue_inspect() - look at every value, and leave it queued
 * @queue: The queue. No other call on it may overlap this one.
 * @visit: Called with each value, oldest first, and @arg. It may sleep, and
 *	returns 0 to go on.
 * @arg: For @visit.
 *
 * Context: Any context that @visit suits.
 * Return: 0, or what @visit returned to end the inspection.
 */
int conlist_queue_inspect(struct conlist_queue *queue, int (*visit)(void *value, void *arg),
			  void *arg)
{
	return queue->ops->inspect(queue, visit, arg);
}
EXPORT_SYMBOL_GPL(conlist_queue_inspect);
