// SPDX-License-Identifier: GPL-2.0
/*
 * Filled maps that wait for their next run. Filling a large one takes far longer
 * than measuring it, so CONLIST_BENCH_F_REUSE lets runs share one filling.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "bench/bench.h"

/* What decides a map's contents. It is compared as bytes. */
struct label {
	const struct bench_pattern *pattern;
	const char *subject;
	u64 keys;		/* a digest of the caller's */
	u32 flags;
	u32 node_keys;
	u32 range;
	u32 prefill;
};

static struct shelved {
	struct label label;
	const struct bench_ops *ops;	/* NULL: a free place */
	void *object;
	struct bench_tally total;
	u64 salt;
	u64 bytes;
} shelf[12];

#define for_each_place(at) for ((at) = shelf; (at) < shelf + ARRAY_SIZE(shelf); (at)++)

static bool may_share(const struct bench_run *run)
{
	return (run->job->header.flags & CONLIST_BENCH_F_REUSE) && !run->job->shrink &&
	       run->pattern->kind == CONLIST_KIND_LIST && run->pattern->order == BENCH_FIXED &&
	       run->pattern->round != BENCH_CUT;
}

static void write_label(const struct bench_run *run, struct label *label)
{
	const struct conlist_ioc_bench *job = run->job;
	size_t i, words = run->keys ? job->range * conlist_bench_file_words(job) : 0;

	memset(label, 0, sizeof(*label));
	label->pattern = run->pattern;
	label->subject = run->subject.name;
	for (i = 0; i < words; i++)
		label->keys += bench_scatter(run->keys[i] ^ bench_scatter(i));
	label->flags = (job->header.flags & CONLIST_BENCH_F_COUNTERS) |
		       CONLIST_BENCH_F_WORDS(run->words);
	label->node_keys = job->node_keys;
	label->range = job->range;
	label->prefill = job->prefill;
}

static void discard(struct shelved *at)
{
	if (!at->ops)
		return;
	at->ops->destroy(at->object);
	at->ops = NULL;
	conlist_bench_wait_for_frees();
}

void conlist_bench_clear_shelf(void)
{
	struct shelved *at;

	for_each_place(at)
		discard(at);
}

/* Hand @run a map that suits it, if there is one. Those of other experiments go. */
bool conlist_bench_unshelve(struct bench_run *run)
{
	struct shelved *at;
	struct label label;
	bool found = false;

	if (!may_share(run)) {
		conlist_bench_clear_shelf();
		return false;
	}
	write_label(run, &label);
	for_each_place(at) {
		if (at->label.pattern != label.pattern || at->label.flags != label.flags) {
			discard(at);
		} else if (at->ops && !memcmp(&at->label, &label, sizeof(label))) {
			run->object = at->object;
			run->total = at->total;
			run->salt = at->salt;
			run->job->bytes = at->bytes;
			at->ops = NULL;
			found = true;
		}
	}
	return found;
}

/* Take the map of a run that has passed its check, unless it has changed its size. */
bool conlist_bench_shelve(struct bench_run *run)
{
	const struct conlist_ioc_bench *job = run->job;
	u32 slack = job->prefill / 32;
	struct shelved *at;

	if (!may_share(run))
		return false;
	/* A scene always ends as it began. */
	if (!run->scene_calls &&
	    (job->entries > job->prefill + slack || job->entries < job->prefill - slack))
		return false;
	for_each_place(at) {
		if (at->ops)
			continue;
		write_label(run, &at->label);
		at->ops = run->subject.ops;
		at->object = run->object;
		at->total = run->total;
		at->salt = run->salt;
		at->bytes = job->bytes;
		return true;
	}
	return false;
}
