// SPDX-License-Identifier: GPL-2.0
/* Each call of map.h, passed on to the kind of map that is behind it. */

#include <linux/bitops.h>
#include <linux/bug.h>
#include <linux/hash.h>
#include <linux/rcupdate.h>
#include <linux/string.h>

#include "map.h"

struct key_buffer {
	u64 words[CONLIST_WIDE_MAX_WORDS];
};

/* Under CLMAP_SPREAD, word @i has the bits from bit_of(i) up to bit_of(i + 1), from the top. */
static unsigned int bit_of(struct clmap *map, unsigned int i)
{
	return 64 * i / map->shape.words;
}

static u64 mask_of(struct clmap *map, unsigned int i)
{
	return GENMASK_ULL(63 - bit_of(map, i), 64 - bit_of(map, i + 1));
}

static u64 word_of(struct clmap *map, u64 key, unsigned int i)
{
	u64 mask, filler = (1ULL << 63) + i;

	switch (map->shape.rule) {
	case CLMAP_FIRST:
		return i ? filler : key;
	case CLMAP_LAST:
		return i < map->shape.words - 1 ? filler : key;
	case CLMAP_SPREAD:
		/* 0 becomes the smallest wide key, and U64_MAX the largest. */
		mask = ~(U64_MAX >> (bit_of(map, i + 1) - bit_of(map, i)));
		key = key << bit_of(map, i) & mask;
		return key == mask ? U64_MAX : key;
	case CLMAP_PACKED:
		mask = mask_of(map, i);
		return (key & mask) == mask ? U64_MAX : (key & mask) >> __ffs64(mask);
	case CLMAP_CARRY:
		/* The earlier words repeat each other's bits, so a mix of two keys shows. */
		if (i == map->shape.words - 1)
			return key & 2 ? key | ~3ULL : key & 3;
		return key == U64_MAX ? U64_MAX : key >> 2 * (map->shape.words - 1 - i);
	default:
		return i ? (key + i) * GOLDEN_RATIO_64 : key;
	}
}

/* The key ends where the buffer does, so that KASAN sees a call that goes past it. */
static u64 *widen(struct clmap *map, u64 key, struct key_buffer *buffer)
{
	u64 *words = buffer->words + CONLIST_WIDE_MAX_WORDS - map->shape.words;
	unsigned int i;

	for (i = 0; i < map->shape.words; i++)
		words[i] = word_of(map, key, i);
	return words;
}

static u64 narrow(struct clmap *map, const u64 *words)
{
	unsigned int i, n = map->shape.words;
	u64 key = words[map->shape.rule == CLMAP_LAST ? n - 1 : 0];

	if (map->shape.rule == CLMAP_CARRY)
		key = words[n - 2] << 2 | (words[n - 1] & 3);
	for (i = 1; map->shape.rule == CLMAP_SPREAD && i < n; i++)
		key = (key & ~(U64_MAX >> bit_of(map, i))) | words[i] >> bit_of(map, i);
	for (i = 0; map->shape.rule == CLMAP_PACKED && i < n; i++) {
		u64 mask = mask_of(map, i);

		key = (key & ~mask) | (words[i] << __ffs64(mask) & mask);
	}
	for (i = 0; i < n; i++) {
		if (WARN_ON_ONCE(words[i] != word_of(map, key, i)))
			WRITE_ONCE(map->strange_key, true);
	}
	return key;
}

/* The buffer lasts until the end of the caller's block. */
#define WIDEN(map, key)	widen(map, key, &(struct key_buffer){})

