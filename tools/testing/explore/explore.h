/* SPDX-License-Identifier: GPL-2.0 */
/* What checks and regression tests are written with. */
#ifndef EXPLORE_H
#define EXPLORE_H

#include <linux/conlist_queue.h>

#include "map_rows.h"
#include "explore/sched.h"
#include "shim/random.h"

#define SCENARIO_THREADS	4

enum memory {
	MEMORY_PLENTY,
	MEMORY_FAIL_ONE,	/* each allocation fails in turn; calls may not sleep */
	MEMORY_RUN_OUT,		/* each in turn is the first of all that fail */
	MEMORY_MUST_SLEEP,	/* only allocations that may sleep succeed */
	MEMORY_NONE,
};

/*
 * A scenario is a script that sets a list or queue up, and a script for each
 * thread. The threads are called A, B, C and D. A script is calls, with ";"
 * between them:
 *
 *   insert K, store K, remove K, lookup K, find-ge K, find-le K, pop, pop-last
 *   insert-or-get K, clear, empty
 *   insert-prealloc K		gets a prealloc, uses it and frees it
 *   cmpxchg K, cmpxchg-out K	from the value that this thread saw last, to a new
 *				one or to NULL
 *   remove-range K K, walk K K
 *   walk-pausing K K		leaves RCU after each entry
 *   walk-removing K K		removes each entry in the loop's body
 *   reverse-walk K K		and so on, for each walk
 *   push, pop, peek
 *   contains N			the value of the Nth push in the scenario's text
 *
 * On ranges, insert and store take FIRST..LAST for K, and there are also:
 *
 *   punch K, store-prealloc K, copy
 *   alloc PLACE SIZE ALIGN MIN..MAX, gap PLACE SIZE ALIGN MIN..MAX
 *				PLACE is lowest, highest, anywhere or "cyclic NEXT"
 *   span K K...			all with one finger, in one RCU read-side section
 *   store-near K, punch-near K	with a finger that a span has put on K. Under the caller's
 *				lock it lasts until an update of another kind.
 *   discard			only with no other thread
 *   fork			only in the setup: go on with a copy, and discard the map
 *
 * On prefixes, K is ADDRESS/LENGTH in an address of 8 bits. They have insert, store,
 * remove, lookup and clear, and:
 *
 *   match K			LENGTH is the longest that counts
 *   walk K, walk-pausing K	from that prefix on
 *
 * "insert 10 20 30" is three calls, and so is "push 3". A walk or range without
 * keys covers them all. "max" is U64_MAX, and "max-5" is five less. Every call puts
 * in a value of its own.
 *
 * After each run the history must be linearizable and keep the guarantees of the
 * walks and searches, the structure must be sound and its count exact, and
 * destroying it must free every allocation.
 */
struct scenario {
	const char *name;		/* NULL: its number within the check */
	const char *setup;		/* runs on A's CPU */
	const char *threads[SCENARIO_THREADS];
	unsigned int node_keys;		/* 0: the smallest */
	unsigned int words;		/* of a wide key; 0: three */
	bool digits;			/* they are a key's digits, and repeat nothing */
	enum placement placement;
	enum memory memory;
	bool late_callbacks;		/* RCU callbacks do not run as soon as they may */
	bool freeze;			/* also freeze each thread at each step */
	bool shared_cursor;		/* cyclic allocations share one NEXT, which starts at 0 */
	bool together;			/* each lookup is one key of a lookup_many */
	bool stats;			/* set CONLIST_STATS, for struct outcome */
};

/* The extremes over all runs, of what the threads did. */
struct outcome {
	unsigned long runs;		/* 0 if the command line left the scenario out */
	unsigned long refusals;		/* allocations failed, in all */
	u64 counters[CONLIST_NR_COUNTERS];
	int height_gain, height_loss;
	long node_gain, node_loss;
};

/* Every schedule with at most so many preemptions. */
struct outcome explore_all(const struct scenario *scenario, unsigned int preemptions);

/*
 * The schedules that fit @script, such as "A? B B A". A letter runs that thread
 * to the end of a call, or until it has to wait. With "?" it pauses on the way,
 * at each step in turn. After the script, the threads run to their ends.
 */
struct outcome explore_script(const struct scenario *scenario, const char *script);

struct outcome explore_random(const struct scenario *scenario, u64 seed, unsigned int runs);

/* Fail unless some run counted the event. The scenario needs .stats. */
void expect_counted(const struct outcome *outcome, enum conlist_counter counter);

/* The algorithm under test. */
extern const struct conlist_algo *algo;
extern bool algo_is_queue;

struct check {
	const char *name;
	void (*run)(void);
	bool (*applies)(void);		/* to @algo; NULL: see @algos */
	const char *algos;		/* names, with spaces between; NULL: all */
	bool on_request;		/* a measurement, which runs only if named */
	struct check *next;
};

extern struct check *checks;

void register_check(struct check *check);

#define DEFINE_CHECK(fn, ...)						\
	static void __attribute__((constructor)) register_##fn(void)	\
	{								\
		static struct check check = { .run = fn, __VA_ARGS__ };	\
									\
		register_check(&check);					\
	}

/* REGRESSION(insert_is_lost, "lazy mrlock") { ... } is the check regress/insert_is_lost. */
#define REGRESSION(fn, names)						\
	static void fn(void);						\
	DEFINE_CHECK(fn, .name = "regress/" #fn, .algos = names)	\
	static void fn(void)

bool is_list(void);
bool is_queue(void);
bool is_ranges(void);
bool is_indexed(void);		/* made by conlist_create(), or embedded in any way */

struct options {
	const char *program;
	const char *scenario;	/* only the one with this name */
	const char *replay;	/* only this schedule */
	u64 seed;
	unsigned int effort;	/* multiplies the number of random scenarios */
	bool verbose;
};

extern struct options options;

struct progress {
	const char *check;
	const struct scenario *scenario;
	const char *name;	/* of the scenario */
	unsigned long runs;
};

extern struct progress progress;

void report_init(void);

#endif /* EXPLORE_H */
