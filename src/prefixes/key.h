/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A prefix as a key of the tree:
 *
 *	IPv4	| address : 32, length : 32 |
 *	IPv6	| high half of the address | low half | length |
 *
 * Keys sort by address and then by length, so a prefix comes right before those
 * inside it.
 */
#ifndef CONLIST_PREFIXES_KEY_H
#define CONLIST_PREFIXES_KEY_H

#include <linux/bitops.h>
#include <linux/conlist_prefixes.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "indexed/shape.h"

#define PREFIX_WORDS	__CONLIST_PREFIX6_WORDS
#define PREFIX4		POINTS
#define PREFIX6		WIDE(PREFIX_WORDS)

static inline struct shape prefix_shape(const struct conlist_prefixes *map)
{
	return map->bits == 128 ? PREFIX6 : PREFIX4;
}

/* Call @fn with the constant shape of @map. */
#define by_family(fn, map, ...) \
	((map)->bits == 128 ? fn(map, PREFIX6, __VA_ARGS__) : fn(map, PREFIX4, __VA_ARGS__))

static __always_inline unsigned int prefix_bits(struct shape shape)
{
	return shape.words == 1 ? 32 : 128;
}

static __always_inline unsigned int prefix_len(const u64 *key, struct shape shape)
{
	return (u32)key[shape.words - 1];
}

/* A word with its first @n bits set, or all if it has no more. */
static __always_inline u64 leading_ones(unsigned int n)
{
	return ~(U64_MAX >> (n % 64)) | -(u64)(n >= 64);
}

/* Make @to the prefix of length @len that has the address of @key. They may be the same. */
static __always_inline void prefix_cut(u64 *to, const u64 *key, struct shape shape,
				       unsigned int len)
{
	if (shape.words == 1) {
		to[0] = (key[0] & ~(U64_MAX >> len)) | len;
		return;
	}
	to[0] = key[0] & leading_ones(len);
	to[1] = key[1] & leading_ones(max(len, 64U) - 64);
	to[2] = len;
}

/* Whether @key is the prefix @outer or lies inside it. @key must not sort before @outer. */
static __always_inline bool prefix_covers(const u64 *outer, const u64 *key, struct shape shape)
{
	u64 cut[PREFIX_WORDS];

	prefix_cut(cut, key, shape, prefix_len(outer, shape));
	return key_equal(cut, outer, shape);
}

/*
 * Shorten @key, passing over only such prefixes as sort after @limit. That is any
 * key before @key, and need not be a prefix. At least one bit goes.
 */
static __always_inline void prefix_retreat(u64 *key, const u64 *limit, struct shape shape)
{
	u64 high = (key[0] ^ limit[0]) & leading_ones(prefix_bits(shape));
	u64 low = shape.words == 1 ? 0 : key[1] ^ limit[1];
	unsigned int len = prefix_len(limit, shape);

	if (high)
		len = 64 - fls64(high);
	else if (low)
		len = 128 - fls64(low);
	prefix_cut(key, key, shape, len);
}

static __always_inline void prefix_from_addr(u64 *key, struct shape shape, const void *addr,
					     unsigned int len)
{
	__be64 halves[2];
	__be32 whole;

	if (shape.words == 1) {
		memcpy(&whole, addr, sizeof(whole));
		key[0] = (u64)be32_to_cpu(whole) << 32;
	} else {
		memcpy(halves, addr, sizeof(halves));
		key[0] = be64_to_cpu(halves[0]);
		key[1] = be64_to_cpu(halves[1]);
	}
	prefix_cut(key, key, shape, len);
}

/* Fills 16 bytes, whatever the shape. */
static inline void prefix_to_addr(void *addr, const u64 *key, struct shape shape)
{
	__be64 halves[2] = {
		cpu_to_be64(key[0] & leading_ones(prefix_bits(shape))),
		cpu_to_be64(shape.words == 1 ? 0 : key[1]),
	};

	memcpy(addr, halves, sizeof(halves));
}

#endif /* CONLIST_PREFIXES_KEY_H */
