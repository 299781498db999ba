// SPDX-License-Identifier: GPL-2.0
/*
 * Actors that fight over the same few keys, with real objects for values. Whoever
 * gets an object frees it through RCU, so KASAN and kmemleak see one that was handed
 * out twice or lost, and KCSAN sees one that was published before it was ready.
 */

#include <linux/atomic.h>
#include <linux/rcupdate.h>
#include <linux/slab.h>

#include "actors.h"

#define KEYS	12

struct object {
	struct rcu_head rcu;
	u64 key;
	atomic_t takers;
};

struct arena {
	struct clmap *map;
	bool replace;
	long held[CLTEST_MAX_ACTORS];	/* objects that each put in, less those it took */
};

static void take(u64 key, void *value, void *arg)
{
	struct cltest_actor *a = arg;
	struct arena *arena = a->shared;
	struct object *object = value;

	if (!object)
		return;
	arena->held[a->id]--;
	cltest_check(a, object->key == key);
	if (cltest_check(a, atomic_inc_return_relaxed(&object->takers) == 1))
		kfree_rcu(object, rcu);
}

static void put(struct cltest_actor *a, u64 key)
{
	struct object *object = kzalloc(sizeof(*object), a->gfp);
	struct arena *arena = a->shared;
	void *old = NULL;
	int err;

	if (!cltest_check(a, object))
		return;
	object->key = key;

	switch (arena->replace ? cltest_below(&a->rnd, 3) : 0) {
	case 0:
		err = clmap_insert(arena->map, key, object, a->gfp);
		cltest_check(a, !err || err == -EEXIST);
		break;
	case 1:
		err = clmap_store(arena->map, key, object, &old, a->gfp);
		cltest_check(a, !err);
		break;
	default:
		old = clmap_lookup(arena->map, key);
		err = clmap_cmpxchg(arena->map, key, old, object, a->gfp);
		cltest_check(a, !err || err == -EAGAIN);
	}
	if (err) {
		kfree(object);
		return;
	}
	arena->held[a->id]++;
	take(key, old, a);
}

static enum clmap_step visit(u64 key, void *value, void *arg)
{
	struct object *object = value;

	return cltest_check(arg, !object || object->key == key) ? CLMAP_GO_ON : CLMAP_STOP;
}

static void look(struct cltest_actor *a, u64 key)
{
	struct arena *arena = a->shared;
	void *value;

	rcu_read_lock();
	visit(key, clmap_lookup(arena->map, key), a);
	value = clmap_find(arena->map, &key, cltest_direction(&a->rnd));
	visit(key, value, a);
	rcu_read_unlock();
	clmap_walk(arena->map, key, key + 3, cltest_direction(&a->rnd), visit, a);
	cltest_check(a, clmap_count(arena->map) <= LONG_MAX);
}

static void step(struct cltest_actor *a)
{
	struct arena *arena = a->shared;
	u64 key = cltest_below(&a->rnd, KEYS);
	void *value;

	switch (cltest_below(&a->rnd, 12)) {
	case 0 ... 1:
		look(a, key);
		break;
	case 2 ... 3:
		take(key, clmap_remove(arena->map, key), a);
		break;
	case 4:
		value = clmap_pop(arena->map, &key, cltest_direction(&a->rnd));
		take(key, value, a);
		break;
	case 5:
		clmap_remove_range(arena->map, key, key + 3, take, a);
		break;
	default:
		put(a, key);
	}
}

static struct arena *open_arena(struct kunit *test, unsigned int flags)
{
	struct arena *arena = cltest_alloc(test, 1, sizeof(*arena));

	arena->map = cltest_map(test, cltest_algo(test)->min_node_keys, flags);
	arena->replace = cltest_has(test, CONLIST_ALGO_REPLACE);
	return arena;
}

static void close_arena(struct kunit *test, struct arena *arena)
{
	struct cltest_actor sweeper = { .shared = arena };
	unsigned int i;
	long held = 0;

	for (i = 0; i < CLTEST_MAX_ACTORS; i++)
		held += arena->held[i];
	KUNIT_EXPECT_STREQ(test, clmap_fault(arena->map), "");
	KUNIT_EXPECT_EQ(test, clmap_count(arena->map), held);
	KUNIT_EXPECT_EQ(test, clmap_remove_range(arena->map, 0, U64_MAX, take, &sweeper), held);
	KUNIT_EXPECT_NULL(test, sweeper.fault);
}

static void threads(struct kunit *test)
{
	struct arena *arena = open_arena(test, 0);
	unsigned int n = cltest_nr_threads();

	cltest_run_threads(test, step, arena, n, cltest_effort(1500 / n));
	close_arena(test, arena);
}

static void hardirq(struct kunit *test)
{
	struct arena *arena = open_arena(test, CONLIST_IRQ_SAFE);

	cltest_run_interrupted(test, step, arena, CLTEST_HARDIRQ, GFP_ATOMIC, cltest_effort(150));
	close_arena(test, arena);
}

CLTEST_ALGORITHMS(cltest_lists);

static struct kunit_case cases[] = {
	CLTEST_CASE(threads),
	CLTEST_CASE(hardirq),
	{}
};

CLTEST_SUITE(conlist_rivals, cases);

CLTEST_SHAPES(cltest_shapes);

static struct kunit_case embedded_cases[] = {
	CLTEST_SHAPE_CASE(threads),
	CLTEST_SHAPE_CASE(hardirq),
	{}
};

CLTEST_EMBEDDED_SUITE(conlist_embedded_rivals, embedded_cases);
