// SPDX-License-Identifier: GPL-2.0
/* What the default map keeps within bounds: retries, time inside RCU, and unpaid nodes. */

#include "explore/checks/checks.h"
#include "explore/heap.h"
#include "explore/run.h"

/* The steps of an update that rivals thwart at every turn. */
#define UPDATE_STEPS	6000
/* Those of one read-side section, in a map with nodes of four. */
#define SECTION_STEPS	200

/* Those of a gap search there that takes only a few descents. */
#define SEARCH_STEPS	(5 * SECTION_STEPS)

#define STRIDE		16

static struct {
	struct clmap map;
	unsigned int size;		/* entries, STRIDE apart */
	void (*update)(void);
	void (*disturb)(unsigned int call);
	struct conlist_fit fit;
	unsigned int burst, calls, turn_ends;
	unsigned long steps_at_turn, section;
} duel;

static void put(u64 key, gfp_t gfp)
{
	WARN_ON(clmap_insert(&duel.map, key, &duel, gfp));
}

static void begin(unsigned int node_keys, unsigned int size, gfp_t gfp)
{
	heap_reset(2);
	duel.map = map_create(algo, node_keys, 0, 0);
	duel.size = size;
	for (unsigned int i = 1; i <= size; i++)
		put(i * STRIDE, gfp);
}

static void end(void)
{
	const char *fault = clmap_fault(&duel.map);

	if (*fault)
		fail("conlist_check(): %s", fault);
	map_destroy(&duel.map, NULL, NULL);
	expect_all_freed();
	progress.runs++;
}

static void run(const struct policy *policy, unsigned int nr_threads, void (*body)(unsigned int id))
{
	rcu_hold_callbacks = true;
	sched.placement = OWN_CPUS;
	sched.policy = policy;
	sched.nr_threads = nr_threads;
	sched.body = body;
	sched_run();
}

static void append_one(void)
{
	put((duel.size + 1) * STRIDE, GFP_KERNEL);
}

static void remove_last(void)
{
	WARN_ON(!clmap_remove(&duel.map, duel.size * STRIDE));
}

/* Each call changes the number of entries that a plan has counted. */
static void toggle_neighbour(unsigned int call)
{
	u64 key = (duel.size - 1) * STRIDE;

	if (!clmap_remove(&duel.map, key))
		put(key, GFP_KERNEL);
}

/* New keys use up the slots, so the leaf is copied, split, joined and dropped. */
static void churn_neighbours(unsigned int call)
{
	u64 key = duel.size * STRIDE + 1 + call / 8 * 4 % 12 + call % 4;

	if (call % 8 < 4)
		put(key, GFP_KERNEL);
	else
		clmap_remove(&duel.map, key);
}

static void duellist(unsigned int id)
{
	if (!id) {
		sched_begin_call(false);
		duel.update();
		return;
	}
	for (; sched.live & threads[0].bit; duel.calls++) {
		sched_begin_call(false);
		duel.disturb(duel.calls);
	}
}

/* The rival makes a burst of calls each time that the update is about to take a lock. */
static struct thread *thwart(u64 runnable, u64 fair)
{
	struct thread *victim = &threads[0];

	if (victim->steps > UPDATE_STEPS)
		fail("an update took over %u steps, with %u others before each lock", UPDATE_STEPS,
		     duel.burst);
	if (victim->waits_for && victim->steps != duel.steps_at_turn &&
	    duel.calls >= duel.turn_ends) {
		duel.steps_at_turn = victim->steps;
		duel.turn_ends = duel.calls + duel.burst;
	}
	if (!(fair & victim->bit) || (duel.calls < duel.turn_ends && fair & threads[1].bit))
		return &threads[1];
	return victim;
}

static void bounded_retries(void)
{
	static const unsigned int sizes[] = { 2, 4, 5, 8, 9, 20, 21 };
	static const unsigned int bursts[] = { 1, 3, 4, 8, 12 };
	static const struct policy policy = { thwart };

	for (unsigned int i = 0; i < ARRAY_SIZE(sizes) * ARRAY_SIZE(bursts) * 4; i++) {
		duel = (typeof(duel)){
			.update = i % 2 ? remove_last : append_one,
			.disturb = i / 2 % 2 ? churn_neighbours : toggle_neighbour,
			.burst = bursts[i / 4 % ARRAY_SIZE(bursts)],
		};
		begin(algo->min_node_keys, sizes[i / 4 / ARRAY_SIZE(bursts)], GFP_KERNEL);
		run(&policy, 2, duellist);
		end();
	}
}

static void look_at_everything(unsigned int id)
{
	/* No summary rules a hole out, but each has too little room after its aligned key. */
	struct conlist_fit fit = { STRIDE / 2 + 1, STRIDE / 2, STRIDE + 1, duel.size * STRIDE };
	u64 first;

	sched_begin_call(false);
	if (clmap_count(&duel.map) != duel.size || clmap_stats(&duel.map).entries != duel.size)
		fail("the count is wrong");
	if (!is_ranges())
		return;
	if (conlist_ranges_find_gap(duel.map.ranges, &fit, &first) != -EBUSY)
		fail("a gap search found room at %llu", first);
}

static struct thread *time_sections(u64 runnable, u64 fair)
{
	duel.section = threads[0].rcu_depth ? duel.section + 1 : 0;
	if (duel.section > SECTION_STEPS)
		fail("a read-side section took over %u steps", SECTION_STEPS);
	return &threads[0];
}

