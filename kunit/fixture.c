// SPDX-License-Identifier: GPL-2.0
/* The module's parameters, and what every case starts and ends with. */

#include <linux/err.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/rcupdate.h>
#include <linux/string.h>

#include "fixture.h"

const struct conlist_algo *cltest_lists[ARRAY_SIZE(cltest_lists)];
const struct conlist_algo *cltest_queues[ARRAY_SIZE(cltest_queues)];

const struct clmap_shape cltest_shapes[] = {
	{ 1 }, { 2, CLMAP_HASHED }, { 3, CLMAP_LAST }, { 8, CLMAP_HASHED },
};

static char *algos[ARRAY_SIZE(cltest_lists) + ARRAY_SIZE(cltest_queues)];
static unsigned int nr_algos;
module_param_array(algos, charp, &nr_algos, 0444);
MODULE_PARM_DESC(algos, "Test only these algorithms");

static unsigned int seed = 1;
module_param(seed, uint, 0444);
MODULE_PARM_DESC(seed, "Seed of the random operations");

static unsigned int effort = 100;
module_param(effort, uint, 0444);
MODULE_PARM_DESC(effort, "Percent of the usual number of operations");

unsigned int cltest_effort(unsigned int usual)
{
	return clamp_t(u64, div_u64((u64)usual * effort, 100), 1, INT_MAX);
}

void cltest_describe(const struct conlist_algo **algo, char *desc)
{
	strscpy(desc, (*algo)->name, KUNIT_PARAM_DESC_SIZE);
}

void cltest_describe_shape(const struct clmap_shape *shape, char *desc)
{
	static const char * const rules[] = {
		"first", "last", "spread", "hashed", "packed", "carry",
	};

	if (shape->words == 1)
		strscpy(desc, "list", KUNIT_PARAM_DESC_SIZE);
	else
		snprintf(desc, KUNIT_PARAM_DESC_SIZE, "wide-%u-%s", shape->words,
			 rules[shape->rule]);
}

static bool chosen(const struct conlist_algo *algo)
{
	return !nr_algos || match_string((const char **)algos, nr_algos, algo->name) >= 0;
}

int cltest_suite_init(struct kunit_suite *suite)
{
	unsigned int i, known = 0;

	for (i = 0; i < ARRAY_SIZE(cltest_lists); i++) {
		cltest_lists[i] = conlist_algo_at(i);
		known += chosen(cltest_lists[i]);
	}
	for (i = 0; i < ARRAY_SIZE(cltest_queues); i++) {
		cltest_queues[i] = conlist_queue_algo_at(i);
		known += chosen(cltest_queues[i]);
	}
	if (known < nr_algos) {
		pr_err("conlist_kunit: algos= has an unknown or repeated name\n");
		return -EINVAL;
	}
	return 0;
}

static struct cltest *begin(struct kunit *test, const struct conlist_algo *algo)
{
	struct cltest *t;

	test->priv = NULL;
	if (!chosen(algo))
		kunit_skip(test, "not chosen");

	t = cltest_alloc(test, 1, sizeof(*t));
	t->algo = algo;
	prandom_seed_state(&t->rnd, seed);
	test->priv = t;
	return t;
}

int cltest_init(struct kunit *test)
{
	begin(test, *(const struct conlist_algo * const *)test->param_value);
	return 0;
}

int cltest_init_embedded(struct kunit *test)
{
	const struct clmap_shape *shape = test->param_value ?: &cltest_shapes[0];

	begin(test, conlist_algo_at(0))->map.shape = *shape;
	return 0;
}

static void drop_map(struct cltest *t)
{
	if (t->map.wide)
		conlist_wide_clear(t->map.wide, NULL, NULL);
	conlist_clear(&t->embedded, NULL, NULL);
	conlist_ranges_clear(&t->ranges[0], NULL, NULL);
	conlist_ranges_clear(&t->ranges[1], NULL, NULL);
	conlist_destroy(t->list, NULL, NULL);
	t->list = NULL;
}

