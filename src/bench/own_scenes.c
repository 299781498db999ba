// SPDX-License-Identifier: GPL-2.0
/* conlist in the scenes, with CONLIST_CALLER_LOCKS. */

#include <linux/conlist.h>
#include <linux/conlist_ranges.h>

#include "bench/own.h"
#include "bench/scene.h"

static void point_init(void *map, enum bench_act act)
{
	struct conlist *list = map;

	conlist_init(list, CONLIST_CALLER_LOCKS);
}

static void point_clear(void *list)
{
	conlist_clear(list, NULL, NULL);
}

static inline void *point_lookup(void *list, u64 key)
{
	return conlist_lookup(list, key);
}

static inline void point_lookup_many(void *list, const u64 *keys, void **values, unsigned int n)
{
	conlist_lookup_many(list, keys, values, n);
}

static inline int point_insert(void *list, struct bench_item *item)
{
	return conlist_insert(list, item->first, item, BENCH_GFP);
}

static inline int point_remove(void *list, struct bench_item *item)
{
	return conlist_remove(list, item->first) == item ? 0 : -ENOENT;
}

static int point_remove_run(void *list, u64 first, u64 last)
{
	return conlist_remove_range(list, first, last, NULL, NULL) ? 0 : -ENOENT;
}

static long point_count(void *list)
{
	return conlist_check(list, NULL) ? -1 : conlist_count(list);
}

static u64 point_bytes(void *list, u64 entries)
{
	return conlist_bench_embedded_ops.bytes(list, entries);
}

#define POINT_CALLS								\
	.head_size = sizeof(struct conlist), .init = point_init,		\
	.clear = point_clear, .lookup = point_lookup, .insert = point_insert,	\
	.remove = point_remove, .count = point_count, .bytes = point_bytes

BENCH_SCENE_CALLS(conlist_bench_point_scenes, POINT_CALLS, .lookup_many = point_lookup_many,
		  .remove_run = point_remove_run);
BENCH_SCENE_CALLS(conlist_bench_single_point_scenes, POINT_CALLS);

static void range_init(void *map, enum bench_act act)
{
	struct conlist_ranges *ranges = map;

	conlist_ranges_init(ranges, CONLIST_CALLER_LOCKS);
}

static void range_clear(void *map)
{
	conlist_ranges_discard(map);
}

static inline void *range_lookup(void *map, u64 key)
{
	return conlist_ranges_lookup(map, key, NULL);
}

static inline void range_lookup_many(void *map, const u64 *keys, void **values, unsigned int n)
{
	conlist_ranges_lookup_many(map, keys, values, n);
}

static inline int range_insert(void *map, struct bench_item *item)
{
	return conlist_ranges_insert(map, item->first, item->last, item, BENCH_GFP);
}

static inline int range_remove(void *map, struct bench_item *item)
{
	return conlist_ranges_remove(map, item->first, NULL) == item ? 0 : -ENOENT;
}

static int range_store(void *map, struct bench_item *item)
{
	return conlist_ranges_store(map, item->first, item->last, item, NULL, NULL, BENCH_GFP);
}

static int range_alloc(void *map, struct bench_item *item, u64 size, u64 align, u64 *first)
{
	struct conlist_fit fit = { .size = size, .align = align, .max = U64_MAX };

	return conlist_ranges_alloc(map, &fit, item, first, BENCH_GFP);
}

static long range_count(void *map)
{
	return conlist_ranges_check(map, NULL) ? -1 : conlist_ranges_count(map);
}

static u64 range_bytes(void *map, u64 entries)
{
	return conlist_bench_range_ops.bytes(map, entries);
}

#define RANGE_CALLS								\
	.head_size = sizeof(struct conlist_ranges), .init = range_init,		\
	.clear = range_clear, .lookup = range_lookup, .insert = range_insert,	\
	.remove = range_remove, .count = range_count, .bytes = range_bytes,	\
	.store = range_store, .alloc = range_alloc

BENCH_SCENE_CALLS(conlist_bench_range_scenes, RANGE_CALLS, .lookup_many = range_lookup_many);
BENCH_SCENE_CALLS(conlist_bench_single_range_scenes, RANGE_CALLS);
