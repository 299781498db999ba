// SPDX-License-Identifier: GPL-2.0
/* Random calls on a map of ranges, which must answer as the maple tree does. */

#include <linux/xarray.h>

#include "ranges_game.h"
#include "watch.h"

/* @size keys in four clusters: from 0, round 2^32, round 2^63 and up to U64_MAX. */
static void play(struct twin *t, unsigned int node_keys, unsigned int flags, unsigned int size,
		 unsigned int calls)
{
	unsigned int run = size / 4;
	struct game g = {
		t, size, run, { 0, (1ULL << 36) - run / 2, (1ULL << 63) - run / 2, -(u64)run },
	};

	twin_reset(t, node_keys, flags);
	game_play(&g, calls);
}

static void few_ranges(struct kunit *test)
{
	struct twin *t = twin_new(test);

	play(t, 0, 0, 8, cltest_by_speed(200000, 500));
	play(t, CLTEST_TINY, 0, 32, cltest_by_speed(400000, 1000));
}

static void tiny_leaves(struct kunit *test)
{
	struct twin *t = twin_new(test);

	play(t, CLTEST_TINY, 0, 256, cltest_by_speed(500000, 2000));
	play(t, CLTEST_TINY + 1, CONLIST_IRQ_SAFE, 1024, cltest_by_speed(300000, 1000));
	play(t, CLTEST_TINY, CONLIST_CALLER_LOCKS, 4096, cltest_by_speed(300000, 1000));
}

static void default_leaves(struct kunit *test)
{
	struct twin *t = twin_new(test);

	play(t, 0, 0, 1024, cltest_by_speed(500000, 4000));
	play(t, 0, CONLIST_CALLER_LOCKS, 65536, cltest_by_speed(800000, 1000));
}

static void play_short_of_memory(struct kunit *test, enum twin_memory memory, unsigned int calls)
{
	struct twin *t = twin_new(test);

	cltest_need_watch(test);
	t->memory = memory;
	play(t, CLTEST_TINY, 0, 96, calls);
	play(t, 0, CONLIST_IRQ_SAFE, 256, calls);
	KUNIT_EXPECT_GT(test, t->refused, 0);
}

static void every_allocation_fails_in_turn(struct kunit *test)
{
	play_short_of_memory(test, TWIN_FAIL_IN_TURN, 700);
}

static void all_allocations_fail(struct kunit *test)
{
	play_short_of_memory(test, TWIN_STARVED, 700);
}

/* Stores whose two ends lie far apart in a tall tree need the most nodes. */
static void long_stores_short_of_memory(struct kunit *test)
{
	struct twin *t = twin_new(test);
	unsigned int round;
	u64 key;

	cltest_need_watch(test);
	twin_reset(t, CLTEST_TINY, 0);
	for (round = 0; round < 6; round++) {
		t->memory = TWIN_PLENTY;
		for (key = 0; key < 400; key += 4)
			twin_store(t, key, key + 3, xa_mk_value(key));
		t->memory = round % 2 ? TWIN_STARVED : TWIN_FAIL_IN_TURN;
		twin_store(t, 1 + cltest_random(test, 150), 398 - cltest_random(test, 150),
			   round % 3 ? xa_mk_value(1) : NULL);
		twin_verify(t);
	}
	KUNIT_EXPECT_GT(test, t->refused, 12);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(few_ranges),
	KUNIT_CASE(tiny_leaves),
	KUNIT_CASE(default_leaves),
	KUNIT_CASE(every_allocation_fails_in_turn),
	KUNIT_CASE(all_allocations_fail),
	KUNIT_CASE(long_stores_short_of_memory),
	{}
};

CLTEST_EMBEDDED_SUITE(conlist_ranges_maple, cases);
