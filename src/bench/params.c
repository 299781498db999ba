// SPDX-License-Identifier: GPL-2.0
/* A job's parameters: defaults, limits, and combinations that make no sense. */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "bench/ranges.h"
#include "bench/scene.h"

#define DEFAULT_MAP_ENTRIES	32768
#define DEFAULT_QUEUE_ENTRIES	1024
#define DEFAULT_RING_SIZE	262144
#define DEFAULT_MS		1000
#define MAX_DEFAULT_WARMUP_MS	250U
#define DEFAULT_LIFE_ENTRIES	8
#define DEFAULT_RUN_LENGTH	64

/* These rounds cannot offer the CPU half-way. */
#define MAX_LIFE_ENTRIES	4096
#define MAX_BULK_ENTRIES	BIT(22)

#define invalid(run, ...)	conlist_bench_fail(run, -EINVAL, __VA_ARGS__)
#define unsupported(run, what)	\
	conlist_bench_fail(run, -EOPNOTSUPP, "%s %s", (run)->subject.name, what)

int conlist_bench_describe(struct conlist_ioc_bench_algo *algo)
{
	struct bench_subject subject;

	if (!conlist_bench_subject_at(algo->index, &subject))
		return -ENOENT;
	algo->kind = subject.kind;
	algo->features = subject.features & BENCH_PUBLIC_FEATURES;
	snprintf(algo->name, sizeof(algo->name), "%s", subject.name);
	snprintf(algo->summary, sizeof(algo->summary), "%s", subject.summary);
	return 0;
}

/* The words that @job->keys has for each entry. The job need not be valid. */
unsigned int conlist_bench_file_words(const struct conlist_ioc_bench *job)
{
	if (!strncasecmp(job->pattern, "range-file", sizeof(job->pattern)))
		return 2;
	return CONLIST_BENCH_WORDS(job->header.flags);
}

static int at_most(struct bench_run *run, const char *name, u64 value, u32 limit)
{
	return value <= limit ? 0 : conlist_bench_fail(run, -ERANGE, "%s is limited to %u",
						       name, limit);
}

static bool is_queue(const struct bench_run *run)
{
	return run->subject.kind == CONLIST_KIND_QUEUE;
}

static int resolve_subject(struct bench_run *run)
{
	struct conlist_ioc_bench *job = run->job;
	const struct conlist_algo *algo;
	unsigned int i = 0;

	do {
		if (!conlist_bench_subject_at(i++, &run->subject))
			return invalid(run, "no algorithm '%s'", job->algo);
	} while (job->algo[0] && strcasecmp(job->algo, run->subject.name));
	snprintf(job->algo, sizeof(job->algo), "%s", run->subject.name);

	if (!(run->subject.features & CONLIST_BENCH_NODE_KEYS))
		return job->node_keys ? invalid(run, "%s has only one node size", job->algo) : 0;
	algo = run->subject.algo;
	job->node_keys = job->node_keys ?: algo->default_node_keys;
	if (job->node_keys < algo->min_node_keys || job->node_keys > algo->max_node_keys)
		return invalid(run, "%s takes %u to %u keys in a node", job->algo,
			       algo->min_node_keys, algo->max_node_keys);
	return 0;
}

static int check_ranges(struct bench_run *run)
{
	const u64 *bounds = run->keys;
	u32 i;

	for (i = 0; i < run->job->range; i++, bounds += 2) {
		if (bounds[0] > bounds[1])
			return invalid(run, "range %u ends before it starts", i + 1);
		if (i && bounds[0] <= bounds[-1])
			return invalid(run, "range %u is not above the one before it", i + 1);
	}
	return 0;
}

static int resolve_pattern(struct bench_run *run)
{
	struct conlist_ioc_bench *job = run->job;

	if (!job->pattern[0])
		snprintf(job->pattern, sizeof(job->pattern), "%s",
			 is_queue(run) ? "mixed" : run->keys ? "file" : "sparse");
	run->pattern = conlist_bench_pattern(job->pattern, run->words > 1);
	if (!run->pattern && conlist_bench_pattern(job->pattern, run->words == 1))
		return invalid(run, "the pattern '%s' needs keys of %s", job->pattern,
			       run->words > 1 ? "one word" : "several words");
	if (!run->pattern)
		return invalid(run, "no pattern '%s'", job->pattern);
	snprintf(job->pattern, sizeof(job->pattern), "%s", run->pattern->name);
	if (run->pattern->kind != run->subject.kind)
		return invalid(run, "%s is a %s, and the pattern '%s' is not for those", job->algo,
			       is_queue(run) ? "queue" : "map", job->pattern);
	if (run->pattern->file != !!run->keys)
		return invalid(run, "the pattern '%s' %s", job->pattern,
			       run->keys ? "takes no keys" : "needs keys");
	return run->keys && run->pattern->family == BENCH_RANGES ? check_ranges(run) : 0;
}

