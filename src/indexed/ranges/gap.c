// SPDX-License-Identifier: GPL-2.0
/* Maps of ranges: finding a free span of keys, and claiming it. */

#include <linux/errno.h>
#include <linux/export.h>
#include <linux/hash.h>
#include <linux/log2.h>
#include <linux/math64.h>
#include <linux/smp.h>

#include "holes.h"
#include "view.h"
#include "hint.h"

/*
 * A search moves a candidate forward until nothing is in its way. One for the
 * highest fit runs on complemented keys, so that forward is always up.
 */
struct search {
	u64 first;	/* of the candidate */
	u64 limit;	/* the largest @first that lies in the window */
	u64 extent;	/* its size less one */
	u64 mask;	/* it is aligned if @first + @offset has none of these bits */
	u64 offset;
	bool near;	/* the first leaf is likely to have a fit, so go straight to it */
};

enum verdict {
	GO_ON,		/* nothing here is in the candidate's way, so far */
	LOOK_INSIDE,
	FITS,
	NO_FIT,
};

static __always_inline u64 forward(u64 key, enum direction dir)
{
	return dir == UP ? key : ~key;
}

/* Move the candidate to the first aligned place from @key on. */
static __always_inline enum verdict start_at(struct search *search, u64 key)
{
	search->first = key + (-(key + search->offset) & search->mask);
	return search->first < key || search->first > search->limit ? NO_FIT : GO_ON;
}

/* Move the candidate past @last, which is in use, unless it is there already. */
static __always_inline enum verdict pass(struct search *search, u64 last)
{
	if (last < search->first)
		return GO_ON;
	return last == U64_MAX ? NO_FIT : start_at(search, last + 1);
}

/* @used, as a search in direction @dir sees it. An empty one stays so. */
static __always_inline struct summary turn(struct summary used, enum direction dir)
{
	return dir == UP ? used : (struct summary){ ~used.last, ~used.first, used.widest };
}

/* Judge the candidate by a stretch that begins and ends in use, and may have holes inside. */
static __always_inline enum verdict judge(struct search *search, struct summary used)
{
	if (used.last < search->first)
		return GO_ON;
	if (used.first > search->first + search->extent)
		return FITS;
	return used.widest > search->extent ? LOOK_INSIDE : pass(search, used.last);
}

static __always_inline struct summary used_by(const struct view *view, unsigned int i,
					      enum direction dir)
{
	return turn(range_summary(view, i), dir);
}

static __always_inline enum verdict search_leaf(struct search *search, struct leaf *leaf,
						struct shape shape, enum direction dir)
{
	struct view view = view_of(leaf, shape);
	unsigned int i = range_nearest(&view, forward(search->first, dir), dir);
	enum verdict verdict = GO_ON;
	u64 extent = search->extent;

	while (i && verdict == GO_ON) {
		struct summary used = used_by(&view, i, dir);

		verdict = judge(search, used);
		if (verdict != GO_ON)
			break;
		/* Go on to a hole that is wide enough. Slots without a range come at random. */
		while ((i = range_follow(&view, i, dir))) {
			struct summary next = used_by(&view, i, dir);
			u64 mask = -(u64)range_is_present(&view, i);

			if (((next.first - used.last - 1) & mask) > extent)
				break;
			used.last += (next.last - used.last) & mask;
		}
		verdict = pass(search, used.last);
	}
	return verdict;
}

/* Pass over the children that cannot hold a fit. With LOOK_INSIDE, *@at is the next. */
static __always_inline enum verdict search_node(struct search *search, struct index_node *node,
						unsigned long *at, enum direction dir)
{
	unsigned long i = *at, count = node->count, step = dir == UP ? 1 : -1;
	const struct summary *each = index_summaries(node);
	unsigned int seq = holes_read_begin(node);
	enum verdict verdict = GO_ON;
	struct search moved = *search;

	while (i < count && verdict == GO_ON) {
		struct summary used = turn(summary_read(&each[i]), dir);

		if (unlikely(summary_is_empty(&used))) {
			i += step;
			continue;
		}
		verdict = judge(&moved, used);
		if (verdict != GO_ON)
			break;
		/* Go on to a hole that is wide enough. */
		while ((i += step) < count) {
			struct summary next = turn(summary_read(&each[i]), dir);

			if (max(next.widest, next.first - used.last - 1) > moved.extent ||
			    summary_is_empty(&next))
				break;
			used.last = next.last;
		}
		verdict = pass(&moved, used.last);
	}
	if (!holes_read_valid(node, seq))
		return LOOK_INSIDE;
	*search = moved;
	*at = i;
	return verdict;
}

