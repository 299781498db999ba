// SPDX-License-Identifier: GPL-2.0
/*
 * Ranges: making them up, and checking a map of them. The space is cut into equal
 * slots, and the range with a given index starts in the slot of that number.
 */

#include <linux/kernel.h>
#include <linux/slab.h>

#include "bench/ranges.h"
#include "bench/scan.h"

#define SLOT		4096
#define STORE_PROBES	32
#define FIT_PROBE	(BENCH_BLOCK * 3 / 4)

/* Stores of up to four slots end as many ranges as they make, if there is one a slot. */
#define MAX_STORE	(4 * SLOT)

static_assert(MAX_STORE <= 1 << BENCH_LENGTH_BITS);

static inline u64 chance_of(const struct bench_worker *w, u64 index)
{
	return bench_scatter(index + w->run->salt);
}

static inline void set_range(struct bench_worker *w, struct bench_op *op, u64 first, u64 last)
{
	u64 label = bench_range_label(first, last);
	u32 length = min_t(u64, last - first, U32_MAX - 1) + 1;

	*bench_range_of(w, op) = (struct bench_range){ first, last, label };
	op->key = first + bench_below(w->next++ * BENCH_GOLDEN, length);
}

/* A hole lies between any two. */
void conlist_bench_shape_ranges(struct bench_worker *w, struct bench_op *op, unsigned int n)
{
	for (; n; n--, op++) {
		u64 chance = chance_of(w, op->key);
		u64 first = op->key * SLOT + chance % (SLOT / 4);

		set_range(w, op, first, first + bench_below(chance, SLOT / 2));
	}
}

void conlist_bench_shape_range_file(struct bench_worker *w, struct bench_op *op, unsigned int n)
{
	for (; n; n--, op++)
		set_range(w, op, w->run->keys[2 * op->key], w->run->keys[2 * op->key + 1]);
}

static u64 tile_start(const struct bench_worker *w, u64 index)
{
	bool outer = !index || index == w->run->job->prefill;

	return index * SLOT + (outer ? 0 : chance_of(w, index) % SLOT);
}

/* No hole lies between them, as none will after any number of stores. */
void conlist_bench_shape_tiles(struct bench_worker *w, struct bench_op *op, unsigned int n)
{
	for (; n; n--, op++)
		set_range(w, op, tile_start(w, op->key), tile_start(w, op->key + 1) - 1);
}

void conlist_bench_make_stores(struct bench_worker *w, struct bench_op *op, unsigned int n)
{
	u32 slots = w->run->job->prefill;

	for (; n; n--, op++) {
		u64 random = bench_random(&w->random);
		u64 first = bench_below(random, slots) * SLOT + random % SLOT;

		set_range(w, op, first,
			  min(first + random / SLOT % MAX_STORE, (u64)slots * SLOT - 1));
	}
}

/* Each is followed by a hole that is as long on average. */
void conlist_bench_shape_blocks(struct bench_worker *w, struct bench_op *op, unsigned int n)
{
	for (; n; n--, op++) {
		u64 first = op->key * BENCH_BLOCK, size = 1 + chance_of(w, op->key) % BENCH_BLOCK;

		*bench_range_of(w, op) = (struct bench_range){ first, first + size - 1, size };
	}
}

/* Each thread has a stretch of the table of blocks to itself. */
void conlist_bench_make_fits(struct bench_worker *w, struct bench_op *op, unsigned int n)
{
	u32 share = w->run->job->prefill / w->run->job->threads;

	for (; n; n--, op++) {
		u64 random = bench_random(&w->random);

		op->key = w->id * share + bench_below(random, share);
		bench_range_of(w, op)->label = 1 + random % BENCH_BLOCK;
		__builtin_prefetch(&w->run->held[op->key]);
	}
}

/* Neighbours go to different threads, so that none has a part of the space to itself. */
static void hold_block(struct bench_scan *scan, u64 first)
{
	const struct conlist_ioc_bench *job = scan->run->job;
	u32 share = job->prefill / job->threads, i = scan->entries++;

	if (i < share * job->threads)
		scan->run->held[i % job->threads * share + i / job->threads] = first;
}

int conlist_bench_hold_blocks(struct bench_run *run)
{
	struct bench_scan scan = { .run = run, .holding = true };

	run->held = kvcalloc(run->job->prefill, sizeof(*run->held), BENCH_GFP);
	if (!run->held)
		return -ENOMEM;
	run->subject.ops->scan(run->object, &scan);
	return 0;
}

