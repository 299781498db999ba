/* SPDX-License-Identifier: GPL-2.0 */
/* Filling a new leaf with ranges, in rising order, from leaves of any format. */
#ifndef CONLIST_RANGES_FILL_H
#define CONLIST_RANGES_FILL_H

#include "indexed/ranges/view.h"

/* Ranges that do not fit a compact leaf come out garbled, so test @extent at the end. */
struct filler {
	struct leaf *leaf;
	struct scale scale;
	struct extent extent;	/* of the ranges so far */
	unsigned int nr;
	unsigned int room;
};

static __always_inline void fill_begin(struct filler *filler, struct leaf *leaf, struct scale scale,
				       u64 first, unsigned int room)
{
	filler->leaf = leaf;
	filler->scale = scale;
	filler->extent = (struct extent){ first };
	filler->nr = 0;
	filler->room = room;
}

/* Write the next slot. It counts only if the range is @present. */
static __always_inline void fill_slot(struct filler *filler, struct shape shape, u64 *slots,
				      const struct conlist_range *range, bool present)
{
	struct extent extent = extent_of(range->first, range->last);
	u64 *slot = slots + (filler->nr + 1) * slot_words(shape);

	if (shape.format) {
		slot[0] = compact_word(filler->scale, range->first, range->last);
	} else {
		slot[0] = range->first;
		slot[1] = range->last;
	}
	*slot_value_ptr(slot, shape) = range->value;
	filler->extent.ends |= extent.ends & -(u64)present;
	filler->extent.lengths |= extent.lengths & -(u64)present;
	filler->nr += present;
}

static inline void fill_range(struct filler *filler, const struct conlist_range *range)
{
	struct shape shape = leaf_shape(filler->leaf, RANGES);

	fill_slot(filler, shape, leaf_slot(filler->leaf, shape, 0), range, true);
	filler->extent.last = range->last;
}

enum fill_mode {
	FILL_CONVERT,	/* from a frozen leaf */
	FILL_VERBATIM,	/* from a frozen leaf of the same format and shift */
	FILL_SNAPSHOT,	/* likewise, but the leaf may be changing */
};

/*
 * Add the ranges of @from, from slot @i on, until @stop is next or there is no more
 * room. Returns the slot to go on from. Only FILL_CONVERT measures each range.
 */
static __always_inline unsigned int fill_from(struct filler *filler, struct shape shape,
					      const struct view *from, unsigned int i,
					      unsigned int stop, enum fill_mode mode)
{
	u64 rebase = shape.format ? compact_rebase(filler->scale, from->scale) : 0;
	u64 *slots = leaf_slot(filler->leaf, shape, 0);
	struct filler now = *filler;
	unsigned int latest = 0;

	/* Slots without a range come at random: overwrite them, and do not branch. */
	while (i != stop && now.nr < now.room) {
		u64 *slot = range_slot(from, i), *to = slots + (now.nr + 1) * slot_words(shape);
		bool present = range_is_present(from, i);
		void *value = mode == FILL_SNAPSHOT ? range_value(from, i) :
						      *slot_value_ptr(slot, from->shape);

		if (mode == FILL_CONVERT) {
			fill_slot(&now, shape, slots, &(struct conlist_range){
				range_first(from, i), range_last(from, i), value }, present);
		} else {
			to[0] = slot[0] + rebase;
			if (!shape.format)
				to[1] = slot[1];
			*slot_value_ptr(to, shape) = value;
			now.nr += present;
		}
		latest ^= (latest ^ i) & -present;
		i = mode == FILL_SNAPSHOT ? range_follow(from, i, UP) : from->links[UP][i];
	}
	if (latest)
		now.extent.last = range_last(from, latest);
	if (latest && mode != FILL_CONVERT)
		now.extent.ends |= BIT(from->scale.shift);
	*filler = now;
	return i;
}

static inline void fill_seal(const struct filler *filler)
{
	leaf_set_scale(filler->leaf, filler->scale);
	conlist_leaf_seal(filler->leaf, leaf_shape(filler->leaf, RANGES), filler->nr);
}

#endif /* CONLIST_RANGES_FILL_H */
