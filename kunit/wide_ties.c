// SPDX-License-Identifier: GPL-2.0
/* Wide keys like (inode, offset), whose leading words tie for long runs. */

#include <linux/log2.h>

#include "model.h"

static const unsigned int offsets_per_inode[] = { 1, 3, 20, 500 };

/*
 * The offset is the last word and the inode all the others. The first inode is all zeroes
 * and the last all ones. Those between count up by one, and halfway that carries through
 * every word. Offsets start at 0 and end at U64_MAX by turns.
 */
static struct cltest_model *inode_model(struct kunit *test, unsigned int node_keys,
					unsigned int offsets)
{
	unsigned int inodes = max(2 * (cltest_by_speed(300, 40) / offsets), 6U), i, bits;
	struct cltest_model *m = cltest_model(test, node_keys, 0, inodes * offsets);

	bits = max_t(unsigned int, DIV_ROUND_UP(64, m->map->shape.words), order_base_2(offsets));
	for (i = 0; i < m->size; i++) {
		unsigned int n = i / offsets;
		u64 inode = BIT_ULL(63 - bits) + n - inodes / 2;

		if (n == 0 || n == inodes - 1)
			inode = n ? U64_MAX : 0;
		m->keys[i] = (inode << bits) + (n % 2 ? BIT_ULL(bits) - offsets : 0) + i % offsets;
	}
	return m;
}

static void with_each_model(struct kunit *test,
			    void (*fn)(struct cltest_model *m, unsigned int offsets))
{
	unsigned int i;

	for (i = 0; i < 2 * ARRAY_SIZE(offsets_per_inode); i++) {
		unsigned int offsets = offsets_per_inode[i / 2];

		if (offsets <= cltest_by_speed(500, 20))
			fn(inode_model(test, i % 2 ? CLTEST_TINY : 0, offsets), offsets);
	}
}

static void swell_and_shrink(struct cltest_model *m, unsigned int offsets)
{
	cltest_swell_and_shrink(m, cltest_effort(1));
}

static void random_calls(struct kunit *test)
{
	with_each_model(test, swell_and_shrink);
}

/* A sample of a large model's keys, and every key of a small one. */
static void search_all_over(struct cltest_model *m)
{
	unsigned int i, stride = 1 + m->size / cltest_by_speed(700, 20);

	cltest_verify(m);
	for (i = cltest_random(m->test, stride); i < m->size; i += stride)
		cltest_search(m, i);
}

/* Append the keys from @first to just below @end, and often search from the next. */
static void append(struct cltest_model *m, unsigned int first, unsigned int end)
{
	for (; first < end; first++) {
		cltest_insert(m, first);
		if (!cltest_random(m->test, cltest_by_speed(4, 64)))
			cltest_search(m, min(first + 1, m->size - 1));
	}
	search_all_over(m);
}

/*
 * While the map has only some inodes, the keys of the others lie below or above it by
 * their leading words, though their later words say the opposite or fall inside it.
 */
static void slide(struct cltest_model *m, unsigned int offsets)
{
	unsigned int half = m->size / 2;

	append(m, offsets, 2 * offsets);
	append(m, 2 * offsets, half);
	append(m, half, m->size - offsets);
	cltest_remove_range(m, 0, half - 1);
	search_all_over(m);
	append(m, m->size - offsets, m->size);
}

static void appends_and_outsiders(struct kunit *test)
{
	with_each_model(test, slide);
}

static const struct clmap_shape shapes[] = {
	{ 2, CLMAP_PACKED }, { 3, CLMAP_PACKED }, { 4, CLMAP_PACKED }, { 8, CLMAP_PACKED },
	{ 2, CLMAP_SPREAD }, { 5, CLMAP_SPREAD },
};

CLTEST_SHAPES(shapes);

static struct kunit_case cases[] = {
	CLTEST_SHAPE_CASE(random_calls),
	CLTEST_SHAPE_CASE(appends_and_outsiders),
	{}
};

CLTEST_EMBEDDED_SUITE(conlist_wide_ties, cases);
