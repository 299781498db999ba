// SPDX-License-Identifier: GPL-2.0
/* Every algorithm, for callers that cannot wait: for memory, for kswapd or for RCU. */

#include <linux/err.h>
#include <linux/jiffies.h>
#include <linux/rcupdate.h>
#include <linux/sizes.h>
#include <linux/string.h>

#include "actors.h"
#include "model.h"
#include "watch.h"

/* A full list: of @size entries for the default, and of a few nodes for those that take O(n). */
static struct cltest_model *full(struct kunit *test, unsigned int size)
{
	unsigned int k = cltest_is_default(test) ? 0 : cltest_algo(test)->min_node_keys;
	struct cltest_model *m;

	cltest_need_watch(test);
	m = cltest_model(test, k, CONLIST_STATS,
			 cltest_is_default(test) ? size : cltest_size_for(test, k));
	cltest_fill(m);
	return m;
}

/* Waking kswapd deadlocks under a scheduler lock, and removal has no gfp to forbid it. */
static void removal_leaves_kswapd_alone(struct kunit *test)
{
	struct cltest_model *m = full(test, 1 << 14);
	unsigned int i;

	cltest_watch(test, NULL, NULL);
	for (i = 0; i < m->size * 7 / 8; i++)
		cltest_remove(m, cltest_scatter(m, i));
	cltest_remove_range(m, m->size / 4, m->size / 2);
	while (conlist_pop_first(m->list, NULL) && conlist_pop_last(m->list, NULL))
		cond_resched();
	KUNIT_EXPECT_EQ(test, cltest_unwatch().may_wake_kswapd, 0);
	KUNIT_EXPECT_TRUE(test, conlist_empty(m->list));
}

static void pop_leaves_kswapd_alone(struct kunit *test)
{
	struct conlist_queue *queue = cltest_queue(test, cltest_algo(test)->min_node_keys, 0);
	unsigned int i;

	cltest_need_watch(test);
	for (i = 0; i < 64; i++)
		KUNIT_ASSERT_EQ(test, conlist_queue_push(queue, cltest_value(i), GFP_KERNEL), 0);
	cltest_watch(test, NULL, NULL);
	for (i = 0; i < 64; i++)
		KUNIT_EXPECT_PTR_EQ(test, conlist_queue_pop(queue), cltest_value(i));
	KUNIT_EXPECT_EQ(test, cltest_unwatch().may_wake_kswapd, 0);
}

static void need_freeing_without_memory(struct kunit *test)
{
	if (!strcmp(cltest_algo(test)->name, "chunked"))
		kunit_skip(test, "it needs memory to drop even an empty chunk");
}

static void drain_without_memory(struct kunit *test)
{
	struct cltest_model *m = full(test, 1 << 15);
	unsigned long empty, bytes = clmap_stats(m->map).bytes, left;
	unsigned int i, k = clmap_stats(m->map).node_keys;

	need_freeing_without_memory(test);
	cltest_starve(test);
	for (i = 0; i < m->size; i++)
		cltest_remove(m, cltest_scatter(m, i));
	cltest_unwatch();
	cltest_verify(m);
	left = cltest_settled_bytes(test, m->map);

	/* The other lists are so small here that the nodes of an empty one would matter. */
	empty = cltest_is_default(test) ? 0 :
		clmap_stats(cltest_map(test, cltest_algo(test)->min_node_keys ? k : 0, 0)).bytes;
	KUNIT_EXPECT_LT(test, left, empty + bytes / (cltest_is_default(test) ? 20 : 4));
}

/* The inserts may sleep, and so get their memory. */
static void window_without_memory(struct kunit *test)
{
	unsigned int key, window = cltest_is_default(test) ? 100 : 10;
	unsigned int keys = cltest_is_default(test) ? 1 << 14 : 200;
	unsigned long start = 0, peak = 0;
	struct clmap *map;

	need_freeing_without_memory(test);
	map = cltest_map(test, cltest_is_default(test) ? 0 : cltest_algo(test)->min_node_keys, 0);
	cltest_starve(test);
	for (key = 0; key < keys; key++) {
		KUNIT_ASSERT_EQ(test, clmap_insert(map, key, cltest_value(key), GFP_KERNEL), 0);
		if (key < window)
			start = clmap_stats(map).bytes;
		else
			KUNIT_ASSERT_NOT_NULL(test, clmap_remove(map, key - window));
		/* The default's figure is exact at once, which saves a thousand grace periods. */
		if (key % 16 == 0)
			peak = max(peak, cltest_is_default(test) ? clmap_stats(map).bytes :
					 cltest_settled_bytes(test, map));
	}
	KUNIT_EXPECT_GT(test, cltest_unwatch().failed, 0);
	KUNIT_EXPECT_LT(test, peak, min(4 * start, SZ_64K + 0UL));
}

