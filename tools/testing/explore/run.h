/* SPDX-License-Identifier: GPL-2.0 */
/* Running a scenario once: shared by its parser, its subjects and the searches. */
#ifndef EXPLORE_RUN_H
#define EXPLORE_RUN_H

#include "explore/explore.h"

#define MAX_CALLS	1024

enum verb {
	DO_INSERT,
	DO_INSERT_OR_GET,
	DO_INSERT_PREALLOC,
	DO_STORE,
	DO_STORE_PREALLOC,
	DO_CMPXCHG,
	DO_CMPXCHG_OUT,
	DO_PUNCH,
	DO_STORE_NEAR,
	DO_PUNCH_NEAR,
	DO_ALLOC,
	DO_DISCARD,
	DO_FORK,
	DO_PUSH,
	DO_REMOVE,		/* removals, which have no gfp, from here on */
	DO_POP,
	DO_POP_LAST,
	DO_REMOVE_RANGE,
	DO_WALK_REMOVING,
	DO_CLEAR,
	DO_LOOKUP,		/* reads from here on */
	DO_MATCH,
	DO_FIND_GE,
	DO_FIND_LE,
	DO_WALK,
	DO_WALK_PAUSING,
	DO_EMPTY,
	DO_GAP,
	DO_COPY,
	DO_SPAN,
	DO_PEEK,
	DO_CONTAINS,
	NR_VERBS
};

struct call {
	enum verb verb;
	u64 key, last;
	void *value;
	unsigned int script;	/* a thread, or SETUP */
	bool reverse;
	bool more;		/* the next call is the same, on another key */
	bool cyclic;		/* from @key */
	struct conlist_fit fit;
};

#define SETUP	SCENARIO_THREADS

/* A scenario's calls, script by script, with the setup's first. */
struct program {
	struct call calls[MAX_CALLS];
	unsigned int nr_calls;
};

void parse_scenario(const struct scenario *scenario, struct program *program);
const char *verb_name(enum verb verb);
void print_call(const struct call *call);

/* A map or a queue, with the history of the calls on it. */
struct subject {
	void (*create)(const struct scenario *scenario, const struct program *program);
	void (*call)(const struct call *call, gfp_t gfp);
	/* The setup is over: what it left is where each run starts. Optional. */
	void (*settle)(void);
	void (*begin_run)(void);
	/* Check the history and the structure. May destroy it. */
	void (*end_run)(void);
	void (*get_stats)(struct conlist_stats *stats);
	void (*print_history)(void);
};

extern const struct subject list_subject, prefixes_subject, queue_subject, ranges_subject;

bool run_prepare(const struct scenario *scenario);
void run_once(const struct policy *policy, struct outcome *outcome);
void run_print_history(void);

/* subject.c */
struct conlist_params params_for(const struct scenario *scenario);
struct clmap create_map(const struct scenario *scenario);
bool out_of_memory(int err);
struct conlist_prealloc *begin_prealloc(gfp_t gfp);
void end_prealloc(struct conlist_prealloc *prealloc, int err);
void expect_nothing_held(void);
void expect_all_freed(void);

struct linearize_op;
void print_op(const struct linearize_op *op);

#endif /* EXPLORE_RUN_H */
