/* SPDX-License-Identifier: GPL-2.0 */
/* Bits. */
#ifndef SHIM_BITOPS_H
#define SHIM_BITOPS_H

#define BIT(n)			(1UL << (n))
#define BIT_ULL(n)		(1ULL << (n))
#define BIT_MASK(n)		BIT((n) % BITS_PER_LONG)
#define BIT_WORD(n)		((n) / BITS_PER_LONG)
#define GENMASK_ULL(high, low)	((~0ULL << (low)) & (~0ULL >> (63 - (high))))
#define REPEAT_BYTE(x)		(~0UL / 0xff * (x))

#define __ffs(x)		((unsigned long)__builtin_ctzl(x))
#define __ffs64(x)		((unsigned long)__builtin_ctzll(x))
#define __fls(x)		((unsigned long)(BITS_PER_LONG - 1 - __builtin_clzl(x)))
#define fls(x)			fls64((u32)(x))
#define ilog2(x)		(63 - __builtin_clzll(x))
#define hweight64		__builtin_popcountll
#define roundup_pow_of_two(x)	BIT(fls64((x) - 1))

static inline int fls64(u64 x)
{
	return x ? ilog2(x) + 1 : 0;
}

static __always_inline bool test_and_set_bit(unsigned long n, unsigned long *map)
{
	return shim_rmw(fetch_or, &map[BIT_WORD(n)], BIT_MASK(n)) & BIT_MASK(n);
}

#define GENMASK(high, low)	((~0UL << (low)) & (~0UL >> (BITS_PER_LONG - 1 - (high))))
#define hweight_long		__builtin_popcountl

#define be32_to_cpu(x)		be32toh(x)
#define be64_to_cpu(x)		be64toh(x)
#define cpu_to_be64(x)		htobe64(x)

#endif /* SHIM_BITOPS_H */
