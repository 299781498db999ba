/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The room in some holes is one word, by which a search can tell that none of them fits:
 *
 *	| width : 52 | block : 6 | key : 6 |
 *
 * width	That of the widest hole. At most 4,096 holes are too wide to count exactly.
 * block	The order of the largest free block that is aligned to its own size.
 * key		The order of the alignment of the best aligned free key.
 *
 * The last two are its grain. Without holes, all three are 0.
 */
#ifndef CONLIST_RANGES_ROOM_H
#define CONLIST_RANGES_ROOM_H

#include <linux/bitops.h>
#include <linux/kernel.h>

#define ROOM_KEY	GENMASK_ULL(5, 0)
#define ROOM_BLOCK	GENMASK_ULL(11, 6)
#define ROOM_GRAIN	(ROOM_BLOCK | ROOM_KEY)
#define ROOM_WIDTH	GENMASK_ULL(63, 12)
#define ROOM_WIDEST	(ROOM_WIDTH >> 12)

static __always_inline u64 room_width(u64 room)
{
	return room >> 12;
}

/* Those parts of @a that are less than in @b, as a mask. */
static __always_inline u64 room_less(u64 a, u64 b)
{
	return (ROOM_WIDTH & -(u64)((a & ROOM_WIDTH) < (b & ROOM_WIDTH))) |
	       (ROOM_BLOCK & -(u64)((a & ROOM_BLOCK) < (b & ROOM_BLOCK))) |
	       (ROOM_KEY & -(u64)((a & ROOM_KEY) < (b & ROOM_KEY)));
}

/* @room, with the @parts of @other. */
static __always_inline u64 room_with(u64 room, u64 other, u64 parts)
{
	return (room & ~parts) | (other & parts);
}

static __always_inline u64 room_max(u64 a, u64 b)
{
	return room_with(a, b, room_less(a, b));
}

/* The parts of @whole that may fall, when some of its holes go from @before to @after. */
static __always_inline u64 room_lost(u64 whole, u64 before, u64 after)
{
	return room_less(after, whole) & ~room_less(before, whole);
}

/* Room that is being added up. Of @blocks and @keys, only the highest bit counts. */
struct tally {
	u64 width, blocks, keys;
};

static __always_inline unsigned int highest_bit(u64 word)
{
	return fls64(word | 1) - 1;
}

/* Add the hole between two keys in use. There may be none, and it does not branch on that. */
static __always_inline void tally_hole(struct tally *tally, u64 below, u64 above, bool grain)
{
	u64 differ = below ^ (above - 1), best;

	tally->width = max(tally->width, above - 1 - below);
	if (!grain)
		return;
	/* The largest aligned block begins or ends at the best aligned key. */
	best = (above - 1) & U64_MAX << highest_bit(differ);
	tally->keys |= differ;
	tally->blocks |= ((best - 1 - below) | (above - best)) & -(u64)!!differ;
}

static __always_inline void tally_room(struct tally *tally, u64 room, bool grain)
{
	tally->width = max(tally->width, room_width(room));
	if (!grain)
		return;
	tally->blocks |= BIT_ULL((room & ROOM_BLOCK) >> 6);
	tally->keys |= BIT_ULL(room & ROOM_KEY);
}

static __always_inline u64 room_of(struct tally tally)
{
	return min(tally.width, ROOM_WIDEST) << 12 | highest_bit(tally.blocks) << 6 |
	       highest_bit(tally.keys);
}

static __always_inline u64 room_between(u64 below, u64 above)
{
	struct tally tally = {};

	tally_hole(&tally, below, above, true);
	return room_of(tally);
}

/* The least room that has @size keys at a multiple of @align, which is 0 or a power of two. */
static inline u64 room_for(u64 size, u64 align)
{
	return room_of((struct tally){ size, min(size, align), align });
}

#endif /* CONLIST_RANGES_ROOM_H */
