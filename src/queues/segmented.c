// SPDX-License-Identifier: GPL-2.0
/*
 * segmented: a Michael-Scott queue of arrays, with one atomic operation for each
 * push and each pop.
 *
 * A slot changes once, from NULL. A pusher fills the first empty slot, so no
 * value ever lies beyond an empty one. A popper that sees a value at the front
 * draws a slot number by fetch-and-add, and only reads that slot. If other
 * poppers have got in first and the slot is still empty, it cannot give the
 * number back, so it spoils the slot and pushers pass it by.
 *
 * A push therefore loses a slot, and a pop draws in vain, only because another
 * operation is succeeding.
 */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/overflow.h>
#include <linux/prefetch.h>
#include <linux/string.h>

#include "queues/segmented.h"
#include "queues/table.h"

#define SLOTS_PER_LINE	(CONLIST_NODE_ALIGN / sizeof(void *))

/*
 * What a spoilt slot holds. Any word can be a value, this one too, but it
 * differs from slot to slot: a value that is unlucky in one fits in the next.
 */
static void *spoilt(void **slot)
{
	return slot;
}

static void *slot_load(void **slot)
{
	/* Pairs with cmpxchg() in segment_fill(). Litmus: value-cmpxchg. */
	return smp_load_acquire(slot);
}

static struct segment *segment_load(struct segment **link)
{
	/* Pairs with the cmpxchg() that set @link. Litmus: value-cmpxchg, queue-head-and-tail. */
	return smp_load_acquire(link);
}

static struct segment *segment_alloc(struct conlist_queue *queue, struct conlist_reserve *reserve)
{
	unsigned int size = queue->base.node_keys;
	struct segment *seg = conlist_alloc(reserve, struct_size(seg, slots, size), size);

	if (seg) {
		seg->next = NULL;
		seg->used = 0;
		atomic_set(&seg->pops, 0);
		memset(seg->slots, 0, size * sizeof(seg->slots[0]));
	}
	return seg;
}

/* Put @value into the first empty slot of @seg. Returns false if there is none. */
static __always_inline bool segment_fill(struct conlist_queue *queue, struct segment *seg,
					 void *value)
{
	unsigned int i = READ_ONCE(seg->used), size = queue->base.node_keys;

	/* Or the line would come over twice: to be read, and then to be written. */
	prefetchw(&seg->slots[i]);
	for (; i < size; i++) {
		void **slot = &seg->slots[i];

		if (READ_ONCE(*slot))
			continue;
		/* Pairs with slot_load(). Litmus: value-cmpxchg. */
		if (unlikely(cmpxchg(slot, NULL, value))) {
			conlist_note_cas_fail(&queue->base);
		} else if (likely(value != spoilt(slot))) {
			/* Seldom, so that most pushes write to one cache line only. */
			if ((i + 1) % SLOTS_PER_LINE == 0)
				WRITE_ONCE(seg->used, i + 1);
			return true;
		}
	}
	return false;
}

/* @seg is full. Append a segment with @value inside, or use one that another has appended. */
static noinline int segmented_extend(struct conlist_queue *queue, struct segment *seg, void *value,
				     struct conlist_reserve *reserve)
{
	struct segment *new, *next;

	for (;; seg = next) {
		next = segment_load(&seg->next);
		if (!next) {
			new = segment_alloc(queue, reserve);
			if (!new)
				return -ENOMEM;
			/* The first slot, or the second if the first cannot hold it. */
			new->slots[0] = spoilt(&new->slots[0]);
			new->slots[value == new->slots[0]] = value;
			/* Pairs with segment_load(). Litmus: value-cmpxchg. */
			if (!cmpxchg(&seg->next, NULL, new))
				break;
			conlist_note_cas_fail(&queue->base);
			conlist_unalloc(reserve, &new->mem);
			next = segment_load(&seg->next);
		}
		cmpxchg(&to_segmented(queue)->tail, seg, next);
		if (segment_fill(queue, next, value))
			return 0;
	}
	cmpxchg(&to_segmented(queue)->tail, seg, new);
	return 0;
}

int conlist_segmented_push(struct conlist_queue *queue, void *value,
			   struct conlist_reserve *reserve)
{
	struct segment *seg = segment_load(&to_segmented(queue)->tail);

	if (likely(segment_fill(queue, seg, value)))
		return 0;
	return segmented_extend(queue, seg, value, reserve);
}

/* The value in @slot, or NULL if there will never be one. */
static void *slot_settle(void **slot)
{
	void *value = slot_load(slot);

	if (unlikely(!value)) {
		cmpxchg(slot, NULL, spoilt(slot));
		/* A cmpxchg() that fails orders nothing. */
		value = slot_load(slot);
	}
	return value == spoilt(slot) ? NULL : value;
}

