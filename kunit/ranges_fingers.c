// SPDX-License-Identifier: GPL-2.0
/* Calls through a finger, against an array with an element for each key. */

#include <kunit/test.h>
#include <linux/conlist_ranges.h>
#include <linux/prandom.h>

#define KEYS	600
#define STEPS	6000

static int make_map(struct kunit *test)
{
	test->priv = kunit_kzalloc(test, sizeof(struct conlist_ranges), GFP_KERNEL);
	return test->priv ? 0 : -ENOMEM;
}

static void clear_map(struct kunit *test)
{
	if (test->priv)
		conlist_ranges_clear(test->priv, NULL, NULL);
}

static struct conlist_ranges *fresh_map(struct kunit *test, unsigned int node_keys,
					unsigned int flags)
{
	struct conlist_ranges *map = test->priv;

	clear_map(test);
	conlist_ranges_init(map, flags);
	map->map.node_keys = node_keys;
	return map;
}

/* No two stores have the same value, so equal neighbours are one range or one hole. */
struct keys {
	struct kunit *test;
	struct conlist_ranges *map;
	struct conlist_finger finger;
	u64 base;
	void *value[KEYS];
};

static void assert_span(struct keys *k, unsigned int i)
{
	unsigned int low = i, high = i;
	struct conlist_range span;
	void *value = k->value[i];

	while (low && k->value[low - 1] == value)
		low--;
	while (high + 1 < KEYS && k->value[high + 1] == value)
		high++;
	KUNIT_ASSERT_PTR_EQ(k->test, conlist_ranges_span(k->map, k->base + i, &span, &k->finger),
			    value);
	KUNIT_ASSERT_PTR_EQ(k->test, span.value, value);
	KUNIT_ASSERT_EQ(k->test, span.first, value || low ? k->base + low : 0);
	KUNIT_ASSERT_EQ(k->test, span.last, value || high + 1 < KEYS ? k->base + high : U64_MAX);
}

static void store(struct keys *k, unsigned int i, unsigned int size, void *value, bool prealloc)
{
	struct conlist_prealloc *blocks = prealloc ? conlist_prealloc(GFP_KERNEL) : NULL;
	unsigned int last = min(i + size, KEYS) - 1;
	struct conlist_range range = { k->base + i, k->base + last, value };
	int err = conlist_ranges_store_near(k->map, &range, &k->finger, blocks, GFP_KERNEL);

	conlist_prealloc_free(blocks);
	KUNIT_ASSERT_EQ(k->test, err, 0);
	while (i <= last)
		k->value[i++] = value;
}

/* Mostly short moves, which the finger serves, while the map fills and empties in turn. */
static void wander_in(struct kunit *test, unsigned int node_keys, unsigned int flags, u64 base)
{
	struct keys *k = kunit_kzalloc(test, sizeof(*k), GFP_KERNEL);
	unsigned int i = 0, step;
	struct rnd_state random;

	KUNIT_ASSERT_NOT_NULL(test, k);
	k->test = test;
	k->map = fresh_map(test, node_keys, flags);
	k->base = base;
	prandom_seed_state(&random, node_keys + flags + base);
	for (step = 1; step <= STEPS; step++) {
		u32 dice = prandom_u32_state(&random), far = prandom_u32_state(&random);
		bool hole = dice / 64 % 8 < (step / 1500 % 2 ? 7 : 2);

		i = (i + (dice % 16 ? KEYS - 6 + far % 13 : far % KEYS)) % KEYS;
		if (dice / 16 % 2)
			store(k, i, 1 + far / KEYS % (dice / 512 % 32 ? 4 : 60),
			      hole ? NULL : (void *)(unsigned long)step, dice / 32 % 2);
		assert_span(k, i);
		if (step % 500 == 0)
			KUNIT_ASSERT_EQ(test, conlist_ranges_check(k->map, NULL), 0);
	}
	for (i = 0; i < KEYS; i++)
		assert_span(k, i);
}

static void wander(struct kunit *test)
{
	wander_in(test, 4, CONLIST_CALLER_LOCKS, 0);
	wander_in(test, 0, CONLIST_CALLER_LOCKS, 1000);
	wander_in(test, 8, CONLIST_CALLER_LOCKS, U64_MAX - (KEYS - 1));
	wander_in(test, 4, 0, 1000);
}

