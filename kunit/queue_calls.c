// SPDX-License-Identifier: GPL-2.0
/* What each call on a queue returns, from one thread. */

#include <linux/err.h>
#include <linux/rcupdate.h>

#include "fixture.h"
#include "watch.h"

/* A queue that holds the values numbered from @head to just below @tail. */
struct fifo {
	struct kunit *test;
	struct conlist_queue *queue;
	unsigned long head, tail;
};

static struct fifo fifo(struct kunit *test, unsigned int node_keys, unsigned int flags)
{
	return (struct fifo){ test, cltest_queue(test, node_keys, flags) };
}

static void push(struct fifo *f, unsigned int n)
{
	while (n--) {
		KUNIT_ASSERT_EQ(f->test, conlist_queue_push(f->queue, cltest_value(f->tail++),
							    GFP_KERNEL), 0);
		cond_resched();
	}
}

static void *oldest(struct fifo *f)
{
	return f->head < f->tail ? cltest_value(f->head) : NULL;
}

static void pop(struct fifo *f, unsigned int n)
{
	while (n--) {
		KUNIT_ASSERT_PTR_EQ(f->test, conlist_queue_pop(f->queue), oldest(f));
		f->head += f->head < f->tail;
		cond_resched();
	}
}

static void receive(void *value, void *arg)
{
	struct fifo *f = arg;

	KUNIT_EXPECT_PTR_EQ(f->test, value, oldest(f));
	f->head++;
}

struct inspection {
	struct fifo rest;
	unsigned long limit;
};

static int visit(void *value, void *arg)
{
	struct inspection *in = arg;

	might_sleep();
	receive(value, &in->rest);
	return --in->limit ? 0 : 42;
}

/* Inspect the queue, and ask to stop at the @limit'th value. */
static void inspect_up_to(struct fifo *f, unsigned long limit)
{
	unsigned long count = f->tail - f->head;
	struct inspection in = { *f, limit };

	KUNIT_ASSERT_EQ(f->test, conlist_queue_inspect(f->queue, visit, &in),
			limit <= count ? 42 : 0);
	KUNIT_ASSERT_EQ(f->test, in.rest.head - f->head, min(limit, count));
}

static void verify(struct fifo *f)
{
	const unsigned long probes[] = {
		f->head - 1, f->head, (f->head + f->tail) / 2, f->tail - 1, f->tail,
	};
	unsigned int i;

	inspect_up_to(f, ULONG_MAX);
	KUNIT_ASSERT_EQ(f->test, conlist_queue_count(f->queue), f->tail - f->head);
	KUNIT_ASSERT_PTR_EQ(f->test, conlist_queue_peek(f->queue), oldest(f));
	for (i = 0; i < ARRAY_SIZE(probes); i++)
		KUNIT_ASSERT_EQ(f->test, conlist_queue_contains(f->queue, cltest_value(probes[i])),
				probes[i] >= f->head && probes[i] < f->tail);
}

static void empty(struct kunit *test)
{
	struct fifo f = fifo(test, cltest_algo(test)->min_node_keys, 0);

	KUNIT_EXPECT_EQ(test, conlist_queue_push(f.queue, NULL, GFP_KERNEL), -EINVAL);
	verify(&f);

	/* Fruitless pops leave no trace. */
	pop(&f, 100);
	push(&f, 1);
	KUNIT_EXPECT_FALSE(test, conlist_queue_contains(f.queue, NULL));
	verify(&f);
	pop(&f, 2);
	verify(&f);
}

static void edge_values(struct kunit *test)
{
	static const unsigned long values[] = {
		1, 1, 2, 3, 4, LONG_MAX, LONG_MAX + 1UL, -(unsigned long)ENOMEM, ULONG_MAX - 1,
		ULONG_MAX, ULONG_MAX,
	};
	struct conlist_queue *queue = cltest_queue(test, 0, 0);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(values); i++)
		KUNIT_ASSERT_EQ(test, conlist_queue_push(queue, (void *)values[i], GFP_KERNEL), 0);
	for (i = 0; i < ARRAY_SIZE(values); i++) {
		KUNIT_EXPECT_TRUE(test, conlist_queue_contains(queue, (void *)values[i]));
		KUNIT_EXPECT_PTR_EQ(test, conlist_queue_peek(queue), (void *)values[i]);
		KUNIT_EXPECT_PTR_EQ(test, conlist_queue_pop(queue), (void *)values[i]);
	}
	for (i = 0; i < ARRAY_SIZE(values); i++)
		KUNIT_EXPECT_FALSE(test, conlist_queue_contains(queue, (void *)values[i]));
}

