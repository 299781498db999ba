/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Every kind of map behind the calls of a list, so that one test serves them all, in
 * KUnit and in the hosted programs. A u64 stands for a wide key, by a rule that keeps
 * the order, or for a range of that one key.
 */
#ifndef CONLIST_KUNIT_MAP_H
#define CONLIST_KUNIT_MAP_H

#include <linux/conlist.h>
#include <linux/conlist_ranges.h>
#include <linux/conlist_wide.h>

enum clmap_rule {
	CLMAP_FIRST,	/* keys differ only in the first word */
	CLMAP_LAST,	/* only in the last */
	CLMAP_SPREAD,	/* each word has some of the bits, so leading words often tie */
	CLMAP_HASHED,	/* the later words follow from the first, so a mix of two keys shows */
	CLMAP_PACKED,	/* as CLMAP_SPREAD, but in the low bits, so words count by one */
	CLMAP_CARRY,	/* the last word is at the ends of its range, so a step carries */
	CLMAP_NR_RULES
};

struct clmap_shape {
	unsigned int words;	/* 1: a list */
	enum clmap_rule rule;
};

/* Exactly one of the three pointers is set. */
struct clmap {
	struct conlist *list;
	struct conlist_wide *wide;
	struct conlist_ranges *ranges;
	struct clmap_shape shape;
	bool created;		/* @list is from conlist_create() */
	bool strange_key;	/* a wide key came out that no u64 stands for */
};

enum clmap_step {
	CLMAP_STOP,
	CLMAP_GO_ON,
	CLMAP_PAUSE,	/* leave RCU for a moment, and go on */
};

typedef enum clmap_step clmap_visit_fn(u64 key, void *value, void *arg);

/* Of the updates, ranges have only insert, remove, and clear without @release. */
int clmap_insert(struct clmap *map, u64 key, void *value, gfp_t gfp);
int clmap_insert_or_get(struct clmap *map, u64 key, void *value, void **old, gfp_t gfp);
int clmap_insert_prealloc(struct clmap *map, u64 key, void *value,
			  struct conlist_prealloc *prealloc);
int clmap_store(struct clmap *map, u64 key, void *value, void **old, gfp_t gfp);
int clmap_cmpxchg(struct clmap *map, u64 key, void *old, void *new, gfp_t gfp);
void *clmap_remove(struct clmap *map, u64 key);
unsigned long clmap_remove_range(struct clmap *map, u64 first, u64 last,
				 conlist_release_fn *release, void *arg);
void clmap_clear(struct clmap *map, conlist_release_fn *release, void *arg);
void *clmap_lookup(struct clmap *map, u64 key);

/* @dir is 1 for pop_first, find_ge and a rising walk, and -1 for their opposites. */
void *clmap_pop(struct clmap *map, u64 *key, int dir);
void *clmap_find(struct clmap *map, u64 *key, int dir);
/* Enters RCU itself. Not for ranges. */
void clmap_walk(struct clmap *map, u64 first, u64 last, int dir, clmap_visit_fn *visit, void *arg);

unsigned long clmap_count(struct clmap *map);
bool clmap_empty(struct clmap *map);
struct conlist_stats clmap_stats(struct clmap *map);
const char *clmap_fault(struct clmap *map);

#endif /* CONLIST_KUNIT_MAP_H */