static int cannot_run(struct bench_run *run)
{
	return conlist_bench_fail(run, -EOPNOTSUPP, "%s cannot run the pattern '%s'",
				  run->subject.name, run->pattern->name);
}

static int resolve_scene_calls(struct bench_run *run)
{
	const struct bench_scene_calls *calls = run->subject.scenes[run->pattern->family];
	enum bench_act act = run->pattern->act;

	if (!calls || (act == BENCH_GROW && !calls->store) ||
	    (run->pattern->layout == BENCH_BUFFERS && !calls->alloc))
		return cannot_run(run);
	run->scene_calls = calls;
	run->subject.ops = &conlist_bench_scene_ops;
	run->apply = bench_is_cliff(act) ? conlist_bench_cliff : calls->apply;
	return 0;
}

/* Choose the subject's calls for the pattern. */
static int resolve_calls(struct bench_run *run)
{
	struct bench_subject *subject = &run->subject;
	enum bench_round round = run->pattern->round;

	if (round == BENCH_SCENE)
		return resolve_scene_calls(run);
	if (run->pattern->family == BENCH_RANGES) {
		subject->ops = subject->range_ops;
		run->operands = sizeof(struct bench_range) / sizeof(u64);
	} else if (run->pattern->family == BENCH_WIDE) {
		subject->ops = subject->wide_ops;
		run->operands = run->words;
	}
	if (!subject->ops)
		return unsupported(run, run->words > 1 ? "has no wide keys" : "holds no ranges");
	run->apply = round ? subject->ops->rounds[round] : subject->ops->apply;
	return run->apply ? 0 : cannot_run(run);
}

static int resolve_mix(struct bench_run *run)
{
	struct conlist_ioc_bench *job = run->job;
	u64 sum = (u64)job->mix[0] + job->mix[1] + job->mix[2];
	bool roles = job->header.flags & CONLIST_BENCH_F_ROLES;

	if (run->pattern->order == BENCH_SCRIPT || run->pattern->round) {
		if (sum || roles)
			return invalid(run, "the pattern '%s' takes no mix or roles", job->pattern);
	} else if (roles) {
		if (run->pattern->order == BENCH_STREAM)
			return invalid(run, "the pattern '%s' takes no roles", job->pattern);
		if (!sum || (job->threads && job->threads != sum))
			return invalid(run, "roles must add up to the number of threads");
		job->threads = min_t(u64, sum, U32_MAX);
	} else if (!sum) {
		job->mix[CONLIST_BENCH_LOOKUP] = is_queue(run) ? 0 : 70;
		job->mix[CONLIST_BENCH_INSERT] = is_queue(run) ? 50 : 15;
		job->mix[CONLIST_BENCH_REMOVE] = is_queue(run) ? 50 : 15;
	} else if (sum != 100) {
		return invalid(run, "mix adds up to %llu, not 100", sum);
	}
	if (is_queue(run) && (job->mix[CONLIST_BENCH_LOOKUP] || job->walk || job->shrink))
		return invalid(run, "a queue has no lookups, walks or shrinking");
	job->threads = job->threads ?: 1;
	return at_most(run, "threads", job->threads, CONLIST_BENCH_MAX_THREADS);
}

static int resolve_lookups(struct bench_run *run)
{
	const struct conlist_ioc_bench *job = run->job;
	u32 find = job->header.flags & (CONLIST_BENCH_F_FIND_GE | CONLIST_BENCH_F_FIND_LE);
	bool walks = job->walk && run->pattern->act != BENCH_REMOVE_RUN;

	if (find & (find - 1))
		return invalid(run, "a lookup finds either upwards or downwards");
	if (run->pattern->round && (find || walks || job->shrink))
		return invalid(run, "the pattern '%s' has no lookups, walks or shrinking",
			       job->pattern);
	if (find && (is_queue(run) || run->pattern->family == BENCH_RANGES))
		return invalid(run, "the pattern '%s' takes no find", job->pattern);
	if (job->walk && run->pattern->family == BENCH_WIDE)
		return invalid(run, "walks are not measured on wide keys");
	return 0;
}

