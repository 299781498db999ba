// SPDX-License-Identifier: GPL-2.0
/* Each operation of a list or wide map, checked against the model. */

#include <linux/math64.h>
#include <linux/rcupdate.h>
#include <linux/sched.h>

#include "model.h"
#include "watch.h"

/* Enough keys for many nodes, yet few enough where every operation passes them all. */
unsigned int cltest_size_for(struct kunit *test, unsigned int node_keys)
{
	node_keys = node_keys ?: cltest_algo(test)->default_node_keys;
	return node_keys ? min(16 * node_keys, 2 * node_keys + 128) : 32;
}

struct cltest_model *cltest_model(struct kunit *test, unsigned int node_keys, unsigned int flags,
				  unsigned int size)
{
	struct cltest_model *m = cltest_alloc(test, 1, sizeof(*m));
	u64 gap = div_u64(U64_MAX, size);
	unsigned int i;

	m->test = test;
	m->map = cltest_map(test, node_keys, flags);
	m->list = m->map->list;
	m->size = size;
	m->keys = cltest_alloc(test, size, sizeof(*m->keys));
	m->values = cltest_alloc(test, size, sizeof(*m->values));

	/* Neighbours, keys that differ only in their upper half, and wide gaps. */
	for (i = 1; i < size; i++) {
		const u64 steps[] = { 1, 1ULL << 32, gap, gap };

		m->keys[i] = m->keys[i - 1] + steps[i % ARRAY_SIZE(steps)];
		if (i == size / 2)
			m->keys[i] = 1ULL << 63;
	}
	m->keys[size - 1] = U64_MAX;
	return m;
}

/* Change the model alone. */
void cltest_set(struct cltest_model *m, unsigned int i, void *value)
{
	m->count += !!value - !!m->values[i];
	m->values[i] = value;
	if (!irqs_disabled())
		cond_resched();
}

void cltest_insert(struct cltest_model *m, unsigned int i)
{
	void *value = cltest_new_value(m);

	KUNIT_ASSERT_EQ(m->test, clmap_insert(m->map, m->keys[i], value, GFP_KERNEL),
			m->values[i] ? -EEXIST : 0);
	cltest_set(m, i, m->values[i] ?: value);
}

void cltest_remove(struct cltest_model *m, unsigned int i)
{
	KUNIT_ASSERT_PTR_EQ(m->test, clmap_remove(m->map, m->keys[i]), m->values[i]);
	cltest_set(m, i, NULL);
}

/* Fail each allocation of an insert in turn. Returns how often that stopped it. */
unsigned int cltest_insert_against_faults(struct cltest_model *m, unsigned int i)
{
	void *value = cltest_new_value(m);
	unsigned int nth;
	bool failed;
	int err;

	for (nth = 1; ; nth++) {
		cltest_fail_nth(m->test, nth);
		err = clmap_insert(m->map, m->keys[i], value, CLTEST_GFP);
		failed = cltest_stop_failing();
		if (!err)
			break;
		KUNIT_ASSERT_EQ(m->test, err, -ENOMEM);
		KUNIT_ASSERT_TRUE(m->test, failed);
		cltest_verify(m);
	}
	cltest_set(m, i, value);
	return nth - 1;
}

/* Falling keys are the cheapest for a linked list. */
void cltest_fill(struct cltest_model *m)
{
	unsigned int i = m->size;

	while (i--)
		cltest_insert(m, i);
}

static void check_insert_or_get(struct cltest_model *m, unsigned int i)
{
	void *value = cltest_new_value(m), *old = NULL;

	KUNIT_ASSERT_EQ(m->test, clmap_insert_or_get(m->map, m->keys[i], value, &old, GFP_KERNEL),
			m->values[i] ? -EEXIST : 0);
	KUNIT_ASSERT_PTR_EQ(m->test, old, m->values[i]);
	cltest_set(m, i, old ?: value);
}

