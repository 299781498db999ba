/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Points, wide keys and ranges share one tree, and differ in the shape of an entry.
 * Hot paths are inline and get a constant shape, so that the map of points pays
 * nothing for the others. What ranges need besides is in ranges/.
 */
#ifndef CONLIST_SHAPE_H
#define CONLIST_SHAPE_H

#include <linux/conlist_wide.h>
#include <linux/kernel.h>
#include <linux/limits.h>
#include <linux/types.h>

#define KEY_MAX_WORDS	CONLIST_WIDE_MAX_WORDS

/* Each leaf of ranges has one of these; compact.h explains. All other leaves are plain. */
enum leaf_format {
	PLAIN,
	COMPACT,
	PACKED,
};

/* A plain slot is @words of key, then for a range its last key, then a word for the value. */
struct shape {
	u8 words;
	bool ranges;
	u16 format;	/* of one leaf; in the shape of a map it is PLAIN */
};

#define POINTS		((struct shape){ .words = 1 })
#define RANGES_AS(how)	((struct shape){ .words = 1, .ranges = true, .format = (how) })
#define RANGES		RANGES_AS(PLAIN)
#define WIDE(nr)	((struct shape){ .words = (nr) })

/* Evaluate @expr with the variable @var as a constant, if it has one of the common shapes. */
#define WITH_SHAPE(var, constant, expr)	({ const struct shape var = constant; expr; })
#define BY_SHAPE(var, expr) ({					\
	unsigned int __words = (var).words;			\
	unsigned int __format = (var).format;			\
								\
	(var).ranges ? WITH_SHAPE(var, RANGES_AS(__format), expr) :	\
	__words == 1 ? WITH_SHAPE(var, POINTS, expr) :		\
		       WITH_SHAPE(var, WIDE(__words), expr);	\
})

/* The same for wide keys, of which two widths are common. */
#define BY_WIDTH(var, expr) ({					\
	unsigned int __width = (var).words;			\
								\
	__width == 2 ? WITH_SHAPE(var, WIDE(2), expr) :		\
	__width == 4 ? WITH_SHAPE(var, WIDE(4), expr) :		\
		       WITH_SHAPE(var, WIDE(__width), expr);	\
})

enum direction {
	UP,
	DOWN,
};

static __always_inline unsigned int slot_words(struct shape shape)
{
	return shape.words + (shape.ranges && !shape.format) + 1;
}

/* Keys are often equal, and at random, so this has no branch. */
static __always_inline bool key_below(const u64 *a, const u64 *b, struct shape shape)
{
	int i = shape.words - 1;
	bool below = a[i] < b[i];

#pragma GCC unroll 4
	while (--i >= 0)
		below = (a[i] < b[i]) | ((a[i] == b[i]) & below);
	return below;
}

static __always_inline bool key_precedes(const u64 *a, const u64 *b, struct shape shape,
					 bool or_equal)
{
	return or_equal ? !key_below(b, a, shape) : key_below(a, b, shape);
}

/*
 * One step of a search for the last of *@n keys, @stride words apart from *@below
 * on, that precedes @key. It does not branch on the outcome, and trusts the first.
 */
static __always_inline void bisect(const u64 **below, unsigned long *n, unsigned int stride,
				   const u64 *key, struct shape shape, bool or_equal)
{
	unsigned long half = *n / 2 * stride;
	const u64 *probe = *below + half;
	bool precedes = key_precedes(*below + half, key, shape, or_equal);

	*n -= *n / 2;
	OPTIMIZER_HIDE_VAR(probe);
	*below = precedes ? probe : *below;
	OPTIMIZER_HIDE_VAR(*below);
}

/* Seven keys fit a cache line beside a header, and tell eight groups apart. */
#define RANK_KEYS	7
#define RANK_GROUP	(RANK_KEYS + 1)

/* How many of seven keys, @stride words apart, are below @key. No load waits for another. */
static __always_inline unsigned long rank(const u64 *keys, unsigned long stride, u64 key)
{
	unsigned long low = (unsigned long)(keys[0] < key) + (keys[stride] < key) +
			    (keys[2 * stride] < key);
	unsigned long high = (unsigned long)(keys[3 * stride] < key) +
			     (keys[4 * stride] < key) + (keys[5 * stride] < key);

	/* Keep the compiler from making one long chain of the two sums. */
	OPTIMIZER_HIDE_VAR(low);
	OPTIMIZER_HIDE_VAR(high);
	return low + high + (keys[6 * stride] < key);
}

/* The first word in which @a and @b differ, or else their last. */
static __always_inline unsigned int key_fork(const u64 *a, const u64 *b, struct shape shape)
{
	unsigned int i = 0;

	while (i + 1 < shape.words && a[i] == b[i])
		i++;
	return i;
}

/* Whether a walk in direction @dir meets @a before @b. */
static __always_inline bool key_before(const u64 *a, const u64 *b, struct shape shape,
				       enum direction dir)
{
	return dir == UP ? key_below(a, b, shape) : key_below(b, a, shape);
}

static __always_inline bool key_equal(const u64 *a, const u64 *b, struct shape shape)
{
	u64 differ = 0;
	unsigned int i;

#pragma GCC unroll 4
	for (i = 0; i < shape.words; i++)
		differ |= a[i] ^ b[i];
	return !differ;
}

static __always_inline void key_copy(u64 *to, const u64 *from, struct shape shape)
{
	unsigned int i;

	for (i = 0; i < shape.words; i++)
		to[i] = from[i];
}

/* The key at which a walk in direction @dir would end. */
static __always_inline void key_set_end(u64 *key, struct shape shape, enum direction dir)
{
	unsigned int i;

	for (i = 0; i < shape.words; i++)
		key[i] = dir == UP ? U64_MAX : 0;
}

/* Move to the neighbouring key. False if there is none, and @key has wrapped round. */
static __always_inline bool key_step(u64 *key, struct shape shape, enum direction dir)
{
	unsigned int i = shape.words;

	while (i--) {
		if (dir == UP ? ++key[i] : key[i]--)
			return true;
	}
	return false;
}

#endif /* CONLIST_SHAPE_H */
