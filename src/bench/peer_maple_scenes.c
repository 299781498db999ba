// SPDX-License-Identifier: GPL-2.0
/* The maple tree in the scenes. Like a process's, it leaves the locking to its caller. */

#include <linux/maple_tree.h>
#include <linux/mutex.h>

#include "bench/peers.h"
#include "bench/scene.h"

/* One thread makes all updates, so only lockdep wants a lock. */
static DEFINE_MUTEX(callers_lock);

static inline void lock(void)
{
	if (IS_ENABLED(CONFIG_LOCKDEP))
		mutex_lock(&callers_lock);
}

static inline void unlock(void)
{
	if (IS_ENABLED(CONFIG_LOCKDEP))
		mutex_unlock(&callers_lock);
}

/* Without MT_FLAGS_ALLOC_RANGE its nodes are wider and its updates cheaper. */
static void scene_init(void *map, enum bench_act act)
{
	unsigned int flags = MT_FLAGS_LOCK_EXTERN | MT_FLAGS_USE_RCU;
	struct maple_tree *tree = map;

	if (act == BENCH_ALIGNED || act == BENCH_MISALIGNED)
		flags |= MT_FLAGS_ALLOC_RANGE;
#ifdef CONLIST_MAPLE_RCU_CUT_CRASHES
	if (act == BENCH_REMOVE_RUN)
		flags &= ~MT_FLAGS_USE_RCU;
#endif
	mt_init_flags(tree, flags);
	mt_set_external_lock(tree, &callers_lock);
}

static void scene_clear(void *tree)
{
	lock();
	mt_clear_in_rcu(tree);
	__mt_destroy(tree);
	unlock();
}

static inline void *scene_lookup(void *tree, u64 key)
{
	return mtree_load(tree, key);
}

static inline int store(void *tree, u64 first, u64 last, void *value)
{
	MA_STATE(mas, tree, first, last);
	int err;

	lock();
	err = mas_store_gfp(&mas, value, BENCH_GFP);
	unlock();
	return err;
}

static inline int scene_store(void *tree, struct bench_item *item)
{
	return store(tree, item->first, item->last, item);
}

/* One descent, where mas_erase() makes two. */
static inline int scene_remove(void *tree, struct bench_item *item)
{
	return store(tree, item->first, item->last, NULL);
}

/* The removal starts where the lookup has left the cursor. */
static inline void *scene_take(void *tree, u64 key)
{
	MA_STATE(mas, tree, key, key);
	void *item;

	lock();
	item = mas_walk(&mas);
	/* Should that fail, the insert that follows only stores the same again. */
	mas_store_gfp(&mas, NULL, BENCH_GFP);
	unlock();
	return item;
}

static int scene_remove_run(void *tree, u64 first, u64 last)
{
	return store(tree, first, last, NULL);
}

#ifdef CONLIST_HAVE_MTREE_ALLOC_AND_DUP
/* The tree knows no alignment, so its callers ask for enough to align in. */
static int scene_alloc(void *tree, struct bench_item *item, u64 size, u64 align, u64 *first)
{
	MA_STATE(mas, tree, 0, 0);
	int err;

	lock();
	err = mas_empty_area(&mas, 0, ULONG_MAX, size + align - 1);
	unlock();
	if (err)
		return err;
	*first = ALIGN(mas.index, align);
	return store(tree, *first, *first + size - 1, item);
}
#else
#define scene_alloc NULL
#endif

static long scene_count(void *tree)
{
	MA_STATE(mas, tree, 0, 0);
	long count = 0;
	void *item;

	lock();
	mas_for_each(&mas, item, ULONG_MAX) {
		if (!(++count % 1024))
			cond_resched();
	}
	unlock();
	return count;
}

static u64 scene_bytes(void *tree, u64 entries)
{
	return conlist_bench_maple.ops->bytes(tree, entries);
}

BENCH_SCENE_CALLS(conlist_bench_maple_scenes, .head_size = sizeof(struct maple_tree),
		  .init = scene_init, .clear = scene_clear, .lookup = scene_lookup,
		  .insert = scene_store, .remove = scene_remove, .count = scene_count,
		  .bytes = scene_bytes, .take = scene_take, .remove_run = scene_remove_run,
		  .store = scene_store, .alloc = scene_alloc);
