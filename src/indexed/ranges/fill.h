/* SPDX-License-Identifier: GPL-2.0 */
/* Filling a new leaf with ranges, in rising order, from leaves of any format. */
#ifndef CONLIST_RANGES_FILL_H
#define CONLIST_RANGES_FILL_H

#include "indexed/ranges/view.h"

/* Ranges that do not fit a compact leaf come out garbled, so test @last at the end. */
struct filler {
	struct leaf *leaf;
	u64 base;
	u64 last;		/* the largest key so far */
	unsigned int nr;	/* ranges so far */
	unsigned int room;
};

/* Write the next slot, but do not count it. */
static __always_inline void fill_slot(const struct filler *filler, struct shape shape,
				      const struct conlist_range *range)
{
	u64 *slot = leaf_slot(filler->leaf, shape, filler->nr + 1);

	if (shape.format) {
		slot[0] = compact_word(filler->base, range->first, range->last);
	} else {
		slot[0] = range->first;
		slot[1] = range->last;
	}
	*slot_value_ptr(slot, shape) = range->value;
}

/*
 * Add the ranges of @from, from slot @i on, until @stop is next or there is no more
 * room. Returns the slot to go on from. Unless it is @frozen, @from may be changing.
 */
static __always_inline unsigned int fill_from(struct filler *filler, struct shape shape,
					      const struct view *from, unsigned int i,
					      unsigned int stop, bool frozen)
{
	struct filler now = *filler;
	unsigned int latest = 0;

	/* Slots without a range come at random: overwrite them, and do not branch. */
	while (i != stop && now.nr < now.room) {
		u64 *slot = leaf_slot(from->leaf, from->shape, i);
		bool present = range_is_present(from, i);
		struct conlist_range range = {
			range_first(from, i), range_last(from, i),
			frozen ? *slot_value_ptr(slot, from->shape) : range_value(from, i),
		};

		fill_slot(&now, shape, &range);
		now.nr += present;
		latest ^= (latest ^ i) & -present;
		i = frozen ? from->links[UP][i] : range_follow(from, i, UP);
	}
	filler->nr = now.nr;
	if (latest)
		filler->last = range_last(from, latest);
	return i;
}

static inline void fill_seal(const struct filler *filler)
{
	if (filler->leaf->format)
		*leaf_base(filler->leaf) = filler->base;
	conlist_leaf_seal(filler->leaf, leaf_shape(filler->leaf, RANGES), filler->nr);
}

#endif /* CONLIST_RANGES_FILL_H */
