// SPDX-License-Identifier: GPL-2.0
/* Maps of prefixes, when the allocator says no. */

#include "prefixes_table.h"
#include "watch.h"

#define ROWS	48

/* Every row once, in an order that puts outer prefixes both before and after inner ones. */
static unsigned int scattered(unsigned int n)
{
	return n * 29 % ROWS;
}

static void every_allocation_fails_in_turn(struct kunit *test)
{
	struct cltest_table *t = cltest_table(test, CLTEST_TINY, 0, ROWS);
	unsigned int n, nth, refused = 0;

	for (n = 0; n < ROWS; n++) {
		for (nth = 1;; nth++) {
			bool failed;
			int err;

			cltest_fail_nth(test, nth);
			err = cltest_table_insert(t, scattered(n), CLTEST_GFP);
			failed = cltest_stop_failing();
			if (!err)
				break;
			KUNIT_ASSERT_TRUE(test, failed);
			cltest_table_verify(t);
			refused++;
		}
	}
	KUNIT_EXPECT_GT(test, refused, ROWS / CLTEST_TINY);
	cltest_table_verify(t);
}

/* Only an allocation that may sleep succeeds. A debug kernel would report one under the lock. */
static void sleeps_for_memory(struct kunit *test)
{
	static const unsigned int flags[] = { CONLIST_IRQ_SAFE, CONLIST_CALLER_LOCKS };
	unsigned int i, n;

	for (i = 0; i < ARRAY_SIZE(flags); i++) {
		struct cltest_table *t = cltest_table(test, CLTEST_TINY, flags[i], ROWS);

		cltest_starve(test);
		for (n = 0; n < ROWS; n++)
			KUNIT_EXPECT_EQ(test, cltest_table_insert(t, scattered(n), n % 2 ?
					GFP_KERNEL : GFP_KERNEL | __GFP_NOFAIL), 0);
		KUNIT_EXPECT_GT(test, cltest_unwatch().failed, 0);
		cltest_table_verify(t);
	}
}

static void removal_needs_no_memory(struct kunit *test)
{
	struct cltest_table *t = cltest_table(test, CLTEST_TINY, 0, ROWS);
	struct conlist_stats stats;
	unsigned int n;

	cltest_need_watch(test);
	for (n = 0; n < ROWS; n++)
		KUNIT_ASSERT_EQ(test, cltest_table_insert(t, n, GFP_KERNEL), 0);
	for (n = 0; n < ROWS; n++) {
		cltest_starve(test);
		cltest_table_remove(t, scattered(n));
		KUNIT_EXPECT_EQ(test, cltest_unwatch().may_wake_kswapd, 0);
		cltest_table_match(t, t->rows[n].addr, t->bits);
	}
	conlist_prefixes_get_stats(&t->map, &stats);
	KUNIT_EXPECT_EQ(test, stats.bytes, 0);
	cltest_table_verify(t);
}

CLTEST_FAMILIES();

static struct kunit_case cases[] = {
	CLTEST_FAMILY_CASE(every_allocation_fails_in_turn),
	CLTEST_FAMILY_CASE(sleeps_for_memory),
	CLTEST_FAMILY_CASE(removal_needs_no_memory),
	{}
};

CLTEST_EMBEDDED_SUITE(conlist_prefixes_memory, cases);
