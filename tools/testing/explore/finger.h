/* SPDX-License-Identifier: GPL-2.0 */
/* Calls through fingers, each of which is kept for as long as the interface allows. */
#ifndef EXPLORE_FINGER_H
#define EXPLORE_FINGER_H

#include "explore/run.h"

void finger_span(struct conlist_ranges *map, const struct call *call, struct conlist_range *span);
int finger_store(struct conlist_ranges *map, const struct call *call, gfp_t gfp);

/* The map gets an update that is not through the writers' finger. */
void finger_drop(void);

#endif /* EXPLORE_FINGER_H */
