// SPDX-License-Identifier: GPL-2.0
/* What the default map asks of the allocator, and what it does when the answer is no. */

#include <linux/rcupdate.h>
#include <linux/slab.h>

#include "model.h"
#include "watch.h"

static void every_allocation_fails_in_turn(struct kunit *test)
{
	struct cltest_model *m = cltest_model(test, CLTEST_TINY, 0, 48);
	unsigned int i, refused = 0;

	for (i = 0; i < m->size; i++)
		refused += cltest_insert_against_faults(m, cltest_scatter(m, i));
	KUNIT_EXPECT_GT(test, refused, m->size / CLTEST_TINY);
	cltest_verify(m);
}

/* Returns the height of the tallest tree whose root a prealloc had to split. */
static unsigned int fill_from_preallocs(struct cltest_model *m, bool rising)
{
	unsigned int n, i, height, deepest = 0;
	struct conlist_prealloc *prealloc;
	void *value;
	int err;

	for (n = 0; n < m->size; n++) {
		i = rising ? n : cltest_scatter(m, n);
		value = cltest_new_value(m);
		cltest_starve(m->test);
		err = clmap_insert(m->map, m->keys[i], value, CLTEST_GFP);
		cltest_unwatch();

		if (err == -ENOMEM) {
			height = clmap_stats(m->map).height;
			prealloc = conlist_prealloc(GFP_KERNEL);
			KUNIT_ASSERT_NOT_NULL(m->test, prealloc);

			/* Inside RCU, where a debug kernel would report any sleep. */
			cltest_starve(m->test);
			rcu_read_lock();
			err = clmap_insert_prealloc(m->map, m->keys[i], value, prealloc);
			rcu_read_unlock();
			KUNIT_EXPECT_EQ(m->test, cltest_unwatch().bytes, 0);
			conlist_prealloc_free(prealloc);
			if (clmap_stats(m->map).height > height)
				deepest = height;
		}
		KUNIT_ASSERT_EQ(m->test, err, 0);
		cltest_set(m, i, value);
	}
	cltest_verify(m);
	return deepest;
}

static void prealloc_serves_the_deepest_split(struct kunit *test)
{
	struct cltest_model *m = cltest_model(test, CLTEST_TINY, 0, 300);

	KUNIT_EXPECT_GE(test, fill_from_preallocs(m, false), 3);
	m = cltest_model(test, 0, CONLIST_IRQ_SAFE, 300);
	KUNIT_EXPECT_GE(test, fill_from_preallocs(m, false), 1);
}

static void prealloc_serves_full_sized_nodes(struct kunit *test)
{
	KUNIT_EXPECT_GE(test, fill_from_preallocs(cltest_model(test, 0, 0, 12000), true), 2);
}

/* More than any CPU keeps ready, so some attempts meet the allocator. */
static void prealloc_without_memory(struct kunit *test)
{
	struct conlist_prealloc *held[3];
	unsigned int i, nth, refused = 0;
	struct clmap *map;

	for (i = 0; i < ARRAY_SIZE(held); i++) {
		held[i] = NULL;
		for (nth = 1; !held[i]; nth += 5 * i + 1) {
			cltest_fail_nth(test, nth);
			held[i] = conlist_prealloc(CLTEST_GFP);
			KUNIT_ASSERT_TRUE(test, cltest_stop_failing() || held[i]);
			refused += !held[i];
		}
	}
	KUNIT_EXPECT_GT(test, refused, 0);

	/* They belong to no map, and this one did not exist yet. */
	for (i = 0; i < ARRAY_SIZE(held); i++) {
		map = cltest_map(test, 0, 0);
		cltest_starve(test);
		KUNIT_EXPECT_EQ(test, clmap_insert_prealloc(map, i, cltest_value(i), held[i]), 0);
		cltest_unwatch();
		conlist_prealloc_free(held[i]);
	}
}