void cltest_exit(struct kunit *test)
{
	struct cltest *t = test->priv;

	if (!t)
		return;
	while (t->nr_exits--)
		t->exits[t->nr_exits].fn(t->exits[t->nr_exits].arg);
	drop_map(t);
	conlist_queue_destroy(t->queue, NULL, NULL);
}

/* As kunit_add_action(), which Linux 6.1 lacks. */
void cltest_at_exit(struct kunit *test, void (*fn)(void *arg), void *arg)
{
	struct cltest *t = test->priv;

	KUNIT_ASSERT_LT(test, t->nr_exits, ARRAY_SIZE(t->exits));
	t->exits[t->nr_exits].fn = fn;
	t->exits[t->nr_exits++].arg = arg;
}

/* Zeroed memory that lasts until the case ends. */
void *cltest_alloc(struct kunit *test, size_t n, size_t size)
{
	void *mem = kunit_kcalloc(test, n, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, mem);
	return mem;
}

/* A new map of the case's algorithm or shape, in place of the case's last one. */
struct clmap *cltest_map(struct kunit *test, unsigned int node_keys, unsigned int flags)
{
	struct cltest *t = test->priv;
	struct conlist_params params = { t->algo->name, node_keys, flags };

	drop_map(t);
	flags &= ~CONLIST_STATS;	/* only conlist_create() offers it */
	if (t->map.shape.words > 1) {
		conlist_wide_init(&t->wide, t->map.shape.words, flags);
		t->wide.map.node_keys = node_keys;
		t->map.wide = &t->wide;
	} else if (t->map.shape.words) {
		conlist_init(&t->embedded, flags);
		t->embedded.map.node_keys = node_keys;
		t->map.list = &t->embedded;
	} else {
		t->list = conlist_create(&params, GFP_KERNEL);
		KUNIT_ASSERT_NOT_ERR_OR_NULL(test, t->list);
		t->map.list = t->list;
		t->map.created = true;
	}
	return &t->map;
}

struct conlist *cltest_list(struct kunit *test, unsigned int node_keys, unsigned int flags)
{
	return cltest_map(test, node_keys, flags)->list;
}

struct conlist_ranges *cltest_ranges(struct kunit *test, unsigned int node_keys,
				     unsigned int flags)
{
	struct cltest *t = test->priv;

	drop_map(t);
	conlist_ranges_init(&t->ranges[0], flags);
	t->ranges[0].map.node_keys = node_keys;
	return &t->ranges[0];
}

struct conlist_queue *cltest_queue(struct kunit *test, unsigned int node_keys, unsigned int flags)
{
	struct cltest *t = test->priv;
	struct conlist_params params = { t->algo->name, node_keys, flags };

	conlist_queue_destroy(t->queue, NULL, NULL);
	t->queue = conlist_queue_create(&params, GFP_KERNEL);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, t->queue);
	return t->queue;
}

/*
 * The bytes in use once RCU has caught up. A list with hints counts a removed node as in
 * use until a callback has dropped them, and a callback may queue further ones.
 */
unsigned long cltest_settled_bytes(struct kunit *test, struct clmap *map)
{
	struct conlist_stats stats = clmap_stats(map);
	unsigned int barriers;

	for (barriers = 0; stats.rcu_nodes && barriers < 1000; barriers++) {
		rcu_barrier();
		stats = clmap_stats(map);
	}
	KUNIT_EXPECT_EQ(test, stats.rcu_nodes, 0);
	KUNIT_EXPECT_EQ(test, stats.rcu_bytes, 0);
	return stats.bytes;
}

unsigned int cltest_next_node_keys(const struct conlist_algo *algo, unsigned int prev)
{
	const unsigned int sizes[] = {
		algo->min_node_keys + 1, 9, algo->default_node_keys, algo->max_node_keys,
	};
	unsigned int i, next = UINT_MAX;

	for (i = 0; i < ARRAY_SIZE(sizes); i++) {
		if (sizes[i] > prev && sizes[i] <= algo->max_node_keys)
			next = min(next, sizes[i]);
	}
	return next;
}

MODULE_DESCRIPTION("KUnit tests of conlist");
MODULE_LICENSE("GPL");
