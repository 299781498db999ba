// SPDX-License-Identifier: GPL-2.0
/* The scenes in which some ordered structure has been seen to get far slower. */

#include <linux/kernel.h>

#include "bench/scene.h"

#define MAX_RUNS	32	/* that one round removes */
#define TRIAL_ROUNDS	32
#define TRIALS		3

/* A round returns this, or another error, for a wrong answer. */
#define WRONG		(-EUCLEAN)

/* Start again with the first @entries items, in rising order. */
static int rebuild(struct bench_scene *scene, u32 entries)
{
	int err = 0;
	u32 i;

	scene->calls->clear(scene->heads);
	scene->calls->init(scene->heads, scene->act);
	for (i = 0; i < entries && !err; i++) {
		conlist_bench_place_item(scene, scene->items[i]);
		err = scene->calls->insert(scene->heads, scene->items[i]);
	}
	return err;
}

static int rebuild_untimed(struct bench_worker *w, u32 entries)
{
	u64 start = conlist_bench_now();
	int err = rebuild(w->object, entries);

	w->untimed_ns += conlist_bench_now() - start;
	return err;
}

/* All lower places are taken, so the item must get its own. */
static int alloc_buffer(struct bench_scene *scene, struct bench_item *item)
{
	u64 first;
	int err = scene->calls->alloc(scene->heads, item, BENCH_BUFFER_SIZE, BENCH_BUFFER_ALIGN,
				      &first);

	return err ?: first == item->first ? 0 : WRONG;
}

/* Each of these makes one round, and returns an error or how many operations that is. */

static int fill_aligned(struct bench_worker *w, struct bench_scene *scene)
{
	int err = rebuild_untimed(w, 0);
	u32 i;

	for (i = 0; i < scene->entries && !err; i++) {
		err = alloc_buffer(scene, scene->items[i]);
		if (i % BENCH_CHUNK == BENCH_CHUNK - 1)
			cond_resched();
	}
	return err ?: scene->entries;
}

static int pass_holes(struct bench_worker *w, struct bench_scene *scene)
{
	struct bench_item *spare = scene->items[scene->entries];

	return alloc_buffer(scene, spare) ?: scene->calls->remove(scene->heads, spare) ?: 1;
}

static int remove_run(struct bench_scene *scene, struct bench_item **items, u32 length)
{
	int err = 0;
	u32 i;

	if (scene->calls->remove_run)
		return scene->calls->remove_run(scene->heads, items[0]->first,
						items[length - 1]->last);
	for (i = 0; i < length && !err; i++)
		err = scene->calls->remove(scene->heads, items[i]);
	return err;
}

static int put_back(struct bench_scene *scene, struct bench_item **items, u32 length)
{
	int err = 0;
	u32 i;

	for (i = 0; i < length && !err; i++) {
		err = scene->calls->lookup(scene->heads, items[i]->first) ? WRONG :
		      scene->calls->insert(scene->heads, items[i]);
	}
	return err;
}

/* Several runs, far apart, so that looking at the clock counts for little. */
static int remove_runs(struct bench_worker *w, struct bench_scene *scene)
{
	u32 i, length = w->walk, runs = clamp_t(u32, scene->entries / (4 * length), 1, MAX_RUNS);
	u32 apart = scene->entries / runs;
	struct bench_item **items = scene->items;
	int err = 0;
	u64 start;

	items += bench_below(bench_random(&w->random), apart - length + 1);
	for (i = 0; i < runs && !err; i++)
		err = remove_run(scene, items + i * apart, length);
	start = conlist_bench_now();
	for (i = 0; i < runs && !err; i++)
		err = put_back(scene, items + i * apart, length);
	w->untimed_ns += conlist_bench_now() - start;
	return err ?: runs;
}

static int toggle(struct bench_worker *w, struct bench_scene *scene)
{
	struct bench_item *top = scene->items[scene->place];

	return scene->calls->insert(scene->heads, top) ?:
	       scene->calls->remove(scene->heads, top) ?: 1;
}

static int grow(struct bench_worker *w, struct bench_scene *scene)
{
	struct bench_item *item = scene->items[scene->place - 1];
	int err = 0;

	if (unlikely(item->last - item->first == BENCH_SPACING - 1))
		err = rebuild_untimed(w, scene->entries);
	item->last++;
	return err ?: scene->calls->store(scene->heads, item) ?: 1;
}

void conlist_bench_cliff(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
	static int (* const rounds[])(struct bench_worker *w, struct bench_scene *scene) = {
		[BENCH_ALIGNED] = fill_aligned,
		[BENCH_MISALIGNED] = pass_holes,
		[BENCH_REMOVE_RUN] = remove_runs,
		[BENCH_TOGGLE] = toggle,
		[BENCH_GROW] = grow,
	};
	struct bench_scene *scene = w->object;

	for (; n && !w->error; n--) {
		int done = rounds[scene->act](w, scene);

		if (done == -ENOMEM)
			w->error = done;
		bench_note_rounds(w, CONLIST_BENCH_INSERT, 1, done > 0, max(done, 1));
	}
}

static int go_to(struct bench_scene *scene, u32 place)
{
	scene->place = place;
	return rebuild(scene, scene->act == BENCH_TOGGLE ? place : scene->entries);
}

/*
 * Each structure has its cliff at a size or position of its own, so try them all and stay
 * at the slowest. An interruption can only add time, so the best trial counts.
 */
int conlist_bench_find_worst(struct bench_run *run)
{
	struct bench_scene *scene = run->object;
	u32 place, worst = 1;
	u64 worst_ns = 0;
	int err = 0;

	for (place = 1; place <= scene->entries && !err; place++) {
		u64 best_ns = U64_MAX;
		unsigned int trial;

		err = go_to(scene, place);
		for (trial = 0; trial < TRIALS && !err; trial++) {
			u64 start = conlist_bench_now();

			conlist_bench_cliff(run->keeper, NULL, TRIAL_ROUNDS);
			best_ns = min(best_ns, conlist_bench_now() - start);
		}
		if (best_ns > worst_ns) {
			worst_ns = best_ns;
			worst = place;
		}
		err = err ?: conlist_bench_keep(run, conlist_bench_cliff, 0, 0);
	}
	return err ?: go_to(scene, worst);
}