/* One descent to @key. With GO_ON, it has seen all up to *@edge. */
static __always_inline enum verdict descend(struct conlist_map *map, struct search *search, u64 key,
					    enum direction dir, const u64 **edge)
{
	void *root = rcu_dereference(map->root), *node = root_node(root);
	unsigned int level;

	*edge = NULL;
	for (level = root_level(root); level && node; level--) {
		unsigned long i = index_position(node, RANGES, &key);
		enum verdict verdict = search->near ? LOOK_INSIDE :
						      search_node(search, node, &i, dir);

		if (verdict != LOOK_INSIDE)
			return verdict;
		*edge = index_edge(node, RANGES, i, dir, *edge);
		node = index_child(node, RANGES, i);
	}
	if (!node)
		return GO_ON;
	if (root_level(root))
		leaf_prefetch(node, RANGES);
	return BY_FORMAT((struct leaf *)node, shape, search_leaf(search, node, shape, dir));
}

static __always_inline int search_map(struct conlist_map *map, const struct conlist_fit *fit,
				      u64 min, enum direction dir, u64 *first)
{
	struct search search = {
		.limit = forward(dir == UP ? fit->max : min, dir) - (fit->size - 1),
		.extent = fit->size - 1,
		.mask = fit->align ? fit->align - 1 : 0,
		.offset = dir == UP ? 0 : fit->size,
		.near = fit->place == CONLIST_ANYWHERE,
	};
	enum verdict verdict;
	const u64 *edge;
	u64 key;

	if (min > fit->max || fit->max - min < search.extent)
		return -EBUSY;

	verdict = start_at(&search, forward(dir == UP ? min : fit->max, dir));
	key = forward(search.first, dir);
	rcu_read_lock();
	while (verdict == GO_ON) {
		verdict = descend(map, &search, key, dir, &edge);
		if (verdict != GO_ON)
			break;
		search.near = false;
		if (edge)
			key_pass_edge(&key, edge, RANGES, dir);
		if (!edge || forward(key, dir) > search.first + search.extent)
			verdict = FITS;
		key = forward(max(forward(key, dir), search.first), dir);
	}
	rcu_read_unlock();
	smp_rmb();	/* As in index_miss(). Litmus: read-then-read. */
	if (verdict == NO_FIT)
		return -EBUSY;
	*first = dir == UP ? search.first : ~(search.first + search.extent);
	return 0;
}

static int lowest_from(struct conlist_ranges *map, const struct conlist_fit *fit, u64 min,
		       u64 *first)
{
	return search_map(&map->map, fit, min, UP, first);
}

/* The lowest fit from @from on, or else the lowest of all, and then 1. */
static int lowest_cyclic(struct conlist_ranges *map, const struct conlist_fit *fit, u64 from,
			 u64 *first)
{
	if (from <= fit->min)
		return lowest_from(map, fit, fit->min, first);
	if (!lowest_from(map, fit, from, first))
		return 0;
	return lowest_from(map, fit, fit->min, first) ?: 1;
}

static u64 start_of_this_cpu(struct conlist_ranges *map, const struct conlist_fit *fit)
{
	u64 key = READ_ONCE(ranges_hint()->key);

	if (hint_is_for(map) && key >= fit->min && key <= fit->max)
		return key;
	/* Multiples of the golden ratio spread evenly, however many CPUs there are. */
	return fit->min + mul_u64_u32_shr(fit->max - fit->min,
					  raw_smp_processor_id() * GOLDEN_RATIO_32, 32);
}

static bool fit_is_valid(const struct conlist_fit *fit)
{
	return fit->size && fit->min <= fit->max && !(fit->align & (fit->align - 1)) &&
	       (unsigned int)fit->place <= CONLIST_ANYWHERE;
}