static void nofail(struct kunit *test)
{
	const gfp_t gfp = GFP_KERNEL | __GFP_NOFAIL;
	struct cltest_model *m = cltest_model(test, CLTEST_TINY, 0, 100);
	struct conlist_prealloc *prealloc;
	unsigned int i;
	void *old;
	int err;

	cltest_starve(test);
	prealloc = conlist_prealloc(gfp);
	KUNIT_EXPECT_NOT_NULL(test, prealloc);
	conlist_prealloc_free(prealloc);

	for (i = 0; i < m->size; i++) {
		cltest_set(m, i, cltest_new_value(m));
		if (i / 25 == 0)
			err = clmap_insert(m->map, m->keys[i], m->values[i], gfp);
		else if (i / 25 == 1)
			err = clmap_insert_or_get(m->map, m->keys[i], m->values[i], &old, gfp);
		else if (i / 25 == 2)
			err = clmap_store(m->map, m->keys[i], m->values[i], &old, gfp);
		else
			err = clmap_cmpxchg(m->map, m->keys[i], NULL, m->values[i], gfp);
		KUNIT_EXPECT_EQ(test, err, 0);
	}
	cltest_unwatch();
	cltest_verify(m);
}

/* Ranges of every length, which begin and end within leaves and on their bounds. */
static void remove_many_leaves(struct kunit *test)
{
	struct cltest_model *m = cltest_model(test, CLTEST_TINY, 0, cltest_by_speed(2000, 150));
	unsigned int round, i, first, last;

	for (round = 0; round < cltest_effort(cltest_by_speed(300, 5)); round++) {
		for (i = 0; i < m->size; i++) {
			if (!m->values[cltest_scatter(m, i)])
				cltest_insert(m, cltest_scatter(m, i));
		}
		for (i = 0; i < 3; i++) {
			first = cltest_random(test, 8) ? cltest_random(test, m->size) : 0;
			last = min(first + cltest_random(test, m->size >> i), m->size - 1);
			cltest_remove_range(m, first, last);
			cltest_verify(m);
		}
	}
}

static void remove_range_copies_little(struct kunit *test)
{
	struct cltest_model *m;
	unsigned long bytes;

	cltest_need_watch(test);
	m = cltest_model(test, 0, 0, 1 << 14);
	cltest_fill(m);
	bytes = clmap_stats(m->map).bytes;

	cltest_watch(test, NULL, NULL);
	cltest_remove_range(m, 1, m->size - 1);
	KUNIT_EXPECT_LE(test, cltest_unwatch().bytes, bytes / 10);
	KUNIT_EXPECT_LE(test, clmap_stats(m->map).bytes, bytes / 10);
	cltest_verify(m);
}

static void expect_next(const struct conlist_range *range, void *arg)
{
	u64 *next = arg;

	if (range->first == *next && range->last == *next + 4 &&
	    range->value == cltest_value(*next))
		*next += 10;
}

/* Ranges of five keys, ten apart. Returns where the callback would have gone on. */
static u64 unmap_starved(struct kunit *test, struct conlist_ranges *map, u64 first, u64 last)
{
	u64 next = roundup((u32)first, 10);
	int err;

	cltest_starve(test);
	err = conlist_ranges_store(map, first, last, NULL, expect_next, &next, CLTEST_GFP);
	cltest_unwatch();
	KUNIT_EXPECT_EQ(test, err, 0);
	KUNIT_EXPECT_EQ(test, conlist_ranges_check(map, NULL), 0);
	return next;
}

