// SPDX-License-Identifier: GPL-2.0
/* Gap searches and allocations, with alignment, against a bitmap. */

#include <linux/bitmap.h>

#include "actors.h"

#define A	cltest_value(100)
#define NONE	UINT_MAX

/* Keys from @base on, by their offset. Every window lies within them. */
struct space {
	struct kunit *test;
	struct conlist_ranges *map;
	u64 base;
	unsigned int size;
	unsigned long *used;
	u64 next;	/* for conlist_ranges_alloc_cyclic() */
};

static bool fits_at(struct space *s, const struct conlist_fit *fit, u64 key)
{
	unsigned int i = key - s->base;

	return key >= fit->min && key <= fit->max && fit->size - 1 <= fit->max - key &&
	       IS_ALIGNED(key, fit->align ?: 1) &&
	       find_next_bit(s->used, i + fit->size, i) == i + fit->size;
}

/* The offset of the first fit met from key @from, which is in the window, in direction @dir. */
static unsigned int scan(struct space *s, const struct conlist_fit *fit, u64 from, int dir)
{
	for (;; from += dir) {
		if (fits_at(s, fit, from))
			return from - s->base;
		if (from == (dir > 0 ? fit->max : fit->min))
			return NONE;
	}
}

static struct conlist_fit pick_fit(struct space *s)
{
	unsigned int a = cltest_random(s->test, s->size), b = cltest_random(s->test, s->size);
	struct conlist_fit fit = {
		.align = (1 << cltest_random(s->test, 8)) / 2,
		.min = s->base + (cltest_random(s->test, 4) ? min(a, b) : 0),
		.max = s->base + (cltest_random(s->test, 4) ? max(a, b) : s->size - 1),
		.place = cltest_random(s->test, 3),
	};

	fit.size = 1 + cltest_random(s->test, cltest_random(s->test, 4) ? 3 : 16);
	fit.size = min(fit.size, fit.max - fit.min + 1);
	return fit;
}

#define FIT_FORMAT	"place %d for %llu, aligned to %llu, in %#llx-%#llx"
#define FIT_ARGS(f)	(f)->place, (f)->size, (f)->align, (f)->min, (f)->max

static void assert_fit(struct space *s, const struct conlist_fit *fit, int err, u64 first)
{
	unsigned int want = fit->place == CONLIST_HIGHEST ? scan(s, fit, fit->max, -1) :
							    scan(s, fit, fit->min, 1);

	KUNIT_ASSERT_EQ_MSG(s->test, err, want == NONE ? -EBUSY : 0, FIT_FORMAT, FIT_ARGS(fit));
	if (!err && fit->place == CONLIST_ANYWHERE)
		KUNIT_ASSERT_TRUE_MSG(s->test, fits_at(s, fit, first), FIT_FORMAT, FIT_ARGS(fit));
	else if (!err)
		KUNIT_ASSERT_EQ_MSG(s->test, first, s->base + want, FIT_FORMAT, FIT_ARGS(fit));
}

static void claim(struct space *s, u64 first, u64 size)
{
	struct conlist_range found;

	KUNIT_ASSERT_PTR_EQ(s->test, conlist_ranges_lookup(s->map, first, &found), A);
	KUNIT_ASSERT_EQ(s->test, found.first, first);
	KUNIT_ASSERT_EQ(s->test, found.last, first + size - 1);
	bitmap_set(s->used, first - s->base, size);
}

static void alloc_cyclic(struct space *s, struct conlist_fit *fit)
{
	u64 first, next = s->next;
	unsigned int want = NONE;
	int ret, wrapped;

	fit->place = CONLIST_LOWEST;
	if (next <= fit->max)
		want = scan(s, fit, max(next, fit->min), 1);
	wrapped = want == NONE;
	if (wrapped)
		want = scan(s, fit, fit->min, 1);

	ret = conlist_ranges_alloc_cyclic(s->map, fit, A, &first, &s->next, GFP_KERNEL);
	KUNIT_ASSERT_EQ_MSG(s->test, ret, want == NONE ? -EBUSY : wrapped,
			    FIT_FORMAT " from %#llx", FIT_ARGS(fit), next);
	KUNIT_ASSERT_EQ(s->test, s->next, ret < 0 ? next : s->base + want + fit->size);
	if (ret >= 0) {
		KUNIT_ASSERT_EQ(s->test, first, s->base + want);
		claim(s, first, fit->size);
	}
}