/* A pattern of rounds has all its keys present, so the range is the prefill. */
static int resolve_rounds(struct bench_run *run)
{
	enum bench_round round = run->pattern->round;
	struct conlist_ioc_bench *job = run->job;
	bool apart = round == BENCH_LIFETIME || round == BENCH_PREALLOC;
	u32 limit = CONLIST_BENCH_MAX_PREFILL;

	if (job->prefill == CONLIST_BENCH_AUTO)
		job->prefill = job->range ?: apart ? DEFAULT_LIFE_ENTRIES : DEFAULT_MAP_ENTRIES;
	job->range = job->range ?: job->prefill;
	if (job->range != job->prefill)
		return invalid(run, "the pattern '%s' takes a prefill, and no other range",
			       job->pattern);
	if (job->prefill < (apart ? 1 : job->threads))
		return invalid(run, "the pattern '%s' needs an entry for each thread",
			       job->pattern);

	if (round == BENCH_CUT) {
		if (job->threads > 1 || job->ops > 1 || job->duration_ms ||
		    (job->header.flags & CONLIST_BENCH_F_LATENCY) ||
		    (job->warmup_ms && job->warmup_ms != CONLIST_BENCH_AUTO))
			return invalid(run, "the pattern 'cut' times one call, on one thread");
		job->ops = 1;
	}
	if (round == BENCH_LIFETIME)
		limit = MAX_LIFE_ENTRIES;
	else if (round == BENCH_CUT || round == BENCH_COPY)
		limit = MAX_BULK_ENTRIES;
	return at_most(run, "this pattern's prefill", job->prefill, limit);
}

/* The prefill is the entries of each map, and the range those of all together. */
static int resolve_scene(struct bench_run *run)
{
	/* The limits keep a round, or the search for the worst place, short. */
	static const struct {
		u32 usual, limit;
	} sizes[] = {
		[BENCH_CHAIN] = { DEFAULT_MAP_ENTRIES, CONLIST_BENCH_MAX_PREFILL },
		[BENCH_SMALL] = { 32, CONLIST_BENCH_MAX_PREFILL / BENCH_SMALL_MAPS },
		[BENCH_BATCHES] = { DEFAULT_MAP_ENTRIES, CONLIST_BENCH_MAX_PREFILL },
		[BENCH_CHURN] = { DEFAULT_MAP_ENTRIES, CONLIST_BENCH_MAX_PREFILL },
		[BENCH_ALIGNED] = { 4000, BIT(15) },
		[BENCH_MISALIGNED] = { BIT(17), MAX_BULK_ENTRIES },
		[BENCH_REMOVE_RUN] = { DEFAULT_MAP_ENTRIES, MAX_BULK_ENTRIES },
		[BENCH_TOGGLE] = { 300, MAX_LIFE_ENTRIES },
		[BENCH_GROW] = { 300, MAX_LIFE_ENTRIES },
	};
	enum bench_act act = run->pattern->act;
	struct conlist_ioc_bench *job = run->job;
	int err;

	if (job->prefill == CONLIST_BENCH_AUTO)
		job->prefill = job->range && act != BENCH_SMALL ? job->range : sizes[act].usual;
	err = at_most(run, "this pattern's prefill", job->prefill, sizes[act].limit);
	if (err)
		return err;
	if (!job->prefill)
		return invalid(run, "the pattern '%s' needs an entry", job->pattern);
	job->range = job->range ?: job->prefill * (act == BENCH_SMALL ? BENCH_SMALL_MAPS : 1);
	if (act == BENCH_SMALL ? job->range % job->prefill : job->range != job->prefill)
		return invalid(run, "the pattern '%s' takes a range of %s prefill", job->pattern,
			       act == BENCH_SMALL ? "a multiple of the" : "just the");
	if (act >= BENCH_CHURN && job->threads > 1)
		return invalid(run, "the pattern '%s' runs on one thread", job->pattern);
	if (act == BENCH_REMOVE_RUN && !job->walk)
		job->walk = min_t(u32, DEFAULT_RUN_LENGTH, job->prefill);
	if (job->walk > job->prefill)
		return invalid(run, "a run of %u keys needs as many entries", job->walk);
	return at_most(run, "this pattern's range", job->range, CONLIST_BENCH_MAX_PREFILL);
}

