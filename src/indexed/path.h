/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How writers keep out of each other's way.
 *
 * A change within one leaf locks that leaf. Any other change
 *
 *  1. notes the nodes on its path, and allocates what it will need;
 *  2. locks its anchor, the highest node that it will write to;
 *  3. freezes the nodes of the path below, from the top down: it locks each,
 *     marks it, and unlocks it again;
 *  4. does its work, thaws the nodes that stay, and unlocks the anchor.
 *
 * So a writer waits only for a descendant of the one node that it holds, and calls
 * nothing outside conlist with a lock. One that finds a node frozen waits for the
 * lock of that node's anchor, and starts again. The top node is its own anchor,
 * and its lock guards the root pointer, so the map needs no lock.
 *
 * A writer of ranges may find that it must change nodes above its anchor. It tries
 * their locks, from the bottom up. If one is taken, it starts again with that anchor.
 */
#ifndef CONLIST_PATH_H
#define CONLIST_PATH_H

#include "indexed/index_node.h"

enum side {
	LEFT,
	RIGHT,
};

/* The ways from the root to the two ends of a span of keys. Often they are the same. */
struct map_path {
	struct conlist_map *map;
	struct shape shape;
	u8 top;				/* the root's level */
	u8 base;			/* the lowest level that takes part */
	u8 anchor;			/* the level that is locked */
	u8 at[INDEX_MAX_LEVEL + 1][2];	/* which child of @node is taken */
	void *node[INDEX_MAX_LEVEL + 1][2];	/* by level and side; NULL if absent */
	unsigned long flags;
};

void conlist_path_find(struct map_path *path, struct conlist_map *map, struct shape shape,
		       const u64 *first, const u64 *last);
int conlist_path_lock(struct map_path *path, unsigned int anchor);
void conlist_path_unlock(struct map_path *path, unsigned int thaw);
bool conlist_path_climb(struct map_path *path, unsigned int level);
void conlist_path_climb_down(struct map_path *path, unsigned int end);
void conlist_path_wait(struct conlist_map *map, struct shape shape, const u64 *key);

/* Whether the left side is the first that a walk in direction @dir meets at @level. */
static inline bool path_at_end(const struct map_path *path, unsigned int level, enum direction dir)
{
	while (++level <= path->top) {
		struct index_node *node = path->node[level][LEFT];

		if (node && path->at[level][LEFT] != READ_ONCE(node->end[dir]))
			return false;
	}
	return true;
}

/* Returns true to end conlist_path_between(). */
typedef bool path_child_fn(struct index_node *node, unsigned int i, unsigned int level, void *arg);

bool conlist_path_between(const struct map_path *path, unsigned int top, path_child_fn *fn,
			  void *arg);

#endif /* CONLIST_PATH_H */
