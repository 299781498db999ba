// SPDX-License-Identifier: GPL-2.0
/*
 * Tests of the benchmark itself: subjects with one planted fault each must fail
 * its check, and the patterns must be what their names say.
 */

#include <linux/conlist.h>
#include <linux/conlist_queue.h>

#include "bench/map.h"
#include "bench/queue.h"
#include "selftest.h"
#include "time_limit.h"

#define OPS		200000
#define PREFILL		512
#define SLOW_NS		200000

/* The measured operations, in a run of one thread. */
static struct bench_op trace[OPS];

static void *faulty_lookup(void *list, u64 key)
{
	if (fault == SLOW && ++chances % 200 == 0) {
		for (u64 start = conlist_bench_now(); conlist_bench_now() - start < SLOW_NS;)
			;
	}
	if (strikes(OTHER_VALUE))
		return bench_value(key + 1);
	return fault == BLIND ? NULL : conlist_lookup(list, key);
}

static int faulty_insert(void *list, u64 key, void *value)
{
	if (conlist_lookup(list, key))
		return -EEXIST;
	if (strikes(LOSE_INSERT))
		return 0;
	key += strikes(OTHER_KEY);
	return conlist_insert(list, key, bench_value(key), GFP_KERNEL);
}

static void *faulty_remove(void *list, u64 key)
{
	void *value = conlist_lookup(list, key);

	return value && strikes(KEEP_REMOVED) ? value : conlist_remove(list, key);
}

static void faulty_walk(void *list, struct bench_walk *walk)
{
	u64 key = strikes(WALK_BACK) ? 0 : walk->from;
	void *value;

	while ((value = conlist_find_ge(list, &key)) && bench_step(walk, key++, value)) {
		if (fault == WALK_SKIPS && conlist_find_ge(list, &key))
			key++;
	}
}

static void *faulty_find_ge(void *list, u64 *key)
{
	if (fault == FIND_SKIPS && conlist_find_ge(list, key))
		++*key;
	return conlist_find_ge(list, key);
}

static void *faulty_find_le(void *list, u64 *key)
{
	if (fault == FIND_SKIPS && conlist_find_le(list, key))
		--*key;
	return conlist_find_le(list, key);
}

static const struct bench_map_calls faulty_calls = {
	faulty_lookup, faulty_insert, faulty_remove, faulty_walk, NULL, faulty_find_ge,
	faulty_find_le,
};

static void *faulty_pop_first(void *list, u64 *key, void **node)
{
	*key = 0;
	if (strikes(POP_SECOND) && conlist_find_ge(list, key))
		++*key;
	return conlist_find_ge(list, key) ? faulty_remove(list, *key) : NULL;
}

static int faulty_put_back(void *list, u64 key, void *value, void *node)
{
	u64 above = key;

	appended += !conlist_find_ge(list, &above);
	return faulty_insert(list, key, value);
}

static void map_requeue(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
	bench_requeue(w, op, n, faulty_pop_first, faulty_put_back);
}

static void map_cut(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
	conlist_remove_range(w->object, 0, fault == CUT_SHORT ? U64_MAX / 2 : U64_MAX - 1, NULL,
			     NULL);
	conlist_bench_note_cut(w, w->run->job->prefill - 1);
}

static void *map_begin(void *place)
{
	return conlist_create(NULL, GFP_KERNEL);
}

static void map_end(void *list)
{
	conlist_destroy(list, NULL, NULL);
}

static void map_lifetime(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
	bench_lifetime(w, op, n, NULL, map_begin, map_end, &faulty_calls);
}

static void map_apply(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
	for (unsigned int i = 0; i < n && !w->id && traced < OPS; i++)
		trace[traced++] = op[i];
	bench_map_apply(w, op, n, &faulty_calls);
}

static int faulty_push(void *queue, void *value)
{
	return strikes(LOSE_PUSH) ? 0 : conlist_queue_push(queue, value, GFP_KERNEL);
}

static void *faulty_pop(void *queue)
{
	static void *held;
	void *value = held;

	held = NULL;
	if (value)
		return value;
	if (strikes(REPEAT_POP))
		return conlist_queue_peek(queue);
	if (strikes(REPLACE_POP) && conlist_queue_pop(queue))
		return conlist_queue_peek(queue);
	if (strikes(REORDER))
		held = conlist_queue_pop(queue);
	return conlist_queue_pop(queue);
}

static void queue_apply(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
	bench_queue_apply(w, op, n, faulty_push, faulty_pop);
}

static void *map_create(const struct conlist_ioc_bench *job)
{
	return conlist_create(NULL, GFP_KERNEL);
}

static void *queue_create(const struct conlist_ioc_bench *job)
{
	return conlist_queue_create(NULL, GFP_KERNEL);
}

