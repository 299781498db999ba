/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Neighbouring ranges are nearly always close together, or else are whole pages. A
 * COMPACT leaf then keeps a range in one word, counted in keys or in pages:
 *
 *	| offset from the leaf's base : 36 | length less one : 28 |
 *
 * The offsets rise with the ranges, so the words are searched like points.
 *
 * A PACKED leaf is a compact one that was born full. Its order can never change, so
 * it shares its links with all others of its size.
 *
 * A leaf keeps its format and its scale for life. Each copy chooses them anew.
 */
#ifndef CONLIST_COMPACT_H
#define CONLIST_COMPACT_H

#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/limits.h>
#include <linux/types.h>

#define COMPACT_OFFSET_BITS	36
#define COMPACT_LENGTH_BITS	28
#define COMPACT_LENGTH		GENMASK_ULL(COMPACT_LENGTH_BITS - 1, 0)
/* The smallest page of any machine. With it, a leaf spans a whole 48-bit address space. */
#define COMPACT_PAGE_SHIFT	12

/* What the words of a leaf mean. */
struct scale {
	u64 base;
	unsigned int shift;	/* 0 or COMPACT_PAGE_SHIFT */
};

/* What decides whether some ranges fit a scale. */
struct extent {
	u64 first, last;	/* of them all */
	u64 ends;		/* the OR of each first key, and of each key after a last */
	u64 lengths;		/* the OR of each length less one */
};

static __always_inline struct extent extent_of(u64 first, u64 last)
{
	return (struct extent){ first, last, first | (last + 1), last - first };
}

/* It leaves half of the offsets below @first, for ranges to come. */
static inline struct scale compact_scale(u64 first, unsigned int shift)
{
	u64 span = BIT_ULL(COMPACT_OFFSET_BITS + shift);

	first = first >> shift << shift;
	return (struct scale){ min(first - min(first, span / 2), -span), shift };
}

static __always_inline bool compact_aligned(struct scale scale, u64 ends)
{
	return !(ends & (BIT_ULL(scale.shift) - 1));
}

/* No range begins at a base other than 0, so that keys below that can search for word 0. */
static __always_inline bool compact_fits(struct scale scale, struct extent extent)
{
	return (extent.first > scale.base || !scale.base) && compact_aligned(scale, extent.ends) &&
	       !((extent.last - scale.base) >> scale.shift >> COMPACT_OFFSET_BITS) &&
	       extent.lengths >> scale.shift <= COMPACT_LENGTH;
}

/* Set *@scale to the one that suits @extent best. False if it takes a plain leaf. */
static inline bool compact_choose(struct scale *scale, struct extent extent)
{
	*scale = compact_scale(extent.first, COMPACT_PAGE_SHIFT);
	if (!compact_fits(*scale, extent))
		*scale = compact_scale(extent.first, 0);
	return compact_fits(*scale, extent);
}

static __always_inline u64 compact_word(struct scale scale, u64 first, u64 last)
{
	return (first - scale.base) >> scale.shift << COMPACT_LENGTH_BITS |
	       (last - first) >> scale.shift;
}

static __always_inline u64 compact_first(struct scale scale, u64 word)
{
	return scale.base + (word >> COMPACT_LENGTH_BITS << scale.shift);
}

static __always_inline u64 compact_last(struct scale scale, u64 word)
{
	u64 end = (word >> COMPACT_LENGTH_BITS) + (word & COMPACT_LENGTH) + 1;

	return scale.base + (end << scale.shift) - 1;
}

/* A range begins at or below @key just if its word is at or below the result. */
static __always_inline u64 compact_probe(struct scale scale, u64 key)
{
	u64 offset = (key - scale.base) >> scale.shift;

	if (unlikely(offset >> COMPACT_OFFSET_BITS))
		return key < scale.base ? 0 : U64_MAX;
	return offset << COMPACT_LENGTH_BITS | COMPACT_LENGTH;
}

/* What to add to a word, to move it between two scales with one shift. */
static __always_inline u64 compact_rebase(struct scale to, struct scale from)
{
	return ((from.base >> from.shift) - (to.base >> to.shift)) << COMPACT_LENGTH_BITS;
}

/* By capacity: the slot before slot 0, the slots in order, and the slot after the last. */
extern const u8 conlist_packed_links[64][66];

#endif /* CONLIST_COMPACT_H */