static int resolve_size(struct bench_run *run)
{
	struct conlist_ioc_bench *job = run->job;
	bool script = !is_queue(run) && run->pattern->order == BENCH_SCRIPT;
	int err;

	if (run->pattern->round == BENCH_SCENE)
		return resolve_scene(run);
	if (run->pattern->round)
		return resolve_rounds(run);
	if (job->prefill == CONLIST_BENCH_AUTO) {
		if (is_queue(run))
			job->prefill = min_t(u32, DEFAULT_QUEUE_ENTRIES,
					     (job->range ?: U32_MAX) / 2);
		else
			job->prefill = script ? 0 : (job->range ?: 2 * DEFAULT_MAP_ENTRIES) / 2;
	}
	err = at_most(run, "range", job->range, CONLIST_BENCH_MAX_RANGE) ?:
	      at_most(run, "prefill", job->prefill, CONLIST_BENCH_MAX_PREFILL);
	if (err)
		return err;

	if (!job->range && is_queue(run))
		job->range = max_t(u32, 2 * job->prefill, DEFAULT_RING_SIZE);
	else if (!job->range)
		job->range = 2 * (job->prefill ?: DEFAULT_MAP_ENTRIES);
	if (job->prefill > job->range)
		return invalid(run, "prefill is %u, but range only %u", job->prefill, job->range);
	if (!script)
		return 0;

	if (job->prefill || job->shrink || (job->ops && job->ops != 9ULL * job->range) ||
	    job->duration_ms || (job->warmup_ms && job->warmup_ms != CONLIST_BENCH_AUTO))
		return invalid(run, "the pattern '%s' starts empty, and range sets its length",
			       job->pattern);
	job->ops = 9ULL * job->range;
	return 0;
}

static int resolve_length(struct bench_run *run)
{
	struct conlist_ioc_bench *job = run->job;

	if (job->ops && job->duration_ms)
		return invalid(run, "give either seconds or ops");
	if (!job->ops && !job->duration_ms)
		job->duration_ms = DEFAULT_MS;
	if (job->warmup_ms == CONLIST_BENCH_AUTO)
		job->warmup_ms = min(job->duration_ms / 4, MAX_DEFAULT_WARMUP_MS);
	if ((u64)job->warmup_ms + job->duration_ms > CONLIST_BENCH_MAX_MS)
		return conlist_bench_fail(run, -ERANGE, "warm-up and run are limited to an hour");
	return 0;
}

static int check_support(struct bench_run *run)
{
	const struct conlist_ioc_bench *job = run->job;
	unsigned int features = run->subject.features;

	if (job->walk && (features & BENCH_NO_WALK))
		return unsupported(run, "cannot walk from a key");
	if ((job->header.flags & CONLIST_BENCH_F_FIND_GE) && !(features & BENCH_FIND_GE))
		return unsupported(run, "cannot search upwards");
	if ((job->header.flags & CONLIST_BENCH_F_FIND_LE) && !(features & BENCH_FIND_LE))
		return unsupported(run, "cannot search or walk downwards");
	if (sizeof(long) < sizeof(u64) && run->pattern->family == BENCH_RANGES)
		return unsupported(run, "is measured on ranges only in a 64-bit kernel");
	if ((features & BENCH_NO_REMOVE) &&
	    (job->mix[CONLIST_BENCH_REMOVE] || job->shrink || run->pattern->order == BENCH_SCRIPT))
		return unsupported(run, "has no concurrent removal");
	if (sizeof(long) < sizeof(u64) && run->pattern->long_keys && (features & BENCH_LONG_KEYS))
		return unsupported(run, "has 32-bit keys here: use the pattern 'dense'");
	return 0;
}

/* Find the subject and the pattern, and fill in the job's defaults. */
int conlist_bench_resolve(struct bench_run *run)
{
	const struct conlist_ioc_bench *job = run->job;

	if (!memchr(job->algo, 0, sizeof(job->algo)) ||
	    !memchr(job->pattern, 0, sizeof(job->pattern)))
		return invalid(run, "the name of the algorithm or pattern is too long");

	run->words = CONLIST_BENCH_WORDS(job->header.flags);
	/* What the subject cannot do comes last: the job is then valid, and has its defaults. */
	return at_most(run, "walk", job->walk, CONLIST_BENCH_MAX_WALK) ?:
	       at_most(run, "shrink", job->shrink, 100) ?:
	       at_most(run, "words", run->words, CONLIST_BENCH_MAX_WORDS) ?:
	       resolve_subject(run) ?: resolve_pattern(run) ?: resolve_mix(run) ?:
	       resolve_lookups(run) ?: resolve_size(run) ?: resolve_length(run) ?:
	       resolve_calls(run) ?: check_support(run);
}
