// SPDX-License-Identifier: GPL-2.0
/*
 * Actors that share nodes but not keys. Each knows the state of its own keys, and
 * that some fixed keys never go, so it can judge every answer on the spot.
 */

#include <linux/mutex.h>

#include "actors.h"

#define FIXED_EVERY	16
#define FIXED		UINT_MAX

struct street {
	struct clmap *map;
	unsigned int nr_owners;
	unsigned int size;	/* the first key and the last are fixed */
	bool replace;
	bool caller_locks;
	struct mutex lock;	/* keeps updates apart, if @caller_locks */
	bool *present;		/* each is its owner's alone */
};

static unsigned int owner(struct street *s, unsigned int key)
{
	return key % FIXED_EVERY ? (key - key / FIXED_EVERY) % s->nr_owners : FIXED;
}

/* An answer from key @from upwards or downwards was @key: judge it and what it passed over. */
static bool judge(struct cltest_actor *a, unsigned int from, int dir, u64 key, void *value)
{
	struct street *s = a->shared;

	if (!cltest_check(a, key < s->size && value == cltest_value(key)) ||
	    !cltest_check(a, dir > 0 ? key >= from : key <= from))
		return false;
	for (; from != key; from += dir) {
		cltest_check(a, owner(s, from) != FIXED);
		cltest_check(a, owner(s, from) != a->id || !s->present[from]);
	}
	return cltest_check(a, owner(s, key) != a->id || s->present[key]);
}

struct walker {
	struct cltest_actor *actor;
	unsigned int from;
	int dir;
};

static enum clmap_step visit(u64 key, void *value, void *arg)
{
	struct walker *w = arg;

	if (!judge(w->actor, w->from, w->dir, key, value))
		return CLMAP_STOP;
	w->from = key + w->dir;
	return CLMAP_GO_ON;
}

/* Walk as far as a fixed key, which must then be the last. */
static void walk(struct cltest_actor *a, unsigned int from, int dir)
{
	struct street *s = a->shared;
	struct walker w = { a, from, dir };
	unsigned int to = dir > 0 ? min(round_up(from + 4, FIXED_EVERY), s->size - 1) :
				    round_down(from - min(from, 4U), FIXED_EVERY);

	clmap_walk(s->map, min(from, to), max(from, to), dir, visit, &w);
	cltest_check(a, w.from == to + dir);
}

static void read_any(struct cltest_actor *a, unsigned int from)
{
	struct street *s = a->shared;
	int dir = cltest_direction(&a->rnd);
	u64 key = from;
	void *value;

	switch (cltest_below(&a->rnd, 4)) {
	case 0:
		value = clmap_lookup(s->map, key);
		if (value)
			judge(a, from, 1, key, value);
		else
			cltest_check(a, owner(s, from) != FIXED &&
				     (owner(s, from) != a->id || !s->present[from]));
		break;
	case 1 ... 2:
		value = clmap_find(s->map, &key, dir);
		judge(a, from, dir, key, value);
		break;
	default:
		walk(a, from, dir);
	}
}

static void update_own(struct cltest_actor *a, unsigned int key)
{
	struct street *s = a->shared;
	void *value = cltest_value(key), *now = s->present[key] ? value : NULL, *old;
	bool grow = a->steps / (4 * s->size / s->nr_owners) % 2 == 0;
	bool add = grow == !!cltest_below(&a->rnd, 8);
	unsigned int how = cltest_below(&a->rnd, s->replace ? 4 : 2);

	if (how == 3) {
		cltest_check(a, !clmap_cmpxchg(s->map, key, now, add ? value : NULL, a->gfp));
	} else if (how == 2 && add) {
		cltest_check(a, !clmap_store(s->map, key, value, &old, a->gfp));
		cltest_check(a, old == now);
	} else if (add) {
		cltest_check(a, clmap_insert(s->map, key, value, a->gfp) == (now ? -EEXIST : 0));
	} else if (how == 1) {
		cltest_check(a, clmap_remove_range(s->map, key, key, NULL, NULL) == !!now);
	} else {
		cltest_check(a, clmap_remove(s->map, key) == now);
	}
	s->present[key] = add;
}

static void step(struct cltest_actor *a)
{
	struct street *s = a->shared;
	unsigned int key = cltest_below(&a->rnd, s->size);

	if (!a->gfp || !cltest_below(&a->rnd, 3)) {
		read_any(a, key);
		return;
	}
	while (owner(s, key) != a->id)
		key = (key + 1) % s->size;
	if (s->caller_locks)
		mutex_lock(&s->lock);
	update_own(a, key);
	if (s->caller_locks)
		mutex_unlock(&s->lock);
}

