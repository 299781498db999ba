// SPDX-License-Identifier: GPL-2.0
/* Rounds for the calls that span many keys, judged by invariants and not by a history. */

#include "stress.h"

#define CALLS		10000	/* by each thread */
#define KEYS		1024
#define FIXED		128	/* each multiple of this is there throughout */

static struct clmap * const map = &this_round.map;
static const char *fault;
static atomic_long_t entries;

#define EXPECT(cond, what)	({ if (!(cond)) WRITE_ONCE(fault, what); })

static void (*make_call)(u64 *rng);

static void work(unsigned int id)
{
	u64 rng = this_round.seed * THREADS + id;

	for (unsigned int i = 0; i < CALLS && !READ_ONCE(fault); i++) {
		make_call(&rng);
		cond_resched();
	}
}

/* Afterwards the map must be sound and, unless @entries is -1, hold that many. */
static const char *run(void (*call)(u64 *rng))
{
	make_call = call;
	fault = NULL;
	run_threads(THREADS, work);
	EXPECT(atomic_long_read(&entries) == -1 || atomic_long_read(&entries) == clmap_count(map),
	       "the count is wrong");
	EXPECT(!*clmap_fault(map), clmap_fault(map));
	map_destroy(map, NULL, NULL);
	return fault;
}

static void *value_of(u64 key)
{
	return (void *)(unsigned long)(key + 1);
}

/* How far a walk has come: the number of keys from where it began. */
struct progress {
	u64 covered;
	bool reverse;
};

static enum clmap_step check_step(u64 key, void *value, void *arg)
{
	struct progress *progress = arg;
	u64 distance = progress->reverse ? KEYS - key : key;

	EXPECT(value == value_of(key), "a key came with another's value");
	EXPECT(distance >= progress->covered, "a walk went back");
	EXPECT(distance <= ALIGN(progress->covered, FIXED), "a walk passed over a key");
	progress->covered = distance + 1;
	return key % 50 ? CLMAP_GO_ON : CLMAP_PAUSE;
}

static void check_removed(u64 key, void *value, void *arg)
{
	EXPECT(value == value_of(key), "a key left with another's value");
	atomic_long_dec(&entries);
}

static void fill(u64 key, unsigned int n)
{
	struct conlist_prealloc *prealloc = conlist_prealloc(GFP_KERNEL);
	long added = !clmap_insert_prealloc(map, key, value_of(key), prealloc);

	conlist_prealloc_free(prealloc);
	while (--n && ++key % FIXED)
		added += !clmap_insert(map, key, value_of(key), GFP_KERNEL);
	atomic_long_add(added, &entries);
}

static void order_call(u64 *rng)
{
	u64 key = random_below(rng, KEYS) | 1, found = key;
	unsigned int dice = random_below(rng, 16);
	struct progress progress = { .reverse = random_below(rng, 2) };
	void *value;

	if (dice < 8) {
		begin_update();
		if (dice < 6)
			fill(key, 12);
		else
			clmap_remove_range(map, key, key | (FIXED - 1), check_removed, NULL);
		end_update();
	} else if (dice < 15) {
		value = clmap_find(map, &found, progress.reverse ? -1 : 1);
		EXPECT(value == value_of(found), "a search gave a wrong value");
		EXPECT(progress.reverse ? found <= key && found >= ALIGN_DOWN(key, FIXED) :
					  found >= key && found <= ALIGN(key, FIXED),
		       "a search passed over a key");
	} else {
		clmap_walk(map, 0, U64_MAX, progress.reverse ? -1 : 1, check_step, &progress);
		EXPECT(progress.covered == KEYS + 1, "a walk ended early");
	}
}

/* Walks and searches, while whole leaves come and go. */
const char *order_round(void)
{
	create_map();
	atomic_long_set(&entries, 0);
	for (u64 key = 0; key <= KEYS; key += FIXED)
		fill(key, 1);
	return run(order_call);
}

