// SPDX-License-Identifier: GPL-2.0
/* conlist's map of ranges as a subject. */

#include <linux/conlist_ranges.h>
#include <linux/slab.h>

#include "bench/own.h"
#include "bench/ranges.h"

static void *ranges_create(const struct conlist_ioc_bench *job)
{
	struct conlist_ranges *ranges = kmalloc(sizeof(*ranges), BENCH_GFP);

	if (!ranges)
		return ERR_PTR(-ENOMEM);
	conlist_ranges_init(ranges, 0);
	return ranges;
}

/* Without readers, like the maple tree's. */
static void ranges_destroy(void *map)
{
	conlist_ranges_discard(map);
	kfree(map);
}

static inline void *ranges_lookup(void *map, u64 key)
{
	return conlist_ranges_lookup(map, key, NULL);
}

static inline int ranges_insert(void *map, u64 first, u64 last, void *value)
{
	return conlist_ranges_insert(map, first, last, value, BENCH_GFP);
}

static inline void *ranges_remove(void *map, u64 key)
{
	return conlist_ranges_remove(map, key, NULL);
}

static inline void ranges_walk(void *map, struct bench_walk *walk)
{
	struct conlist_ranges_iter iter;

	rcu_read_lock();
	conlist_ranges_for_each(map, iter, walk->from, U64_MAX) {
		if (!bench_range_step(walk, iter.range.first, iter.range.last, iter.range.value))
			break;
	}
	rcu_read_unlock();
}

static inline int ranges_store(void *map, u64 first, u64 last, void *value)
{
	return conlist_ranges_store(map, first, last, value, NULL, NULL, BENCH_GFP);
}

static inline int ranges_alloc(void *map, u64 size, u64 max, enum bench_place place, void *value,
			       u64 *first)
{
	static const enum conlist_place places[] = {
		[BENCH_LOWEST] = CONLIST_LOWEST,
		[BENCH_HIGHEST] = CONLIST_HIGHEST,
		[BENCH_ANYWHERE] = CONLIST_ANYWHERE,
	};
	struct conlist_fit fit = { .size = size, .max = max, .place = places[place] };

	return conlist_ranges_alloc(map, &fit, value, first, BENCH_GFP);
}

static const struct bench_range_calls calls = {
	ranges_lookup, ranges_insert, ranges_remove, ranges_walk, ranges_store, ranges_alloc,
};

static void ranges_apply(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
	bench_ranges_apply(w, op, n, &calls);
}

static void ranges_stores(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
	bench_stores(w, op, n, &calls);
}

static void ranges_fits(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
	bench_fits(w, op, n, &calls);
}

static void *ranges_copy(void *map)
{
	struct conlist_ranges *copy = ranges_create(NULL);
	int err = PTR_ERR_OR_ZERO(copy) ?: conlist_ranges_copy(copy, map, BENCH_GFP);

	if (err && !IS_ERR(copy))
		ranges_destroy(copy);
	return err ? ERR_PTR(err) : copy;
}

static void ranges_scan(void *map, struct bench_scan *scan)
{
	struct conlist_ranges_iter iter;
	const char *fault;

	rcu_read_lock();
	conlist_ranges_for_each(map, iter, 0, U64_MAX) {
		conlist_bench_visit_range(scan, iter.range.first, iter.range.last,
					  iter.range.value);
		if (need_resched()) {
			conlist_ranges_iter_pause(&iter);
			bench_rest();
		}
	}
	rcu_read_unlock();
	if (conlist_ranges_check(map, &fault))
		conlist_bench_fault(scan, fault);
}

static u64 ranges_bytes(void *map, u64 entries)
{
	struct conlist_stats stats;

	conlist_ranges_get_stats(map, &stats);
	return sizeof(struct conlist_ranges) + stats.bytes;
}

const struct bench_ops conlist_bench_range_ops = {
	.create = ranges_create,
	.destroy = ranges_destroy,
	.apply = ranges_apply,
	.bytes = ranges_bytes,
	.scan = ranges_scan,
	.rounds = {
		[BENCH_STORE] = ranges_stores,
		[BENCH_FIT] = ranges_fits,
		[BENCH_COPY] = conlist_bench_copies,
	},
	.copy = ranges_copy,
};
