// SPDX-License-Identifier: GPL-2.0
/* One run from start to end: fill, warm up, measure, check. */

#include <linux/err.h>
#include <linux/kernel.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "bench/latency.h"

/* Run the workers for @ms, or with 0 for the job's number of operations. */
static int run_phase(struct bench_run *run, unsigned int ms)
{
	unsigned int i;

	run->duration_ns = ms * BENCH_MS;
	run->phase_ns = conlist_bench_now();
	conlist_bench_run_threads(run);
	conlist_bench_note_memory(run->keeper);
	for (i = 0; i <= run->job->threads; i++)
		conlist_bench_collect(&run->workers[i]);
	run->duration_ns = 0;
	run->phase_ns = conlist_bench_now();
	return run->error;
}

static void read_counters(struct bench_run *run, struct conlist_stats *stats)
{
	*stats = (struct conlist_stats){};
	if (run->subject.ops->stats)
		run->subject.ops->stats(run->object, stats);
}

static int measure(struct bench_run *run)
{
	struct conlist_ioc_bench *job = run->job;
	struct bench_tally earlier = run->total;
	struct conlist_stats before, after;
	u64 ticks, ns;
	unsigned int i;
	int err;

	read_counters(run, &before);
	run->timing = job->header.flags & CONLIST_BENCH_F_LATENCY;
	ns = conlist_bench_now();
	ticks = bench_ticks();
	err = run_phase(run, job->duration_ms);
	if (err)
		return err;
	ticks = bench_ticks() - ticks;
	ns = conlist_bench_now() - ns;
	if (run->timing)
		conlist_bench_percentiles(run, ticks, ns);
	read_counters(run, &after);

	job->elapsed_ns = 1;
	for (i = 0; i < job->threads; i++) {
		if (run->workers[i].end_ns > run->start_ns + job->elapsed_ns)
			job->elapsed_ns = run->workers[i].end_ns - run->start_ns;
	}
	for (i = 0; i < CONLIST_BENCH_NR_OPS; i++) {
		job->done[i] = run->total.done[i] - earlier.done[i];
		job->hits[i] = run->total.hits[i] - earlier.hits[i];
	}
	for (i = 0; i < CONLIST_NR_COUNTERS; i++)
		job->counters[i].value = after.counters[i] - before.counters[i];
	return 0;
}

/* A cut reports the map as it was, and its peak as that plus all growth since. */
static void note_full_size(struct bench_run *run)
{
	struct conlist_ioc_bench *job = run->job;

	job->entries = job->prefill;
	job->bytes = run->subject.ops->bytes(run->object, job->entries);
	run->memory_before = conlist_bench_memory_used() - job->bytes;
}

static int fill(struct bench_run *run)
{
	if (run->subject.kind == CONLIST_KIND_QUEUE)
		return conlist_bench_queue_fill(run);
	return run->scene_calls ? conlist_bench_scene_fill(run) : conlist_bench_map_fill(run);
}

static int finish(struct bench_run *run)
{
	if (run->subject.kind == CONLIST_KIND_QUEUE)
		return conlist_bench_queue_finish(run);
	return run->scene_calls ? conlist_bench_scene_finish(run) : conlist_bench_map_finish(run);
}

static int drive(struct bench_run *run)
{
	struct conlist_ioc_bench *job = run->job;
	unsigned int i;
	int err;

	for (i = 0; i <= job->threads; i++) {
		run->workers[i].run = run;
		run->workers[i].object = run->object;
		run->workers[i].id = i;
	}
	conlist_bench_seed(run);
	run->phase_ns = conlist_bench_now();

	err = fill(run);
	if (err)
		return err;
	/* What the filling left to be done or freed is no part of the measurement. */
	if (run->subject.ops->settle)
		run->subject.ops->settle(run->object);
	conlist_bench_wait_for_frees();
	if (run->pattern->round == BENCH_CUT)
		note_full_size(run);
	if (job->warmup_ms)
		err = run_phase(run, job->warmup_ms);
	err = err ?: measure(run) ?: finish(run);
	job->peak_bytes = max(job->peak_bytes, job->bytes);
	return err;
}

static int create_and_drive(struct bench_run *run)
{
	unsigned int i, threads = run->job->threads;
	int err;

	run->workers = kvcalloc(threads + 1, sizeof(*run->workers), BENCH_GFP);
	if (!run->workers)
		return -ENOMEM;
	run->keeper = &run->workers[threads];

	run->reused = conlist_bench_unshelve(run);
	run->memory_before = conlist_bench_memory_used() - run->job->bytes;
	if (!run->reused)
		run->object = run->subject.ops->create(run->job);
	if (IS_ERR(run->object)) {
		err = PTR_ERR(run->object);
	} else {
		err = drive(run);
		if (err || !conlist_bench_shelve(run))
			run->subject.ops->destroy(run->object);
		conlist_bench_wait_for_frees();
	}
	for (i = 0; i <= threads; i++)
		kvfree(run->workers[i].seen);
	kvfree(run->workers);
	kvfree(run->held);
	return err;
}

static void name_counters(struct conlist_ioc_bench *job)
{
	unsigned int i;

	job->nr_counters = CONLIST_NR_COUNTERS;
	for (i = 0; i < CONLIST_NR_COUNTERS; i++)
		snprintf(job->counters[i].name, sizeof(job->counters[i].name), "%s",
			 conlist_counter_name(i));
}

static const char *cause(int error)
{
	switch (error) {
	case -EAGAIN:
		return "a CPU came or went during the run";
	case -EINTR:
		return "interrupted";
	case -ENOMEM:
		return "out of memory";
	case -ERANGE:
		return "too many values to number in 32 bits";
	case -ETIME:
		return "a run is limited to an hour";
	default:
		return "the run could not go on";
	}
}

/*
 * Do what @job asks and fill in its results. @keys is NULL or holds @job->range
 * keys. On failure, the CONLIST_WHY_SIZE bytes at @why get the cause. The caller
 * sees to it that runs do not overlap.
 */
int conlist_bench_run(struct conlist_ioc_bench *job, const u64 *keys, char *why)
{
	struct bench_run run = { .job = job, .keys = keys, .why = why };
	size_t results = offsetof(struct conlist_ioc_bench, elapsed_ns);
	int err;

	why[0] = '\0';
	memset((void *)job + results, 0, sizeof(*job) - results);
	job->cpus = conlist_bench_cpus();
	name_counters(job);
	err = conlist_bench_resolve(&run);
	if (!err && !(job->header.flags & CONLIST_BENCH_F_DRY_RUN))
		err = create_and_drive(&run);
	if (err && !why[0])
		conlist_bench_fail(&run, err, "%s", cause(err));
	return err;
}