#define EITHER(map, call, ...)						\
	((map)->list ? conlist_##call((map)->list, ##__VA_ARGS__) :	\
		       conlist_wide_##call((map)->wide, ##__VA_ARGS__))

#define ANY(map, call, ...)							\
	((map)->ranges ? conlist_ranges_##call((map)->ranges, ##__VA_ARGS__) :	\
			 EITHER(map, call, ##__VA_ARGS__))

#define EITHER_AT(map, call, key, ...)						\
	((map)->list ? conlist_##call((map)->list, key, ##__VA_ARGS__) :	\
		       conlist_wide_##call((map)->wide, WIDEN(map, key), ##__VA_ARGS__))

int clmap_insert(struct clmap *map, u64 key, void *value, gfp_t gfp)
{
	if (map->ranges)
		return conlist_ranges_insert(map->ranges, key, key, value, gfp);
	return EITHER_AT(map, insert, key, value, gfp);
}

int clmap_insert_or_get(struct clmap *map, u64 key, void *value, void **old, gfp_t gfp)
{
	return EITHER_AT(map, insert_or_get, key, value, old, gfp);
}

int clmap_insert_prealloc(struct clmap *map, u64 key, void *value,
			  struct conlist_prealloc *prealloc)
{
	return EITHER_AT(map, insert_prealloc, key, value, prealloc);
}

int clmap_store(struct clmap *map, u64 key, void *value, void **old, gfp_t gfp)
{
	return EITHER_AT(map, store, key, value, old, gfp);
}

int clmap_cmpxchg(struct clmap *map, u64 key, void *old, void *new, gfp_t gfp)
{
	return EITHER_AT(map, cmpxchg, key, old, new, gfp);
}

void *clmap_remove(struct clmap *map, u64 key)
{
	if (map->ranges)
		return conlist_ranges_remove(map->ranges, key, NULL);
	return EITHER_AT(map, remove, key);
}

void *clmap_lookup(struct clmap *map, u64 key)
{
	if (map->ranges)
		return conlist_ranges_lookup(map->ranges, key, NULL);
	return EITHER_AT(map, lookup, key);
}

struct relay {
	struct clmap *map;
	conlist_release_fn *release;
	void *arg;
};

static void relay_entry(const u64 *key, void *value, void *arg)
{
	struct relay *relay = arg;

	relay->release(narrow(relay->map, key), value, relay->arg);
}

unsigned long clmap_remove_range(struct clmap *map, u64 first, u64 last,
				 conlist_release_fn *release, void *arg)
{
	struct relay relay = { map, release, arg };

	if (map->list)
		return conlist_remove_range(map->list, first, last, release, arg);
	return conlist_wide_remove_range(map->wide, WIDEN(map, first), WIDEN(map, last),
					 release ? relay_entry : NULL, &relay);
}

void clmap_clear(struct clmap *map, conlist_release_fn *release, void *arg)
{
	struct relay relay = { map, release, arg };

	if (map->list)
		conlist_clear(map->list, release, arg);
	else if (map->ranges && !WARN_ON(release))
		conlist_ranges_clear(map->ranges, NULL, NULL);
	else
		conlist_wide_clear(map->wide, release ? relay_entry : NULL, &relay);
}

/* Make a call whose key may go both in and out. */
#define EITHER_BY_DIR(map, key, dir, up, down) ({					\
	u64 *__key = (map)->list ? (key) : WIDEN(map, *(key));				\
	void *__value = (dir) > 0 ? EITHER(map, up, __key) : EITHER(map, down, __key);	\
											\
	if (!(map)->list)								\
		*(key) = narrow(map, __key);						\
	__value;									\
})

void *clmap_pop(struct clmap *map, u64 *key, int dir)
{
	return EITHER_BY_DIR(map, key, dir, pop_first, pop_last);
}

void *clmap_find(struct clmap *map, u64 *key, int dir)
{
	struct conlist_range found = { *key };
	void *value;

	if (!map->ranges)
		return EITHER_BY_DIR(map, key, dir, find_ge, find_le);
	value = dir > 0 ? conlist_ranges_find_ge(map->ranges, *key, &found) :
			  conlist_ranges_find_le(map->ranges, *key, &found);
	*key = found.first;
	return value;
}

/* Do as the visitor has said. Returns whether the walk goes on. */
#define TAKE_STEP(step, pause, iter) ({		\
	enum clmap_step __step = (step);	\
						\
	if (__step == CLMAP_PAUSE) {		\
		pause(iter);			\
		rcu_read_unlock();		\
		rcu_read_lock();		\
	}					\
	__step != CLMAP_STOP;			\
})

static void walk_list(struct conlist *list, u64 first, u64 last, int dir, clmap_visit_fn *visit,
		      void *arg)
{
	struct conlist_iter iter;

	if (dir > 0) {
		conlist_for_each_range(list, iter, first, last)
			if (!TAKE_STEP(visit(iter.key, iter.value, arg), conlist_iter_pause, &iter))
				break;
	} else {
		conlist_for_each_range_reverse(list, iter, first, last)
			if (!TAKE_STEP(visit(iter.key, iter.value, arg), conlist_iter_pause, &iter))
				break;
	}
}

static void walk_wide(struct clmap *map, const u64 *first, const u64 *last, int dir,
		      clmap_visit_fn *visit, void *arg)
{
	struct conlist_wide_iter iter;

	if (dir > 0) {
		conlist_wide_for_each_range(map->wide, iter, first, last)
			if (!TAKE_STEP(visit(narrow(map, iter.key), iter.value, arg),
				       conlist_wide_iter_pause, &iter))
				break;
	} else {
		conlist_wide_for_each_range_reverse(map->wide, iter, first, last)
			if (!TAKE_STEP(visit(narrow(map, iter.key), iter.value, arg),
				       conlist_wide_iter_pause, &iter))
				break;
	}
}

void clmap_walk(struct clmap *map, u64 first, u64 last, int dir, clmap_visit_fn *visit, void *arg)
{
	rcu_read_lock();
	if (map->list)
		walk_list(map->list, first, last, dir, visit, arg);
	else
		walk_wide(map, WIDEN(map, first), WIDEN(map, last), dir, visit, arg);
	rcu_read_unlock();
}

unsigned long clmap_count(struct clmap *map)
{
	return ANY(map, count);
}

bool clmap_empty(struct clmap *map)
{
	return ANY(map, empty);
}

struct conlist_stats clmap_stats(struct clmap *map)
{
	struct conlist_stats stats;

	ANY(map, get_stats, &stats);
	return stats;
}

/* What is wrong with a map at rest, or with any key that it has given out. "" if nothing. */
const char *clmap_fault(struct clmap *map)
{
	const char *fault;

	if (ANY(map, check, &fault))
		return fault;
	return map->strange_key ? "a key came out that never went in" : "";
}
