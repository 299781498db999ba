// SPDX-License-Identifier: GPL-2.0
/* The scenes must be what the manual says, and their check must find a planted fault. */

#include <linux/conlist_ranges.h>

#include "bench/own.h"
#include "bench/scene.h"
#include "selftest.h"

#define ENTRIES		480
#define WORST		37
#define SLOW_NS		20000

static const struct bench_scene_calls * const real = &conlist_bench_range_scenes;

/* What the run has shown the map. */
static struct {
	u64 previous, repeats;		/* of the ids that lookups found */
	bool found[ENTRIES];
	unsigned int touching, far;	/* of the ranges that have a next one */
	unsigned int slow_calls;
} seen;

static void *faulty_lookup(void *map, u64 key)
{
	struct bench_item *item = real->lookup(map, key);
	struct conlist_range next;

	if (item && item->id < ENTRIES) {
		seen.repeats += item->id == seen.previous;
		seen.previous = item->id;
		if (!seen.found[item->id] && conlist_ranges_find_ge(map, item->last + 1, &next)) {
			seen.touching += next.first == item->last + 1;
			seen.far += next.first - item->last > 1ULL << 39;
		}
		seen.found[item->id] = true;
	}
	if (item && strikes(OTHER_VALUE))
		return conlist_ranges_find_ge(map, item->last + 1, &next) ? next.value : NULL;
	return item;
}

static void faulty_lookup_many(void *map, const u64 *keys, void **values, unsigned int n)
{
	real->lookup_many(map, keys, values, n);
	if (strikes(OTHER_KEY))
		values[n - 1] = NULL;
}

static void dawdle(struct bench_item *item)
{
	if (fault != SLOW || item->id != WORST)
		return;
	seen.slow_calls++;
	for (u64 start = conlist_bench_now(); conlist_bench_now() - start < SLOW_NS;)
		;
}

static int faulty_insert(void *map, struct bench_item *item)
{
	return strikes(LOSE_INSERT) ? 0 : real->insert(map, item);
}

static int faulty_remove(void *map, struct bench_item *item)
{
	dawdle(item);
	return strikes(KEEP_REMOVED) ? 0 : real->remove(map, item);
}

static int faulty_store(void *map, struct bench_item *item)
{
	dawdle(item);
	return fault == CUT_SHORT ? 0 : real->store(map, item);
}

static int faulty_alloc(void *map, struct bench_item *item, u64 size, u64 align, u64 *first)
{
	return real->alloc(map, item, size, fault == FIND_SKIPS ? 2 * align : align, first);
}

struct bench_scene_calls faulty_scenes;

static void faulty_apply(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
	bench_scene_apply(w, n, &faulty_scenes);
}

static int play_job(enum fault planted, struct conlist_ioc_bench job)
{
	memset(&seen, 0, sizeof(seen));
	return run_job(planted, job);
}

#define play(planted, text, ...) play_job(planted, (struct conlist_ioc_bench){ \
	.algo = "map", .pattern = text, .prefill = ENTRIES, .ops = 20000, __VA_ARGS__ })

static void test_layouts(void)
{
	EXPECT(!play(NONE, "chain-pages") && result.hits[0] == 20000);
	EXPECT(!memchr(seen.found, false, ENTRIES) && seen.repeats < ENTRIES + 100);
	EXPECT(near(seen.touching, ENTRIES * 7 / 8, 8) && !seen.far);
	EXPECT(!play(NONE, "chain-clusters") && seen.far == ENTRIES / 24 - 1);
	EXPECT(near(seen.touching, ENTRIES * 7 / 8 * 23 / 24, 8));
	EXPECT(!play(NONE, "small-pages", .prefill = 3) && result.entries == 3 * 16384);
	EXPECT(!play(NONE, "batch-pages", .ops = 9) && result.hits[0] == 9 * 32);
}

static void test_checks(void)
{
	CAUGHT(play(OTHER_VALUE, "chain-pages"), "wrong answer");
	CAUGHT(play(OTHER_VALUE, "small-clusters", .prefill = 2), "wrong answer");
	CAUGHT(play(OTHER_KEY, "batch-clusters", .ops = 2000), "wrong answer");
	CAUGHT(play(KEEP_REMOVED, "churn-pages"), "wrong answer");
	CAUGHT(play(LOSE_INSERT, "churn-pages", .ops = 1000 - ENTRIES), "there should be");
	CAUGHT(play(FIND_SKIPS, "aligned", .ops = 1), "wrong answer");
	CAUGHT(play(FIND_SKIPS, "misaligned", .prefill = 99, .ops = 1), "wrong answer");
	CAUGHT(play(KEEP_REMOVED, "toggle-pages", .prefill = 50), "wrong answer");
	CAUGHT(play(CUT_SHORT, "grow", .prefill = 50), "missed a key");
}

static void test_own(void)
{
	static const char * const patterns[] = {
		"chain", "small", "batch", "churn", "churn-clusters", "aligned", "misaligned",
		"remove-run", "toggle", "toggle-pages", "grow",
	};

	for (unsigned int i = 0; i < 2 * ARRAY_SIZE(patterns); i++) {
		struct conlist_ioc_bench job = { .prefill = 100, .ops = 50 };

		sprintf(job.algo, "%s", i % 2 ? "single-calls" : "caller-locks");
		sprintf(job.pattern, "%s", patterns[i / 2]);
		job.range = strcmp(job.pattern, "small") ? 0 : 700;
		EXPECT(!run_job(NONE, job) && result.hits[0] + result.hits[1] >= 50);
	}
	EXPECT(play(NONE, "churn-pages", .threads = 2) == -EINVAL && strstr(why, "one thread"));
	EXPECT(play(NONE, "small-pages", .range = ENTRIES + 1) == -EINVAL);
	EXPECT(play(NONE, "chain") == -EOPNOTSUPP);
}

void test_scenes(void)
{
	faulty_scenes = *real;
	faulty_scenes.apply = faulty_apply;
	faulty_scenes.lookup = faulty_lookup;
	faulty_scenes.lookup_many = faulty_lookup_many;
	faulty_scenes.insert = faulty_insert;
	faulty_scenes.remove = faulty_remove;
	faulty_scenes.store = faulty_store;
	faulty_scenes.alloc = faulty_alloc;

	test_layouts();
	test_checks();
	test_own();

	/* A busy machine would have to slow all three trials of another place as much. */
	EXPECT(!play(SLOW, "toggle-pages", .prefill = 60, .ops = 500) && result.entries == WORST);
	EXPECT(!play(SLOW, "grow", .prefill = 60, .ops = 500) && seen.slow_calls > 500);
}
