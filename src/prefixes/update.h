/* SPDX-License-Identifier: GPL-2.0 */
/* Changing a map of prefixes. */
#ifndef CONLIST_PREFIXES_UPDATE_H
#define CONLIST_PREFIXES_UPDATE_H

#include "prefixes/key.h"

int conlist_prefix_put(struct conlist_prefixes *map, const u64 *key, void *value, bool replace,
		       void **old, gfp_t gfp);
void *conlist_prefix_take(struct conlist_prefixes *map, const u64 *key);
void conlist_prefix_take_all(struct conlist_prefixes *map, conlist_prefix_fn *release, void *arg);

#endif /* CONLIST_PREFIXES_UPDATE_H */
