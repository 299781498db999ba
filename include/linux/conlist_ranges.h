/* SPDX-License-Identifier: GPL-2.0 */
/* conlist's maps from ranges of u64 keys to pointers. */
#ifndef _LINUX_CONLIST_RANGES_H
#define _LINUX_CONLIST_RANGES_H

#include <linux/conlist_map.h>
#include <linux/conlist_types.h>
#include <linux/limits.h>
#include <linux/types.h>

/**
 * struct conlist_ranges - an ordered map of ranges that do not overlap
 *
 * Neighbours with the same value stay apart. Zeroed memory is an empty map
 * without flags. It takes 16 bytes without lockdep, and owns no memory while it
 * is empty.
 */
struct conlist_ranges {
	/* private: */
	struct conlist_map map;
};

/**
 * struct conlist_range - a range and its value
 * @first: Its smallest key.
 * @last: Its largest key.
 * @value: Its value.
 */
struct conlist_range {
	u64 first, last;
	void *value;
};

/**
 * typedef conlist_range_fn - takes over a range, or a piece of one, that has left a map
 * @range: The range. The pointer holds only during the call.
 * @arg: What the caller passed along.
 */
typedef void conlist_range_fn(const struct conlist_range *range, void *arg);

/**
 * DEFINE_CONLIST_RANGES() - define an empty map of ranges
 * @name: The variable.
 * @flags: As for conlist_init().
 */
#define DEFINE_CONLIST_RANGES(name, flags) struct conlist_ranges name = __CONLIST_MAP_INIT(0, flags)

/**
 * conlist_ranges_init() - set up an empty map of ranges
 * @map: The map.
 * @flags: As for conlist_init().
 *
 * Context: Any context.
 */
#define conlist_ranges_init(map, flags) __conlist_init(map, #map, 0, flags)

void conlist_ranges_clear(struct conlist_ranges *map, conlist_range_fn *release, void *arg);
void conlist_ranges_discard(struct conlist_ranges *map);
bool conlist_ranges_empty(struct conlist_ranges *map);
unsigned long conlist_ranges_count(struct conlist_ranges *map);
int conlist_ranges_copy(struct conlist_ranges *to, struct conlist_ranges *from, gfp_t gfp);

int conlist_ranges_insert(struct conlist_ranges *map, u64 first, u64 last, void *value, gfp_t gfp);
int conlist_ranges_store(struct conlist_ranges *map, u64 first, u64 last, void *value,
			 conlist_range_fn *displaced, void *arg, gfp_t gfp);
int conlist_ranges_store_prealloc(struct conlist_ranges *map, u64 first, u64 last, void *value,
				  conlist_range_fn *displaced, void *arg,
				  struct conlist_prealloc *prealloc);
void *conlist_ranges_remove(struct conlist_ranges *map, u64 key, struct conlist_range *found);

void *conlist_ranges_lookup(struct conlist_ranges *map, u64 key, struct conlist_range *found);
void conlist_ranges_lookup_many(struct conlist_ranges *map, const u64 *keys, void **values,
				unsigned int n);
void *conlist_ranges_find_ge(struct conlist_ranges *map, u64 key, struct conlist_range *found);
void *conlist_ranges_find_le(struct conlist_ranges *map, u64 key, struct conlist_range *found);

/**
 * struct conlist_finger - remembers a place in a map, so that calls near it need no search
 *
 * It changes no call's result, and is used only in a map with %CONLIST_CALLER_LOCKS.
 * Zeroed memory remembers nothing. Otherwise it holds for one map, and only while the
 * caller stays in one RCU read-side section, or while the map gets no update but
 * through this finger. Zero it after that.
 */
struct conlist_finger {
	/* private: */
	unsigned long place;
};

void *conlist_ranges_span(struct conlist_ranges *map, u64 key, struct conlist_range *span,
			  struct conlist_finger *finger);
int conlist_ranges_store_near(struct conlist_ranges *map, const struct conlist_range *range,
			      struct conlist_finger *finger, struct conlist_prealloc *prealloc,
			      gfp_t gfp);

/**
 * struct conlist_ranges_iter - the state of a walk over ranges
 * @range: The current range. It is whole, unless a store has made it overlap the one before.
 */
struct conlist_ranges_iter {
	struct conlist_range range;
	/* private: */
	u64 from;		/* the nearest key still wanted */
	u64 last;		/* the farthest */
	struct conlist_cursor cursor;
	bool done;
};

