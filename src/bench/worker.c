// SPDX-License-Identifier: GPL-2.0
/* What one thread does in a run, and how any of them ends it. */

#include <linux/kernel.h>
#include <linux/sched.h>

#include "bench/latency.h"

#define MAX_NS		(CONLIST_BENCH_MAX_MS * BENCH_MS)

/* A batch is what a worker does between looks at the clock. It aims at this time. */
#define BATCH_NS	100000
#define MAX_BATCH	4096

/*
 * The first worker samples memory too, out of step with the tick. On one CPU, the
 * switch to the polling thread ends a grace period and hides all that was waiting.
 */
#define SAMPLE_NS	(7 * BENCH_MS)

int conlist_bench_fail(struct bench_run *run, int error, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vsnprintf(run->why, CONLIST_WHY_SIZE, fmt, args);
	va_end(args);
	return error;
}

/* End the run early. Of several errors, any one is reported. */
void conlist_bench_stop(struct bench_run *run, int error)
{
	WRITE_ONCE(run->error, error);
}

/* Between batches, on any thread. Returns whether the run goes on. */
static bool take_breath(struct bench_worker *w)
{
	cond_resched();
	if (unlikely(conlist_bench_memory_low()))
		w->error = -ENOMEM;
	if (unlikely(w->error))
		conlist_bench_stop(w->run, w->error);
	return !READ_ONCE(w->run->error);
}

static void run_batch(struct bench_worker *w, unsigned int left)
{
	const struct bench_run *run = w->run;

	while (left && !w->error) {
		unsigned int n = min_t(unsigned int, left, BENCH_CHUNK);

		run->pattern->generate(w, w->chunk, n);
		if (run->timing)
			conlist_bench_apply_timed(w, n);
		else
			run->apply(w, w->chunk, n);
		left -= n;
	}
}

void conlist_bench_note_memory(struct bench_worker *w)
{
	const struct bench_run *run = w->run;
	struct conlist_stats stats;

	w->peak_bytes = max(w->peak_bytes, conlist_bench_memory_used() - run->memory_before);
	if (run->subject.ops->stats) {
		run->subject.ops->stats(run->object, &stats);
		w->peak_bytes = max_t(long, w->peak_bytes, stats.bytes + stats.rcu_bytes);
		w->peak_rcu_bytes = max(w->peak_rcu_bytes, stats.rcu_bytes);
	}
}

/* One thread's part in a phase. */
void conlist_bench_work(struct bench_worker *w)
{
	const struct bench_run *run = w->run;
	/* A step of a script can turn an O(1) operation into an O(n) one at once. */
	bool erratic = (run->subject.features & CONLIST_BENCH_LINEAR) &&
		       run->pattern->order == BENCH_SCRIPT;
	unsigned int batch = 1, max_batch = erratic ? BENCH_CHUNK : MAX_BATCH;
	u64 left = run->duration_ns ? U64_MAX : run->job->ops;
	u64 deadline = run->duration_ns ? run->start_ns + run->duration_ns : U64_MAX;
	u64 now = run->start_ns;
	u64 next_sample = w->id ? U64_MAX : now + SAMPLE_NS;

	w->untimed_ns = 0;
	while (left && now < deadline && take_breath(w)) {
		unsigned int n = min_t(u64, batch, left);
		u64 before = now;

		run_batch(w, n);
		left -= n;
		now = conlist_bench_now();
		if (now - before < BATCH_NS)
			batch = min(2 * batch, max_batch);
		else if (now - before > 4 * BATCH_NS)
			batch = max(batch / 2, 1U);
		if (unlikely(now >= next_sample)) {
			conlist_bench_note_memory(w);
			next_sample = now + SAMPLE_NS;
		}
	}
	w->end_ns = now - w->untimed_ns;
	if (!w->id)
		conlist_bench_note_memory(w);
	if (w->error)
		conlist_bench_stop(w->run, w->error);
}

static void watch(struct bench_run *run)
{
	if (conlist_bench_interrupted())
		conlist_bench_stop(run, -EINTR);
	else if (!run->duration_ns && conlist_bench_now() - run->phase_ns > MAX_NS)
		conlist_bench_stop(run, -ETIME);
}

/* On the calling thread, every BENCH_POLL_MS while the workers run. */
void conlist_bench_poll(struct bench_run *run)
{
	conlist_bench_note_memory(run->keeper);
	watch(run);
}

static void add_tally(struct bench_tally *to, const struct bench_tally *from)
{
	unsigned int i;

	for (i = 0; i < CONLIST_BENCH_NR_OPS; i++) {
		to->done[i] += from->done[i];
		to->hits[i] += from->hits[i];
	}
	to->sum += from->sum;
	to->wrong += from->wrong;
	to->reached += from->reached;
}

void conlist_bench_collect(struct bench_worker *w)
{
	struct conlist_ioc_bench *job = w->run->job;

	job->peak_bytes = max_t(u64, job->peak_bytes, w->peak_bytes);
	job->peak_rcu_bytes = max_t(u64, job->peak_rcu_bytes, w->peak_rcu_bytes);
	add_tally(&w->run->total, &w->tally);
	w->tally = (struct bench_tally){};
}

/* Run @n operations of the keeper's chunk, starting at @from, on the calling thread. */
int conlist_bench_keep(struct bench_run *run, bench_apply_fn *apply, unsigned int from,
		       unsigned int n)
{
	apply(run->keeper, run->keeper->chunk + from, n);
	conlist_bench_collect(run->keeper);
	watch(run);
	take_breath(run->keeper);
	return run->error;
}
