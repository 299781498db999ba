// SPDX-License-Identifier: GPL-2.0
/* Allocations that fail. A call that gives -ENOMEM must leave no trace in the history. */

#include "explore/checks/checks.h"
#include "explore/heap.h"
#include "explore/run.h"

static unsigned int countdown;

static bool refuse_from_nth(gfp_t gfp)
{
	return !countdown || !--countdown;
}

static long try_create(const struct conlist_params *params, gfp_t gfp)
{
	struct conlist_queue *queue = is_queue() ? conlist_queue_create(params, gfp) : NULL;
	struct conlist *list = is_list() ? conlist_create(params, gfp) : NULL;

	conlist_queue_destroy(queue, NULL, NULL);
	conlist_destroy(list, NULL, NULL);
	return PTR_ERR_OR_ZERO(queue) ?: PTR_ERR_OR_ZERO(list);
}

static void fail_creation(gfp_t gfp)
{
	struct conlist_params params = { .algo = algo->name, .flags = CONLIST_STATS };
	long err = -ENOMEM;

	heap.refuse = refuse_from_nth;
	for (unsigned int n = 1; err; n++) {
		heap_reset(2);
		countdown = n;
		err = try_create(&params, gfp);
		if (err != (countdown ? 0 : -ENOMEM))
			fail("creation gave %ld with allocation %u failing", err, n);
		expect_all_freed();
		progress.runs++;
	}
	heap.refuse = NULL;
}

/* One thread fills and empties the structure, and then uses it again. */
static void fail_along_the_way(struct scenario scenario)
{
	unsigned int n = algo->features & CONLIST_ALGO_LOG_TIME ? 60 : 20;
	struct text setup = {}, script = {};
	struct text *filler = scenario.memory == MEMORY_NONE ? &setup : &script;

	for (unsigned int i = 0; i < n; i++)
		append(filler, is_queue() ? "push; " : "insert %u; ", i * 37 % n);
	if (is_queue())
		append(&script, "pop %u; push; pop", n + 1);
	for (unsigned int i = 0; is_list() && i < n / 2; i++)
		append(&script, "remove %u; ", i * 7 % n);
	if (is_ranges())
		append(&script, "store 5..50; punch 20; copy; punch 0..max; insert 5; remove 5");
	else if (is_list())
		append(&script, "pop 3; pop-last 3; remove-range; insert 5; pop");

	scenario.setup = setup.s;
	scenario.threads[0] = script.s;
	explore_all(&scenario, 0);
}

static void memory(void)
{
	static const struct scenario ways[] = {
		{ .name = "one fails", .memory = MEMORY_FAIL_ONE },
		{ .name = "runs out", .memory = MEMORY_RUN_OUT },
		{ .name = "must sleep", .memory = MEMORY_MUST_SLEEP },
		{ .name = "none", .memory = MEMORY_NONE },
	};

	if (map_kind_of(algo) == MAP_CREATED) {
		fail_creation(GFP_KERNEL);
		fail_creation(GFP_ATOMIC);
	}
	for (const struct scenario *how = ways; how < ways + ARRAY_SIZE(ways); how++) {
		fail_along_the_way(*how);
		expect_refusals(explore_races(*how, 2) + explore_reshaping(*how, 1));
	}
}

/* Removal needs no memory, so it must not wait for a frozen thread to get any. */
static void freeze_without_memory(void)
{
	struct scenario how = { .memory = MEMORY_NONE, .freeze = true };

	explore_races(how, 0);
	explore_reshaping(how, 0);
}

static bool updates_do_not_block(void)
{
	return algo->updates != CONLIST_BLOCKING;
}

DEFINE_CHECK(memory, .name = "memory")
DEFINE_CHECK(freeze_without_memory, .name = "freeze-no-memory", .applies = updates_do_not_block)
