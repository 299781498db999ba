/* SPDX-License-Identifier: GPL-2.0 */
/* A map of ranges beside the kernel's maple tree. Any difference between them ends the case. */
#ifndef CONLIST_KUNIT_RANGES_TWIN_H
#define CONLIST_KUNIT_RANGES_TWIN_H

#include <linux/maple_tree.h>

#include "fixture.h"

enum twin_memory {
	TWIN_PLENTY,
	TWIN_FAIL_IN_TURN,	/* each allocation fails once, and nothing may change */
	TWIN_STARVED,		/* all fail that cannot sleep; stores have a prealloc */
};

struct twin {
	struct kunit *test;
	struct conlist_ranges *map;
	struct conlist_finger finger;	/* zeroed by each update that is not through it */
	struct maple_tree maple;
	enum twin_memory memory;
	unsigned long refused;	/* updates that gave -ENOMEM */
};

struct twin *twin_new(struct kunit *test);
void twin_reset(struct twin *t, unsigned int node_keys, unsigned int flags);

void twin_insert(struct twin *t, u64 first, u64 last, void *value);
void twin_store(struct twin *t, u64 first, u64 last, void *value);
void twin_store_near(struct twin *t, u64 first, u64 last, void *value);
void twin_remove(struct twin *t, u64 key);
void twin_alloc(struct twin *t, const struct conlist_fit *fit, void *value);

void twin_find(struct twin *t, u64 key);
void twin_span(struct twin *t, u64 key);
void twin_walk(struct twin *t, u64 first, u64 last, int dir);
void twin_find_gap(struct twin *t, const struct conlist_fit *fit);
void twin_copy(struct twin *t);
void twin_verify(struct twin *t);

#endif /* CONLIST_KUNIT_RANGES_TWIN_H */