static void check_insert_prealloc(struct cltest_model *m, unsigned int i)
{
	struct conlist_prealloc *prealloc = conlist_prealloc(GFP_KERNEL);
	void *value = cltest_new_value(m);
	int err;

	KUNIT_ASSERT_NOT_NULL(m->test, prealloc);
	err = clmap_insert_prealloc(m->map, m->keys[i], value, prealloc);
	conlist_prealloc_free(prealloc);
	KUNIT_ASSERT_EQ(m->test, err, m->values[i] ? -EEXIST : 0);
	cltest_set(m, i, m->values[i] ?: value);
}

static void check_store(struct cltest_model *m, unsigned int i)
{
	void *value = cltest_new_value(m), *old;

	KUNIT_ASSERT_EQ(m->test, clmap_store(m->map, m->keys[i], value, &old, GFP_KERNEL), 0);
	KUNIT_ASSERT_PTR_EQ(m->test, old, m->values[i]);
	cltest_set(m, i, value);
}

static void check_cmpxchg(struct cltest_model *m, unsigned int i, void *new)
{
	void *guesses[] = { m->values[i], m->values[i], NULL, cltest_new_value(m) };
	void *old = guesses[cltest_random(m->test, ARRAY_SIZE(guesses))];

	KUNIT_ASSERT_EQ(m->test, clmap_cmpxchg(m->map, m->keys[i], old, new, GFP_KERNEL),
			old == m->values[i] ? 0 : -EAGAIN);
	if (old == m->values[i])
		cltest_set(m, i, new);
}

/* The nearest present index from @i in direction @step, or at least m->size if none. */
static unsigned int nearest(struct cltest_model *m, unsigned int i, int step)
{
	while (i < m->size && !m->values[i])
		i += step;
	return i;
}

static void expect_found(struct cltest_model *m, unsigned int i, u64 asked, u64 key, void *value)
{
	KUNIT_ASSERT_PTR_EQ(m->test, value, i < m->size ? m->values[i] : NULL);
	KUNIT_ASSERT_EQ(m->test, key, i < m->size ? m->keys[i] : asked);
}

static void check_lookup(struct cltest_model *m, unsigned int i)
{
	KUNIT_ASSERT_PTR_EQ(m->test, clmap_lookup(m->map, m->keys[i]), m->values[i]);
}

static void check_find(struct cltest_model *m, unsigned int i, int dir)
{
	u64 key = m->keys[i];
	void *value = clmap_find(m->map, &key, dir);

	expect_found(m, nearest(m, i, dir), m->keys[i], key, value);
}

static void check_pop(struct cltest_model *m, int dir)
{
	unsigned int i = nearest(m, dir > 0 ? 0 : m->size - 1, dir);
	u64 key = 5;
	void *value = clmap_pop(m->map, &key, dir);

	expect_found(m, i, 5, key, value);
	if (value)
		cltest_set(m, i, NULL);
}

void cltest_receive(u64 key, void *value, void *arg)
{
	struct cltest_receiver *r = arg;
	struct cltest_model *m = r->m;

	r->next = min(nearest(m, r->next, 1), m->size - 1);
	KUNIT_EXPECT_EQ(m->test, key, m->keys[r->next]);
	KUNIT_EXPECT_PTR_EQ(m->test, value, m->values[r->next]);
	cltest_set(m, r->next, NULL);
}

/* With a callback or without, at random. */
void cltest_remove_range(struct cltest_model *m, unsigned int first, unsigned int last)
{
	conlist_release_fn *release = cltest_random(m->test, 2) ? cltest_receive : NULL;
	struct cltest_receiver r = { m, first };
	unsigned long removed, before = m->count;

	removed = clmap_remove_range(m->map, m->keys[first], m->keys[last], release, &r);
	while (!release && first <= last)
		cltest_set(m, first++, NULL);
	KUNIT_ASSERT_LE(m->test, r.next, last);
	KUNIT_ASSERT_GT(m->test, nearest(m, first, 1), last);
	KUNIT_ASSERT_EQ(m->test, removed, before - m->count);
}

