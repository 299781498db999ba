// SPDX-License-Identifier: GPL-2.0
/* A scene before and after the measurement: its objects and maps, and their check. */

#include <linux/kernel.h>
#include <linux/slab.h>

#include "bench/scene.h"

#define LINE		64
#define SAMPLES		4096

/* How far into its slot a range starts. */
static u64 lead_of(const struct bench_scene *scene, u64 id)
{
	return bench_scatter(id + scene->salt) % 2 * BENCH_PAGE;
}

/* Give @item the keys that go with its id. */
void conlist_bench_place_item(const struct bench_scene *scene, struct bench_item *item)
{
	u32 index = scene->maps > 1 ? (u32)item->id % scene->entries : item->id;
	u64 slot;

	switch (scene->layout) {
	case BENCH_SCATTERED:
		item->first = bench_scatter(item->id + scene->salt);
		item->last = item->first;
		break;
	case BENCH_SPACED:
		item->first = (index + 1ULL) * BENCH_SPACING;
		item->last = item->first;
		break;
	case BENCH_BUFFERS:
		item->first = (u64)index * BENCH_BUFFER_ALIGN;
		item->last = item->first + BENCH_BUFFER_SIZE - 1;
		break;
	default:
		/* Two to five pages. One range in eight has a page free before the next. */
		slot = bench_slot(scene->layout, index);
		item->first = slot + lead_of(scene, item->id);
		item->last = slot + 4 * BENCH_PAGE + lead_of(scene, item->id + 1) - 1;
		if (item->noise >> 61 == 0)
			item->last -= BENCH_PAGE;
	}
}

static void *scene_create(const struct conlist_ioc_bench *job)
{
	return kzalloc(sizeof(struct bench_scene), BENCH_GFP) ?: ERR_PTR(-ENOMEM);
}

static void scene_destroy(void *object)
{
	struct bench_scene *scene = object;
	u32 i;

	for (i = 0; scene->heads && i < scene->maps; i++) {
		scene->calls->clear(bench_scene_map(scene, i));
		cond_resched();
	}
	for (i = 0; i < scene->nr_items; i++) {
		kfree(scene->items[i]);
		cond_resched();
	}
	kvfree(scene->items);
	kvfree(scene->heads);
	kfree(scene);
}

const struct bench_ops conlist_bench_scene_ops = {
	.create = scene_create,
	.destroy = scene_destroy,
};

static void make_items(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
	struct bench_scene *scene = w->object;

	for (; n; n--) {
		struct bench_item *item = kzalloc(LINE, BENCH_GFP);

		BUILD_BUG_ON(sizeof(*item) > LINE);
		if (!item) {
			w->error = -ENOMEM;
			return;
		}
		item->id = scene->nr_items;
		item->noise = bench_scatter(~item->id - scene->salt);
		conlist_bench_place_item(scene, item);
		scene->items[scene->nr_items++] = item;
	}
}

/* Map by map. The cliffs need their entries to come in rising order. */
static void insert_items(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
	struct bench_scene *scene = w->object;

	for (; n && !w->error; n--, w->next++) {
		u32 map = (u32)w->next / scene->entries, index = (u32)w->next % scene->entries;
		int err;

		if (!bench_is_cliff(scene->act))
			index = conlist_bench_shuffled(index, scene->entries,
						       bench_scatter(scene->salt + map));
		err = scene->calls->insert(bench_scene_map(scene, map),
					   scene->items[map * scene->entries + index]);
		if (err == -ENOMEM)
			w->error = err;
		w->tally.wrong += !!err;
	}
}

static int repeat(struct bench_run *run, bench_apply_fn *step, u32 times)
{
	int err = 0;

	while (times && !err) {
		unsigned int n = min_t(u32, times, BENCH_CHUNK);

		err = conlist_bench_keep(run, step, 0, n);
		times -= n;
	}
	return err;
}

int conlist_bench_scene_fill(struct bench_run *run)
{
	const struct conlist_ioc_bench *job = run->job;
	struct bench_scene *scene = run->object;
	int err;
	u32 i;

	if (run->reused)
		return 0;
	*scene = (struct bench_scene){
		.calls = run->scene_calls,
		.act = run->pattern->act,
		.layout = run->pattern->layout,
		.salt = run->salt,
		.maps = job->range / job->prefill,
		.entries = job->prefill,
		.stride = ALIGN(run->scene_calls->head_size, LINE),
	};
	scene->items = kvcalloc(job->range + 1, sizeof(*scene->items), BENCH_GFP);
	scene->heads = scene->items ? kvcalloc(scene->maps, scene->stride, BENCH_GFP) : NULL;
	if (!scene->heads)
		return -ENOMEM;
	for (i = 0; i < scene->maps; i++)
		scene->calls->init(bench_scene_map(scene, i), scene->act);

	err = repeat(run, make_items, job->range + 1) ?: repeat(run, insert_items, job->range);
	if (!err && run->pattern->prepare)
		err = run->pattern->prepare(run);
	return err;
}

/* Both ends of the item must lead to it. */
static bool is_mapped(const struct bench_scene *scene, const struct bench_item *item)
{
	void *map = bench_scene_map(scene, (u32)item->id / scene->entries);

	return scene->calls->lookup(map, item->first) == item &&
	       scene->calls->lookup(map, item->last) == item;
}

int conlist_bench_scene_finish(struct bench_run *run)
{
	struct conlist_ioc_bench *job = run->job;
	struct bench_scene *scene = run->object;
	u32 i, entries = scene->act == BENCH_TOGGLE ? scene->place : scene->entries;

	if (run->total.wrong)
		return conlist_bench_fail(run, -EUCLEAN,
					  "check failed: an operation gave a wrong answer");
	conlist_bench_wait_for_frees();
	job->bytes = 0;
	for (i = 0; i < scene->maps; i++) {
		long count = scene->calls->count(bench_scene_map(scene, i));

		if (count != entries)
			return conlist_bench_fail(run, -EUCLEAN,
						  "check failed: %ld entries, but there should be %u",
						  count, entries);
		job->bytes += scene->calls->bytes(bench_scene_map(scene, i), entries);
		cond_resched();
	}
	job->entries = scene->maps * entries;
	for (i = 0; i < job->entries; i += (u32)job->entries / SAMPLES + 1) {
		if (!is_mapped(scene, scene->items[i]))
			return conlist_bench_fail(run, -EUCLEAN,
						  "check failed: a lookup missed a key that is present");
	}
	return 0;
}
