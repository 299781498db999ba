/* SPDX-License-Identifier: GPL-2.0 */
/* conlist's ordered maps with keys of several words. */
#ifndef _LINUX_CONLIST_WIDE_H
#define _LINUX_CONLIST_WIDE_H

#include <linux/build_bug.h>
#include <linux/conlist_map.h>
#include <linux/conlist_types.h>
#include <linux/types.h>

#define CONLIST_WIDE_MIN_WORDS	2
#define CONLIST_WIDE_MAX_WORDS	8

/**
 * struct conlist_wide - an ordered map from keys of 2 to 8 words to pointers
 *
 * A key is an array of ``u64``, the most significant first, which the map
 * copies. Each call means the same as the one for an embedded &struct conlist.
 * Zeroed memory is not a map, as it lacks the number of words.
 */
struct conlist_wide {
	/* private: */
	struct conlist_map map;
};

/**
 * DEFINE_CONLIST_WIDE() - define an empty map with wide keys
 * @name: The variable.
 * @words: Words in a key, from 2 to 8.
 * @flags: As for conlist_init().
 */
#define DEFINE_CONLIST_WIDE(name, words, flags)						\
	struct conlist_wide name = __CONLIST_MAP_INIT((words) +				\
		BUILD_BUG_ON_ZERO((words) < CONLIST_WIDE_MIN_WORDS ||			\
				  (words) > CONLIST_WIDE_MAX_WORDS), flags)

unsigned int __conlist_wide_words(unsigned int words);

/**
 * conlist_wide_init() - set up an empty map with wide keys
 * @map: The map.
 * @words: Words in a key, from 2 to 8. Any other number gives a warning.
 * @flags: As for conlist_init().
 *
 * Context: Any context.
 */
#define conlist_wide_init(map, words, flags) \
	__conlist_init(map, #map, __conlist_wide_words(words), flags)

/**
 * typedef conlist_wide_release_fn - takes over an entry that has left a map
 * @key: The entry's key. The pointer holds only during the call.
 * @value: The entry's value.
 * @arg: What the caller passed along.
 */
typedef void conlist_wide_release_fn(const u64 *key, void *value, void *arg);

void conlist_wide_clear(struct conlist_wide *map, conlist_wide_release_fn *release, void *arg);

int conlist_wide_insert(struct conlist_wide *map, const u64 *key, void *value, gfp_t gfp);
int conlist_wide_insert_or_get(struct conlist_wide *map, const u64 *key, void *value, void **old,
			       gfp_t gfp);
int conlist_wide_insert_prealloc(struct conlist_wide *map, const u64 *key, void *value,
				 struct conlist_prealloc *prealloc);
int conlist_wide_store(struct conlist_wide *map, const u64 *key, void *value, void **old,
		       gfp_t gfp);
int conlist_wide_cmpxchg(struct conlist_wide *map, const u64 *key, void *old, void *new, gfp_t gfp);
void *conlist_wide_remove(struct conlist_wide *map, const u64 *key);
void *conlist_wide_pop_first(struct conlist_wide *map, u64 *key);
void *conlist_wide_pop_last(struct conlist_wide *map, u64 *key);
unsigned long conlist_wide_remove_range(struct conlist_wide *map, const u64 *first, const u64 *last,
					conlist_wide_release_fn *release, void *arg);

void *conlist_wide_lookup(struct conlist_wide *map, const u64 *key);
void *conlist_wide_find_ge(struct conlist_wide *map, u64 *key);
void *conlist_wide_find_le(struct conlist_wide *map, u64 *key);
bool conlist_wide_empty(struct conlist_wide *map);
unsigned long conlist_wide_count(struct conlist_wide *map);

/**
 * struct conlist_wide_iter - the state of a walk over wide keys
 * @key: Key of the current entry.
 * @value: Value of the current entry.
 */
struct conlist_wide_iter {
	u64 key[CONLIST_WIDE_MAX_WORDS];
	void *value;
	/* private: */
	u64 from[CONLIST_WIDE_MAX_WORDS];	/* the nearest key still wanted */
	u64 last[CONLIST_WIDE_MAX_WORDS];	/* the farthest */
	struct conlist_cursor cursor;
	bool done;
};

void conlist_wide_iter_init(struct conlist_wide *map, struct conlist_wide_iter *iter,
			    const u64 *first, const u64 *last);
void conlist_wide_iter_init_reverse(struct conlist_wide *map, struct conlist_wide_iter *iter,
				    const u64 *first, const u64 *last);
bool conlist_wide_iter_next(struct conlist_wide *map, struct conlist_wide_iter *iter);
bool conlist_wide_iter_prev(struct conlist_wide *map, struct conlist_wide_iter *iter);

/**
 * conlist_wide_iter_pause() - let a walk outlive its RCU read-side section
 * @iter: The walk.
 *
 * Context: Any context.
 */
static inline void conlist_wide_iter_pause(struct conlist_wide_iter *iter)
{
	iter->cursor.leaf = NULL;
}

/**
 * conlist_wide_for_each_range() - walk the entries between two keys, in rising order
 * @map: The map.
 * @iter: A &struct conlist_wide_iter (not a pointer to one).
 * @first: Smallest key to yield, or NULL for no limit.
 * @last: Largest key to yield, or NULL for no limit.
 *
 * Context: Any context. The caller holds rcu_read_lock().
 */
#define conlist_wide_for_each_range(map, iter, first, last) \
	for (conlist_wide_iter_init(map, &(iter), first, last);	\
	     conlist_wide_iter_next(map, &(iter));)

/**
 * conlist_wide_for_each() - walk all entries, in rising order
 * @map: The map.
 * @iter: A &struct conlist_wide_iter (not a pointer to one).
 *
 * Context: Any context. The caller holds rcu_read_lock().
 */
#define conlist_wide_for_each(map, iter) conlist_wide_for_each_range(map, iter, NULL, NULL)

/**
 * conlist_wide_for_each_range_reverse() - walk the entries between two keys, in falling order
 * @map: The map.
 * @iter: A &struct conlist_wide_iter (not a pointer to one).
 * @first: Smallest key to yield, or NULL for no limit.
 * @last: Largest key to yield, where the walk starts, or NULL for no limit.
 *
 * Context: Any context. The caller holds rcu_read_lock().
 */
#define conlist_wide_for_each_range_reverse(map, iter, first, last)	\
	for (conlist_wide_iter_init_reverse(map, &(iter), first, last);	\
	     conlist_wide_iter_prev(map, &(iter));)

/**
 * conlist_wide_for_each_reverse() - walk all entries, in falling order
 * @map: The map.
 * @iter: A &struct conlist_wide_iter (not a pointer to one).
 *
 * Context: Any context. The caller holds rcu_read_lock().
 */
#define conlist_wide_for_each_reverse(map, iter) \
	conlist_wide_for_each_range_reverse(map, iter, NULL, NULL)

void conlist_wide_get_stats(struct conlist_wide *map, struct conlist_stats *stats);
int conlist_wide_check(struct conlist_wide *map, const char **fault);
int conlist_wide_inspect(struct conlist_wide *map, conlist_inspect_fn *visit, void *arg);

#endif /* _LINUX_CONLIST_WIDE_H */