static struct street *street(struct kunit *test, unsigned int node_keys, unsigned int flags,
			     unsigned int nr_owners)
{
	struct street *s = cltest_alloc(test, 1, sizeof(*s));
	unsigned int key, blocks = node_keys ? 4 + node_keys / 4 : 3;

	s->map = cltest_map(test, node_keys, flags);
	s->caller_locks = flags & CONLIST_CALLER_LOCKS;
	mutex_init(&s->lock);
	s->nr_owners = nr_owners;
	s->size = FIXED_EVERY * (cltest_has(test, CONLIST_ALGO_LOG_TIME) ? 4 * blocks : blocks) + 1;
	s->replace = cltest_has(test, CONLIST_ALGO_REPLACE);
	s->present = cltest_alloc(test, s->size, sizeof(*s->present));
	for (key = 0; key < s->size; key += FIXED_EVERY) {
		KUNIT_ASSERT_EQ(test, clmap_insert(s->map, key, cltest_value(key), GFP_KERNEL), 0);
		s->present[key] = true;
	}
	return s;
}

static void verify(struct kunit *test, struct street *s)
{
	unsigned int key;

	KUNIT_ASSERT_STREQ(test, clmap_fault(s->map), "");
	for (key = 0; key < s->size; key++)
		KUNIT_ASSERT_EQ_MSG(test, !!clmap_lookup(s->map, key), s->present[key],
				    "key %u", key);
}

static void run_threads(struct kunit *test, unsigned int node_keys, unsigned int flags)
{
	struct street *s = street(test, node_keys, flags, cltest_nr_threads());
	unsigned int steps = max(2000U, 12 * s->size);

	if (s->map->shape.words)
		steps = cltest_by_speed(100000, 1500);
	cltest_run_threads(test, step, s, s->nr_owners, cltest_effort(steps / s->nr_owners));
	verify(test, s);
}

static void threads(struct kunit *test)
{
	unsigned int k = cltest_algo(test)->min_node_keys;

	run_threads(test, k, 0);
	if (k)
		run_threads(test, k + 5, CONLIST_IRQ_SAFE | CONLIST_STATS);
}

/* The readers still take no lock. */
static void caller_locks(struct kunit *test)
{
	run_threads(test, CLTEST_TINY, CONLIST_CALLER_LOCKS);
}

static void interrupted(struct kunit *test, enum cltest_context context, unsigned int flags,
			gfp_t gfp)
{
	struct street *s = street(test, cltest_algo(test)->min_node_keys, flags, 2);

	cltest_run_interrupted(test, step, s, context, gfp, cltest_effort(200));
	verify(test, s);
}

static void softirq_updates(struct kunit *test)
{
	interrupted(test, CLTEST_SOFTIRQ, CONLIST_IRQ_SAFE, GFP_ATOMIC);
}

static void hardirq_updates(struct kunit *test)
{
	interrupted(test, CLTEST_HARDIRQ, CONLIST_IRQ_SAFE | CONLIST_STATS, GFP_ATOMIC);
}

/* Without CONLIST_IRQ_SAFE, so these reads land in the middle of locked updates. */
static void hardirq_reads(struct kunit *test)
{
	if (cltest_algo(test)->reads == CONLIST_BLOCKING)
		kunit_skip(test, "reads take a lock");
	interrupted(test, CLTEST_RAW_IRQ, 0, 0);
}

static void nmi_reads(struct kunit *test)
{
	if (!cltest_has(test, CONLIST_ALGO_NMI_READS))
		kunit_skip(test, "not offered");
	interrupted(test, CLTEST_NMI, CONLIST_STATS, 0);
}

CLTEST_ALGORITHMS(cltest_lists);

static struct kunit_case cases[] = {
	CLTEST_CASE(threads),
	CLTEST_CASE(softirq_updates),
	CLTEST_CASE(hardirq_updates),
	CLTEST_CASE(hardirq_reads),
	CLTEST_CASE(nmi_reads),
	{}
};

CLTEST_SUITE(conlist_neighbours, cases);

CLTEST_SHAPES(cltest_shapes);

static struct kunit_case embedded_cases[] = {
	CLTEST_SHAPE_CASE(threads),
	CLTEST_SHAPE_CASE(caller_locks),
	CLTEST_SHAPE_CASE(hardirq_updates),
	CLTEST_SHAPE_CASE(nmi_reads),
	{}
};

CLTEST_EMBEDDED_SUITE(conlist_embedded_neighbours, embedded_cases);
