/* SPDX-License-Identifier: GPL-2.0 */
/* Maps of ranges: finding a free span of keys, and claiming it. */
#ifndef CONLIST_RANGES_GAP_H
#define CONLIST_RANGES_GAP_H

#include "indexed/ranges/view.h"

int conlist_ranges_search(struct conlist_map *map, const struct conlist_fit *fit, u64 *first);
int conlist_ranges_claim(struct conlist_map *map, const struct conlist_fit *fit, u64 *next,
			 void *value, u64 *first, gfp_t gfp);

#endif /* CONLIST_RANGES_GAP_H */