/**
 * conlist_ranges_find_gap() - find a span of free keys
 * @map: The map.
 * @fit: What to look for.
 * @first: Gets the smallest key of the span.
 *
 * It claims nothing, takes no lock and never starts again. At rest it is exact.
 * During updates it never passes over a fit that is free throughout, but its answer
 * may be taken already. It costs O(log n), and that again for each hole that is
 * large enough but badly aligned.
 *
 * Context: Any context.
 * Return: 0, -EBUSY if there is no fit, or -EINVAL for a size of 0, an alignment
 * that is no power of two, a minimum above the maximum, or an unknown place.
 */
int conlist_ranges_find_gap(struct conlist_ranges *map, const struct conlist_fit *fit, u64 *first)
{
	if (!fit_is_valid(fit))
		return -EINVAL;
	if (fit->place == CONLIST_HIGHEST)
		return search_map(&map->map, fit, fit->min, DOWN, first);
	if (fit->place == CONLIST_LOWEST)
		return lowest_from(map, fit, fit->min, first);
	return min(lowest_cyclic(map, fit, start_of_this_cpu(map, fit), first), 0);
}
EXPORT_SYMBOL_GPL(conlist_ranges_find_gap);

/* Search, cyclically if there is a @from, until the insert gets there before any rival. */
static int claim(struct conlist_ranges *map, const struct conlist_fit *fit, const u64 *from,
		 void *value, u64 *first, gfp_t gfp)
{
	bool anywhere = !from && fit->place == CONLIST_ANYWHERE;
	int found, err;
	u64 key;

	if (!value || !fit_is_valid(fit))
		return -EINVAL;
	do {
		found = from ? lowest_cyclic(map, fit, *from, &key) :
			       conlist_ranges_find_gap(map, fit, &key);
		if (found < 0)
			return found;
		err = conlist_ranges_insert(map, key, key + fit->size - 1, value, gfp);
		/* CPUs that have met go back to their own starts, or they would move on in step. */
		if (anywhere)
			hint_set(err ? NULL : map, key + fit->size);
	} while (err == -EEXIST);
	if (err)
		return err;
	*first = key;
	return found;
}

/**
 * conlist_ranges_alloc() - find a span of free keys, and make it a range
 * @map: The map.
 * @fit: What to look for.
 * @value: Anything but NULL.
 * @first: Gets the smallest key of the range, after others can see it.
 * @gfp: How to allocate, if a node is needed.
 *
 * Context: As conlist_insert().
 * Return: 0, -ENOMEM, or as conlist_ranges_find_gap(); -EINVAL too if @value is NULL.
 */
int conlist_ranges_alloc(struct conlist_ranges *map, const struct conlist_fit *fit, void *value,
			 u64 *first, gfp_t gfp)
{
	return claim(map, fit, NULL, value, first, gfp);
}
EXPORT_SYMBOL_GPL(conlist_ranges_alloc);

/**
 * conlist_ranges_alloc_cyclic() - allocate the lowest fit after the one before
 * @map: The map.
 * @fit: What to look for. Its place plays no part.
 * @value: Anything but NULL.
 * @first: Gets the smallest key of the range, after others can see it.
 * @next: Where to start. If nothing fits from there on, the search starts again
 *	at the window's minimum. On success it gets the key after the range, which
 *	is 0 after ``U64_MAX``; the call after that does not report a wrap.
 * @gfp: How to allocate, if a node is needed.
 *
 * Callers that share @next without a lock get different ranges all the same.
 *
 * Context: As conlist_insert().
 * Return: 0, 1 if the search started again, or an error as conlist_ranges_alloc().
 */
int conlist_ranges_alloc_cyclic(struct conlist_ranges *map, const struct conlist_fit *fit,
				void *value, u64 *first, u64 *next, gfp_t gfp)
{
	u64 from = READ_ONCE(*next);
	int ret = claim(map, fit, &from, value, first, gfp);

	if (ret >= 0)
		WRITE_ONCE(*next, *first + fit->size);
	return ret;
}
EXPORT_SYMBOL_GPL(conlist_ranges_alloc_cyclic);
