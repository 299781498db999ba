/* SPDX-License-Identifier: GPL-2.0 */
/* "indexed" for keys of one word, as the entry points of the lists call it. */
#ifndef CONLIST_AS_LIST_H
#define CONLIST_AS_LIST_H

#include "indexed/census.h"
#include "indexed/points.h"

extern const struct conlist_ops conlist_indexed_ops;

bool conlist_indexed_step(struct conlist *list, struct conlist_iter *iter, enum direction dir);
void conlist_indexed_lookup_many(struct conlist *list, const u64 *keys, void **values,
				 unsigned int n);
void conlist_indexed_clear(struct conlist *list, conlist_release_fn *release, void *arg);
unsigned long conlist_indexed_remove_range(struct conlist *list, u64 first, u64 last,
					   conlist_release_fn *release, void *arg);

/* The figures of an embedded map of any shape. */
static inline void indexed_stats(struct conlist_map *map, struct shape shape,
				 struct conlist_stats *stats)
{
	conlist_map_stats(map, shape, stats);
	stats->algo = &conlist_indexed_ops.algo;
}

#endif /* CONLIST_AS_LIST_H */
