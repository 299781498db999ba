// SPDX-License-Identifier: GPL-2.0
/* Lookups of many keys at once give what single lookups do. */

#include "fixture.h"

#define MOST_KEYS	50

typedef u64 key_fn(unsigned int i);

/* Close together, so that leaves of ranges are compact; or far apart, and plain. */
static u64 near_key(unsigned int i)
{
	return 4ULL * i;
}

static u64 far_key(unsigned int i)
{
	return U64_MAX - 1 - ((u64)i << 40);
}

static void compare(struct kunit *test, struct clmap *map, key_fn *key_of, unsigned int size)
{
	void *values[MOST_KEYS + 1];
	u64 keys[MOST_KEYS];
	unsigned int n, i;

	for (n = 0; n <= MOST_KEYS; n++) {
		for (i = 0; i < n; i++)
			keys[i] = key_of(cltest_random(test, size + 1)) +
				  cltest_random(test, 3) - 1;
		for (i = 0; i <= n; i++)
			values[i] = test;
		if (map->list)
			conlist_lookup_many(map->list, keys, values, n);
		else
			conlist_ranges_lookup_many(map->ranges, keys, values, n);
		for (i = 0; i < n; i++)
			KUNIT_ASSERT_PTR_EQ_MSG(test, values[i], clmap_lookup(map, keys[i]),
						"key %#llx, number %u of %u", keys[i], i, n);
		KUNIT_ASSERT_PTR_EQ(test, values[n], (void *)test);
	}
}

/* Empty; then with later slots and full leaves; then with removed entries and absent leaves. */
static void play(struct kunit *test, struct clmap *map, key_fn *key_of, unsigned int size)
{
	unsigned int i, k;

	compare(test, map, key_of, size);
	for (i = 0; i < size; i++) {
		k = i < size / 2 ? i : size / 2 + cltest_random(test, size / 2);
		clmap_insert(map, key_of(k), cltest_value(k), GFP_KERNEL);
	}
	KUNIT_ASSERT_GT(test, clmap_count(map), size / 2);
	compare(test, map, key_of, size);
	for (i = 0; i < size / 2; i++)
		clmap_remove(map, key_of(i < size / 4 ? i : cltest_random(test, size)));
	compare(test, map, key_of, size);
}

static void in_a_list(struct kunit *test)
{
	unsigned int size = cltest_is_default(test) ? cltest_by_speed(6000, 600) : 40, k;

	cltest_for_each_node_keys(k, cltest_algo(test))
		play(test, cltest_map(test, k, 0), k % 2 ? far_key : near_key, size);
}

static void in_ranges(struct kunit *test)
{
	unsigned int i;

	for (i = 0; i < 4; i++) {
		struct clmap map = { .ranges = cltest_ranges(test, i / 2 ? CLTEST_TINY : 0, 0) };

		play(test, &map, i % 2 ? far_key : near_key, cltest_by_speed(6000, 600));
	}
}

CLTEST_ALGORITHMS(cltest_lists);

static struct kunit_case list_cases[] = {
	CLTEST_CASE(in_a_list),
	{}
};

static struct kunit_case range_cases[] = {
	KUNIT_CASE(in_ranges),
	{}
};

CLTEST_SUITE(conlist_many, list_cases);
CLTEST_EMBEDDED_SUITE(conlist_ranges_many, range_cases);