/* A value says which keys it was stored for. */
static void *value_for(u64 first, u64 last)
{
	return (void *)(unsigned long)(first * KEYS + last + 1);
}

static void check_range(const struct conlist_range *range)
{
	unsigned long bounds = (unsigned long)range->value - 1;

	EXPECT(bounds / KEYS <= range->first && range->first <= range->last &&
	       range->last <= bounds % KEYS, "a range came with another's value");
}

static void check_displaced(const struct conlist_range *range, void *arg)
{
	u64 *next = arg;

	check_range(range);
	EXPECT(range->first == *next, "the displaced pieces leave a hole");
	*next = range->last + 1;
}

static void store_call(u64 *rng)
{
	u64 key = random_below(rng, KEYS), next = key, last;
	struct conlist_range found = {};

	if (random_below(rng, 2)) {
		EXPECT(conlist_ranges_lookup(map->ranges, key, &found), "a lookup saw a hole");
		EXPECT(found.first <= key && key <= found.last, "a lookup found another key");
		check_range(&found);
		return;
	}
	last = min_t(u64, key + random_below(rng, random_below(rng, 32) ? 4 : KEYS / 2), KEYS - 1);
	begin_update();
	WARN_ON(conlist_ranges_store(map->ranges, key, last, value_for(key, last), check_displaced,
				     &next, GFP_KERNEL));
	end_update();
	EXPECT(next == last + 1, "the displaced pieces end early");
}

/* Stores of every size, into a space that never has a hole. */
const char *store_round(void)
{
	create_map();
	WARN_ON(conlist_ranges_insert(map->ranges, 0, KEYS - 1, value_for(0, KEYS - 1),
				      GFP_KERNEL));
	atomic_long_set(&entries, -1);
	return run(store_call);
}

static u8 owned[KEYS];

static void set_owned(u64 first, u64 last, bool now)
{
	while (first <= last)
		EXPECT(xchg(&owned[first++], now) != now, "two allocations overlap");
}

/* Each thread frees only its own ranges. Between them they keep the space nearly full. */
static void alloc_call(u64 *rng)
{
	static __thread struct conlist_range mine[KEYS / 8];
	struct conlist_range *range = &mine[random_below(rng, ARRAY_SIZE(mine))], found;
	struct conlist_fit fit = {
		.size = 1 + random_below(rng, 6),
		.align = 1 << random_below(rng, 3),
		.max = KEYS - 1,
		.place = random_below(rng, 3),
	};
	u64 first;

	begin_update();
	if (range->value) {
		set_owned(range->first, range->last, false);
		EXPECT(conlist_ranges_remove(map->ranges, range->last, &found) &&
		       !memcmp(&found, range, sizeof(found)), "an allocation was lost");
		atomic_long_dec(&entries);
	}
	range->value = NULL;
	if (!conlist_ranges_alloc(map->ranges, &fit, range, &first, GFP_KERNEL)) {
		*range = (struct conlist_range){ first, first + fit.size - 1, range };
		EXPECT(IS_ALIGNED(first, fit.align) && range->last < KEYS, "a bad fit");
		set_owned(first, range->last, true);
		atomic_long_inc(&entries);
	}
	end_update();

	/* The one hole of this size lies beyond the allocations, between two fixed ranges. */
	fit = (struct conlist_fit){ KEYS + 1, 0, 0, U64_MAX, fit.place };
	EXPECT(!conlist_ranges_find_gap(map->ranges, &fit, &first) && first == KEYS + 1,
	       "a search passed over a hole that was there throughout");
}

const char *alloc_round(void)
{
	create_map();
	memset(owned, 0, sizeof(owned));
	WARN_ON(conlist_ranges_insert(map->ranges, KEYS, KEYS, owned, GFP_KERNEL));
	WARN_ON(conlist_ranges_insert(map->ranges, 2 * KEYS + 2, U64_MAX, owned, GFP_KERNEL));
	atomic_long_set(&entries, 2);
	return run(alloc_call);
}
