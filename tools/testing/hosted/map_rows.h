/* SPDX-License-Identifier: GPL-2.0 */
/* The maps that the hosted programs test, and how each is made. map.h has their calls. */
#ifndef HOSTED_MAP_ROWS_H
#define HOSTED_MAP_ROWS_H

#include "map.h"

enum map_kind {
	MAP_CREATED,	/* by conlist_create() */
	MAP_EMBEDDED,
	MAP_WIDE,
	MAP_RANGES,
};

/* The library's table of lists, and then a row for each way to embed "indexed". */
const struct conlist_algo *map_algo_at(unsigned int index);
enum map_kind map_kind_of(const struct conlist_algo *algo);
bool map_needs_callers_lock(const struct conlist_algo *algo);

/* @words is for a wide map. 0 means a default, there and in @node_keys. */
struct clmap map_create(const struct conlist_algo *algo, unsigned int node_keys,
			unsigned int words, unsigned int flags);
void map_destroy(struct clmap *map, conlist_release_fn *release, void *arg);

#endif /* HOSTED_MAP_ROWS_H */
