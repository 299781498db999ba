/* SPDX-License-Identifier: GPL-2.0 */
/* What the tests of the benchmark share. */
#ifndef BENCH_SELFTEST_H
#define BENCH_SELFTEST_H

#include "bench/bench.h"

enum fault {
	NONE, LOSE_INSERT, KEEP_REMOVED, OTHER_KEY, OTHER_VALUE, BLIND, WALK_BACK, SLOW,
	WALK_SKIPS, FIND_SKIPS, POP_SECOND, CUT_SHORT, STORE_LEAVES_HOLE, FIT_TOO_LARGE,
	LOSE_PUSH, REPEAT_POP, REPLACE_POP, REORDER,
};

/* Of the current run. */
extern enum fault fault;
extern unsigned int chances;		/* that the fault has had */
extern unsigned int traced, appended;	/* operations that the faulty map has noted */
extern char why[CONLIST_WHY_SIZE];
extern struct conlist_ioc_bench result;

/* Whether @which is the planted fault, and its one moment has come. */
bool strikes(enum fault which);
int run_job(enum fault planted, struct conlist_ioc_bench job);
void verdict(bool ok, const char *text, int line);
int conclude(void);

#define run(planted, name, ...)	\
	run_job(planted, (struct conlist_ioc_bench){ .algo = name, __VA_ARGS__ })

#define EXPECT(condition)	verdict(condition, #condition, __LINE__)
#define CAUGHT(error, cause)	EXPECT((error) == -EUCLEAN && strstr(why, cause))

static inline bool near(u64 got, u64 wanted, unsigned int percent)
{
	return got * 100 >= wanted * (100 - percent) && got * 100 <= wanted * (100 + percent);
}

/* selftest_maps.c */
extern struct bench_ops faulty_range_ops, faulty_wide_ops;

void test_ranges(void);
void test_wide(void);

/* selftest_scenes.c */
extern struct bench_scene_calls faulty_scenes;

void test_scenes(void);

#endif /* BENCH_SELFTEST_H */
