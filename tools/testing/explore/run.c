// SPDX-License-Identifier: GPL-2.0
/* Setting a scenario up, and running it under one schedule. */

#include "explore/heap.h"
#include "explore/prefixes.h"
#include "explore/run.h"

static const struct scenario *scenario;
static const struct subject *subject;
static struct program program;
static struct conlist_stats before;
static unsigned int first_call[SCENARIO_THREADS + 1];
static unsigned long refusals;
static u64 start_time;

static gfp_t current_gfp(void)
{
	return scenario->memory == MEMORY_FAIL_ONE || in_interrupt() ? GFP_ATOMIC : GFP_KERNEL;
}

static bool refuse(gfp_t gfp)
{
	bool refused;

	if (scenario->memory == MEMORY_NONE)
		refused = !current->provided_for;
	else if (scenario->memory == MEMORY_MUST_SLEEP)
		refused = !gfpflags_allow_blocking(gfp);
	else if (scenario->memory == MEMORY_FAIL_ONE)
		refused = !refusals && sched_decide(EVENT_NO_MEMORY);
	else
		refused = refusals || sched_decide(EVENT_NO_MEMORY);

	refusals += refused;
	if (refused && gfpflags_allow_blocking(gfp) == gfpflags_allow_blocking(current_gfp()))
		current->starved = true;
	return refused;
}

static bool needs_callers_lock(void)
{
	return map_needs_callers_lock(algo) || prefixes_need_callers_lock();
}

static void make_call(const struct call *call)
{
	bool reads = algo->reads != CONLIST_BLOCKING, updates = algo->updates != CONLIST_BLOCKING;
	bool plain_read = call->verb == DO_LOOKUP || call->verb == DO_MATCH ||
			  call->verb == DO_PEEK;
	bool locks = needs_callers_lock() && call->verb < DO_LOOKUP;

	if (sched.trace && current->bit) {
		printf("%c ", thread_name(current));
		print_call(call);
		putchar('\n');
	}
	sched_begin_call(reads && (updates || call->verb >= DO_LOOKUP));
	current->removing = call->verb >= DO_REMOVE && call->verb < DO_LOOKUP;
	if (locks)
		callers_lock();
	subject->call(call, current_gfp());
	if (locks)
		callers_unlock();
	current->removing = false;

	if (needs_callers_lock() && current->locks_taken)
		fail("a lock is taken in spite of CONLIST_CALLER_LOCKS");
	if (plain_read && algo->reads >= CONLIST_ONE_PASS && current->waits)
		fail("a %s read took a lock or spun", conlist_progress_name(algo->reads));
}

static void run_script(unsigned int script)
{
	for (unsigned int i = first_call[script];
	     i < program.nr_calls && program.calls[i].script == script; i++)
		make_call(&program.calls[i]);
}

static const char *name_of(const struct scenario *new)
{
	static unsigned int count;
	static char number[16];

	snprintf(number, sizeof(number), "%u", ++count);
	return new->name ?: number;
}

/* Returns false if the command line leaves @new out. */
bool run_prepare(const struct scenario *new)
{
	progress.name = name_of(new);
	if (options.scenario && strcmp(options.scenario, progress.name))
		return false;

	scenario = new;
	progress.scenario = new;
	subject = algo_is_queue ? &queue_subject : is_prefixes() ? &prefixes_subject :
		  is_ranges() ? &ranges_subject : &list_subject;
	parse_scenario(scenario, &program);
	for (unsigned int i = program.nr_calls; i--;)
		first_call[program.calls[i].script] = i;

	sched.body = run_script;
	sched.placement = scenario->placement;
	/* An interrupt cannot wait for the caller's lock. */
	if (sched.placement == INTERRUPTING && needs_callers_lock())
		sched.placement = ONE_CPU;
	sched.nr_threads = program.calls[program.nr_calls - 1].script + 1;
	WARN_ON(sched.nr_threads > SCENARIO_THREADS);
	rcu_hold_callbacks = false;
	heap_reset(sched.nr_threads);

	subject->create(scenario, &program);
	run_script(SETUP);
	if (subject->settle)
		subject->settle();
	subject->get_stats(&before);
	heap_save();
	start_time = sched.clock;
	rcu_hold_callbacks = scenario->late_callbacks;
	return true;
}

static void note_outcome(struct outcome *outcome)
{
	struct conlist_stats after;

	subject->get_stats(&after);
	for (int i = 0; i < CONLIST_NR_COUNTERS; i++)
		outcome->counters[i] = max(outcome->counters[i],
					   after.counters[i] - before.counters[i]);
	outcome->height_gain = max_t(int, outcome->height_gain, after.height - before.height);
	outcome->height_loss = max_t(int, outcome->height_loss, before.height - after.height);
	outcome->node_gain = max_t(long, outcome->node_gain, after.nodes - before.nodes);
	outcome->node_loss = max_t(long, outcome->node_loss, before.nodes - after.nodes);
}

void run_once(const struct policy *policy, struct outcome *outcome)
{
	heap_restore();
	subject->begin_run();
	refusals = 0;
	sched.clock = start_time;
	sched.policy = policy;

	heap.refuse = scenario->memory == MEMORY_PLENTY ? NULL : refuse;
	sched_run();
	heap.refuse = NULL;
	while (!rcu_hold_callbacks && rcu_callbacks_pending())
		rcu_barrier();

	if (scenario->stats)
		note_outcome(outcome);
	subject->end_run();
	outcome->refusals += refusals;
	outcome->runs++;
	progress.runs++;
}

void run_print_history(void)
{
	subject->print_history();
}

void expect_counted(const struct outcome *outcome, enum conlist_counter counter)
{
	if (outcome->runs && !options.replay && !outcome->counters[counter])
		fail("the scenario misses its point: no %s in any run",
		     conlist_counter_name(counter));
}
