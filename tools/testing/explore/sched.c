// SPDX-License-Identifier: GPL-2.0
/* Which threads can run, switching between them, and noticing that none can. */

#include "explore/sched.h"

#define MAX_LOG		BIT(20)

struct sched sched = { .max_steps = 100000 };
struct thread threads[MAX_THREADS];
struct thread main_thread = { .id = MAX_THREADS };
struct thread *current = &main_thread;
unsigned long explore_cpu_offset;

static char choices[MAX_LOG];
static size_t nr_choices;
static bool priming;
static u64 waiting, yielding;

static void log_choice(char choice)
{
	if (nr_choices < MAX_LOG)
		choices[nr_choices++] = choice;
}

const char *sched_log(size_t *length)
{
	*length = nr_choices;
	return choices;
}

bool sched_decide(enum event event)
{
	if (!current->bit || current->unwatched || !sched.policy->decide ||
	    !sched.policy->decide(event))
		return false;
	log_choice(event);
	return true;
}

static bool cpu_taken(const struct thread *self, unsigned int cpu)
{
	for_each_thread(t) {
		if (t != self && t->cpu == cpu && t->pinned)
			return true;
	}
	return false;
}

/* Threads whose CPU is in the hands of another. */
static u64 displaced(void)
{
	struct thread *irq = &threads[sched.nr_threads - 1];
	u64 mask = 0;

	if (sched.placement == ONE_CPU) {
		for_each_thread(t)
			mask |= cpu_taken(t, 0) ? t->bit : 0;
	} else if (sched.placement == INTERRUPTING && (sched.live & irq->bit)) {
		if (irq->started)
			mask = threads[0].bit;
		else if (threads[0].irqs_off)
			mask = irq->bit;
	}
	return mask;
}

static u64 runnable_threads(void)
{
	u64 mask = sched.live & ~sched.frozen & ~displaced();

	for (u64 rest = waiting; rest; rest &= rest - 1) {
		struct thread *t = &threads[__ffs64(rest)];

		if (t->waits_for->owner)
			mask &= ~t->bit;
	}
	return mask;
}

static u64 thaw(void)
{
	for_each_thread(t) {
		if (t->must_progress && t->waits_for && !(sched.frozen & t->bit))
			fail("no progress: %c waits for a frozen thread's lock", thread_name(t));
	}
	sched.frozen = 0;
	return runnable_threads();
}

static void migrate(struct thread *t)
{
	do {
		t->cpu = (t->cpu + 1) % sched.nr_threads;
	} while (cpu_taken(t, t->cpu));
}

static struct thread *pick_next(void)
{
	u64 runnable = runnable_threads(), fair;
	struct thread *next;

	if (!runnable && sched.frozen)
		runnable = thaw();
	if (!runnable)
		fail("deadlock: every thread waits for a lock");

	fair = runnable;
	for (u64 rest = yielding; rest; rest &= rest - 1) {
		if (threads[__ffs64(rest)].yields_to & runnable)
			fair &= ~BIT_ULL(__ffs64(rest));
	}
	next = sched.policy->pick(runnable, fair);
	log_choice(thread_name(next));

	yielding &= ~next->bit;
	for (u64 rest = yielding; rest; rest &= rest - 1)
		threads[__ffs64(rest)].yields_to &= ~next->bit;
	if (sched.placement == MIGRATING && next != current && !next->pinned)
		migrate(next);
	next->started = true;
	return next;
}

static void switch_to(struct thread *next)
{
	struct thread *self = current;

	if (next == self)
		return;
	current = next;
	explore_cpu_offset = __per_cpu_offset[next->cpu];
	fiber_switch(&self->fiber, &next->fiber);
}

/* A switching point. On return, the thread does @what to @p. */
void sched_step(const char *what, const void *p, const void *caller)
{
	struct thread *self = current;

	if (!self->bit || self->unwatched)
		return;

	if (!self->in_callback && ++self->steps > sched.max_steps)
		fail("%s: a call by %c has taken %lu steps",
		     sched.frozen ? "no progress" : "livelock", thread_name(self), self->steps);
	if (self->waits_for)
		waiting |= self->bit;
	if (!priming && sched_decide(EVENT_FREEZE))
		sched.frozen |= self->bit;
	switch_to(priming ? &main_thread : pick_next());
	waiting &= ~self->bit;

	/* The later a call is taken to start, the less it may get away with. */
	if (!self->start)
		self->start = ++sched.clock;
	if (sched.trace)
		sched.tracer(what, p, caller);
}

/* A step of a spin loop: each of the others is due a step before the next. */
void sched_yield_turn(const void *caller)
{
	struct thread *self = current;

	if (sched.frozen && !self->must_progress)
		sched.frozen |= self->bit;
	self->yields_to = sched.live & ~self->bit;
	yielding |= self->bit;
	sched_step("spin", NULL, caller);
}

/* @must_progress: the call has to end even if another thread is frozen. */
void sched_begin_call(bool must_progress)
{
	current->must_progress = must_progress;
	current->starved = false;
	current->steps = 0;
	current->waits = 0;
	current->locks_taken = 0;
	current->start = current->bit ? 0 : ++sched.clock;
}

/* Returns the time. The call's start is then in current->start. */
u64 sched_end_call(void)
{
	if (current->pinned || current->rcu_depth != current->stays_in_rcu)
		fail("a call returned with a lock held, preemption off or inside RCU");
	if (!current->start)
		sched_step("return", NULL, __builtin_return_address(0));
	current->must_progress = false;
	current->calls_done++;
	return ++sched.clock;
}

static void thread_main(void)
{
	for (;;) {
		sched.body(current->id);
		sched.live &= ~current->bit;
		switch_to(sched.live && !priming ? pick_next() : &main_thread);
	}
}

static void reset_thread(struct thread *t)
{
	if (!t->bit) {
		t->id = t - threads;
		t->bit = BIT_ULL(t->id);
		fiber_init(&t->fiber, thread_main);
	}
	memset(&t->cpu, 0, sizeof(*t) - offsetof(struct thread, cpu));
	if (sched.placement != ONE_CPU &&
	    (sched.placement != INTERRUPTING || t->id != sched.nr_threads - 1))
		t->cpu = t->id;
}

/* Run sched.body() in each thread, to the end. */
void sched_run(void)
{
	nr_choices = 0;
	yielding = 0;
	sched.frozen = 0;
	sched.live = GENMASK_ULL(sched.nr_threads - 1, 0);
	for_each_thread(t)
		reset_thread(t);

	/* Bring each to its first step: there is nothing to choose before that. */
	priming = true;
	for_each_thread(t)
		switch_to(t);
	priming = false;
	if (sched.live)
		switch_to(pick_next());
}