static void short_sections(void)
{
	static const struct policy policy = { time_sections };

	begin(algo->min_node_keys, 4 * SECTION_STEPS, GFP_KERNEL);
	run(&policy, 1, look_at_everything);
	end();
}

static void search_aligned(unsigned int id)
{
	u64 first = 0;

	sched_begin_call(false);
	conlist_ranges_find_gap(duel.map.ranges, &duel.fit, &first);
	if (first != (duel.size + 1) * STRIDE)
		fail("a gap search gave %llu", first);
	if (threads[0].steps > SEARCH_STEPS)
		fail("an aligned search took %lu steps", threads[0].steps);
}

/*
 * One key in each STRIDE is taken. If it is the first, no hole has an aligned key. If it
 * is the second and the last by turns, every other hole is wide, but has no aligned block.
 */
static void misaligned_holes(void)
{
	static const struct policy policy = { time_sections };

	for (unsigned int i = 0; i < 6; i++) {
		bool blocks = i % 2, shuffled = i / 2 == 1, again = i / 2 == 2;
		u64 key;

		duel = (typeof(duel)){ .fit = { blocks ? STRIDE : 2, STRIDE, STRIDE, U64_MAX } };
		begin(algo->min_node_keys, 0, GFP_KERNEL);
		duel.size = 1000;
		for (unsigned int n = 0; n < duel.size; n++) {
			unsigned int at = (shuffled ? n * 617 % duel.size : n) + 1;

			put(at * STRIDE + (!blocks ? 0 : at % 2 ? 1 : STRIDE - 1), GFP_KERNEL);
		}
		/* An aligned hole comes, and is allocated. */
		for (unsigned int at = 1; again && !blocks && at < duel.size; at += 3) {
			struct conlist_fit one = { 1, STRIDE, STRIDE, U64_MAX };

			WARN_ON(!clmap_remove(&duel.map, at * STRIDE));
			WARN_ON(conlist_ranges_alloc(duel.map.ranges, &one, &duel, &key, 0));
		}
		run(&policy, 1, search_aligned);
		end();
	}
}

static struct thread *time_calls(u64 runnable, u64 fair)
{
	if (threads[0].steps - duel.steps_at_turn > UPDATE_STEPS)
		fail("an insert took over %u steps", UPDATE_STEPS);
	return &threads[0];
}

/* A run of ranges, falling if @duel.calls is set. Number @duel.size is too long to be compact. */
static void make_run(unsigned int id)
{
	u64 flip = duel.calls ? U64_MAX : 0, first = 0, last;

	for (unsigned int i = 0; i < 130; i++, first = last + 1) {
		last = first + (i == duel.size ? BIT(28) : 0);
		sched_begin_call(false);
		duel.steps_at_turn = threads[0].steps;
		WARN_ON(conlist_ranges_insert(duel.map.ranges, min(first ^ flip, last ^ flip),
					      max(first ^ flip, last ^ flip), &duel, GFP_KERNEL));
	}
}

/* A leaf's format decides how many ranges it gets, and those decide its format. */
static void formats_settle(void)
{
	static const struct policy policy = { time_calls };

	for (unsigned int i = 0; i < 2 * 28 * 64; i++) {
		duel = (typeof(duel)){ .calls = i % 2 };
		begin(36 + i / 2 % 28, 0, GFP_KERNEL);
		duel.size = i / (2 * 28);
		run(&policy, 1, make_run);
		end();
	}
}

static bool insist_on_charge(gfp_t gfp)
{
	if (!(gfp & __GFP_ACCOUNT))
		fail("a map that was given __GFP_ACCOUNT gets a node without it");
	return false;
}

/* One call with the flag, which needed no node, is enough for every later one. */
static void charges(void)
{
	struct conlist_prealloc *prealloc;
	unsigned long allocated;

	begin(algo->min_node_keys, 10, GFP_KERNEL);
	prealloc = conlist_prealloc(GFP_KERNEL);
	WARN_ON(clmap_insert(&duel.map, STRIDE, &duel, GFP_KERNEL | __GFP_ACCOUNT) != -EEXIST);

	allocated = heap.allocated;
	heap.refuse = insist_on_charge;
	for (u64 key = 11; key <= 60; key++) {
		if (key % 2 || !is_indexed())
			put(key * STRIDE, GFP_KERNEL);
		else if (is_ranges())
			conlist_ranges_store_prealloc(duel.map.ranges, key * STRIDE, key * STRIDE,
						      &duel, NULL, NULL, prealloc);
		else
			clmap_insert_prealloc(&duel.map, key * STRIDE, &duel, prealloc);
	}
	for (u64 key = 1; key <= 60; key++) {
		if (key % 5)
			WARN_ON(!clmap_remove(&duel.map, key * STRIDE));
	}
	heap.refuse = NULL;
	WARN_ON(heap.allocated == allocated);
	conlist_prealloc_free(prealloc);
	end();
}

static bool locks_for_itself(void)
{
	return is_indexed() && !map_needs_callers_lock(algo);
}

DEFINE_CHECK(bounded_retries, .name = "bounded-retries", .applies = locks_for_itself)
DEFINE_CHECK(short_sections, .name = "short-sections", .applies = is_indexed)
DEFINE_CHECK(misaligned_holes, .name = "misaligned-holes", .applies = is_ranges)
DEFINE_CHECK(formats_settle, .name = "formats-settle", .algos = "ranges")
DEFINE_CHECK(charges, .name = "charges", .applies = is_list)