static void random_call(struct space *s, bool grow)
{
	struct conlist_fit fit = pick_fit(s);
	unsigned int op = cltest_random(s->test, 8);
	struct conlist_range found;
	u64 first = 0;
	int err;

	if (op < 2) {
		err = conlist_ranges_find_gap(s->map, &fit, &first);
		assert_fit(s, &fit, err, first);
	} else if (grow == !cltest_random(s->test, 4)) {
		first = s->base + cltest_random(s->test, s->size);
		if (conlist_ranges_remove(s->map, first, &found))
			bitmap_clear(s->used, found.first - s->base, found.last - found.first + 1);
	} else if (op == 2) {
		alloc_cyclic(s, &fit);
	} else {
		err = conlist_ranges_alloc(s->map, &fit, A, &first, GFP_KERNEL);
		assert_fit(s, &fit, err, first);
		if (!err)
			claim(s, first, fit.size);
	}
}

/* With every key a page, the map has other leaves, but must have the same fits. */
static void compare_in_pages(struct space *s, unsigned int node_keys)
{
	struct conlist_ranges *pages = cltest_ranges(s->test, node_keys, 0);
	unsigned int i;

	for_each_set_bit(i, s->used, s->size) {
		u64 first = (s->base + i) << 12;

		KUNIT_ASSERT_EQ(s->test, 0,
				conlist_ranges_insert(pages, first, first | 4095, A, GFP_KERNEL));
	}
	for (i = 0; i < 200; i++) {
		struct conlist_fit fit = pick_fit(s), scaled = {
			fit.size << 12, (fit.align ?: 1) << 12, fit.min << 12, fit.max << 12 | 4095,
			fit.place,
		};
		u64 first = 0;
		int err = conlist_ranges_find_gap(pages, &scaled, &first);

		assert_fit(s, &fit, err, (s64)first >> 12);
	}
}

static void play(struct kunit *test, unsigned int node_keys, u64 base, unsigned int size)
{
	struct space s = {
		test, cltest_ranges(test, node_keys, 0), base, size,
		cltest_alloc(test, BITS_TO_LONGS(size), sizeof(long)),
	};
	unsigned int i, calls = cltest_effort(cltest_by_speed(50000, 700));
	const char *fault = "";

	for (i = 0; i < calls; i++) {
		random_call(&s, i / size % 3 < 2);
		if (i % 64 == 0)
			KUNIT_ASSERT_EQ_MSG(test, conlist_ranges_check(s.map, &fault), 0, "%s",
					    fault);
		cond_resched();
	}
	if ((s64)(base << 12) >> 12 == base)
		compare_in_pages(&s, node_keys);
}

static void against_a_bitmap(struct kunit *test)
{
	play(test, CLTEST_TINY, 0, 200);
	play(test, CLTEST_TINY, -200ULL, 200);
	play(test, CLTEST_TINY + 2, (1ULL << 63) - 333, 700);
	play(test, 0, 0, 1000);
	play(test, 0, -1000ULL, 1000);
}

/* Where @fit goes, or the error. */
static s64 gap(struct conlist_ranges *map, struct conlist_fit fit)
{
	u64 first;

	return conlist_ranges_find_gap(map, &fit, &first) ?: first;
}

#define GAP(map, ...) gap(map, (struct conlist_fit){ __VA_ARGS__ })