static struct bench_ops ops[2];

const struct bench_subject * const conlist_bench_peers[] = {
	&(struct bench_subject){ "map", "", CONLIST_KIND_LIST, BENCH_FINDS, &ops[CONLIST_KIND_LIST],
				 NULL, &faulty_range_ops, &faulty_wide_ops,
				 { [BENCH_RANGES] = &faulty_scenes } },
	&(struct bench_subject){ "queue", "", CONLIST_KIND_QUEUE, 0, &ops[CONLIST_KIND_QUEUE] },
	NULL
};

/* Everything but the operations themselves is as for the library's own subjects. */
static void borrow_ops(void)
{
	struct bench_subject subject;

	for (unsigned int i = 0; conlist_bench_subject_at(i, &subject) && subject.algo; i++)
		ops[subject.kind] = *subject.ops;
	ops[CONLIST_KIND_LIST].create = map_create;
	ops[CONLIST_KIND_LIST].apply = map_apply;
	ops[CONLIST_KIND_LIST].rounds[BENCH_TIMER] = map_requeue;
	ops[CONLIST_KIND_LIST].rounds[BENCH_LOG] = map_requeue;
	ops[CONLIST_KIND_LIST].rounds[BENCH_CUT] = map_cut;
	ops[CONLIST_KIND_LIST].rounds[BENCH_LIFETIME] = map_lifetime;
	ops[CONLIST_KIND_QUEUE].create = queue_create;
	ops[CONLIST_KIND_QUEUE].apply = queue_apply;
}

#define churn(planted, name, ...) run(planted, name, .prefill = PREFILL, .ops = OPS, __VA_ARGS__)

static void test_faults(void)
{
	EXPECT(!churn(NONE, "map", .walk = 1));
	CAUGHT(churn(LOSE_INSERT, "map"), "there should be");
	CAUGHT(churn(KEEP_REMOVED, "map"), "there should be");
	CAUGHT(churn(OTHER_KEY, "map"), "do not add up");
	CAUGHT(churn(OTHER_VALUE, "map"), "wrong answer");
	CAUGHT(churn(BLIND, "map"), "missed a key");
	CAUGHT(churn(WALK_BACK, "map", .walk = 1), "wrong answer");

	EXPECT(!churn(NONE, "queue", .pattern = "pairs"));
	CAUGHT(churn(LOSE_PUSH, "queue", .pattern = "pairs"), "went in and");
	CAUGHT(churn(REPEAT_POP, "queue", .pattern = "pairs"), "check failed");
	CAUGHT(churn(REPLACE_POP, "queue", .pattern = "pairs"), "other values");
	CAUGHT(churn(REORDER, "queue", .pattern = "pairs"), "out of order");
}

static void test_order(void)
{
	for (u32 find = CONLIST_BENCH_F_FIND_GE; find <= CONLIST_BENCH_F_FIND_LE; find *= 2) {
		EXPECT(!churn(NONE, "map", .header.flags = find));
		EXPECT(near(result.hits[0], result.done[0], 2));
		CAUGHT(churn(FIND_SKIPS, "map", .header.flags = find), "passed over");
		EXPECT(!run(NONE, "indexed", .prefill = 99, .ops = 999, .walk = 9,
			    .header.flags = find));
	}
	EXPECT(!churn(NONE, "map", .walk = 3));
	CAUGHT(churn(WALK_SKIPS, "map", .walk = 3), "passed over");
}

static void test_rounds(void)
{
	EXPECT(!churn(NONE, "map", .pattern = "log") && appended == OPS);
	EXPECT(result.hits[1] == OPS && result.entries == PREFILL);
	EXPECT(!churn(NONE, "map", .pattern = "timers") && appended < OPS / 10);
	EXPECT(!churn(NONE, "indexed", .pattern = "timers", .threads = 3));
	CAUGHT(churn(POP_SECOND, "map", .pattern = "timers"), "wrong answer");
	CAUGHT(churn(LOSE_INSERT, "map", .pattern = "log"), "there should be");

	EXPECT(!run(NONE, "indexed", .pattern = "cut", .prefill = 5000));
	EXPECT(result.hits[2] == 4999 && result.entries == 5000 && result.bytes > 16 * 5000);
	CAUGHT(run(CUT_SHORT, "map", .pattern = "cut", .prefill = 5000), "there should be");

	EXPECT(!run(NONE, "map", .pattern = "lifetime", .prefill = 8, .ops = 9));
	CAUGHT(run(OTHER_VALUE, "map", .pattern = "lifetime", .prefill = 2000, .ops = 1),
	       "wrong answer");
}

