/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Copying a leaf, splitting it, joining two nodes, filling an empty place and
 * storing a range across many leaves are one operation. It replaces the nodes on
 * the two sides of a path, and all between them, by new nodes that hold
 *
 *	| what the left one has before the change | new | what the right one has after |
 *
 * It does so level by level, until one node is left to swap into its parent.
 */
#ifndef CONLIST_RESHAPE_H
#define CONLIST_RESHAPE_H

#include "indexed/path.h"

/* Two full nodes and what comes between them need three. */
#define RESHAPE_MAX_NODES	3

/* A store leaves its own range, and a piece of another on either side. */
#define MOST_PIECES		3

/* One block is for the &struct reshape. */
static_assert((CONLIST_PREALLOC_BLOCKS - 1) / RESHAPE_MAX_NODES > INDEX_MAX_LEVEL);

enum trend {
	TREND_NONE,
	TREND_FILLING,	/* keys come, and none go */
	TREND_GROWING,	/* the last new leaf will get many more keys */
	TREND_RISING,	/* they come after all that it has, so leave those in a full leaf */
	TREND_FALLING,	/* they come before all of them */
};

/* The new nodes of one level, still empty. */
struct row {
	void *node[RESHAPE_MAX_NODES];
	unsigned int nr;
	unsigned int total;	/* children, in all of them */
};

/* The finished nodes of one level, as their parents need them. */
struct built {
	unsigned int nr;
	void *node[RESHAPE_MAX_NODES];
	const u64 *bound[RESHAPE_MAX_NODES];	/* but for the last */
};

/**
 * struct reshape - one replacement
 * @mem: It is allocated like a node, being too large for the stack.
 * @path: What to replace.
 * @reserve: Where the new nodes come from.
 * @aim: Begins each try, with nothing held. It finds @path, and guesses the rest.
 * @survey: Runs once the path is frozen. It returns an error, or sets @entries
 *	and the four members after it. Without it, the two sides are joined.
 * @confirm: If set, has the last word before the new nodes go in: 0, or an error.
 * @trend: How to cut the entries.
 * @margin: With a rising or falling trend, the entries for the leaf that will grow.
 * @crossed: If a store lies in two leaves, the entries that come before it. Otherwise 0.
 * @anchor: The lowest level to anchor at. Start with 0, and keep it for a retry.
 * @entries: For the new leaves. Start with a guess, and keep it for a retry if
 *	@counted.
 * @stop: The first slot of the left leaf that is not kept, or 0.
 * @resume: The first slot of the right leaf that is kept after the change, or 0.
 * @nr_new: How many entries come between the two.
 * @new: Their slots, or for ranges an array of &struct conlist_range.
 * @counted: Whether @entries is more than a guess.
 * @compact: A bit for each new leaf whose ranges are taken to fit a compact one.
 * @paged: A bit for each of those that is to count in pages.
 * @measured: Whether @compact and @paged are more than a guess.
 * @bounds: Where the new leaves of ranges end.
 * @rows: The new nodes, by level.
 * @high: The last level that has a row.
 * @built: Those of the level that was built last, and of the one before.
 * @replaced: On success, the highest level to give to conlist_dispose_path().
 */
struct reshape {
	struct conlist_mem mem;
	struct map_path path;
	struct conlist_reserve *reserve;
	void (*aim)(struct reshape *reshape);
	int (*survey)(struct reshape *reshape);
	int (*confirm)(struct reshape *reshape);
	enum trend trend;
	unsigned int margin;
	unsigned int crossed;
	unsigned int anchor;
	unsigned int entries;
	unsigned int stop, resume;
	unsigned int nr_new;
	const void *new;
	bool counted;
	bool measured;
	u8 compact, paged;
	u64 bounds[RESHAPE_MAX_NODES];
	unsigned int replaced;
	unsigned int high;
	struct built built[2];
	struct row rows[INDEX_MAX_LEVEL + 1];
};

/* The entries in the leaves of @path, which is a guess until they are frozen. */
static inline unsigned int path_entries(const struct map_path *path)
{
	struct leaf *left = path->node[0][LEFT], *right = path->node[0][RIGHT];

	return (left ? leaf_live(left) : 0) + (right && right != left ? leaf_live(right) : 0);
}

void *conlist_reshape_get(struct conlist_map *map, struct shape shape, size_t size,
			  struct conlist_reserve *reserve);

static inline void reshape_put(struct reshape *reshape)
{
	conlist_unalloc(reshape->reserve, &reshape->mem);
}

int conlist_reshape(struct reshape *reshape);
int conlist_reshape_once(struct reshape *reshape);
enum trend conlist_reshape_trend(const struct map_path *path, const u64 *key);

#endif /* CONLIST_RESHAPE_H */
