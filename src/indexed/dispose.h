/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Taking apart what has been cut off a map.
 *
 * A subtree is cut off with one store, and frozen only afterwards, a node at a
 * time. A writer that was already inside may still finish there. Its call began
 * before the cut, so it counts as having come first, and what it added is found
 * and released here. Walks learn of the cut from map_begin_cut().
 */
#ifndef CONLIST_DISPOSE_H
#define CONLIST_DISPOSE_H

#include <linux/conlist_ranges.h>

#include "indexed/path.h"

enum dispose_mode {
	DISPOSE_SHARED,		/* readers and writers may be inside */
	DISPOSE_READ,		/* only readers may */
	DISPOSE_PRIVATE,	/* nobody is, so free at once */
	DISPOSE_DESTROY,	/* likewise, and the caller can reschedule */
};

/**
 * struct disposal - how to dispose of nodes
 * @tour: Private, but for its shape.
 * @map: The map that they were in.
 * @mode: Who else may hold them.
 * @release: The caller's function for the map's shape, or NULL. It gets each entry in
 *	rising order, with nothing held.
 * @arg: For @release.
 * @first: Ranges are clipped to begin here at the earliest.
 * @last: And to end here at the latest.
 * @entries: Counts the entries.
 * @reached: If set, gets the largest key that the last leaf has had.
 * @batch: Private.
 */
struct disposal {
	struct tour tour;
	struct conlist_map *map;
	enum dispose_mode mode;
	union {
		conlist_release_fn *point;
		conlist_wide_release_fn *wide;
		conlist_range_fn *range;
	} release;
	void *arg;
	u64 first, last;
	unsigned long entries;
	u64 *reached;
	struct conlist_batch batch;
};

#define DISPOSAL(of, its_shape, how, ...) \
	((struct disposal){ { its_shape }, .map = (of), .mode = (how), .last = U64_MAX, \
			    __VA_ARGS__ })

/* Hand the caller one entry. @keys is as from leaf_keys(). */
static inline void dispose_entry(const struct disposal *disposal, const u64 *keys, void *value)
{
	struct conlist_range piece;

	if (!disposal->release.point)
		return;
	if (disposal->tour.shape.ranges) {
		piece = (struct conlist_range){ max(keys[0], disposal->first),
						min(keys[1], disposal->last), value };
		if (piece.first <= piece.last)
			disposal->release.range(&piece, disposal->arg);
	} else if (disposal->tour.shape.words > 1) {
		disposal->release.wide(keys, value, disposal->arg);
	} else {
		disposal->release.point(*keys, value, disposal->arg);
	}
}

void conlist_freeze_tree(void *root);
void conlist_dispose_tree(struct disposal *disposal, void *root);
void *conlist_detach_map(struct disposal *disposal);
void conlist_retire_path(const struct map_path *path, unsigned int top);
void conlist_dispose_path(struct disposal *disposal, const struct map_path *path, unsigned int top);

/* Empty a map that nobody is updating. Nothing touches it after the first release. */
static inline void conlist_dispose_map(struct disposal *disposal)
{
	conlist_dispose_tree(disposal, conlist_detach_map(disposal));
}

#endif /* CONLIST_DISPOSE_H */
