/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Scenes: maps of objects, called as real code calls them. Every key is present, and
 * the caller reads what it finds. This is what an adapter needs for them.
 */
#ifndef CONLIST_BENCH_SCENE_H
#define CONLIST_BENCH_SCENE_H

#include "bench/map.h"

#define BENCH_BATCH		32	/* keys at once */
#define BENCH_SMALL_MAPS	16384

#define BENCH_PAGE		4096ULL
#define BENCH_CLUSTER		24	/* ranges */
#define BENCH_CLUSTER_SHIFT	40

/* The caller's object. It has a cache line to itself. */
struct bench_item {
	unsigned long link[3];	/* room for an intrusive structure's node */
	u64 first;
	u64 last;		/* of a point: the same */
	u64 noise;		/* decides where a chain goes next */
	u64 id;
};

struct bench_scene;

/*
 * An adapter's calls, for points or for ranges. Updates come from one thread and may
 * sleep, so the adapter takes no lock.
 */
struct bench_scene_calls {
	size_t head_size;
	void (*init)(void *map, enum bench_act act);
	/* Without readers. The map is not used again before @init. */
	void (*clear)(void *map);
	void *(*lookup)(void *map, u64 key);
	int (*insert)(void *map, struct bench_item *item);
	int (*remove)(void *map, struct bench_item *item);
	/* At rest. Returns -1 if the map finds itself broken. */
	long (*count)(void *map);
	u64 (*bytes)(void *map, u64 entries);
	/* The adapter's own copy of bench_scene_apply(). */
	bench_apply_fn *apply;

	/* Optional: a better way than to make the calls above one by one. */
	void (*lookup_many)(void *map, const u64 *keys, void **values, unsigned int n);
	void *(*take)(void *map, u64 key);	/* look up and remove */
	int (*remove_run)(void *map, u64 first, u64 last);

	/* Optional, as are the scenes that need them. */
	int (*store)(void *map, struct bench_item *item);
	/* Put @item in the lowest place that fits, and set *@first to that. */
	int (*alloc)(void *map, struct bench_item *item, u64 size, u64 align, u64 *first);
};

struct bench_scene {
	const struct bench_scene_calls *calls;
	enum bench_act act;
	enum bench_layout layout;
	u64 salt;
	u32 maps;
	u32 entries;		/* in each map */
	u32 place;		/* the size or position that a search for the worst chose */
	u32 stride;		/* between the heads */
	void *heads;
	struct bench_item **items;	/* by id, with a spare one at the end */
	u32 nr_items;
};

static inline void *bench_scene_map(const struct bench_scene *scene, u32 map)
{
	return scene->heads + (size_t)map * scene->stride;
}

/* Range @index of a map has four pages from here, give or take one at each end. */
static inline u64 bench_slot(enum bench_layout layout, u32 index)
{
	if (layout == BENCH_PAGES)
		return (1ULL << BENCH_CLUSTER_SHIFT) + index * 4 * BENCH_PAGE;
	return ((index / BENCH_CLUSTER + 1ULL) << BENCH_CLUSTER_SHIFT) +
	       index % BENCH_CLUSTER * 4 * BENCH_PAGE;
}

struct bench_pick {
	void *map;
	u64 key;
	u32 id;
};

/* Any key of any entry of any map. It is computed, so that no table takes up the cache. */
static __always_inline struct bench_pick bench_pick(const struct bench_scene *scene, u64 random)
{
	u64 spread = (random >> 32) * scene->maps;
	u32 map = spread >> 32, index = bench_below(spread << 32, scene->entries);
	struct bench_pick pick = { bench_scene_map(scene, map), 0, map * scene->entries + index };

	if (scene->layout == BENCH_SCATTERED)
		pick.key = bench_scatter(pick.id + scene->salt);
	else
		pick.key = bench_slot(scene->layout, index) + BENCH_PAGE +
			   (random >> 19) % (2 * BENCH_PAGE);
	return pick;
}

static inline bool bench_is_picked(const struct bench_item *item, const struct bench_pick *pick)
{
	return likely(item && item->id == pick->id);
}

static inline u64 bench_follow(u64 state, const struct bench_item *item)
{
	return (state + item->noise) * BENCH_GOLDEN;
}

/* These three return how many of the @n rounds gave right answers. */