/* How often the run chose the key of rank @rank, which is 0 for the favourite. */
static unsigned int times_chosen(u64 rank)
{
	struct conlist_ioc_bench job = { .range = 1 };
	struct bench_run keys = { .job = &job };
	unsigned int times = 0;

	conlist_bench_seed(&keys);
	for (unsigned int i = 0; i < traced; i++)
		times += trace[i].key == conlist_bench_pattern("zipf", false)->key(&keys, rank);
	return times;
}

static void test_fixed_sets(void)
{
	u64 first, highest = 0;

	EXPECT(!churn(NONE, "map", .pattern = "dense", .mix = { 70, 20, 10 }));
	EXPECT(near(result.done[0], OPS * 70 / 100, 2) && near(result.done[2], OPS / 10, 3));
	EXPECT(near(result.entries, 2 * PREFILL * 2 / 3, 8));
	for (unsigned int i = 0; i < traced; i++)
		highest = max(highest, trace[i].key);
	EXPECT(highest == 2 * PREFILL - 1);

	EXPECT(!churn(NONE, "map", .mix = { 100 }, .seed = 7) && near(result.hits[0], OPS / 2, 2));
	first = trace[OPS - 1].key;
	EXPECT(!churn(NONE, "map", .mix = { 100 }, .seed = 7) && trace[OPS - 1].key == first);
	EXPECT(!churn(NONE, "map", .mix = { 100 }, .seed = 8) && trace[OPS - 1].key != first);

	/* ln(1 + 1 / (rank + 1)) / ln(1025) of the operations. */
	EXPECT(!churn(NONE, "map", .pattern = "zipf", .range = 1024));
	EXPECT(near(times_chosen(0), 19997, 5) && near(times_chosen(9), 2750, 8));
	EXPECT(times_chosen(1023) && !times_chosen(1024));

	EXPECT(!run(NONE, "indexed", .prefill = 50000, .ops = 1, .shrink = 90));
	EXPECT(near(result.entries, 5000, 5));
}

/* Whether the keys of the traced operations of one type rise. */
static bool rise(unsigned int type)
{
	u64 next = 0;

	for (unsigned int i = 0; i < traced; i++) {
		if (trace[i].type == type && trace[i].key < next)
			return false;
		if (trace[i].type == type)
			next = trace[i].key + 1;
	}
	return next;
}

static bool all_hit(void)
{
	return !memcmp(result.done, result.hits, sizeof(result.done));
}

static void test_streams(void)
{
	EXPECT(!run(NONE, "map", .pattern = "window", .prefill = 5000, .ops = OPS) && all_hit());
	EXPECT(rise(CONLIST_BENCH_INSERT) && rise(CONLIST_BENCH_REMOVE));
	EXPECT(!run(NONE, "map", .pattern = "fresh", .prefill = 5000, .ops = OPS) && all_hit());
	EXPECT(!rise(CONLIST_BENCH_INSERT));
	EXPECT(!churn(NONE, "map", .pattern = "rising") && rise(CONLIST_BENCH_INSERT));
	EXPECT(!rise(CONLIST_BENCH_REMOVE));
	EXPECT(!run(NONE, "indexed", .pattern = "window", .prefill = 5000, .ops = 1000,
		    .threads = 3, .shrink = 100) && all_hit() && !result.entries);
}

static void test_scripts(void)
{
	static const char script[] = "l0i0l0i0l1i1l1i1l1r1l1r1l0r0l0r0l0l1";
	char got[sizeof(script)] = "";

	EXPECT(!run(NONE, "map", .pattern = "sweep", .range = 2) && traced == sizeof(script) / 2);
	for (unsigned int i = 0; i < sizeof(script) / 2; i++)
		sprintf(got + 2 * i, "%c%c", "lir"[trace[i].type], '0' + (int)trace[i].key);
	EXPECT(!strcmp(got, script));
	EXPECT(!run(NONE, "indexed", .pattern = "stripes", .range = 100, .threads = 3));
	EXPECT(result.hits[1] == 300 && result.hits[2] == 300 && !result.entries);
}

/* A busy machine can only add to these times, and never to half of them. */
static void test_latency(void)
{
	EXPECT(!churn(SLOW, "map", .mix = { 100 }, .header.flags = CONLIST_BENCH_F_LATENCY));
	EXPECT(near(result.latency_samples, OPS / 17, 1));
	EXPECT(result.latency_p999_ns > SLOW_NS * 9 / 10 && result.latency_p50_ns < SLOW_NS / 2);
}

int main(void)
{
	time_limit(600, "the benchmark's self-test");
	borrow_ops();
	test_faults();
	test_order();
	test_rounds();
	test_ranges();
	test_wide();
	test_scenes();
	test_fixed_sets();
	test_streams();
	test_scripts();
	test_latency();
	return conclude();
}
