/* SPDX-License-Identifier: GPL-2.0 */
/* Running a case for each algorithm or shape of map, with a map or queue that is cleaned up. */
#ifndef CONLIST_KUNIT_FIXTURE_H
#define CONLIST_KUNIT_FIXTURE_H

#include <kunit/test.h>
#include <linux/conlist.h>
#include <linux/conlist_queue.h>
#include <linux/conlist_ranges.h>
#include <linux/prandom.h>

#include "api/algorithms.h"
#include "map.h"

/* The smallest leaves and index nodes that the default map has. */
#define CLTEST_TINY	4

/* What test->priv points at. */
struct cltest {
	const struct conlist_algo *algo;
	struct conlist *list;		/* from conlist_create() */
	struct conlist_queue *queue;
	struct conlist embedded;
	struct conlist_wide wide;
	struct conlist_ranges ranges[2];	/* the second is for a copy */
	struct clmap map;		/* its shape has no words if the case is for an algorithm */
	struct rnd_state rnd;
	unsigned int nr_exits;
	struct {
		void (*fn)(void *arg);
		void *arg;
	} exits[4];
};

#define CLTEST_PLUS_ONE(name) + 1

extern const struct conlist_algo *cltest_lists[0 CONLIST_LISTS(CLTEST_PLUS_ONE)];
extern const struct conlist_algo *cltest_queues[0 CONLIST_QUEUES(CLTEST_PLUS_ONE)];

/* An embedded list, then wide maps of a few shapes. */
extern const struct clmap_shape cltest_shapes[4];

void cltest_describe(const struct conlist_algo **algo, char *desc);
void cltest_describe_shape(const struct clmap_shape *shape, char *desc);
int cltest_suite_init(struct kunit_suite *suite);
int cltest_init(struct kunit *test);
int cltest_init_embedded(struct kunit *test);
void cltest_exit(struct kunit *test);

/* A file names its table once, then lists its cases with CLTEST_CASE(). */
#define CLTEST_ALGORITHMS(table) KUNIT_ARRAY_PARAM(algo, table, cltest_describe)
#define CLTEST_CASE(name) KUNIT_CASE_PARAM(name, algo_gen_params)

/* In a CLTEST_EMBEDDED_SUITE(), a plain KUNIT_CASE() gets an embedded list. */
#define CLTEST_SHAPES(table) KUNIT_ARRAY_PARAM(shape, table, cltest_describe_shape)
#define CLTEST_SHAPE_CASE(name) KUNIT_CASE_PARAM(name, shape_gen_params)

#define __CLTEST_SUITE(suite, cases, case_init)		\
	static struct kunit_suite suite = {		\
		.name = #suite,				\
		.suite_init = cltest_suite_init,	\
		.init = case_init,			\
		.exit = cltest_exit,			\
		.test_cases = cases,			\
	};						\
	kunit_test_suite(suite)

#define CLTEST_SUITE(suite, cases) __CLTEST_SUITE(suite, cases, cltest_init)
#define CLTEST_EMBEDDED_SUITE(suite, cases) __CLTEST_SUITE(suite, cases, cltest_init_embedded)

struct clmap *cltest_map(struct kunit *test, unsigned int node_keys, unsigned int flags);
struct conlist_ranges *cltest_ranges(struct kunit *test, unsigned int node_keys,
				     unsigned int flags);
struct conlist *cltest_list(struct kunit *test, unsigned int node_keys, unsigned int flags);
struct conlist_queue *cltest_queue(struct kunit *test, unsigned int node_keys, unsigned int flags);
void *cltest_alloc(struct kunit *test, size_t n, size_t size);
unsigned long cltest_settled_bytes(struct kunit *test, struct clmap *map);
unsigned int cltest_next_node_keys(const struct conlist_algo *algo, unsigned int prev);
unsigned int cltest_effort(unsigned int usual);
void cltest_at_exit(struct kunit *test, void (*fn)(void *arg), void *arg);

/* Only User Mode Linux is sure to run at native speed. The other guests may be emulated. */
static inline unsigned int cltest_by_speed(unsigned int fast, unsigned int slow)
{
	return IS_ENABLED(CONFIG_UML) ? fast : slow;
}

/* Small sizes, odd ones, the default and the largest; just 0 if there is no choice. */
#define cltest_for_each_node_keys(k, algo) \
	for (k = (algo)->min_node_keys; k != UINT_MAX; k = cltest_next_node_keys(algo, k))

static inline const struct conlist_algo *cltest_algo(struct kunit *test)
{
	return ((struct cltest *)test->priv)->algo;
}

static inline bool cltest_is_default(struct kunit *test)
{
	return cltest_algo(test) == conlist_algo_at(0);
}

static inline bool cltest_has(struct kunit *test, unsigned int feature)
{
	return cltest_algo(test)->features & feature;
}

static inline u32 cltest_below(struct rnd_state *rnd, u32 limit)
{
	return reciprocal_scale(prandom_u32_state(rnd), limit);
}

/* 1 or -1. */
static inline int cltest_direction(struct rnd_state *rnd)
{
	return cltest_below(rnd, 2) ? 1 : -1;
}

static inline u32 cltest_random(struct kunit *test, u32 limit)
{
	return cltest_below(&((struct cltest *)test->priv)->rnd, limit);
}

/* A value that is not NULL, and that faults if anything follows it. */
static inline void *cltest_value(unsigned long n)
{
	return (void *)(n + 1);
}

#endif /* CONLIST_KUNIT_FIXTURE_H */
