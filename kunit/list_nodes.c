// SPDX-License-Identifier: GPL-2.0
/* Nodes: their splits and merges, their return, and life without them. */

#include <linux/err.h>
#include <linux/rcupdate.h>

#include "model.h"
#include "watch.h"

#define MAX_LEVELS	16

struct survey {
	struct kunit *test;
	unsigned long nodes[MAX_LEVELS];
	unsigned long entries[MAX_LEVELS];
	u64 low[MAX_LEVELS];
};

static int survey_node(const struct conlist_node_info *node, void *arg)
{
	struct survey *s = arg;

	if (node->level >= MAX_LEVELS)
		return -ERANGE;
	KUNIT_EXPECT_LE(s->test, node->entries, node->slots);
	KUNIT_EXPECT_GE(s->test, node->low, s->low[node->level]);
	s->low[node->level] = node->low;
	s->entries[node->level] += node->entries;
	s->nodes[node->level]++;
	return 0;
}

/* The nodes add up: the bottom level holds the entries, and each other the level below. */
static void verify_nodes(struct cltest_model *m)
{
	struct survey s = { m->test };
	struct conlist_stats stats;
	unsigned int level;

	cltest_verify(m);
	KUNIT_ASSERT_EQ(m->test, conlist_inspect(m->list, survey_node, &s), 0);
	KUNIT_ASSERT_EQ(m->test, s.entries[0], m->count);
	for (level = 1; level < MAX_LEVELS && s.nodes[level]; level++)
		KUNIT_ASSERT_EQ(m->test, s.entries[level], s.nodes[level - 1]);
	conlist_get_stats(m->list, &stats);
	KUNIT_ASSERT_EQ(m->test, stats.height, level);
}

static int stop_at_third(const struct conlist_node_info *node, void *arg)
{
	int *calls = arg;

	return ++*calls == 3 ? 42 : 0;
}

static void inspect(struct kunit *test)
{
	unsigned int k = cltest_algo(test)->min_node_keys;
	struct cltest_model *m = cltest_model(test, k, 0, cltest_size_for(test, k));
	int calls = 0;

	verify_nodes(m);
	cltest_fill(m);
	verify_nodes(m);
	KUNIT_EXPECT_EQ(test, conlist_inspect(m->list, stop_at_third, &calls), 42);
	KUNIT_EXPECT_EQ(test, calls, 3);
}

enum order { RISING, FALLING, SCATTERED, NR_ORDERS };

static u64 reshapings(struct cltest_model *m)
{
	struct conlist_stats stats;

	conlist_get_stats(m->list, &stats);
	return stats.counters[CONLIST_SPLITS] + stats.counters[CONLIST_MERGES];
}

/* Apply @op to every key, and check the list after every @stride splits and merges. */
static void sweep(struct cltest_model *m, void (*op)(struct cltest_model *, unsigned int),
		  enum order order, unsigned int stride)
{
	u64 checked = reshapings(m);
	unsigned int i;

	for (i = 0; i < m->size; i++) {
		op(m, order == RISING ? i : order == FALLING ? m->size - 1 - i :
		   cltest_scatter(m, i));
		if (reshapings(m) >= checked + stride) {
			checked = reshapings(m);
			verify_nodes(m);
		}
	}
	verify_nodes(m);
}

static void splits_and_merges(struct kunit *test)
{
	unsigned int k, order;

	if (!cltest_algo(test)->max_node_keys)
		kunit_skip(test, "a node holds one entry");

	cltest_for_each_node_keys(k, cltest_algo(test)) {
		struct cltest_model *m = cltest_model(test, k, CONLIST_STATS,
						      cltest_size_for(test, k));

		for (order = k > 64 ? SCATTERED : RISING; order < NR_ORDERS; order++) {
			sweep(m, cltest_insert, order, 1);
			sweep(m, cltest_remove, order, 1);
		}
		KUNIT_EXPECT_GT_MSG(test, reshapings(m), 1, "with %u keys to a node", k);
	}
}

static void index_grows_and_shrinks(struct kunit *test)
{
	struct conlist_stats stats;
	struct cltest_model *m;
	unsigned int order;

	if (!cltest_has(test, CONLIST_ALGO_LOG_TIME))
		kunit_skip(test, "no index");

	m = cltest_model(test, cltest_algo(test)->min_node_keys, CONLIST_STATS, 2048);
	for (order = 0; order < NR_ORDERS; order++) {
		sweep(m, cltest_insert, order, 128);
		conlist_get_stats(m->list, &stats);
		KUNIT_EXPECT_GE(test, stats.height, 3);
		sweep(m, cltest_remove, order, 128);
		conlist_get_stats(m->list, &stats);
		KUNIT_EXPECT_LE(test, stats.height, 2);
	}
}