/**
 * conlist_ranges_iter_pause() - let a walk outlive its RCU read-side section
 * @iter: The walk.
 *
 * Context: Any context.
 */
static inline void conlist_ranges_iter_pause(struct conlist_ranges_iter *iter)
{
	iter->cursor.leaf = NULL;
}

/**
 * conlist_ranges_iter_init() - prepare a walk in rising order
 * @iter: The walk.
 * @first: Smallest key to look at.
 * @last: Largest key to look at.
 *
 * Context: Any context.
 */
static inline void conlist_ranges_iter_init(struct conlist_ranges_iter *iter, u64 first, u64 last)
{
	*iter = (struct conlist_ranges_iter){ .from = first, .last = last, .done = first > last };
}

/**
 * conlist_ranges_iter_init_reverse() - prepare a walk in falling order
 * @iter: The walk.
 * @first: Smallest key to look at.
 * @last: Largest key to look at, where the walk starts.
 *
 * Context: Any context.
 */
static inline void conlist_ranges_iter_init_reverse(struct conlist_ranges_iter *iter, u64 first,
						    u64 last)
{
	*iter = (struct conlist_ranges_iter){ .from = last, .last = first, .done = first > last };
}

bool conlist_ranges_iter_next(struct conlist_ranges *map, struct conlist_ranges_iter *iter);
bool conlist_ranges_iter_prev(struct conlist_ranges *map, struct conlist_ranges_iter *iter);

/**
 * conlist_ranges_for_each() - walk the ranges that meet [@first, @last], in rising order
 * @map: The map.
 * @iter: A &struct conlist_ranges_iter (not a pointer to one).
 * @first: Smallest key to look at.
 * @last: Largest key to look at.
 *
 * It skips no key that is mapped throughout, and yields none twice: of a new range
 * that overlaps the one before, it yields the rest. Each step yields a range that was
 * there during that step. The body may update the map.
 *
 * Context: Any context. The caller holds rcu_read_lock().
 */
#define conlist_ranges_for_each(map, iter, first, last) \
	for (conlist_ranges_iter_init(&(iter), first, last);	\
	     conlist_ranges_iter_next(map, &(iter));)

/**
 * conlist_ranges_for_each_reverse() - the same walk, in falling order
 * @map: The map.
 * @iter: A &struct conlist_ranges_iter (not a pointer to one).
 * @first: Smallest key to look at.
 * @last: Largest key to look at, where the walk starts.
 *
 * Context: Any context. The caller holds rcu_read_lock().
 */
#define conlist_ranges_for_each_reverse(map, iter, first, last)		\
	for (conlist_ranges_iter_init_reverse(&(iter), first, last);	\
	     conlist_ranges_iter_prev(map, &(iter));)

/**
 * enum conlist_place - which fit to choose
 * @CONLIST_LOWEST: The one with the smallest keys.
 * @CONLIST_HIGHEST: The one with the largest keys.
 * @CONLIST_ANYWHERE: Any. Each CPU looks where it last freed or took a range, or
 *	else in a part of the window of its own, so that they seldom meet.
 */
enum conlist_place {
	CONLIST_LOWEST,
	CONLIST_HIGHEST,
	CONLIST_ANYWHERE,
};

/**
 * struct conlist_fit - what a gap search looks for
 * @size: How many free keys in a row; at least 1.
 * @align: The first is a multiple of this power of two. 0 means 1.
 * @min: Smallest key of the window in which they must lie.
 * @max: Largest key of that window.
 * @place: Which fit to choose.
 */
struct conlist_fit {
	u64 size, align, min, max;
	enum conlist_place place;
};

int conlist_ranges_find_gap(struct conlist_ranges *map, const struct conlist_fit *fit, u64 *first);
int conlist_ranges_alloc(struct conlist_ranges *map, const struct conlist_fit *fit, void *value,
			 u64 *first, gfp_t gfp);
int conlist_ranges_alloc_cyclic(struct conlist_ranges *map, const struct conlist_fit *fit,
				void *value, u64 *first, u64 *next, gfp_t gfp);

void conlist_ranges_get_stats(struct conlist_ranges *map, struct conlist_stats *stats);
int conlist_ranges_check(struct conlist_ranges *map, const char **fault);
int conlist_ranges_inspect(struct conlist_ranges *map, conlist_inspect_fn *visit, void *arg);

#endif /* _LINUX_CONLIST_RANGES_H */
