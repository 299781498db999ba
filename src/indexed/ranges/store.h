/* SPDX-License-Identifier: GPL-2.0 */
/* Maps of ranges: whole updates. */
#ifndef CONLIST_RANGES_STORE_H
#define CONLIST_RANGES_STORE_H

#include "indexed/ranges/edit.h"

int conlist_ranges_update(struct conlist_map *map, struct edit *edit, conlist_range_fn *displaced,
			  void *arg, gfp_t gfp, struct conlist_prealloc *prealloc);
int conlist_ranges_update_near(struct conlist_map *map, const struct conlist_range *range,
			       struct conlist_finger *finger, struct conlist_prealloc *prealloc,
			       gfp_t gfp);
void *conlist_ranges_take(struct conlist_map *map, u64 key, struct conlist_range *found);

#endif /* CONLIST_RANGES_STORE_H */