static __always_inline unsigned int
bench_chain(struct bench_worker *w, unsigned int n, const struct bench_scene_calls *calls)
{
	const struct bench_scene scene = *(struct bench_scene *)w->object;
	u64 state = w->random;
	unsigned int i;

	for (i = 0; i < n; i++) {
		struct bench_pick pick = bench_pick(&scene, state);
		struct bench_item *item;

		rcu_read_lock();
		item = calls->lookup(pick.map, pick.key);
		if (!bench_is_picked(item, &pick)) {
			rcu_read_unlock();
			break;
		}
		state = bench_follow(state, item);
		rcu_read_unlock();
	}
	w->random = state;
	return i;
}

/* A loop of lookups reads the objects afterwards too, which lets them overlap best. */
static __always_inline unsigned int
bench_batches(struct bench_worker *w, unsigned int n, const struct bench_scene_calls *calls)
{
	const struct bench_scene scene = *(struct bench_scene *)w->object;
	u64 *keys = w->operands, *ids = keys + BENCH_BATCH;
	void *values[BENCH_BATCH];
	unsigned int round, i;
	u64 state = w->random;
	bool right = true;

	for (round = 0; round < n && right; round += right) {
		for (i = 0; i < BENCH_BATCH; i++) {
			struct bench_pick pick = bench_pick(&scene, bench_random(&state));

			keys[i] = pick.key;
			ids[i] = pick.id;
		}
		rcu_read_lock();
		if (calls->lookup_many)
			calls->lookup_many(scene.heads, keys, values, BENCH_BATCH);
		for (i = 0; !calls->lookup_many && i < BENCH_BATCH; i++)
			values[i] = calls->lookup(scene.heads, keys[i]);
		for (i = 0; i < BENCH_BATCH; i++)
			right &= values[i] && ((struct bench_item *)values[i])->id == ids[i];
		rcu_read_unlock();
	}
	w->random = state;
	return round;
}

static __always_inline unsigned int
bench_churn(struct bench_worker *w, unsigned int n, const struct bench_scene_calls *calls)
{
	const struct bench_scene scene = *(struct bench_scene *)w->object;
	u64 state = w->random;
	unsigned int i;
	int err = 0;

	for (i = 0; i < n; i++) {
		struct bench_pick pick = bench_pick(&scene, state);
		struct bench_item *item;

		item = calls->take ? calls->take(pick.map, pick.key) :
				     calls->lookup(pick.map, pick.key);
		if (!bench_is_picked(item, &pick))
			break;
		state = bench_follow(state, item);
		if (!calls->take)
			err = calls->remove(pick.map, item);
		err = err ?: calls->insert(pick.map, item);
		if (unlikely(err))
			break;
	}
	if (err == -ENOMEM)
		w->error = err;
	w->random = state;
	return i;
}

/* Of @n rounds of @each operations, @right gave right answers. */
static inline void bench_note_rounds(struct bench_worker *w, unsigned int type, unsigned int n,
				     unsigned int right, unsigned int each)
{
	w->tally.done[type] += (u64)n * each;
	w->tally.hits[type] += (u64)right * each;
	w->tally.wrong += n - right;
}

/* The measured loop. The cliffs cost so much more that they call through the table. */
static __always_inline void bench_scene_apply(struct bench_worker *w, unsigned int n,
					      const struct bench_scene_calls *calls)
{
	enum bench_act act = w->run->pattern->act;

	if (act == BENCH_CHURN)
		bench_note_rounds(w, CONLIST_BENCH_INSERT, n, bench_churn(w, n, calls), 1);
	else if (act == BENCH_BATCHES)
		bench_note_rounds(w, CONLIST_BENCH_LOOKUP, n, bench_batches(w, n, calls),
				  BENCH_BATCH);
	else
		bench_note_rounds(w, CONLIST_BENCH_LOOKUP, n, bench_chain(w, n, calls), 1);
}

/* Define the table @name, with a copy of the loops that has its calls compiled in. */
#define BENCH_SCENE_CALLS(name, ...)							\
	static bench_apply_fn name##_apply;						\
	const struct bench_scene_calls name = { .apply = name##_apply, __VA_ARGS__ };	\
	static void name##_apply(struct bench_worker *w, const struct bench_op *op,	\
				 unsigned int n)					\
	{										\
		bench_scene_apply(w, n, &name);						\
	}										\
	static_assert(true)

/* scene.c */
extern const struct bench_ops conlist_bench_scene_ops;

void conlist_bench_place_item(const struct bench_scene *scene, struct bench_item *item);

/* cliffs.c */
#define BENCH_BUFFER_SIZE	(8 << 10)
#define BENCH_BUFFER_ALIGN	(256 << 10)
#define BENCH_SPACING		BIT_ULL(24)

bench_apply_fn conlist_bench_cliff;
int conlist_bench_find_worst(struct bench_run *run);

#endif /* CONLIST_BENCH_SCENE_H */
