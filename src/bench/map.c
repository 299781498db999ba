// SPDX-License-Identifier: GPL-2.0
/* A map before and after the measurement: filling, shrinking and checking it. */

#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/math64.h>

#include "bench/scan.h"

/* The @i-th of the numbers below @n, in an order that looks random. */
u32 conlist_bench_shuffled(u32 i, u32 n, u64 salt)
{
	unsigned int bits = fls(n), round;
	u32 mask = (1U << bits) - 1;

	/* Each round permutes the numbers up to @mask; follow the cycle to one below @n. */
	do {
		for (round = 0; round < 4; round++) {
			i = (i * 0x9e3779b1 + (u32)(salt >> round * 8)) & mask;
			i ^= i >> (bits + 1) / 2;
		}
	} while (i >= n);
	return i;
}

static int run_chunk(struct bench_run *run, unsigned int n)
{
	if (run->pattern->shape)
		run->pattern->shape(run->keeper, run->keeper->chunk, n);
	return conlist_bench_keep(run, run->subject.ops->apply, 0, n);
}

/* Give the keeper one more operation. It runs them when its chunk is full. */
static int add_op(struct bench_run *run, unsigned int *n, unsigned int type, u64 index)
{
	run->keeper->chunk[*n] = (struct bench_op){ run->pattern->key(run, index), type };
	*n = (*n + 1) % BENCH_CHUNK;
	return *n ? 0 : run_chunk(run, BENCH_CHUNK);
}

static int fill(struct bench_run *run)
{
	const struct conlist_ioc_bench *job = run->job;
	bool stream = run->pattern->order == BENCH_STREAM;
	unsigned int n = 0;
	int err = 0;
	u32 i;

	for (i = 0; i < job->prefill && !err; i++)
		err = add_op(run, &n, CONLIST_BENCH_INSERT,
			     stream ? i : conlist_bench_shuffled(i, job->range, run->salt));
	err = err ?: run_chunk(run, n);
	if (err || run->total.hits[CONLIST_BENCH_INSERT] == job->prefill)
		return err;
	if (run->keys)
		return conlist_bench_fail(run, -EINVAL, "a key is given more than once");
	return conlist_bench_fail(run, -EUCLEAN, "check failed: a new key was refused");
}

int conlist_bench_map_fill(struct bench_run *run)
{
	int err = run->reused ? 0 : fill(run);

	return err || !run->pattern->prepare ? err : run->pattern->prepare(run);
}

/* Remove each key that may be present, with the chance that the job asks for. */
static int shrink(struct bench_run *run)
{
	const struct conlist_ioc_bench *job = run->job;
	u64 index = 0, end = job->range;
	unsigned int i, n = 0;
	int err = 0;

	if (run->pattern->order == BENCH_STREAM) {
		index = U64_MAX;
		end = 0;
		for (i = 0; i < job->threads; i++) {
			index = min(index, run->workers[i].oldest * job->threads);
			end = max(end, run->workers[i].next * job->threads);
		}
	}
	for (; index < end && !err; index++) {
		if ((u32)bench_scatter(index ^ ~run->salt) % 100 < job->shrink)
			err = add_op(run, &n, CONLIST_BENCH_REMOVE, index);
	}
	return err ?: run_chunk(run, n);
}

void conlist_bench_fault(struct bench_scan *scan, const char *fault)
{
	scan->fault = scan->fault ?: fault;
}

/*
 * Count an entry, and @addend in the sum. If it is sampled, returns a lookup of
 * @key, whose operands the caller fills in.
 */
struct bench_op *conlist_bench_count(struct bench_scan *scan, u64 key, u64 addend)
{
	struct bench_op *op = &scan->run->keeper->chunk[scan->samples];

	scan->sum += addend;
	if (scan->entries++ != scan->next_sample || scan->samples == BENCH_SAMPLES)
		return NULL;
	scan->samples++;
	scan->next_sample += scan->stride;
	*op = (struct bench_op){ key, CONLIST_BENCH_LOOKUP };
	return op;
}

/*
 * After a sample: have the run's own kind of find or walk get from one of two
 * neighbours to the other. Returns that operation, or NULL if there is none.
 */
struct bench_op *conlist_bench_probe(struct bench_scan *scan, u64 below, u64 above)
{
	struct bench_op *op = &scan->run->keeper->chunk[BENCH_SAMPLES + scan->probes];
	const struct bench_worker *like = scan->run->workers;
	bool down = like->find == CONLIST_BENCH_F_FIND_LE;
	unsigned int gap = like->walk < 2;

