// SPDX-License-Identifier: GPL-2.0
/* Walks and fingers that an update overtakes between two of their steps. */

#include <linux/rcupdate.h>

#include "fixture.h"

#define ENTRIES		10000
#define CALLBACK_AT	5000
#define WALK_AT		6000

/* A walk that stands in the part of a map that a removal has cut off, but not yet released. */
struct stranded {
	struct conlist *list;
	struct conlist_iter iter;
	struct conlist_ranges *map;
	struct conlist_ranges_iter ranges;
	struct conlist_finger finger;
	unsigned int visits;
	bool stale;
};

static bool step(struct stranded *s)
{
	return __conlist_iter_step(&s->iter, false) || conlist_iter_next(s->list, &s->iter);
}

static void step_in_list(u64 key, void *value, void *arg)
{
	struct stranded *s = arg;

	if (key != CALLBACK_AT)
		return;
	s->visits++;
	conlist_store(s->list, WALK_AT + 1, cltest_value(0), NULL, GFP_ATOMIC);
	conlist_remove(s->list, WALK_AT + 1);
	s->stale = step(s) && s->iter.key == WALK_AT + 1;
}

static void walk_leaves_a_cut_list(struct kunit *test)
{
	struct stranded s = { .list = cltest_map(test, 0, 0)->list };
	u64 key;

	for (key = 0; key < ENTRIES; key++)
		KUNIT_ASSERT_EQ(test, conlist_insert(s.list, key, test, GFP_KERNEL), 0);
	rcu_read_lock();
	conlist_iter_init(&s.iter, WALK_AT, U64_MAX);
	step(&s);
	conlist_remove_range(s.list, 0, U64_MAX, step_in_list, &s);
	rcu_read_unlock();
	KUNIT_EXPECT_EQ(test, s.visits, 1);
	KUNIT_EXPECT_FALSE(test, s.stale);
}

static void step_in_ranges(const struct conlist_range *range, void *arg)
{
	struct stranded *s = arg;
	struct conlist_range span;

	if (range->first != CALLBACK_AT)
		return;
	s->visits++;
	s->stale = conlist_ranges_iter_next(s->map, &s->ranges) ||
		   conlist_ranges_span(s->map, WALK_AT + 1, &span, &s->finger);
}

static void walk_and_finger_leave_cut_ranges(struct kunit *test)
{
	unsigned int flags;
	u64 key;

	for (flags = 0; flags <= CONLIST_CALLER_LOCKS; flags += CONLIST_CALLER_LOCKS) {
		struct stranded s = { .map = cltest_ranges(test, 0, flags) };
		struct conlist_range span;
		int err = 0;

		for (key = 0; key < ENTRIES && !err; key++)
			err = conlist_ranges_insert(s.map, key, key, cltest_value(key), GFP_KERNEL);
		KUNIT_ASSERT_EQ(test, err, 0);
		rcu_read_lock();
		conlist_ranges_iter_init(&s.ranges, WALK_AT, U64_MAX);
		conlist_ranges_iter_next(s.map, &s.ranges);
		conlist_ranges_span(s.map, WALK_AT, &span, &s.finger);
		err = conlist_ranges_store(s.map, 1, U64_MAX, NULL, step_in_ranges, &s, GFP_ATOMIC);
		rcu_read_unlock();
		KUNIT_EXPECT_EQ(test, err, 0);
		KUNIT_EXPECT_EQ(test, s.visits, 1);
		KUNIT_EXPECT_FALSE(test, s.stale);
	}
}

static void walk_yields_the_rest_of_a_range(struct kunit *test)
{
	unsigned int down;

	for (down = 0; down < 2; down++) {
		struct conlist_ranges *map = cltest_ranges(test, 0, 0);
		struct conlist_range seen[3] = {};
		struct conlist_ranges_iter iter;
		unsigned int n = 0;

		KUNIT_ASSERT_EQ(test, conlist_ranges_insert(map, 0, 9, test, GFP_KERNEL), 0);
		KUNIT_ASSERT_EQ(test, conlist_ranges_insert(map, 10, 19, test, GFP_KERNEL), 0);
		(down ? conlist_ranges_iter_init_reverse : conlist_ranges_iter_init)(&iter, 0, 99);
		rcu_read_lock();
		while (n < ARRAY_SIZE(seen) &&
		       (down ? conlist_ranges_iter_prev : conlist_ranges_iter_next)(map, &iter)) {
			seen[n++] = iter.range;
			conlist_ranges_store(map, 0, 19, map, NULL, NULL, GFP_ATOMIC);
		}
		rcu_read_unlock();
		KUNIT_EXPECT_EQ(test, n, 2);
		KUNIT_EXPECT_EQ(test, seen[1].first, down ? 0 : 10);
		KUNIT_EXPECT_EQ(test, seen[1].last, down ? 9 : 19);
		KUNIT_EXPECT_PTR_EQ(test, seen[1].value, (void *)map);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(walk_leaves_a_cut_list),
	KUNIT_CASE(walk_and_finger_leave_cut_ranges),
	KUNIT_CASE(walk_yields_the_rest_of_a_range),
	{}
};

CLTEST_EMBEDDED_SUITE(conlist_overtaken, cases);
