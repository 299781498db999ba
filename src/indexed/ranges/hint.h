/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Where a CPU's next CONLIST_ANYWHERE search starts: at the range that it freed
 * last, or just after the one that it took. That leaf is in its cache, and others
 * are unlikely to be there. Maps have no per-CPU data, so they all share one hint.
 */
#ifndef CONLIST_RANGES_HINT_H
#define CONLIST_RANGES_HINT_H

#include <linux/conlist_ranges.h>
#include <linux/percpu.h>

/* Any contents give right answers, so a task that migrates may write another CPU's. */
struct ranges_hint {
	const struct conlist_map *map;	/* only compared; it may be gone */
	u64 key;
};

DECLARE_PER_CPU(struct ranges_hint, conlist_ranges_hint);

static __always_inline struct ranges_hint *ranges_hint(void)
{
	return raw_cpu_ptr(&conlist_ranges_hint);
}

static inline bool hint_is_for(const struct conlist_map *map)
{
	return READ_ONCE(ranges_hint()->map) == map;
}

static inline void hint_set(const struct conlist_map *map, u64 key)
{
	WRITE_ONCE(ranges_hint()->map, map);
	WRITE_ONCE(ranges_hint()->key, key);
}

#endif /* CONLIST_RANGES_HINT_H */
