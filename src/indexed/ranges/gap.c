// SPDX-License-Identifier: GPL-2.0
/* Maps of ranges: finding a free span of keys, and claiming it. */

#include <linux/cpumask.h>
#include <linux/errno.h>
#include <linux/hash.h>
#include <linux/log2.h>
#include <linux/math64.h>
#include <linux/smp.h>

#include "indexed/ranges/gap.h"
#include "indexed/ranges/hidden.h"
#include "indexed/ranges/hint.h"
#include "indexed/ranges/holes.h"
#include "indexed/ranges/store.h"

/* Descents that a search may spend on making sure that there is no fit. */
#define DESCENTS_BEFORE_HALT	256
#define DESCENTS_IN_ALL		65536

/*
 * A hole can close ahead of a search and open behind it. So one that finds no fit
 * proves nothing, unless the next comes to the same nodes, and none has changed. A trail
 * is a hash of those nodes and their counts of changes, as read before and after each.
 */
struct trail {
	u64 before, after;
	unsigned long descents;
};

static __always_inline u64 mix(u64 hash, u64 word)
{
	hash = (hash ^ word) * GOLDEN_RATIO_64;
	return hash ^ hash >> 32;
}

static void trail_add(struct trail *trail, const void *node, u64 seen, unsigned int before,
		      unsigned int after)
{
	trail->before = mix(mix(mix(trail->before, (unsigned long)node), seen), before);
	trail->after = mix(mix(mix(trail->after, (unsigned long)node), seen), after);
}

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
	u64 room;	/* the least that it needs */
	bool near;	/* the first leaf is likely to have a fit, so go straight to it */
	struct trail *trail;	/* or NULL */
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
static __always_inline struct summary facing(struct summary used, enum direction dir)
{
	return dir == UP ? used : (struct summary){ ~used.last, ~used.first, used.room };
}

/* Judge the candidate by a stretch that begins and ends in use, and may have holes inside. */
static __always_inline enum verdict judge(struct search *search, struct summary used)
{
	if (used.last < search->first)
		return GO_ON;
	if (used.first > search->first + search->extent)
		return FITS;
	return room_less(used.room, search->room) ? pass(search, used.last) : LOOK_INSIDE;
}

static __always_inline struct summary used_by(const struct view *view, unsigned int i,
					      enum direction dir)
{
	return facing(range_summary(view, i), dir);
}

