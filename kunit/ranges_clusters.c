// SPDX-License-Identifier: GPL-2.0
/* Ranges whose distances and lengths only just fit a compact leaf, or just do not. */

#include <linux/xarray.h>

#include "ranges_game.h"
#include "watch.h"

/* In keys, or in pages. */
static const u64 distances[] = {
	BIT_ULL(28), BIT_ULL(35), BIT_ULL(36) - 1, BIT_ULL(36), BIT_ULL(44),
};

enum place { AT_ZERO, IN_THE_MIDDLE, AT_THE_TOP, NR_PLACES };

/* Runs and copies leave their leaves in other states than random updates do. */
enum opening { RISING, FALLING, COPIED, EMPTY, NR_OPENINGS };

struct layout {
	unsigned int node_keys, flags, clusters, run;
};

/* A variant's number has a digit for each thing that it varies. */
static unsigned int take_digit(unsigned int *number, unsigned int base)
{
	unsigned int digit = *number % base;

	*number /= base;
	return digit;
}

#define NR_VARIANTS(layouts) \
	(ARRAY_SIZE(layouts) * 2 * ARRAY_SIZE(distances) * NR_PLACES * NR_OPENINGS)

/* Start afresh with @layout, varied by @number. Returns the distance. */
static u64 open_game(struct game *g, struct twin *t, const struct layout *layout,
		     unsigned int number)
{
	unsigned int shift = 12 * take_digit(&number, 2);
	u64 distance = distances[take_digit(&number, ARRAY_SIZE(distances))] << shift;
	u64 extent = (layout->clusters - 1) * distance + (layout->run << shift);
	const u64 bases[NR_PLACES] = { 0, BIT_ULL(63) - (layout->run / 2 << shift), -extent };
	u64 base = bases[take_digit(&number, NR_PLACES)];
	enum opening opening = number;
	unsigned int i;

	*g = (struct game){ t, layout->clusters * layout->run, layout->run, .shift = shift };
	for (i = 0; i < layout->clusters; i++)
		g->starts[i] = base + i * distance;
	twin_reset(t, layout->node_keys, layout->flags);
	if (opening != EMPTY)
		game_fill(g, opening == FALLING ? -1 : 1);
	if (opening == COPIED)
		twin_copy(t);
	return distance;
}

/* Every @step'th variant. A prime above 7 comes to each value of each digit. */
static void play_variants(struct twin *t, unsigned int step, unsigned int calls)
{
	/* A leaf has several clusters, or a cluster several leaves. */
	static const struct layout layouts[] = {
		{ CLTEST_TINY, 0, 16, 2 },
		{ CLTEST_TINY, CONLIST_CALLER_LOCKS, 4, 24 },
		{ 0, 0, 2, 4 },
		{ 0, CONLIST_CALLER_LOCKS, 2, 24 },
		{ 0, CONLIST_IRQ_SAFE, 16, 12 },
		{ 0, 0, 2, 200 },
	};
	struct game g;
	unsigned int i;

	for (i = 0; i < NR_VARIANTS(layouts); i += step) {
		open_game(&g, t, &layouts[i % ARRAY_SIZE(layouts)], i / ARRAY_SIZE(layouts));
		game_play(&g, calls);
	}
}

/* Read at, and on either side of, @key. */
static void look_round(struct twin *t, u64 key)
{
	int i;

	for (i = -1; i <= 1; i++) {
		twin_find(t, key + i);
		twin_span(t, key + i);
	}
}

#define NR_INTRUDERS	9

/*
 * Add a range to the game's one cluster, look at it, and take it out again. Keys that
 * wrap round land at the other end of the space.
 */
static void intrude(struct twin *t, const struct game *g, u64 distance, unsigned int which)
{
	u64 unit = BIT(g->shift), low = g->starts[0], high = low + g->run * unit - 1;
	const u64 ends[NR_INTRUDERS][2] = {
		/* It touches the cluster. */
		{ low - unit, low - 1 }, { high + 1, high + unit },
		/* It ends at just that distance from the cluster's other side. */
		{ high + 1 - distance - unit, high - distance },
		{ low + distance, low + distance + unit - 1 },
		{ high + 1 - distance - unit, low + unit - 1 },
		{ high + 1 - unit, low + distance + unit - 1 },
		/* It is just that long, or a little longer. */
		{ high + 1, high + distance }, { high + 1, high + distance + unit },
		/* It is a part of a page. */
		{ low + 1, low + unit },
	};
	u64 first = min(ends[which][0], ends[which][1]), last = max(ends[which][0], ends[which][1]);

	twin_store(t, first, last, xa_mk_value(0));
	twin_verify(t);
	look_round(t, first);
	look_round(t, last);
	twin_walk(t, 0, U64_MAX, -1);
	twin_remove(t, last);
	twin_verify(t);
}

static void intrude_on_variants(struct twin *t, unsigned int step)
{
	static const struct layout layouts[] = {
		{ CLTEST_TINY, 0, 1, 3 },
		{ CLTEST_TINY, CONLIST_CALLER_LOCKS, 1, 12 },
		{ 0, CONLIST_CALLER_LOCKS, 1, 20 },
		{ 0, 0, 1, 150 },
	};
	struct game g;
	unsigned int i;

	for (i = 0; i < NR_INTRUDERS * NR_VARIANTS(layouts); i += step) {
		unsigned int number = i, which = take_digit(&number, NR_INTRUDERS);
		const struct layout *layout = &layouts[take_digit(&number, ARRAY_SIZE(layouts))];
		u64 distance = open_game(&g, t, layout, number);

		intrude(t, &g, distance, which);
	}
}

static void random_calls(struct kunit *test)
{
	play_variants(twin_new(test), cltest_by_speed(1, 23), cltest_by_speed(500, 100));
}

static void intruders(struct kunit *test)
{
	intrude_on_variants(twin_new(test), cltest_by_speed(1, 79));
}

static void short_of_memory(struct kunit *test, enum twin_memory memory)
{
	struct twin *t = twin_new(test);

	cltest_need_watch(test);
	t->memory = memory;
	play_variants(t, cltest_by_speed(23, 73), 60);
	intrude_on_variants(t, cltest_by_speed(29, 157));
	KUNIT_EXPECT_GT(test, t->refused, 0);
}

static void clusters_failing_in_turn(struct kunit *test)
{
	short_of_memory(test, TWIN_FAIL_IN_TURN);
}

static void clusters_starved(struct kunit *test)
{
	short_of_memory(test, TWIN_STARVED);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(random_calls),
	KUNIT_CASE(intruders),
	KUNIT_CASE(clusters_failing_in_turn),
	KUNIT_CASE(clusters_starved),
	{}
};

CLTEST_EMBEDDED_SUITE(conlist_ranges_clusters, cases);
