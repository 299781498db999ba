// SPDX-License-Identifier: GPL-2.0
/*
 * The workloads. A pattern picks an index and turns it into a key by arithmetic,
 * so that no table of keys competes with the subject for the cache.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "bench/ranges.h"
#include "bench/scene.h"
#include "bench/wide.h"

#define LOG_SHIFT	24
#define STAMP_SHIFT	10
#define TIMER_SHIFT	20

static inline u64 dense_key(const struct bench_run *run, u64 index)
{
	return index;
}

static inline u64 sparse_key(const struct bench_run *run, u64 index)
{
	return bench_scatter(index + run->salt);
}

/* Like a timestamp: rising, with uneven gaps. */
static inline u64 stamp_key(const struct bench_run *run, u64 index)
{
	return index << STAMP_SHIFT | (index * BENCH_GOLDEN) >> (64 - STAMP_SHIFT);
}

/* Wide gaps, so that a random time is seldom taken. */
static u64 timer_key(const struct bench_run *run, u64 index)
{
	return index << TIMER_SHIFT | sparse_key(run, index) >> (64 - TIMER_SHIFT);
}

/* The first is the one that stays. */
static u64 cut_key(const struct bench_run *run, u64 index)
{
	return index ? min(sparse_key(run, index), U64_MAX - 1) : U64_MAX;
}

static inline u64 file_key(const struct bench_run *run, u64 index)
{
	return run->keys[index];
}

/* The low half of a random number chooses the operation, the high half the key. */
static inline unsigned int pick_type(const struct bench_worker *w, u64 random)
{
	u32 bits = (u32)random >> 1;

	return (bits >= w->lookup_below) + (bits >= w->insert_below);
}

static inline u64 pick_uniform(const struct bench_run *run, u64 random)
{
	return bench_below(random, run->job->range);
}

/* 2 to the power of a fixed-point number; a parabola is within 0.4% of each octave. */
static inline u64 power_of_two(u32 log)
{
	u64 f = log & ((1U << LOG_SHIFT) - 1);
	u64 mantissa = (1ULL << 32) + ((f * (2819600000ULL + (f * 1475367296 >> LOG_SHIFT))) >>
				       LOG_SHIFT);

	return mantissa >> (32 - (log >> LOG_SHIFT));
}

/* An even spread of the logarithm gives rank r a chance in proportion to 1 / (r + 1/2). */
static inline u64 pick_zipf(const struct bench_run *run, u64 random)
{
	return power_of_two(bench_below(random, run->range_log)) - 1;
}

static __always_inline void fixed(struct bench_worker *w, struct bench_op *op, unsigned int n,
				  u64 (*pick)(const struct bench_run *run, u64 random),
				  u64 (*key)(const struct bench_run *run, u64 index))
{
	const struct bench_run *run = w->run;
	u64 state = w->random;

	for (; n; n--, op++) {
		u64 random = bench_random(&state);

		op->type = pick_type(w, random);
		op->key = key(run, pick(run, random));
	}
	w->random = state;
}

/*
 * Thread t of p owns the indexes t, t + p, t + 2p and so on, so that the threads
 * share no counter. With @expire, a removal takes the thread's oldest key.
 */
static __always_inline void stream(struct bench_worker *w, struct bench_op *op, unsigned int n,
				   bool expire, u64 (*key)(const struct bench_run *run, u64 index))
{
	u64 state = w->random, oldest = w->oldest, next = w->next;
	const struct bench_run *run = w->run;
	u32 threads = run->job->threads;

	for (; n; n--, op++) {
		u64 random = bench_random(&state);
		unsigned int type = pick_type(w, random);
		u64 inserts = type == CONLIST_BENCH_INSERT;
		u64 expires = expire & (type == CONLIST_BENCH_REMOVE);
		u64 live = next - oldest;
		u64 any = bench_below(random, min_t(u64, live, U32_MAX));
		/* Masks, as a branch on the type would often be mispredicted. */
		u64 offset = (live & -inserts) | (any & ((inserts | expires) - 1));

		op->type = type;
		op->key = key(run, (oldest + offset) * threads + w->id);
		oldest += expires & (live != 0);
		next += inserts;
	}
	w->random = state;
	w->oldest = oldest;
	w->next = next;
}

/*
 * Träff and Pöter's deterministic benchmark: going up, look up and insert each key
 * twice; going down, look up and remove it twice; going up, look it up.
 */
