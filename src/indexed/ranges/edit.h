/* SPDX-License-Identifier: GPL-2.0 */
/* One update of a map of ranges, and its work within a leaf. */
#ifndef CONLIST_RANGES_EDIT_H
#define CONLIST_RANGES_EDIT_H

#include <linux/errno.h>

#include "indexed/path.h"
#include "indexed/ranges/view.h"

/* How many displaced ranges an update in place notes down. For more, it pins the leaf. */
#define EDIT_MAX_DISPLACED	4

enum edit_kind {
	EDIT_INSERT,	/* fail on any overlap */
	EDIT_STORE,	/* overwrite */
	EDIT_REMOVE,	/* the whole range that has a key */
};

/* Measuring a leaf's grain is dear, and few maps need it. When does an edit do that? */
enum regrain {
	REGRAIN_NEVER,		/* an allocation without an alignment */
	REGRAIN_WITH_WIDTH,	/* if a new range narrows the widest hole */
	REGRAIN_ALWAYS,		/* an aligned allocation, if the grain may have fallen */
};

/*
 * A cyclic allocation's move of the caller's cursor. Taking that back could repeat a key,
 * so it is the last step before the insert takes effect.
 */
struct turn {
	atomic64_t *next;
	u64 from, to;
};

/* Returns 0, or -ESTALE if a rival has moved the cursor first. @turn may be NULL. */
static __always_inline int take_turn(struct turn *turn)
{
	if (likely(!turn) || atomic64_cmpxchg(turn->next, turn->from, turn->to) == turn->from)
		return 0;
	return -ESTALE;
}

/* Ranges that have left a leaf. While that is pinned, their slots stay as they are. */
struct departed {
	struct leaf *leaf;	/* NULL if there are none */
	unsigned long slots;
};

/* The caller has locked or frozen @leaf. */
static inline struct departed pin_departed(struct leaf *leaf, unsigned long slots)
{
	conlist_pin(&leaf->node.mem);
	return (struct departed){ leaf, slots };
}

struct edit {
	struct conlist_range range;
	enum edit_kind kind;
	struct conlist_finger finger;	/* where to try first; then where it took place */
	struct turn *turn;
	bool report;		/* the caller wants what is displaced */
	u8 grain;		/* enum regrain */
	bool changed;
	bool tidy;		/* its leaf became sparse */
	int growth;		/* in the number of ranges; a guess until its leaf was locked */
	unsigned int anchor;	/* the level that the summaries were found to need */
	struct departed departed;
	unsigned int nr_displaced;
	struct conlist_range displaced[EDIT_MAX_DISPLACED];
};

/* An initializer would clear the displaced ranges too, with a slow string instruction. */
static __always_inline void edit_init(struct edit *edit, enum edit_kind kind, u64 first, u64 last,
				      void *value)
{
	edit->range = (struct conlist_range){ first, last, value };
	edit->kind = kind;
	edit->finger = (struct conlist_finger){};
	edit->turn = NULL;
	edit->grain = REGRAIN_WITH_WIDTH;
	edit->changed = false;
	edit->tidy = false;
	edit->growth = !!value;
	edit->anchor = 0;
	edit->departed.leaf = NULL;
}

/* What a span of keys meets in one leaf. Where there is no such slot, it is 0. */
struct overlap {
	unsigned long slots;	/* the present ones that it overlaps */
	unsigned int nr;	/* how many they are */
	unsigned int head;	/* the first of them */
	unsigned int tail;	/* the last */
	unsigned int prior;	/* the last present slot that begins at or below the span */
	unsigned int end;	/* the last slot of any kind that begins at or below its end */
};

/* @below is from range_search() for the start of @range. The leaf is locked or frozen. */
static __always_inline struct overlap range_overlap(const struct view *view, unsigned int below,
						    const struct conlist_range *range)
{
	struct overlap overlap = { .prior = range_present_from(view, below, DOWN), .end = below };
	u64 probe = range_probe(view, range->last);
	unsigned int i;

	if (range_reaches(view, overlap.prior, range->first)) {
		overlap.slots = BIT(overlap.prior);
		overlap.nr = 1;
		overlap.head = overlap.prior;
		overlap.tail = overlap.prior;
	}
	/* Slots without a range come at random, so do not branch on them. */
	for (; (i = range_next_within(view, overlap.end, probe)); overlap.end = i) {
		bool present = range_is_present(view, i);

		overlap.slots |= (unsigned long)present << i;
		overlap.head |= overlap.nr ? 0 : i & -present;
		overlap.tail ^= (overlap.tail ^ i) & -present;
		overlap.nr += present;
	}
	return overlap;
}

/* The range below all those that are overlapped. */
static __always_inline unsigned int overlap_before(const struct view *view,
						   const struct overlap *overlap)
{
	return overlap->prior && overlap->prior == overlap->head ?
	       range_present_after(view, overlap->prior, DOWN) : overlap->prior;
}

/* The range above them all. */
static __always_inline unsigned int overlap_after(const struct view *view,
						  const struct overlap *overlap)
{
	return range_present_after(view, overlap->end, UP);
}

static __always_inline bool range_has_bounds(const struct view *view, unsigned int i,
					     const struct conlist_range *range)
{
	return range_first(view, i) == range->first && range_last(view, i) == range->last && i;
}

/* Whether any of the overlapped slot @i, which may be 0, stays below @range; and what. */
static __always_inline bool piece_below(const struct view *view, unsigned int i,
					const struct conlist_range *range,
					struct conlist_range *piece)
{
	if (!i || range_first(view, i) >= range->first)
		return false;
	*piece = range_at(view, i);
	piece->last = range->first - 1;
	return true;
}

static __always_inline bool piece_above(const struct view *view, unsigned int i,
					const struct conlist_range *range,
					struct conlist_range *piece)
{
	if (!i || range_last(view, i) <= range->last)
		return false;
	*piece = range_at(view, i);
	piece->first = range->last + 1;
	return true;
}

int conlist_ranges_edit_in_leaf(struct conlist_map *map, struct edit *edit);
int conlist_ranges_edit_on_path(struct conlist_map *map, struct edit *edit);

/*
 * One try at @edit, under RCU. Returns 0, -EEXIST, -ESTALE, -EAGAIN, or -ENOSPC if
 * it takes new nodes.
 */
static __always_inline int ranges_edit(struct conlist_map *map, struct edit *edit)
{
	int err = conlist_ranges_edit_in_leaf(map, edit);

	return unlikely(err == -EXDEV) ? conlist_ranges_edit_on_path(map, edit) : err;
}

#endif /* CONLIST_RANGES_EDIT_H */