static void huge_fits(struct kunit *test)
{
	struct conlist_ranges *map = cltest_ranges(test, 0, 0);
	const u64 half = 1ULL << 63;

	KUNIT_EXPECT_EQ(test, GAP(map, U64_MAX, 0, 0, U64_MAX, CONLIST_LOWEST), 0);
	KUNIT_EXPECT_EQ(test, GAP(map, U64_MAX, 0, 0, U64_MAX, CONLIST_HIGHEST), 1);
	KUNIT_EXPECT_EQ(test, GAP(map, half, half, 0, U64_MAX, CONLIST_HIGHEST), half);
	KUNIT_EXPECT_EQ(test, GAP(map, 1, half, 1, U64_MAX, CONLIST_ANYWHERE), half);
	KUNIT_EXPECT_EQ(test, GAP(map, 1, 0, U64_MAX, U64_MAX, CONLIST_ANYWHERE), U64_MAX);

	/* Rounding up must not wrap round to 0, nor rounding down pass below the window. */
	KUNIT_EXPECT_EQ(test, GAP(map, 1, half, half + 1, U64_MAX, CONLIST_LOWEST), -EBUSY);
	KUNIT_EXPECT_EQ(test, GAP(map, 1, half, 1, half - 1, CONLIST_HIGHEST), -EBUSY);

	KUNIT_ASSERT_EQ(test, conlist_ranges_insert(map, 0, 0, A, GFP_KERNEL), 0);
	KUNIT_EXPECT_EQ(test, GAP(map, U64_MAX, 0, 0, U64_MAX, CONLIST_LOWEST), 1);
	KUNIT_EXPECT_EQ(test, GAP(map, U64_MAX, 2, 0, U64_MAX, CONLIST_LOWEST), -EBUSY);
	KUNIT_ASSERT_EQ(test, conlist_ranges_insert(map, 1, U64_MAX, A, GFP_KERNEL), 0);
	KUNIT_EXPECT_EQ(test, GAP(map, 1, 0, 0, U64_MAX, CONLIST_ANYWHERE), -EBUSY);
}

/* A summary does not tell such widths apart. */
static void vast_holes(struct kunit *test)
{
	struct conlist_ranges *map = cltest_ranges(test, CLTEST_TINY, 0);
	const u64 step = BIT_ULL(56);
	u64 i;

	for (i = 0; i < 200; i++) {
		u64 key = i * step + (i > 150);

		KUNIT_ASSERT_EQ(test, conlist_ranges_insert(map, key, key, A, GFP_KERNEL), 0);
	}
	KUNIT_EXPECT_EQ(test, GAP(map, step - 1, 0, 0, U64_MAX, CONLIST_LOWEST), 1);
	KUNIT_EXPECT_EQ(test, GAP(map, step, 0, 0, U64_MAX, CONLIST_LOWEST), 150 * step + 1);
	KUNIT_EXPECT_EQ(test, GAP(map, step + 1, 0, 0, 199 * step, CONLIST_HIGHEST), -EBUSY);
	KUNIT_EXPECT_EQ(test, conlist_ranges_check(map, NULL), 0);
}

static void bad_fits(struct kunit *test)
{
	static const struct conlist_fit good = { 1, 0, 0, 9 }, bad[] = {
		{ .size = 0, .max = 9 },
		{ .size = 1, .max = 9, .align = 3 },
		{ .size = 1, .max = 9, .min = 10 },
		{ .size = 1, .max = 9, .place = CONLIST_ANYWHERE + 1 },
	};
	struct conlist_ranges *map = cltest_ranges(test, 0, 0);
	u64 first, next = 0;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(bad); i++) {
		KUNIT_EXPECT_EQ(test, gap(map, bad[i]), -EINVAL);
		KUNIT_EXPECT_EQ(test, conlist_ranges_alloc(map, &bad[i], A, &first, GFP_KERNEL),
				-EINVAL);
		KUNIT_EXPECT_EQ(test, conlist_ranges_alloc_cyclic(map, &bad[i], A, &first, &next,
								  GFP_KERNEL), -EINVAL);
	}
	KUNIT_EXPECT_EQ(test, conlist_ranges_alloc(map, &good, NULL, &first, GFP_KERNEL), -EINVAL);
	KUNIT_EXPECT_TRUE(test, conlist_ranges_empty(map));
}