static void unmapping_needs_no_memory(struct kunit *test)
{
	struct conlist_ranges *map = cltest_ranges(test, 0, 0);
	u64 key;

	for (key = 0; key < 50000; key += 10)
		KUNIT_ASSERT_EQ(test, conlist_ranges_insert(map, key, key + 4, cltest_value(key),
							    GFP_KERNEL), 0);
	/* Some of these holes lie across the bound between two leaves. */
	for (key = 0; key < 2000; key += 10)
		KUNIT_EXPECT_EQ(test, unmap_starved(test, map, key + 5, key + 9), key + 10);
	KUNIT_EXPECT_EQ(test, unmap_starved(test, map, 600, 699), 700);
	KUNIT_EXPECT_EQ(test, unmap_starved(test, map, 1000, 49994), 50000);
	KUNIT_EXPECT_EQ(test, unmap_starved(test, map, 50, 599), 600);
	KUNIT_EXPECT_EQ(test, unmap_starved(test, map, 700, U64_MAX), 1000);
	KUNIT_EXPECT_EQ(test, conlist_ranges_count(map), 5);
	KUNIT_EXPECT_EQ(test, unmap_starved(test, map, 0, U64_MAX), 50);
	KUNIT_EXPECT_TRUE(test, conlist_ranges_empty(map));
}

struct tracker {
	struct conlist *list;
	unsigned int depth;
	unsigned long recorded, from_within;
};

static void track(const void *object, void *arg)
{
	struct tracker *t = arg;

	/* Recording allocates, which is recorded in turn. It is for the map to end that. */
	t->from_within += !!t->depth++;
	t->recorded += !conlist_insert(t->list, (uintptr_t)object, cltest_value(0), CLTEST_GFP);
	t->depth--;
}

/* This hangs if the map calls the allocator with one of its locks held. */
static void allocator_may_use_the_map(struct kunit *test)
{
	const unsigned int n = 80;	/* more than a leaf of any size here holds */
	void **objects = cltest_alloc(test, n, sizeof(*objects));
	unsigned int i, k;

	for (k = 0; k <= CLTEST_TINY; k += CLTEST_TINY) {
		struct tracker t = { cltest_list(test, k, CONLIST_IRQ_SAFE) };

		cltest_watch(test, track, &t);
		for (i = 0; i < n; i++)
			objects[i] = kmalloc(8, GFP_KERNEL);
		KUNIT_EXPECT_EQ(test, cltest_unwatch().irqs_off, 0);

		KUNIT_EXPECT_GT(test, t.from_within, 0);
		KUNIT_EXPECT_EQ(test, conlist_count(t.list), t.recorded);
		KUNIT_EXPECT_EQ(test, conlist_check(t.list, NULL), 0);
		for (i = 0; i < n; i++) {
			KUNIT_EXPECT_NOT_NULL(test, conlist_lookup(t.list, (uintptr_t)objects[i]));
			kfree(objects[i]);
		}
	}
}

/* A lock of such a map turns interrupts off, which the allocator's tracepoint would see. */
static void never_allocates_under_a_lock(struct kunit *test)
{
	struct cltest_model *m = cltest_model(test, CLTEST_TINY, CONLIST_IRQ_SAFE, 100);
	struct cltest_tally tally;

	cltest_watch(test, NULL, NULL);
	cltest_swell_and_shrink(m, 1);
	tally = cltest_unwatch();
	KUNIT_EXPECT_GT(test, tally.calls, 0);
	KUNIT_EXPECT_EQ(test, tally.irqs_off, 0);
}

CLTEST_SHAPES(cltest_shapes);

static struct kunit_case cases[] = {
	CLTEST_SHAPE_CASE(every_allocation_fails_in_turn),
	CLTEST_SHAPE_CASE(prealloc_serves_the_deepest_split),
	KUNIT_CASE(prealloc_serves_full_sized_nodes),
	KUNIT_CASE(prealloc_without_memory),
	CLTEST_SHAPE_CASE(nofail),
	CLTEST_SHAPE_CASE(remove_many_leaves),
	KUNIT_CASE(remove_range_copies_little),
	KUNIT_CASE(unmapping_needs_no_memory),
	KUNIT_CASE(allocator_may_use_the_map),
	CLTEST_SHAPE_CASE(never_allocates_under_a_lock),
	{}
};

CLTEST_EMBEDDED_SUITE(conlist_embedded_memory, cases);
