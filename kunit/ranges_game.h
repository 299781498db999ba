/* SPDX-License-Identifier: GPL-2.0 */
/* Random calls on a map of ranges and its twin. */
#ifndef CONLIST_KUNIT_RANGES_GAME_H
#define CONLIST_KUNIT_RANGES_GAME_H

#include "ranges_twin.h"

/*
 * The calls pick their bounds from @size places, which lie in clusters of @run. So most
 * neighbours touch, and a few ranges and holes are huge.
 */
struct game {
	struct twin *twin;
	unsigned int size, run;
	u64 starts[16];		/* of the clusters, rising; game_play() needs two or more */
	unsigned int shift;	/* a place is 2^@shift keys */
	unsigned long serial;
};

void game_fill(struct game *g, int dir);
void game_play(struct game *g, unsigned int calls);

#endif /* CONLIST_KUNIT_RANGES_GAME_H */
