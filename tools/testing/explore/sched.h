/* SPDX-License-Identifier: GPL-2.0 */
/* Simulated threads, of which one runs at a time, a step at a time. */
#ifndef EXPLORE_SCHED_H
#define EXPLORE_SCHED_H

#include "explore/fail.h"
#include "explore/fiber.h"

#define MAX_THREADS	64

#define for_each_thread(t) for (struct thread *t = threads; t < threads + sched.nr_threads; t++)

enum placement {
	OWN_CPUS,	/* a CPU for each thread */
	ONE_CPU,	/* threads take turns, where they can be preempted */
	MIGRATING,	/* a preempted thread resumes on another CPU */
	INTERRUPTING,	/* the last thread is an interrupt on the first one's CPU */
};

/* What can happen in a schedule besides a step, by the character that shows it. */
enum event {
	EVENT_FREEZE = '!',	/* the thread stops until the others end or wait for it */
	EVENT_NO_MEMORY = '#',	/* the allocation fails */
	EVENT_CALLBACKS = '+',	/* callbacks that were held back run */
};

struct thread {
	struct fiber fiber;
	unsigned int id;
	u64 bit;		/* in masks of threads; 0 for the main thread */

	/* From here on, zeroed for each run. */
	unsigned int cpu;
	int pinned;		/* depth of everything that disables preemption */
	int irqs_off;
	int locks_held;
	int rcu_depth;
	bool in_callback;
	bool started;
	spinlock_t *waits_for;	/* it cannot run while this is held */
	u64 yields_to;		/* threads due a step before it spins again */

	/* The current call; see sched_begin_call(). */
	bool must_progress;
	bool starved;		/* it has a reason to return -ENOMEM */
	bool removing;		/* it has no gfp */
	bool provided_for;	/* it is getting a prealloc */
	bool stays_in_rcu;	/* for the sake of the next call's finger */
	bool unwatched;		/* the test's own work: no steps, and memory enough */
	unsigned long locks_taken;
	unsigned long steps;
	unsigned long waits;	/* locks taken and rounds spun */
	u64 start;
	unsigned int calls_done;
};

/* Makes the choices of a run. */
struct policy {
	/* Who steps next. @fair is @runnable less those spinning out of turn. */
	struct thread *(*pick)(u64 runnable, u64 fair);
	/* Whether it happens now. Optional. */
	bool (*decide)(enum event event);
};

struct sched {
	/* Set by the caller of sched_run(). */
	const struct policy *policy;
	unsigned int nr_threads;
	enum placement placement;
	void (*body)(unsigned int id);
	unsigned long max_steps;	/* of one call; more is a livelock */
	bool trace;			/* pass each step to @tracer */
	void (*tracer)(const char *what, const void *p, const void *caller);
	void (*on_write)(const void *p);

	u64 clock;
	u64 live;
	u64 frozen;
};

extern struct sched sched;
extern struct thread threads[MAX_THREADS], main_thread, *current;

static inline char thread_name(const struct thread *t)
{
	return t->bit ? 'A' + t->id : '-';
}

void sched_run(void);
void sched_begin_call(bool must_progress);
u64 sched_end_call(void);
void sched_step(const char *what, const void *p, const void *caller);
void sched_yield_turn(const void *caller);
bool sched_decide(enum event event);

/* The choices of the latest run, a character each. */
const char *sched_log(size_t *length);

/* sync.c */
extern bool rcu_hold_callbacks;	/* until EVENT_CALLBACKS or rcu_barrier() */
bool rcu_callbacks_pending(void);

/* A lock of the caller's own, under which it may sleep. */
void callers_lock(void);
void callers_unlock(void);

#endif /* EXPLORE_SCHED_H */
