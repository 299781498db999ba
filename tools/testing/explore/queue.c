// SPDX-License-Identifier: GPL-2.0
/* Calls on a queue, and the checks of their history. */

#include "explore/heap.h"
#include "explore/run.h"
#include "linearize.h"

static struct conlist_queue *queue;
static const struct program *program;

/* Room for the calls, and for the pops that empty the queue afterwards. */
static struct linearize_op history[2 * MAX_CALLS], searches[MAX_CALLS];
static unsigned int nr_ops, nr_setup_ops, nr_searches;

static void record(enum linearize_kind kind, void *value, void *old)
{
	struct linearize_op op = { .kind = kind, .value = value, .old = old };

	if (nr_ops == ARRAY_SIZE(history))
		fail("the queue yields values without end");
	op.end = sched_end_call();
	op.start = current->start;
	history[nr_ops++] = op;
}

static void *value_of_push(u64 n)
{
	for (unsigned int i = 0; i < program->nr_calls; i++) {
		if (program->calls[i].verb == DO_PUSH && !--n)
			return program->calls[i].value;
	}
	return (void *)LONG_MAX;
}

static void search(void *value)
{
	struct linearize_op op = { .value = value };

	op.failed = !conlist_queue_contains(queue, value);
	op.end = sched_end_call();
	op.start = current->start;
	searches[nr_searches++] = op;
}

static void queue_call(const struct call *call, gfp_t gfp)
{
	int err;

	switch (call->verb) {
	case DO_PUSH:
		err = conlist_queue_push(queue, call->value, gfp);
		if (!err)
			record(LINEARIZE_PUSH, call->value, NULL);
		else if (out_of_memory(err))
			sched_end_call();
		else
			fail("push returned %d", err);
		break;
	case DO_POP:
		record(LINEARIZE_POP, NULL, conlist_queue_pop(queue));
		break;
	case DO_PEEK:
		record(LINEARIZE_PEEK, NULL, conlist_queue_peek(queue));
		break;
	case DO_CONTAINS:
		search(value_of_push(call->key));
		break;
	default:
		fail("a queue cannot %s", verb_name(call->verb));
	}
}

static void queue_create(const struct scenario *scenario, const struct program *calls)
{
	struct conlist_params params = params_for(scenario);

	queue = conlist_queue_create(&params, GFP_KERNEL);
	if (IS_ERR(queue))
		fail("conlist_queue_create() returned %ld", PTR_ERR(queue));
	program = calls;
	nr_ops = 0;
	nr_searches = 0;
}

/* The setup's calls come first in time, so sorting leaves them where they are. */
static void queue_settle(void)
{
	nr_setup_ops = nr_ops;
}

static void queue_begin_run(void)
{
	nr_ops = nr_setup_ops;
	nr_searches = 0;
}

static void check_search(const struct linearize_op *search)
{
	const struct linearize_op *push = NULL, *pop = NULL;
	bool ever, always;

	for (const struct linearize_op *op = history; op < history + nr_ops; op++) {
		if (op->kind == LINEARIZE_PUSH && op->value == search->value)
			push = op;
		if (op->kind == LINEARIZE_POP && op->old == search->value)
			pop = op;
	}
	ever = push && push->start < search->end && pop->end > search->start;
	always = push && push->end < search->start && pop->start > search->end;
	if (search->failed ? always : !ever)
		fail("contains %s value %ld during %llu..%llu", search->failed ? "missed" : "found",
		     (long)search->value, search->start, search->end);
}

static void record_release(void *value, void *arg)
{
	record(LINEARIZE_POP, NULL, value);
	sched_begin_call(false);
}

struct inspection {
	unsigned int nr;
	void *values[ARRAY_SIZE(history)];
};

static int note_value(void *value, void *arg)
{
	struct inspection *seen = arg;

	if (seen->nr == ARRAY_SIZE(seen->values))
		fail("an inspection shows values without end");
	seen->values[seen->nr++] = value;
	return 0;
}

/* It must have shown what destroy then released, which begins at history[@first]. */
static void check_inspection(const struct inspection *seen, unsigned int first)
{
	if (seen->nr != nr_ops - first)
		fail("an inspection shows %u of %u values", seen->nr, nr_ops - first);
	for (unsigned int i = 0; i < seen->nr; i++) {
		if (seen->values[i] != history[first + i].old)
			fail("an inspection shows a wrong value in place %u", i);
	}
}

static void queue_end_run(void)
{
	unsigned long count = conlist_queue_count(queue);
	unsigned int first = nr_ops;
	struct inspection seen;

	seen.nr = 0;
	conlist_queue_inspect(queue, note_value, &seen);
	sched_begin_call(false);
	conlist_queue_destroy(queue, record_release, NULL);
	if (count != nr_ops - first)
		fail("the count is %lu, with %u values", count, nr_ops - first);
	check_inspection(&seen, first);
	record_release(NULL, NULL);
	expect_all_freed();

	if (linearize_queue(history, nr_ops))
		fail("not linearizable");
	for (unsigned int i = 0; i < nr_searches; i++)
		check_search(&searches[i]);
}

static void queue_get_stats(struct conlist_stats *stats)
{
	conlist_queue_get_stats(queue, stats);
}

static void queue_print_history(void)
{
	puts("  history (0 is empty; the last pops are destroy's):");
	for (unsigned int i = 0; i < nr_ops; i++)
		print_op(&history[i]);
}

const struct subject queue_subject = {
	.create = queue_create,
	.call = queue_call,
	.settle = queue_settle,
	.begin_run = queue_begin_run,
	.end_run = queue_end_run,
	.get_stats = queue_get_stats,
	.print_history = queue_print_history,
};