static void script(struct bench_worker *w, struct bench_op *op, unsigned int n, u32 first, u32 step)
{
	u64 keys = w->run->job->range;

	for (; n; n--, op++) {
		u64 at = w->next++, i;

		if (at < 4 * keys) {
			i = at / 4;
			op->type = at & 1 ? CONLIST_BENCH_INSERT : CONLIST_BENCH_LOOKUP;
		} else if (at < 8 * keys) {
			i = 2 * keys - 1 - at / 4;
			op->type = at & 1 ? CONLIST_BENCH_REMOVE : CONLIST_BENCH_LOOKUP;
		} else {
			i = at - 8 * keys;
			op->type = CONLIST_BENCH_LOOKUP;
		}
		op->key = first + i * step;
	}
}

static void sparse(struct bench_worker *w, struct bench_op *op, unsigned int n)
{
	fixed(w, op, n, pick_uniform, sparse_key);
}

static void dense(struct bench_worker *w, struct bench_op *op, unsigned int n)
{
	fixed(w, op, n, pick_uniform, dense_key);
}

static void shaped(struct bench_worker *w, struct bench_op *op, unsigned int n)
{
	dense(w, op, n);
	w->run->pattern->shape(w, op, n);
}

static void zipf(struct bench_worker *w, struct bench_op *op, unsigned int n)
{
	fixed(w, op, n, pick_zipf, sparse_key);
}

static void from_file(struct bench_worker *w, struct bench_op *op, unsigned int n)
{
	fixed(w, op, n, pick_uniform, file_key);
}

static void rising(struct bench_worker *w, struct bench_op *op, unsigned int n)
{
	stream(w, op, n, false, stamp_key);
}

static void window(struct bench_worker *w, struct bench_op *op, unsigned int n)
{
	stream(w, op, n, true, stamp_key);
}

static void fresh(struct bench_worker *w, struct bench_op *op, unsigned int n)
{
	stream(w, op, n, true, sparse_key);
}

static void sweep(struct bench_worker *w, struct bench_op *op, unsigned int n)
{
	script(w, op, n, 0, 1);
}

static void stripes(struct bench_worker *w, struct bench_op *op, unsigned int n)
{
	script(w, op, n, w->id, w->run->job->threads);
}

/* A key here is how much later the entry comes back: anywhere among the others. */
static void timers(struct bench_worker *w, struct bench_op *op, unsigned int n)
{
	u64 state = w->random, entries = w->run->job->prefill;

	for (; n; n--, op++)
		op->key = 1 + ((bench_random(&state) >> 32) * entries >> (32 - TIMER_SHIFT));
	w->random = state;
}

/* Just beyond the last. That way the threads need no common counter. */
static void append(struct bench_worker *w, struct bench_op *op, unsigned int n)
{
	u64 delay = (u64)w->run->job->prefill << STAMP_SHIFT;

	for (; n; n--, op++)
		op->key = delay;
}

static void any_keys(struct bench_worker *w, struct bench_op *op, unsigned int n)
{
	for (; n; n--, op++)
		op->key = bench_random(&w->random);
}

static void mixed(struct bench_worker *w, struct bench_op *op, unsigned int n)
{
	u64 state = w->random;

	for (; n; n--, op++)
		op->type = pick_type(w, bench_random(&state));
	w->random = state;
}

static void pairs(struct bench_worker *w, struct bench_op *op, unsigned int n)
{
	u64 at = w->oldest;

	for (; n; n--, op++)
		op->type = at++ & 1 ? CONLIST_BENCH_REMOVE : CONLIST_BENCH_INSERT;
	w->oldest = at;
}

/* A scene picks its keys as it goes. */
static void nothing(struct bench_worker *w, struct bench_op *op, unsigned int n)
{
}