static void anywhere_takes_what_was_freed(struct kunit *test)
{
	struct conlist_fit fit = { .size = 10, .max = 9999, .place = CONLIST_ANYWHERE };
	struct conlist_ranges *map = cltest_ranges(test, 0, 0);
	u64 first = 0;
	int err;

	KUNIT_ASSERT_EQ(test, conlist_ranges_insert(map, 4321, 4330, A, GFP_KERNEL), 0);
	migrate_disable();
	err = conlist_ranges_alloc(map, &fit, A, &first, GFP_KERNEL);
	conlist_ranges_remove(map, 4325, NULL);
	err = err ?: conlist_ranges_alloc(map, &fit, A, &first, GFP_KERNEL);
	migrate_enable();
	KUNIT_EXPECT_EQ(test, err, 0);
	KUNIT_EXPECT_EQ(test, first, 4321);
}

#define POOL	256

struct pool {
	struct conlist_ranges *map;
	u64 next;
	unsigned long *given, size;
	u64 held[2][POOL / 2];
};

static void take_a_number(struct cltest_actor *a)
{
	const struct conlist_fit fit = { .size = 1, .max = U32_MAX };
	struct pool *pool = a->shared;
	u64 key;

	if (!cltest_check(a, !conlist_ranges_alloc_cyclic(pool->map, &fit, A, &key, &pool->next,
							  a->gfp)))
		return;
	cltest_check(a, key < pool->size && !test_and_set_bit(key, pool->given));
	conlist_ranges_remove(pool->map, key, NULL);
}

static void threads_share_a_cursor(struct kunit *test)
{
	unsigned int steps = cltest_effort(cltest_by_speed(100000, 2000));
	struct pool *pool = cltest_alloc(test, 1, sizeof(*pool));

	pool->map = cltest_ranges(test, 0, 0);
	pool->size = 2 * steps;
	pool->given = cltest_alloc(test, BITS_TO_LONGS(pool->size), sizeof(long));
	cltest_run_threads(test, take_a_number, pool, 2, steps);
	KUNIT_EXPECT_EQ(test, bitmap_weight(pool->given, pool->size), 2 * steps);
}

/* Each thread frees a key before it takes one, so there is always one for it. */
static void swap_a_key(struct cltest_actor *a)
{
	const struct conlist_fit fit = { 1, 0, 0, POOL - 1, cltest_below(&a->rnd, 3) };
	struct pool *pool = a->shared;
	u64 *key = &pool->held[a->id][cltest_below(&a->rnd, POOL / 2)];

	cltest_check(a, conlist_ranges_remove(pool->map, *key, NULL));
	cltest_check(a, !conlist_ranges_find_gap(pool->map, &fit, key));
	cltest_check(a, !conlist_ranges_alloc(pool->map, &fit, A, key, a->gfp));
}

static void threads_never_find_the_pool_full(struct kunit *test)
{
	struct pool *pool = cltest_alloc(test, 1, sizeof(*pool));
	u64 key;

	pool->map = cltest_ranges(test, 0, 0);
	for (key = 0; key < POOL; key++) {
		KUNIT_ASSERT_EQ(test, conlist_ranges_insert(pool->map, key, key, A, GFP_KERNEL), 0);
		pool->held[key % 2][key / 2] = key;
	}
	cltest_run_threads(test, swap_a_key, pool, 2,
			   cltest_effort(cltest_by_speed(300000, 2000)));
}

static struct kunit_case cases[] = {
	KUNIT_CASE(against_a_bitmap),
	KUNIT_CASE(huge_fits),
	KUNIT_CASE(vast_holes),
	KUNIT_CASE(bad_fits),
	KUNIT_CASE(anywhere_takes_what_was_freed),
	KUNIT_CASE(threads_share_a_cursor),
	KUNIT_CASE(threads_never_find_the_pool_full),
	{}
};

CLTEST_EMBEDDED_SUITE(conlist_ranges_fits, cases);