static void backwards_span(struct kunit *test)
{
	struct conlist_ranges *map = fresh_map(test, 0, 0);
	struct conlist_range range = { 2, 1, test };
	struct conlist_finger finger = {};

	KUNIT_EXPECT_EQ(test, conlist_ranges_store_near(map, &range, &finger, NULL, GFP_KERNEL),
			-EINVAL);
	KUNIT_EXPECT_TRUE(test, conlist_ranges_empty(map));
}

static void discard(struct kunit *test)
{
	struct conlist_ranges *map = fresh_map(test, 4, 0);
	unsigned int i;

	for (i = 0; i < KEYS; i++)
		KUNIT_ASSERT_EQ(test, conlist_ranges_insert(map, i, i, test, GFP_KERNEL), 0);
	conlist_ranges_discard(map);
	KUNIT_EXPECT_TRUE(test, conlist_ranges_empty(map));
	KUNIT_EXPECT_EQ(test, conlist_ranges_insert(map, 0, KEYS, test, GFP_KERNEL), 0);
	KUNIT_EXPECT_EQ(test, conlist_ranges_count(map), 1);
}

/* As mappings fill an address space: in order, with other ranges beyond them. */
static void runs_fill_their_leaves(struct kunit *test)
{
	const u64 middle = 1 << 20, count = 3000;
	struct conlist_stats stats;
	u64 i, key;
	/* Only packed leaves come under 21 bytes. Debugging makes each lock larger. */
	u64 most = sizeof(spinlock_t) > 4 || BITS_PER_LONG < 64 ? 25 : 21;
	int dir, err;

	for (dir = -1; dir <= 1; dir += 2) {
		struct conlist_ranges *map = fresh_map(test, 0, CONLIST_CALLER_LOCKS);

		for (i = 0; i < count; i++) {
			key = i < 6 ? i % 2 * 2 * middle + i : middle + dir * i;
			err = conlist_ranges_insert(map, key, key, test, GFP_KERNEL);
			KUNIT_ASSERT_EQ(test, err, 0);
		}
		KUNIT_EXPECT_EQ(test, conlist_ranges_check(map, NULL), 0);
		conlist_ranges_get_stats(map, &stats);
		KUNIT_EXPECT_LE(test, (u64)stats.bytes, most * count);
	}
}

struct bystander {
	struct conlist_ranges *map;
	struct conlist_finger finger;
	void *seen;
	bool looked;
};

static void look_through_finger(const struct conlist_range *range, void *arg)
{
	struct bystander *by = arg;
	struct conlist_range span;

	if (!by->looked)
		by->seen = conlist_ranges_span(by->map, 500, &span, &by->finger);
	by->looked = true;
}

/* The first callback runs before the leaves further on have been visited. */
static void callbacks_see_past_old_fingers(struct kunit *test)
{
	struct conlist_range span;
	unsigned int clear;
	u64 key;

	for (clear = 0; clear < 2; clear++) {
		struct bystander by = { fresh_map(test, 0, CONLIST_CALLER_LOCKS) };

		for (key = 0; key < 1000; key++)
			conlist_ranges_insert(by.map, key, key, test, GFP_KERNEL);
		KUNIT_ASSERT_EQ(test, conlist_ranges_count(by.map), 1000);
		rcu_read_lock();
		conlist_ranges_span(by.map, 500, &span, &by.finger);
		if (clear)
			conlist_ranges_clear(by.map, look_through_finger, &by);
		else
			conlist_ranges_store(by.map, 1, 998, NULL, look_through_finger, &by,
					     GFP_ATOMIC);
		rcu_read_unlock();
		KUNIT_EXPECT_TRUE(test, by.looked);
		KUNIT_EXPECT_NULL(test, by.seen);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(wander),
	KUNIT_CASE(callbacks_see_past_old_fingers),
	KUNIT_CASE(backwards_span),
	KUNIT_CASE(discard),
	KUNIT_CASE(runs_fill_their_leaves),
	{}
};

static struct kunit_suite conlist_ranges_fingers = {
	.name = "conlist_ranges_fingers",
	.init = make_map,
	.exit = clear_map,
	.test_cases = cases,
};

kunit_test_suite(conlist_ranges_fingers);