static unsigned int segment_front(struct segment *seg)
{
	/* Pairs with atomic_fetch_inc() in conlist_segmented_pop(). Litmus: segmented-front. */
	return atomic_read_acquire(&seg->pops);
}

/* Every slot of @seg has its popper. Move the head on, if there is anywhere to go. */
static noinline bool segmented_advance(struct segmented_queue *sq, struct segment *seg)
{
	struct segment *next = segment_load(&seg->next);

	if (!next)
		return false;
	if (segment_load(&sq->tail) == seg)
		cmpxchg(&sq->tail, seg, next);
	/* Pairs with segment_load(). Litmus: queue-head-and-tail. */
	if (cmpxchg(&sq->head, seg, next) == seg)
		conlist_retire(&seg->mem);
	return true;
}

void *conlist_segmented_pop(struct conlist_queue *queue)
{
	struct segmented_queue *sq = to_segmented(queue);
	unsigned int size = queue->base.node_keys;
	void *value = NULL;

	while (!value) {
		struct segment *seg = segment_load(&sq->head);
		unsigned int i = segment_front(seg);

		if (likely(i < size)) {
			if (!slot_load(&seg->slots[i]))
				break;
			i = atomic_fetch_inc(&seg->pops);
		}
		if (likely(i < size))
			value = slot_settle(&seg->slots[i]);
		else if (!segmented_advance(sq, seg))
			break;
	}
	return value;
}

static void *segmented_peek(struct conlist_queue *queue)
{
	struct segment *seg = segment_load(&to_segmented(queue)->head);
	unsigned int i;
	void *value;

	for (; seg; seg = segment_load(&seg->next)) {
		for (i = segment_front(seg); i < queue->base.node_keys; i++) {
			value = slot_load(&seg->slots[i]);
			if (value != spoilt(&seg->slots[i]))
				return value;
		}
	}
	return NULL;
}

static bool segmented_contains(struct conlist_queue *queue, void *value)
{
	struct segmented_queue *sq = to_segmented(queue);
	struct segment *seg = segment_load(&sq->head);
	struct segment *last = segment_load(&sq->tail);
	unsigned int i;
	void *found;

	/* Stop at what is the last segment now, or pushers could keep us here. */
	last = segment_load(&last->next) ?: last;
	for (;; seg = segment_load(&seg->next)) {
		for (i = segment_front(seg); i < queue->base.node_keys; i++) {
			found = slot_load(&seg->slots[i]);
			if (!found)
				return false;
			if (found == value && found != spoilt(&seg->slots[i]))
				return true;
		}
		if (seg == last)
			return false;
	}
}

static int segmented_init(struct conlist_queue *queue, struct conlist_reserve *reserve)
{
	struct segmented_queue *sq = to_segmented(queue);

	sq->head = segment_alloc(queue, reserve);
	sq->tail = sq->head;
	return sq->head ? 0 : -ENOMEM;
}

/* A pop that found the queue empty has brought the head to the last segment. */
static void segmented_destroy(struct conlist_queue *queue)
{
	conlist_free(&to_segmented(queue)->head->mem);
}

static int segmented_inspect(struct conlist_queue *queue, int (*visit)(void *, void *), void *arg)
{
	struct segment *seg;
	unsigned int i;
	int ret = 0;

	for (seg = to_segmented(queue)->head; seg && !ret; seg = seg->next)
		for (i = atomic_read(&seg->pops); i < queue->base.node_keys && !ret; i++)
			/* A slot that holds its own address is spoilt. */
			if (seg->slots[i] && seg->slots[i] != &seg->slots[i])
				ret = visit(seg->slots[i], arg);
	return ret;
}

const struct conlist_queue_ops conlist_segmented_ops = {
	.algo = {
		.name = "segmented",
		.summary = "lock-free queue of arrays, one atomic operation a call",
		.reads = CONLIST_LOCK_FREE,
		.updates = CONLIST_LOCK_FREE,
		.min_node_keys = 2,
		/* Segments of about 8 KiB and 2 KiB, with 64-bit pointers. */
		.max_node_keys = 1000,
		.default_node_keys = 232,
	},
	.size = sizeof(struct segmented_queue),
	.init = segmented_init,
	.destroy = segmented_destroy,
	.push = conlist_segmented_push,
	.pop = conlist_segmented_pop,
	.peek = segmented_peek,
	.contains = segmented_contains,
	.inspect = segmented_inspect,
};