static void random_operations(struct kunit *test)
{
	unsigned int k, i;

	cltest_for_each_node_keys(k, cltest_algo(test)) {
		struct fifo f = fifo(test, k, 0);

		for (i = 0; i < cltest_effort(k > 16 ? 6 : 60); i++) {
			push(&f, cltest_random(test, 2 * k + 8));
			verify(&f);
			pop(&f, cltest_random(test, 2 * k + 9));
			verify(&f);
		}
	}
}

/* It stops at each place in a node, wherever the front is, and leaves all values queued. */
static void inspect(struct kunit *test)
{
	unsigned int limit, k = cltest_algo(test)->min_node_keys, n = 3 * k + 4;
	struct fifo f = fifo(test, k, 0);

	for (push(&f, n); n; n--) {
		for (limit = 1; limit <= n + 1; limit++)
			inspect_up_to(&f, limit);
		pop(&f, 1);
	}
	inspect_up_to(&f, 1);
}

static void destroy(struct kunit *test)
{
	struct fifo f = fifo(test, cltest_algo(test)->min_node_keys, 0);
	struct cltest *t = test->priv;

	push(&f, 50);
	pop(&f, 7);
	t->queue = NULL;
	conlist_queue_destroy(f.queue, receive, &f);
	KUNIT_EXPECT_EQ(test, f.head, 50);
}

static void statistics_and_memory(struct kunit *test)
{
	unsigned int k = cltest_algo(test)->min_node_keys, n = 50 * max(k, 2U);
	struct fifo f = fifo(test, k, CONLIST_STATS);
	struct conlist_stats empty, full, stats;

	conlist_queue_get_stats(f.queue, &empty);
	push(&f, n);
	conlist_queue_get_stats(f.queue, &full);
	KUNIT_EXPECT_PTR_EQ(test, full.algo, cltest_algo(test));
	KUNIT_EXPECT_EQ(test, full.entries, n);
	KUNIT_EXPECT_GE(test, full.slots, n);
	KUNIT_EXPECT_GE(test, full.bytes, n * sizeof(void *));

	pop(&f, n + 1);
	rcu_barrier();
	conlist_queue_get_stats(f.queue, &stats);
	KUNIT_EXPECT_EQ(test, stats.counters[CONLIST_ADDS], n);
	KUNIT_EXPECT_EQ(test, stats.counters[CONLIST_REMOVES], n);
	KUNIT_EXPECT_EQ(test, stats.rcu_nodes, 0);
	KUNIT_EXPECT_LE(test, stats.bytes, empty.bytes + (full.bytes - empty.bytes) / 10);
}

static void without_memory(struct kunit *test)
{
	struct conlist_params params = { cltest_algo(test)->name };
	unsigned int i, refused = 0;
	struct conlist_queue *queue;
	struct fifo f;
	int err;

	for (i = 1; i < 8; i++) {
		cltest_fail_nth(test, i);
		queue = conlist_queue_create(&params, CLTEST_GFP);
		cltest_stop_failing();
		if (i == 1 || IS_ERR(queue))
			KUNIT_EXPECT_EQ(test, PTR_ERR_OR_ZERO(queue), -ENOMEM);
		conlist_queue_destroy(queue, NULL, NULL);
	}

	f = fifo(test, cltest_algo(test)->min_node_keys, 0);
	for (i = 0; i < 40; i++) {
		cltest_fail_nth(test, 1);
		err = conlist_queue_push(f.queue, cltest_value(f.tail), CLTEST_GFP);
		cltest_stop_failing();
		KUNIT_ASSERT_TRUE(test, !err || err == -ENOMEM);
		f.tail += !err;
		refused += !!err;
		verify(&f);

		/* A caller that may sleep gets its memory at the second attempt. */
		cltest_fail_nth(test, 1);
		push(&f, !!err);
		cltest_stop_failing();
	}
	KUNIT_EXPECT_GT(test, refused, 0);

	while (oldest(&f)) {
		cltest_fail_nth(test, 1);
		pop(&f, 1);
		cltest_stop_failing();
	}
	verify(&f);
}

CLTEST_ALGORITHMS(cltest_queues);

static struct kunit_case cases[] = {
	CLTEST_CASE(empty),
	CLTEST_CASE(edge_values),
	CLTEST_CASE(random_operations),
	CLTEST_CASE(inspect),
	CLTEST_CASE(destroy),
	CLTEST_CASE(statistics_and_memory),
	CLTEST_CASE(without_memory),
	{}
};

CLTEST_SUITE(conlist_queue_calls, cases);