/* Nodes passed, nodes freed and allocations made by one removal. */
static unsigned long work_of_removal(struct cltest_model *m, unsigned int i)
{
	struct conlist_stats before = clmap_stats(m->map), after;
	unsigned long allocations;

	cltest_watch(m->test, NULL, NULL);
	cltest_remove(m, i);
	allocations = cltest_unwatch().calls;
	after = clmap_stats(m->map);
	return allocations + abs((long)(before.nodes - after.nodes)) +
	       after.counters[CONLIST_SEARCH_HOPS] - before.counters[CONLIST_SEARCH_HOPS];
}

/* Hundreds of leaves grow sparse while none can be joined. No one call may pay for them all. */
static void tidying_is_spread_out(struct kunit *test)
{
	struct cltest_model *m;
	struct conlist_stats stats;
	unsigned int i;

	if (!cltest_is_default(test))
		kunit_skip(test, "every call takes O(n)");
	cltest_need_watch(test);
	m = cltest_model(test, 8, CONLIST_STATS, 2048);
	cltest_fill(m);

	cltest_starve(test);
	for (i = 0; i < m->size; i++) {
		if (i % 8 && i < m->size * 3 / 4)
			cltest_remove(m, i);
	}
	cltest_unwatch();
	stats = clmap_stats(m->map);
	KUNIT_ASSERT_GT(test, stats.nodes, 256);

	for (i = 0; i < m->size; i += 8)
		KUNIT_ASSERT_LE(test, work_of_removal(m, i), 16 * stats.height);
	cltest_verify(m);
}

struct standoff {
	struct cltest *t;
	atomic_t reading, destroyed;
};

static void read_or_destroy(struct cltest_actor *a)
{
	/* Only so that a destroy that does wait fails the case, and does not hang it. */
	unsigned long limit = jiffies + 15 * HZ;
	struct standoff *s = a->shared;

	if (a->id) {
		while (!atomic_read(&s->reading))
			schedule_timeout_uninterruptible(1);
		conlist_destroy(s->t->list, NULL, NULL);
		s->t->list = NULL;
		atomic_set(&s->destroyed, 1);
		return;
	}
	rcu_read_lock();
	atomic_set(&s->reading, 1);
	while (!atomic_read(&s->destroyed) && time_before(jiffies, limit))
		cpu_relax();
	cltest_check(a, atomic_read(&s->destroyed));
	rcu_read_unlock();
}

static void destroy_outruns_a_reader(struct kunit *test)
{
	static const char * const with_hints[] = {
		"doubly", "singly-cursor", "singly-fetch-or", "doubly-cursor",
	};
	struct cltest_model *m = cltest_model(test, cltest_algo(test)->min_node_keys, 0, 40);
	struct standoff s = { test->priv };

	if (match_string(with_hints, ARRAY_SIZE(with_hints), cltest_algo(test)->name) >= 0)
		kunit_skip(test, "a list with hints waits, as conlist_destroy() says");
	if (num_online_cpus() < 2)
		kunit_skip(test, "needs two CPUs");

	/* Leave some nodes waiting for a grace period. */
	cltest_fill(m);
	cltest_remove_range(m, 0, 19);
	cltest_run_threads(test, read_or_destroy, &s, 2, 1);
}

/* Per-CPU data would run out after some hundreds, as only a worker refills its atomic pool. */
static void create_in_a_row(struct kunit *test, bool queues)
{
	unsigned int i, n = cltest_is_default(test) ? 10000 : cltest_by_speed(10000, 400);
	struct conlist_params params = { cltest_algo(test)->name };
	void **made = cltest_alloc(test, n, sizeof(*made));
	unsigned int refused = 0;

	for (i = 0; i < n; i++) {
		if (queues)
			made[i] = conlist_queue_create(&params, GFP_ATOMIC);
		else
			made[i] = conlist_create(&params, GFP_ATOMIC);
		refused += IS_ERR(made[i]);
	}
	for (i = 0; i < n; i++) {
		if (queues)
			conlist_queue_destroy(made[i], NULL, NULL);
		else
			conlist_destroy(made[i], NULL, NULL);
		cond_resched();
	}
	KUNIT_EXPECT_EQ(test, refused, 0);
}

static void atomic_list_creation(struct kunit *test)
{
	create_in_a_row(test, false);
}

static void atomic_queue_creation(struct kunit *test)
{
	create_in_a_row(test, true);
}

CLTEST_ALGORITHMS(cltest_lists);
KUNIT_ARRAY_PARAM(queue, cltest_queues, cltest_describe);

static struct kunit_case cases[] = {
	CLTEST_CASE(removal_leaves_kswapd_alone),
	KUNIT_CASE_PARAM(pop_leaves_kswapd_alone, queue_gen_params),
	CLTEST_CASE(drain_without_memory),
	CLTEST_CASE(window_without_memory),
	CLTEST_CASE(tidying_is_spread_out),
	CLTEST_CASE(destroy_outruns_a_reader),
	CLTEST_CASE(atomic_list_creation),
	KUNIT_CASE_PARAM(atomic_queue_creation, queue_gen_params),
	{}
};

CLTEST_SUITE(conlist_pressure, cases);