void cltest_clear(struct cltest_model *m)
{
	struct cltest_receiver r = { m };

	clmap_clear(m->map, cltest_receive, &r);
	KUNIT_EXPECT_EQ(m->test, m->count, 0);
}

struct walker {
	struct cltest_model *m;
	unsigned int first, last, next;
	int dir;
	bool stray;
};

static bool walker_done(struct walker *w)
{
	return w->next < w->first || w->next > w->last;
}

static enum clmap_step visit(u64 key, void *value, void *arg)
{
	struct walker *w = arg;

	w->stray = walker_done(w) || key != w->m->keys[w->next] || value != w->m->values[w->next];
	if (!w->stray)
		w->next = nearest(w->m, w->next + w->dir, w->dir);
	return w->stray ? CLMAP_STOP : CLMAP_GO_ON;
}

static void check_walk(struct cltest_model *m, unsigned int first, unsigned int last, int dir)
{
	struct walker w = { m, first, last, nearest(m, dir > 0 ? first : last, dir), dir };

	clmap_walk(m->map, m->keys[first], m->keys[last], dir, visit, &w);
	KUNIT_ASSERT_FALSE_MSG(m->test, w.stray, "a walk by %d did not give key number %u", dir,
			       w.next);
	KUNIT_ASSERT_TRUE_MSG(m->test, walker_done(&w), "a walk by %d ended early", dir);
}

/* Every kind of read that starts from key @i. */
void cltest_search(struct cltest_model *m, unsigned int i)
{
	check_lookup(m, i);
	check_find(m, i, 1);
	check_find(m, i, -1);
	check_walk(m, i, min(i + 2, m->size - 1), 1);
	check_walk(m, i - min(i, 2U), i, -1);
	cond_resched();
}

/* One operation of any kind. Updates mostly add entries if @grow, and else mostly remove. */
static void random_op(struct cltest_model *m, bool grow)
{
	bool replace = cltest_has(m->test, CONLIST_ALGO_REPLACE);
	bool add = grow == !!cltest_random(m->test, 8);
	unsigned int i = cltest_random(m->test, m->size);
	unsigned int last = min(i + cltest_random(m->test, 6), m->size - 1);
	unsigned int op = cltest_random(m->test, 16);
	int dir = cltest_random(m->test, 2) ? 1 : -1;

	if (op == 0)
		check_lookup(m, i);
	else if (op <= 2)
		check_find(m, i, dir);
	else if (op == 3)
		check_walk(m, i, last, dir);
	else if (op == 4 && !add)
		check_pop(m, dir);
	else if (op == 5 && !add)
		cltest_remove_range(m, i, last);
	else if (op <= 6 && add && replace)
		check_store(m, i);
	else if (op <= 8 && replace)
		check_cmpxchg(m, i, add ? cltest_new_value(m) : NULL);
	else if (op <= 10 && add)
		check_insert_or_get(m, i);
	else if (op == 11 && add && cltest_is_default(m->test))
		check_insert_prealloc(m, i);
	else if (add)
		cltest_insert(m, i);
	else
		cltest_remove(m, i);
}

/* Random operations that nearly fill the map and nearly empty it, for splits and merges. */
void cltest_swell_and_shrink(struct cltest_model *m, unsigned int rounds)
{
	unsigned int i, phase;

	for (phase = 0; phase < 2 * rounds; phase++) {
		for (i = 0; i < 3 * m->size; i++)
			random_op(m, phase % 2 == 0);
		cltest_verify(m);
	}
}

/* The map holds just what the model does, and its structure is sound. */
void cltest_verify(struct cltest_model *m)
{
	KUNIT_ASSERT_EQ(m->test, clmap_count(m->map), m->count);
	KUNIT_ASSERT_EQ(m->test, clmap_empty(m->map), !m->count);
	KUNIT_ASSERT_STREQ(m->test, clmap_fault(m->map), "");
	check_walk(m, 0, m->size - 1, 1);
	/* A list with no way back searches for each step, so it shows only its lowest keys. */
	check_walk(m, 0, cltest_is_default(m->test) ? m->size - 1 : min(m->size - 1, 7U), -1);
}