	if (scan->entries < 2 || (!like->find && !like->walk))
		return NULL;
	scan->probes++;
	scan->reached += down ? below : above;
	*op = (struct bench_op){ down ? above - gap : below + gap, CONLIST_BENCH_LOOKUP };
	return op;
}

void conlist_bench_visit(struct bench_scan *scan, u64 key, void *value)
{
	bool ordered = !(scan->run->subject.features & BENCH_UNORDERED);

	if (value != bench_value(key))
		conlist_bench_fault(scan, "a key has another's value");
	if (scan->entries && key <= scan->last[0] && ordered)
		conlist_bench_fault(scan, "keys do not rise");
	if (conlist_bench_count(scan, key, key))
		conlist_bench_probe(scan, scan->last[0], key);
	scan->last[0] = key;
}

void conlist_bench_note_cut(struct bench_worker *w, u64 count)
{
	conlist_bench_note_memory(w);
	conlist_bench_wait_for_frees();
	w->tally.done[CONLIST_BENCH_REMOVE] += count;
	w->tally.hits[CONLIST_BENCH_REMOVE] += count;
	w->tally.sum += U64_MAX - w->run->total.sum;
}

/* Run the lookups and probes that the scan has left in the keeper's chunk. */
static int ask_again(struct bench_run *run, struct bench_scan *scan)
{
	u64 found = run->total.hits[CONLIST_BENCH_LOOKUP], reached = run->total.reached;
	bench_apply_fn *apply = run->subject.ops->apply;
	int err;

	err = conlist_bench_keep(run, apply, 0, scan->samples);
	if (run->total.hits[CONLIST_BENCH_LOOKUP] - found != scan->samples)
		conlist_bench_fault(scan, "a lookup missed a key that is present");

	run->keeper->find = run->workers->find;
	run->keeper->walk = min(run->workers->walk, 2U);
	err = err ?: conlist_bench_keep(run, apply, BENCH_SAMPLES, scan->probes);
	if (run->total.reached - reached != scan->reached)
		conlist_bench_fault(scan, "a find or a walk passed over a key");
	return err;
}

/* Where copying is measured, it is a copy that must pass. */
static int scan_map(struct bench_run *run, struct bench_scan *scan)
{
	const struct bench_ops *ops = run->subject.ops;
	bool copied = run->pattern->round == BENCH_COPY;
	void *map = copied ? ops->copy(run->object) : run->object;

	if (IS_ERR(map))
		return PTR_ERR(map);
	ops->scan(map, scan);
	if (copied)
		ops->destroy(map);
	return 0;
}

static int verify(struct bench_run *run, u64 entries)
{
	struct bench_scan scan = { .run = run, .stride = entries / BENCH_SAMPLES + 1 };
	int err;

	err = scan_map(run, &scan);
	if (err)
		return err;
	/* Stores make and end ranges untold, so their own check takes the place of a count. */
	if (run->pattern->round == BENCH_STORE) {
		entries = scan.entries;
		run->job->entries = entries;
		run->total.sum = scan.sum;
	}
	if (scan.entries != entries)
		return conlist_bench_fail(run, -EUCLEAN,
					  "check failed: %llu entries, but there should be %lld",
					  scan.entries, (s64)entries);
	if (scan.sum != run->total.sum)
		conlist_bench_fault(&scan, "the keys do not add up to those inserted");
	err = ask_again(run, &scan);
	if (!err && run->pattern->check)
		err = run->pattern->check(run, &scan);
	if (err)
		return err;
	if (run->total.wrong)
		conlist_bench_fault(&scan, "an operation gave a wrong answer");
	return scan.fault ? conlist_bench_fail(run, -EUCLEAN, "check failed: %s", scan.fault) : 0;
}

int conlist_bench_map_finish(struct bench_run *run)
{
	enum bench_round round = run->pattern->round;
	struct conlist_ioc_bench *job = run->job;
	const u64 *hits = run->total.hits;
	int err = job->shrink ? shrink(run) : 0;

	if (round == BENCH_CUT && hits[CONLIST_BENCH_REMOVE] != job->prefill - 1)
		return conlist_bench_fail(run, -EUCLEAN, "check failed: the cut's count is wrong");
	if (round == BENCH_CUT)
		return verify(run, 1);

	job->entries = round ? job->prefill :
			       hits[CONLIST_BENCH_INSERT] - hits[CONLIST_BENCH_REMOVE];
	err = err ?: verify(run, job->entries);
	if (err)
		return err;
	conlist_bench_wait_for_frees();
	job->bytes = run->subject.ops->bytes(run->object, job->entries);
	if (!run->reused)
		job->slab_bytes = max(conlist_bench_memory_used() - run->memory_before, 0L);
	return 0;
}
