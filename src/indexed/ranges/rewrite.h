/* SPDX-License-Identifier: GPL-2.0 */
/* Maps of ranges: the updates that go beyond one leaf. */
#ifndef CONLIST_RANGES_REWRITE_H
#define CONLIST_RANGES_REWRITE_H

#include "indexed/dispose.h"
#include "indexed/ranges/edit.h"
#include "indexed/tidy.h"

int conlist_ranges_rewrite(struct edit *edit, struct disposal *disposal,
			   struct conlist_reserve *reserve);
int conlist_ranges_unmap(const struct conlist_range *range, struct disposal *disposal);
void conlist_ranges_release(struct disposal *disposal, struct departed departed);

static inline void tidy_span(struct conlist_map *map, const struct conlist_range *range)
{
	rcu_read_lock();
	conlist_tidy(map, RANGES, &range->first, true);
	conlist_tidy(map, RANGES, &range->last, true);
	rcu_read_unlock();
}

#endif /* CONLIST_RANGES_REWRITE_H */