static __always_inline enum verdict search_leaf(struct search *search, struct leaf *leaf,
						struct shape shape, enum direction dir,
						const struct hidden *hidden)
{
	unsigned int changes = search->trail ? leaf_changes(leaf) : 0;
	struct view view = view_as(leaf, shape, leaf_visible(leaf, hidden));
	unsigned int i = range_nearest(&view, forward(search->first, dir), dir);
	enum verdict verdict = GO_ON;
	u64 extent = search->extent;

	if (unlikely(search->trail))
		trail_add(search->trail, leaf, view.present, changes, leaf_changes(leaf));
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
		struct summary used = facing(summary_read(&each[i]), dir);

		if (unlikely(summary_is_empty(&used))) {
			i += step;
			continue;
		}
		verdict = judge(&moved, used);
		if (verdict != GO_ON)
			break;
		/* Go on to a hole that is wide enough. */
		while ((i += step) < count) {
			struct summary next = facing(summary_read(&each[i]), dir);

			if (next.first - used.last - 1 > moved.extent || summary_is_empty(&next) ||
			    (next.room >= moved.room && !room_less(next.room, moved.room)))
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
	struct hidden hidden = hidden_span(map);
	void *root = rcu_dereference(map->root), *node = root_node(root);
	unsigned int level;

	*edge = NULL;
	for (level = root_level(root); level && node; level--) {
		unsigned int seq = search->trail ? holes_read_begin(node) : 0;
		unsigned long i = index_position(node, RANGES, &key);
		enum verdict verdict = search->near || hidden.serial ?
				       LOOK_INSIDE : search_node(search, node, &i, dir);

		if (unlikely(search->trail))
			trail_add(search->trail, node, hidden.serial, seq, holes_read_begin(node));
		if (verdict != LOOK_INSIDE)
			return verdict;
		*edge = index_edge(node, RANGES, i, dir, *edge);
		node = index_child(node, RANGES, i);
	}
	if (!node)
		return GO_ON;
	if (root_level(root))
		leaf_prefetch(node, RANGES);
	return BY_FORMAT((struct leaf *)node, shape,
			 search_leaf(search, node, shape, dir, &hidden));
}

static __always_inline int search_map(struct conlist_map *map, const struct conlist_fit *fit,
				      u64 min, enum direction dir, u64 *first, struct trail *trail)
{
	struct search search = {
		.limit = forward(dir == UP ? fit->max : min, dir) - (fit->size - 1),
		.extent = fit->size - 1,
		.mask = fit->align ? fit->align - 1 : 0,
		.offset = dir == UP ? 0 : fit->size,
		.room = room_for(fit->size, fit->align),
		.near = fit->place == CONLIST_ANYWHERE && !trail,
		.trail = trail,
	};
	enum verdict verdict;
	const u64 *edge;
	u64 key;

	if (min > fit->max || fit->max - min < search.extent)
		return -EBUSY;

	verdict = start_at(&search, forward(dir == UP ? min : fit->max, dir));
	key = forward(search.first, dir);
	while (verdict == GO_ON) {
		/* There may be a descent for each leaf, so do not hold up a grace period. */
		rcu_read_lock();
		verdict = descend(map, &search, key, dir, &edge);
		if (edge)
			key_pass_edge(&key, edge, RANGES, dir);
		rcu_read_unlock();
		if (trail)
			trail->descents++;
		if (verdict == GO_ON && (!edge || forward(key, dir) > search.first + search.extent))
			verdict = FITS;
		key = forward(max(forward(key, dir), search.first), dir);
		search.near = false;
	}
	smp_rmb();	/* As in index_miss(). Litmus: read-then-read. */
	if (verdict == NO_FIT)
		return -EBUSY;
	*first = dir == UP ? search.first : ~(search.first + search.extent);
	return 0;
}

/* The best fit from @min on. -EBUSY says only that none was free throughout. */
static int search_once(struct conlist_map *map, const struct conlist_fit *fit, u64 min, u64 *first,
		       struct trail *trail)
{
	if (fit->place == CONLIST_HIGHEST)
		return search_map(map, fit, min, DOWN, first, trail);
	return search_map(map, fit, min, UP, first, trail);
}

/*
 * Search until there is a fit, or surely none. -EAGAIN after about so many @descents,
 * and then *@last is the trail of the last search.
 */
static noinline int make_sure(struct conlist_map *map, const struct conlist_fit *fit, u64 min,
			      u64 *first, unsigned long descents, struct trail *last)
{
	struct trail before = {};

	if (!search_once(map, fit, min, first, &before))
		return 0;
	for (;; before = *last) {
		*last = (struct trail){};
		if (!search_once(map, fit, min, first, last))
			return 0;
		if (last->after == before.before)
			return -EBUSY;
		if (descents <= last->descents)
			return -EAGAIN;
		descents -= last->descents;
	}
}

/* As search_once(), but -EBUSY says that at some instant there was no fit. */
static int search_surely(struct conlist_map *map, const struct conlist_fit *fit, u64 min,
			 u64 *first, bool updating)
{
	int err = search_once(map, fit, min, first, NULL);
	struct trail last __uninitialized;
	unsigned long flags;

	if (likely(!err) || (updating && map->flags & CONLIST_CALLER_LOCKS))
		return err;
	err = make_sure(map, fit, min, first, DESCENTS_BEFORE_HALT, &last);
	if (err != -EAGAIN)
		return err;
	/* A halt keeps the CPU and holds up grace periods, so it is only for short searches. */
	if (updating && last.descents < DESCENTS_BEFORE_HALT / 4) {
		flags = conlist_map_halt(map);
		err = make_sure(map, fit, min, first, DESCENTS_BEFORE_HALT * nr_cpu_ids,
				&last);
		conlist_map_resume(map, flags);
	}
	return err == -EAGAIN ? make_sure(map, fit, min, first, DESCENTS_IN_ALL, &last) : err;
}

static u64 start_of_this_cpu(struct conlist_map *map, const struct conlist_fit *fit)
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

static int search_in_place(struct conlist_map *map, const struct conlist_fit *fit, u64 *first,
			   bool updating)
{
	if (fit->place == CONLIST_ANYWHERE &&
	    !search_once(map, fit, start_of_this_cpu(map, fit), first, NULL))
		return 0;
	return search_surely(map, fit, fit->min, first, updating);
}

int conlist_ranges_search(struct conlist_map *map, const struct conlist_fit *fit, u64 *first)
{
	return fit_is_valid(fit) ? search_in_place(map, fit, first, false) : -EINVAL;
}

/* The lowest fit from @from on, or else the lowest of all, and then 1. */
static noinline_for_stack int search_cyclic(struct conlist_map *map,
					    const struct conlist_fit *wanted, u64 from, u64 *first)
{
	struct conlist_fit fit = *wanted;
	int err;

	fit.place = CONLIST_LOWEST;
	err = search_surely(map, &fit, max(from, fit.min), first, true);
	if (err != -EBUSY || from <= fit.min)
		return err;
	return search_surely(map, &fit, fit.min, first, true) ?: 1;
}

/* Search, cyclically if there is a @next, until the insert gets there before any rival. */
int conlist_ranges_claim(struct conlist_map *map, const struct conlist_fit *fit, u64 *next,
			 void *value, u64 *first, gfp_t gfp)
{
	struct turn turn = { (atomic64_t *)next };
	struct edit edit __uninitialized;
	int found, err;
	u64 key;

	if (!value || !fit_is_valid(fit))
		return -EINVAL;
	do {
		turn.from = next ? atomic64_read(turn.next) : 0;
		found = next ? search_cyclic(map, fit, turn.from, &key) :
			       search_in_place(map, fit, &key, true);
		if (found < 0)
			return found;
		turn.to = key + fit->size;
		edit_init(&edit, EDIT_INSERT, key, key + fit->size - 1, value);
		edit.turn = next ? &turn : NULL;
		edit.grain = fit->align > 1 ? REGRAIN_ALWAYS : REGRAIN_NEVER;
		err = conlist_ranges_update(map, &edit, NULL, NULL, gfp, NULL);
		/* CPUs that have met go back to their own starts, or they would move on in step. */
		if (!next && fit->place == CONLIST_ANYWHERE)
			hint_set(err ? NULL : map, key + fit->size);
	} while (err == -EEXIST || err == -ESTALE);
	if (err)
		return err;
	*first = key;
	return found;
}
