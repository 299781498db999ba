/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Neighbouring ranges are nearly always close together. A COMPACT leaf then has a
 * base, and keeps both ends of a range in one word, as offsets from that. The first
 * is the upper half, so the words rise with the ranges and are searched like points.
 *
 * A PACKED leaf is a compact one that was born full. Its order can never change, so
 * it shares its links with all others of its size.
 *
 * A leaf keeps its format and its base for life. Each copy chooses them anew.
 */
#ifndef CONLIST_COMPACT_H
#define CONLIST_COMPACT_H

#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/limits.h>
#include <linux/types.h>

/* A new leaf leaves this many keys below its first range, for others to come. */
#define COMPACT_SLACK	BIT_ULL(30)

static inline u64 compact_base(u64 first)
{
	return min(first - min(first, COMPACT_SLACK), U64_MAX - U32_MAX);
}

/* No range begins at a base other than 0, so that keys below that can search for word 0. */
static __always_inline bool compact_fits(u64 base, u64 first, u64 last)
{
	return (first > base || !base) && last - base <= U32_MAX;
}

static __always_inline u64 compact_word(u64 base, u64 first, u64 last)
{
	return (first - base) << 32 | (last - base);
}

static __always_inline u64 compact_first(u64 base, u64 word)
{
	return base + (word >> 32);
}

static __always_inline u64 compact_last(u64 base, u64 word)
{
	return base + (u32)word;
}

/* A range begins at or below @key just if its word is at or below the result. */
static __always_inline u64 compact_probe(u64 base, u64 key)
{
	if (unlikely(key - base > U32_MAX))
		return key < base ? 0 : U64_MAX;
	return (key - base) << 32 | U32_MAX;
}

/* By capacity: the slot before slot 0, the slots in order, and the slot after the last. */
extern const u8 conlist_packed_links[64][66];

#endif /* CONLIST_COMPACT_H */