#define MAP(text, how, ...)	{ text, CONLIST_KIND_LIST, BENCH_##how, __VA_ARGS__ }
#define QUEUE(text, how, ...)	{ text, CONLIST_KIND_QUEUE, BENCH_##how, __VA_ARGS__ }
#define SHAPED(text, kind, make, how, ...) \
	MAP(text, FIXED, true, make, dense_key, .family = BENCH_##kind, \
	    .shape = conlist_bench_shape_##how, __VA_ARGS__)
#define FIT(text, where) \
	SHAPED(text, RANGES, conlist_bench_make_fits, blocks, .round = BENCH_FIT, .place = where, \
	       .prepare = conlist_bench_hold_blocks, .check = conlist_bench_check_fit)
#define SCENE(text, what, kind, where, ...) \
	MAP(text, FIXED, true, nothing, .round = BENCH_SCENE, .act = BENCH_##what, \
	    .family = BENCH_##kind, .layout = BENCH_##where, __VA_ARGS__)
#define SCENES(text, what) \
	SCENE(text, what, POINTS, SCATTERED), SCENE(text "-pages", what, RANGES, PAGES), \
	SCENE(text "-clusters", what, RANGES, CLUSTERS)

static const struct bench_pattern patterns[] = {
	MAP("sparse", FIXED, true, sparse, sparse_key),
	MAP("dense", FIXED, false, dense, dense_key),
	MAP("zipf", FIXED, true, zipf, sparse_key),
	MAP("file", FIXED, true, from_file, file_key, .file = true),
	MAP("rising", STREAM, true, rising, stamp_key),
	MAP("window", STREAM, true, window, stamp_key),
	MAP("fresh", STREAM, true, fresh, sparse_key),
	MAP("sweep", SCRIPT, false, sweep),
	MAP("stripes", SCRIPT, true, stripes),
	MAP("timers", FIXED, true, timers, timer_key, BENCH_TIMER),
	MAP("log", FIXED, true, append, stamp_key, BENCH_LOG),
	MAP("cut", FIXED, true, any_keys, cut_key, BENCH_CUT),
	MAP("lifetime", FIXED, true, any_keys, sparse_key, BENCH_LIFETIME),
	MAP("prealloc", FIXED, false, any_keys, dense_key, BENCH_PREALLOC),
	SHAPED("ranges", RANGES, shaped, ranges),
	SHAPED("range-file", RANGES, shaped, range_file, .file = true),
	SHAPED("stores", RANGES, conlist_bench_make_stores, tiles, .round = BENCH_STORE,
	       .check = conlist_bench_check_stores),
	FIT("fit-low", BENCH_LOWEST),
	FIT("fit-high", BENCH_HIGHEST),
	FIT("fit-any", BENCH_ANYWHERE),
	SHAPED("copy", RANGES, any_keys, ranges, .round = BENCH_COPY),
	SCENES("chain", CHAIN),
	SCENES("small", SMALL),
	SCENES("batch", BATCHES),
	SCENES("churn", CHURN),
	SCENE("aligned", ALIGNED, RANGES, BUFFERS),
	SCENE("misaligned", MISALIGNED, RANGES, BUFFERS),
	SCENE("remove-run", REMOVE_RUN, POINTS, SPACED),
	SCENE("toggle", TOGGLE, POINTS, SPACED, .prepare = conlist_bench_find_worst),
	SCENE("toggle-pages", TOGGLE, RANGES, PAGES, .prepare = conlist_bench_find_worst),
	SCENE("grow", GROW, RANGES, SPACED, .prepare = conlist_bench_find_worst),
	SHAPED("sparse", WIDE, shaped, wide),
	SHAPED("prefix", WIDE, shaped, prefix),
	SHAPED("file", WIDE, shaped, wide_file, .file = true),
	QUEUE("mixed", FIXED, false, mixed),
	QUEUE("pairs", SCRIPT, false, pairs),
};

/* With @wide, the one of that name for keys of several words. */
const struct bench_pattern *conlist_bench_pattern(const char *name, bool wide)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(patterns); i++) {
		bool for_wide = patterns[i].family == BENCH_WIDE;

		if (for_wide == wide && !strcasecmp(patterns[i].name, name))
			return &patterns[i];
	}
	return NULL;
}

static u32 share(u32 percent)
{
	return percent == 100 ? 1U << 31 : (1U << 31) / 100 * percent;
}

static void seed_worker(struct bench_worker *w)
{
	const struct conlist_ioc_bench *job = w->run->job;
	u32 lookups = job->mix[CONLIST_BENCH_LOOKUP];
	u32 and_inserts = lookups + job->mix[CONLIST_BENCH_INSERT];

	if (job->header.flags & CONLIST_BENCH_F_ROLES) {
		lookups = w->id < lookups ? 100 : 0;
		and_inserts = w->id < and_inserts ? 100 : 0;
	}
	w->lookup_below = share(lookups);
	w->insert_below = share(and_inserts);
	w->random = bench_scatter(~bench_scatter(job->seed + BENCH_GOLDEN) - w->id);
	w->walk = job->walk;
	w->find = job->header.flags & (CONLIST_BENCH_F_FIND_GE | CONLIST_BENCH_F_FIND_LE);
	if (w->run->pattern->order == BENCH_STREAM)
		w->next = (job->prefill + job->threads - 1 - w->id) / job->threads;
}

/* Derive the keys and every worker's choices from the job. */
void conlist_bench_seed(struct bench_run *run)
{
	u32 bit, i;

	if (!run->reused)
		run->salt = bench_scatter(run->job->seed + BENCH_GOLDEN);
	for (bit = 16U << LOG_SHIFT; bit; bit >>= 1) {
		if (power_of_two(run->range_log | bit) <= run->job->range)
			run->range_log |= bit;
	}
	for (i = 0; i < run->job->threads; i++)
		seed_worker(&run->workers[i]);
}