static void memory_comes_back(struct kunit *test)
{
	unsigned int i, k = min(cltest_algo(test)->default_node_keys, 16U);
	struct cltest_model *m = cltest_model(test, k, 0, k ? 64 * k : 160);
	unsigned long empty = cltest_settled_bytes(test, m->map), full;

	cltest_fill(m);
	full = cltest_settled_bytes(test, m->map) - empty;

	/* Leave some in every node, so that only merging helps. */
	for (i = 0; i < m->size; i++) {
		if (i % 10)
			cltest_remove(m, i);
	}
	KUNIT_EXPECT_LE(test, cltest_settled_bytes(test, m->map), empty + full / 2);

	for (i = 0; i < m->size; i += 10)
		cltest_remove(m, i);
	KUNIT_EXPECT_LE(test, cltest_settled_bytes(test, m->map), empty + full / 10);
}

static void churn_stays_small(struct kunit *test)
{
	unsigned int i, k = cltest_algo(test)->min_node_keys, window = 4 * k + 8;
	struct cltest_model *m = cltest_model(test, k, 0, 20 * window);
	unsigned long start;

	for (i = 0; i < window; i++)
		cltest_insert(m, i);
	start = cltest_settled_bytes(test, m->map);
	for (; i < m->size; i++) {
		cltest_insert(m, i);
		cltest_remove(m, i - window);
	}
	KUNIT_EXPECT_LE(test, cltest_settled_bytes(test, m->map), 4 * start);
	cltest_verify(m);
}

static void freed_after_readers(struct kunit *test)
{
	unsigned int i, k = cltest_algo(test)->min_node_keys;
	struct cltest_model *m = cltest_model(test, k, 0, cltest_size_for(test, k));
	struct conlist_stats stats;
	unsigned long full;

	cltest_fill(m);
	full = cltest_settled_bytes(test, m->map);
	rcu_read_lock();
	for (i = 0; i < m->size; i++)
		conlist_remove(m->list, m->keys[i]);
	conlist_get_stats(m->list, &stats);
	rcu_read_unlock();
	KUNIT_EXPECT_GT(test, stats.rcu_nodes, 0);
	KUNIT_EXPECT_GE(test, stats.bytes + stats.rcu_bytes, full);
	KUNIT_EXPECT_LT(test, cltest_settled_bytes(test, m->map), full);
}

static void create_without_memory(struct kunit *test)
{
	struct conlist_params params = { cltest_algo(test)->name, 0, CONLIST_STATS };
	struct cltest *t = test->priv;
	unsigned int nth;

	for (nth = 1; ; nth++) {
		cltest_fail_nth(test, nth);
		t->list = conlist_create(&params, CLTEST_GFP);
		if (!cltest_stop_failing())
			break;
		if (IS_ERR(t->list))
			KUNIT_EXPECT_EQ(test, PTR_ERR(t->list), -ENOMEM);
		else
			KUNIT_EXPECT_GT(test, nth, 1);
		conlist_destroy(t->list, NULL, NULL);
	}
	KUNIT_EXPECT_NOT_ERR_OR_NULL(test, t->list);
}

static void update_without_memory(struct kunit *test)
{
	unsigned int i, refused = 0, k = cltest_algo(test)->min_node_keys;
	struct cltest_model *m = cltest_model(test, k, 0, k ? 8 * k : 12);

	for (i = 0; i < m->size; i++)
		refused += cltest_insert_against_faults(m, cltest_scatter(m, i));
	KUNIT_EXPECT_GT(test, refused, 0);

	for (i = 0; i < m->size; i++) {
		cltest_fail_nth(test, 1);
		cltest_remove(m, i);
		cltest_stop_failing();
		cltest_verify(m);
	}

	/* A caller that may sleep gets its memory at the second attempt. */
	for (i = 0; i < m->size; i++) {
		cltest_fail_nth(test, 1);
		cltest_insert(m, i);
		cltest_stop_failing();
	}
	cltest_verify(m);
}

static int refuse_empty_node(const struct conlist_node_info *node, void *arg)
{
	return node->entries ? 0 : -ENODATA;
}

/* As in a queue of timers, no later call comes to the keys that have gone. */
static void nodes_emptied_without_memory_go(struct kunit *test)
{
	unsigned int i, k = cltest_algo(test)->min_node_keys;
	struct cltest_model *m = cltest_model(test, k, 0, k ? 64 * k : 16);

	for (i = 0; i < m->size; i++)
		cltest_insert(m, i);
	for (i = 0; i < m->size / 4; i++) {
		cltest_fail_nth(test, 1);
		cltest_remove(m, i);
		cltest_stop_failing();
	}
	for (; i < m->size * 3 / 4; i++)
		cltest_remove(m, i);
	cltest_verify(m);
	KUNIT_EXPECT_EQ(test, conlist_inspect(m->list, refuse_empty_node, NULL), 0);
}

CLTEST_ALGORITHMS(cltest_lists);

static struct kunit_case cases[] = {
	CLTEST_CASE(inspect),
	CLTEST_CASE(splits_and_merges),
	CLTEST_CASE(index_grows_and_shrinks),
	CLTEST_CASE(memory_comes_back),
	CLTEST_CASE(churn_stays_small),
	CLTEST_CASE(freed_after_readers),
	CLTEST_CASE(create_without_memory),
	CLTEST_CASE(update_without_memory),
	CLTEST_CASE(nodes_emptied_without_memory_go),
	{}
};

CLTEST_SUITE(conlist_nodes, cases);
