// SPDX-License-Identifier: GPL-2.0
/* Progress, as the table of algorithms declares it. */

#include "explore/checks/checks.h"
#include "explore/heap.h"
#include "explore/run.h"

#define KEYS			16
#define TARGET			1000000
#define WAIT_FREE_STEPS		32
#define ONE_PASS_STEPS		(8 * KEYS)

/* What a call may take, when another thread is frozen, before it counts as stuck. */
#define LOCK_FREE_STEPS		10000

static bool does_not_block(void)
{
	return algo->reads != CONLIST_BLOCKING || algo->updates != CONLIST_BLOCKING;
}

static void freeze(void)
{
	sched.max_steps = LOCK_FREE_STEPS;
	explore_races((struct scenario){ .freeze = true }, 1);
	explore_reshaping((struct scenario){ .freeze = true }, 0);
}

/* A read against a writer that makes @burst calls between any two of its steps. */
static struct {
	struct clmap map;
	struct conlist_queue *queue;
	unsigned int burst, stride, calls, turn_ends;
	bool new_keys;
} duel;

/* Keep replacing the entries, or lay new ones in the reader's way. */
static void disturb(unsigned int i)
{
	u64 key = duel.new_keys ? KEYS + i : i / 2 * duel.stride % KEYS;

	if (is_queue() && (duel.new_keys || i % 2))
		conlist_queue_push(duel.queue, &duel, GFP_KERNEL);
	else if (is_queue())
		conlist_queue_pop(duel.queue);
	else if (duel.new_keys || i % 2)
		clmap_insert(&duel.map, key, &duel, GFP_KERNEL);
	else
		clmap_remove(&duel.map, key);
}

static void duellist(unsigned int id)
{
	if (id) {
		for (; sched.live & threads[0].bit; duel.calls++) {
			sched_begin_call(false);
			disturb(duel.calls);
		}
	} else if (is_queue()) {
		conlist_queue_peek(duel.queue);
	} else if (!clmap_lookup(&duel.map, TARGET)) {
		fail("lookup missed a key that nobody touched");
	}
}

static struct thread *take_turns(u64 runnable, u64 fair)
{
	unsigned int bound = algo->reads == CONLIST_WAIT_FREE ? WAIT_FREE_STEPS : ONE_PASS_STEPS;

	if (threads[0].steps > bound)
		fail("a %s read took over %u steps, with %u updates between them",
		     conlist_progress_name(algo->reads), bound, duel.burst);
	if (!(runnable & threads[0].bit) ||
	    (duel.calls < duel.turn_ends && (fair & threads[1].bit)))
		return &threads[1];
	duel.turn_ends = duel.calls + duel.burst;
	return &threads[0];
}

static void run_duel(unsigned int burst, unsigned int stride, bool new_keys)
{
	static const struct policy policy = { take_turns };
	struct conlist_params params = { algo->name, algo->min_node_keys };

	duel = (typeof(duel)){ .burst = burst, .stride = stride, .new_keys = new_keys };
	heap_reset(2);
	if (is_queue()) {
		duel.queue = conlist_queue_create(&params, GFP_KERNEL);
	} else {
		duel.map = map_create(algo, params.node_keys, 0, 0);
		clmap_insert(&duel.map, TARGET, &duel, GFP_KERNEL);
	}
	for (unsigned int i = 0; i < KEYS; i++)
		disturb(2 * i + 1);

	/* The reader must not be given the writer's callbacks to run. */
	rcu_hold_callbacks = true;
	sched.policy = &policy;
	sched.nr_threads = 2;
	sched.body = duellist;
	sched_run();

	if (is_queue())
		conlist_queue_destroy(duel.queue, NULL, NULL);
	else
		map_destroy(&duel.map, NULL, NULL);
	expect_all_freed();
	progress.runs++;
}

static bool reads_are_bounded(void)
{
	return algo->reads >= CONLIST_ONE_PASS;
}

static void bounded_reads(void)
{
	for (unsigned int burst = 1; burst <= 2 * KEYS; burst++) {
		run_duel(burst, 1, false);
		run_duel(burst, 7, false);
		run_duel(burst, KEYS - 1, false);
		if (algo->reads == CONLIST_WAIT_FREE)
			run_duel(burst, 1, true);
	}
}

DEFINE_CHECK(freeze, .name = "freeze", .applies = does_not_block)
DEFINE_CHECK(bounded_reads, .name = "bounded-reads", .applies = reads_are_bounded)
