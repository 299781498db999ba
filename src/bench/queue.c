// SPDX-License-Identifier: GPL-2.0
/* A queue before and after the measurement: filling, draining and checking it. */

#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/slab.h>

#include "bench/queue.h"

static int repeat(struct bench_run *run, unsigned int type, u64 count)
{
	unsigned int n;
	int err = 0;

	for (n = 0; n < BENCH_CHUNK; n++)
		run->keeper->chunk[n].type = type;
	for (; count && !err; count -= n) {
		n = min_t(u64, count, BENCH_CHUNK);
		err = conlist_bench_keep(run, run->subject.ops->apply, 0, n);
	}
	return err;
}

int conlist_bench_queue_fill(struct bench_run *run)
{
	unsigned int i;

	run->id_bits = fls(run->job->threads);
	for (i = 0; i <= run->job->threads; i++) {
		struct bench_worker *w = &run->workers[i];

		w->next = 1U << run->id_bits | i;
		/* The padding keeps two consumers out of one cache line. */
		w->seen = kvcalloc((1U << run->id_bits) + 32, sizeof(*w->seen), BENCH_GFP);
		if (!w->seen)
			return -ENOMEM;
	}
	return repeat(run, CONLIST_BENCH_INSERT, run->job->prefill);
}

int conlist_bench_queue_finish(struct bench_run *run)
{
	const u64 *hits = run->total.hits;
	struct conlist_ioc_bench *job = run->job;
	unsigned long *seen = run->keeper->seen;
	unsigned int i, producer;
	int err;

	if (hits[CONLIST_BENCH_INSERT] >= hits[CONLIST_BENCH_REMOVE])
		job->entries = hits[CONLIST_BENCH_INSERT] - hits[CONLIST_BENCH_REMOVE];
	conlist_bench_wait_for_frees();
	job->bytes = run->subject.ops->bytes(run->object, job->entries);

	/* What is left must be younger than all that any consumer took. */
	for (i = 0; i < job->threads; i++) {
		for (producer = 0; producer <= job->threads; producer++)
			seen[producer] = max(seen[producer], run->workers[i].seen[producer]);
	}
	/* One more than it holds, which must find it empty. */
	err = repeat(run, CONLIST_BENCH_REMOVE, job->entries + 1);
	if (err)
		return err;

	if (hits[CONLIST_BENCH_INSERT] != hits[CONLIST_BENCH_REMOVE])
		return conlist_bench_fail(run, -EUCLEAN,
					  "check failed: %llu values went in and %llu came out",
					  hits[CONLIST_BENCH_INSERT], hits[CONLIST_BENCH_REMOVE]);
	if (run->total.sum)
		return conlist_bench_fail(run, -EUCLEAN,
					  "check failed: other values came out than went in");
	if (run->total.wrong)
		return conlist_bench_fail(run, -EUCLEAN,
					  "check failed: a producer's values came out of order");
	return 0;
}
