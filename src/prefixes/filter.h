/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Most addresses are nowhere near a blocklist's prefixes. So a map of some size has
 * a filter, with a bit for each /16, that settles such a miss without a search:
 *
 *	While any prefix in map->all overlaps a /16, its bit is set.
 *
 * A bit that is set for nothing, like a map without a filter, is only slower.
 */
#ifndef CONLIST_PREFIXES_FILTER_H
#define CONLIST_PREFIXES_FILTER_H

#include <linux/rcupdate.h>

#include "core/memory.h"
#include "prefixes/key.h"

#define FILTER_LEN	16
#define FILTER_BITS	((unsigned int)BIT(FILTER_LEN))

struct conlist_prefix_filter {
	struct conlist_mem mem;
	unsigned long words[FILTER_BITS / BITS_PER_LONG];
};

static __always_inline unsigned int filter_bit(const u64 *key)
{
	return key[0] >> (64 - FILTER_LEN);
}

/* Whether no prefix overlaps the /16 number @bit. The caller holds rcu_read_lock(). */
static __always_inline bool filter_excludes(struct conlist_prefixes *map, unsigned int bit)
{
	struct conlist_prefix_filter *filter = rcu_dereference(map->filter);

	if (!filter)
		return false;
	/* Pairs with filter_write(). Litmus: prefix-filter. */
	return !(smp_load_acquire(&filter->words[BIT_WORD(bit)]) & BIT_MASK(bit));
}

/* These are for the map's one writer. */
void conlist_filter_add(struct conlist_prefixes *map, const u64 *key);
void conlist_filter_trim(struct conlist_prefixes *map, const u64 *key);
void conlist_filter_grown(struct conlist_prefixes *map, gfp_t gfp);
void conlist_filter_shrunk(struct conlist_prefixes *map);
bool conlist_filter_has(struct conlist_prefixes *map, const u64 *key);

#endif /* CONLIST_PREFIXES_FILTER_H */