void conlist_bench_copies(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
	const struct bench_ops *ops = w->run->subject.ops;

	for (; n; n--) {
		void *copy = ops->copy(w->object);

		if (IS_ERR(copy)) {
			w->error = PTR_ERR(copy);
			return;
		}
		ops->destroy(copy);
		bench_note_round(&w->tally, true);
	}
}

/* The current hole ends just before @end. Note where the probe's block belongs. */
static void end_hole(struct bench_scan *scan, u64 end)
{
	bool highest = scan->run->pattern->place == BENCH_HIGHEST;

	if (end - scan->hole >= FIT_PROBE && (highest || !scan->fits)) {
		scan->fit = highest ? end - FIT_PROBE : scan->hole;
		scan->fits = true;
	}
}

static void visit_block(struct bench_scan *scan, u64 first, u64 last, u64 label)
{
	if (label != last - first + 1 || last > bench_space_end(scan->run))
		conlist_bench_fault(scan, "a block has the wrong size or place");
	/* The probe will free this one first. */
	if (first == scan->run->held[0])
		return;
	end_hole(scan, first);
	scan->hole = last + 1;
}

static void visit_tile(struct bench_scan *scan, u64 first, u64 last, u64 label)
{
	u64 stored = label >> BENCH_LENGTH_BITS;

	if (first < stored || last > stored + (label & (BIT(BENCH_LENGTH_BITS) - 1)))
		conlist_bench_fault(scan, "a range reaches beyond the store that made it");
	if (first != (scan->entries ? scan->last[0] + 1 : 0))
		conlist_bench_fault(scan, "stores have left a hole");
}

void conlist_bench_visit_range(struct bench_scan *scan, u64 first, u64 last, void *value)
{
	enum bench_round round = scan->run->pattern->round;
	u64 label = (unsigned long)value >> 1;
	struct bench_op *op;

	if (scan->holding) {
		hold_block(scan, first);
		return;
	}
	if (last < first || (scan->entries && first <= scan->last[0]))
		conlist_bench_fault(scan, "ranges overlap or do not rise");
	if (round == BENCH_FIT)
		visit_block(scan, first, last, label);
	else if (round == BENCH_STORE)
		visit_tile(scan, first, last, label);
	else if (value != bench_value(bench_range_label(first, last)))
		conlist_bench_fault(scan, "a range has another's value");

	op = conlist_bench_count(scan, last, first);
	if (op) {
		bench_range_of(scan->run->keeper, op)->label = label;
		conlist_bench_probe(scan, scan->last[0], last);
	}
	scan->last[0] = last;
}

/* The tiles must cover the space, and both ends of a few more stores must show. */
int conlist_bench_check_stores(struct bench_run *run, struct bench_scan *scan)
{
	struct bench_worker *keeper = run->keeper;
	struct bench_op *op = keeper->chunk;
	struct bench_range *range = bench_range_of(keeper, op);
	unsigned int i;
	int err = 0;

	if (scan->last[0] != (u64)run->job->prefill * SLOT - 1)
		conlist_bench_fault(scan, "stores have left a hole");
	for (i = 0; i < STORE_PROBES && !err; i++) {
		conlist_bench_make_stores(keeper, op, 1);
		op[0] = (struct bench_op){ range->first, CONLIST_BENCH_LOOKUP };
		op[1] = (struct bench_op){ range->last, CONLIST_BENCH_LOOKUP };
		range[1] = range[0];
		err = conlist_bench_keep(run, run->apply, 0, 1) ?:
		      conlist_bench_keep(run, run->subject.ops->apply, 0, 2);
	}
	return err;
}

/* One more round must find the very hole that the scan has found. */
int conlist_bench_check_fit(struct bench_run *run, struct bench_scan *scan)
{
	struct bench_op *op = run->keeper->chunk;
	int err;

	end_hole(scan, bench_space_end(run) + 1);
	if (!scan->fits || scan->fault || run->pattern->place == BENCH_ANYWHERE)
		return 0;
	op->key = 0;
	bench_range_of(run->keeper, op)->label = FIT_PROBE;
	err = conlist_bench_keep(run, run->apply, 0, 1);
	if (run->held[0] != scan->fit)
		conlist_bench_fault(scan, "an allocation passed over a hole that fits");
	return err;
}
