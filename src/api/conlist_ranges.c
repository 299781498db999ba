// SPDX-License-Identifier: GPL-2.0
/* Maps of ranges: the updates, and those among them that replace nodes. */

#include <linux/errno.h>
#include <linux/export.h>

#include "indexed/dispose.h"
#include "indexed/ranges/holes.h"
#include "indexed/ranges/edit.h"
#include "indexed/ranges/hint.h"
#include "indexed/reshape.h"
#include "indexed/tidy.h"

/* Hands the caller what lies in [@first, @last] of each range that has gone. */
struct release {
	struct disposal disposal;
	conlist_range_fn *fn;
	void *arg;
	u64 first, last;
};

static void release_clipped(struct release *release, u64 first, u64 last, void *value)
{
	struct conlist_range piece = { max(first, release->first), min(last, release->last),
				       value };

	if (piece.first <= piece.last)
		release->fn(&piece, release->arg);
}

static void release_entry(struct disposal *disposal, const u64 *slot, void *value)
{
	release_clipped(container_of(disposal, struct release, disposal), slot[0], slot[1], value);
}

static struct release release_by(struct conlist_map *map, enum dispose_mode mode, u64 first,
				 u64 last, conlist_range_fn *fn, void *arg)
{
	return (struct release){
		DISPOSAL(map, RANGES, mode, fn ? release_entry : NULL), fn, arg, first, last
	};
}

/* An edit that replaces the leaves at its two ends, and drops all between them. */
struct span {
	struct reshape reshape;
	struct edit *edit;
	struct conlist_range pieces[3];
	bool covered;		/* so much that nodes may be left sparse */
};

static bool has_ranges(struct index_node *node, unsigned int i, unsigned int level, void *arg)
{
	return !summary_is_empty(&index_summaries(node)[i]);
}

static int survey_span(struct reshape *reshape)
{
	struct span *span = container_of(reshape, struct span, reshape);
	struct map_path *path = &reshape->path;
	struct leaf *left = path->node[0][LEFT], *right = path->node[0][RIGHT];
	const struct conlist_range *range = &span->edit->range;
	struct conlist_range *piece = span->pieces;
	struct overlap overlap = {};
	unsigned int in_left, gone;
	struct view view;

	reshape->stop = 0;
	reshape->resume = 0;
	if (left) {
		view = view_of_any(left);
		overlap = range_overlap(&view, range_search(&view, range->first), range);
		reshape->stop = overlap.head ?: overlap_after(&view, &overlap);
		piece += piece_below(&view, overlap.head, range, piece);
	}
	in_left = overlap.nr;
	gone = in_left;
	if (range->value)
		*piece++ = *range;
	if (right && right != left) {
		view = view_of_any(right);
		overlap = range_overlap(&view, 0, range);
		gone += overlap.nr;
	}
	if (right) {
		reshape->resume = overlap_after(&view, &overlap);
		piece += piece_above(&view, overlap.tail, range, piece);
	}

	if (span->edit->kind == EDIT_INSERT &&
	    (gone || conlist_path_between(path, path->anchor, has_ranges, NULL)))
		return -EEXIST;
	reshape->nr_new = piece - span->pieces;
	reshape->entries = path_entries(path) + reshape->nr_new - gone;
	span->covered = left != right || (!left && path->top) ||
			(in_left && reshape->entries < leaf_least(path->map, RANGES));
	return 0;
}

/*
 * An address space fills from the inside: each mapping lands next to the one before,
 * with the stack or the program beyond it. Cut there, and leave a full leaf behind.
 */
static bool notice_run(struct reshape *reshape, const struct conlist_range *range,
		       enum direction dir)
{
	unsigned int most = leaf_most(reshape->path.map, RANGES), margin = 1, newest, i;
	struct leaf *leaf = reshape->path.node[0][LEFT];
	struct view view;

	if (!leaf || leaf != reshape->path.node[0][RIGHT] || reshape->entries <= most - most / 8)
		return false;
	view = view_of_any(leaf);
	newest = __fls(view.present);
	if (dir == UP ? range->first - 1 != range_last(&view, newest) :
			range->last + 1 != range_first(&view, newest))
		return false;
	for (i = newest; (i = range_present_after(&view, i, dir));) {
		if (++margin > most / 4)
			return false;
	}
	reshape->trend = dir == UP ? TREND_RISING : TREND_FALLING;
	reshape->margin = margin;
	return true;
}

static int try_span(struct conlist_map *map, struct span *span)
{
	struct conlist_range *range = &span->edit->range;
	struct reshape *reshape = &span->reshape;
	struct map_path *path = &reshape->path;

	conlist_path_find(path, map, RANGES, &range->first, &range->last);
	if (!reshape->counted)
		reshape->entries = path_entries(path) + 1;
	reshape->trend = range->value ? conlist_reshape_trend(path, &range->first) : TREND_NONE;
	reshape->margin = 1;
	if (range->value && reshape->trend < TREND_RISING && !notice_run(reshape, range, UP))
		notice_run(reshape, range, DOWN);
	return conlist_reshape(reshape);
}

/* Apply @edit by replacing nodes, and end the update. It may sleep if @reserve allows. */
static noinline int edit_span(struct conlist_ranges *ranges, struct edit *edit,
			      struct conlist_reserve *reserve, conlist_range_fn *displaced,
			      void *arg)
{
	struct conlist_range *range = &edit->range;
	struct conlist_map *map = &ranges->map;
	struct release release = release_by(map, DISPOSE_SHARED, range->first, range->last,
					    displaced, arg);
	const u64 keys[] = { range->first, range->last };
	struct conlist_range next;
	struct span span __uninitialized;
	bool first;
	int err;

	/* An insert that overlaps should not need memory to say so. */
	if (edit->kind == EDIT_INSERT && conlist_ranges_find_ge(ranges, range->first, &next) &&
	    next.first <= range->last) {
		map_leave(map);
		return -EEXIST;
	}

	span.edit = edit;
	reshape_init(&span.reshape, reserve, survey_span);
	span.reshape.new = span.pieces;
	do {
		rcu_read_lock();
		first = !rcu_access_pointer(map->root) && range->value;
		err = first ? conlist_leaf_plant(map, RANGES, keys, range->value, reserve) :
			      try_span(map, &span);
		rcu_read_unlock();
	} while (err == -EAGAIN || (err == -ENOMEM && conlist_reserve_refill(reserve)));
	conlist_reserve_release(reserve);

	if (!err && !first && span.covered) {
		rcu_read_lock();
		conlist_tidy(map, RANGES, &range->first, true);
		conlist_tidy(map, RANGES, &range->last, true);
		rcu_read_unlock();
	}
	map_leave(map);
	if (err)
		return err;
	map_changed(map);
	if (!first)
		conlist_dispose_path(&release.disposal, &span.reshape.path, span.reshape.replaced);
	return 0;
}

/* Returns 0 with @edit->displaced set, or an error. On -ENOSPC, the update has not ended. */
static __always_inline int edit_in_place(struct conlist_map *map, struct edit *edit, u64 first,
					 u64 last, void *value, enum edit_kind kind, bool report,
					 struct conlist_finger finger)
{
	int err;

	edit->range = (struct conlist_range){ first, last, value };
	edit->kind = kind;
	edit->finger = finger;
	edit->report = report;
	edit->changed = false;
	edit->tidy = false;
	edit->anchor = 0;

	map_enter(map);
	rcu_read_lock();
	while (unlikely((err = conlist_ranges_edit(map, edit)) == -EAGAIN))
		map_note_restart(map, first);
	if (unlikely(edit->tidy))
		conlist_tidy(map, RANGES, &edit->range.first, true);
	rcu_read_unlock();
	if (unlikely(err == -ENOSPC))
		return err;

	map_leave(map);
	if (edit->changed)
		map_changed(map);
	return err;
}

static int update(struct conlist_ranges *map, u64 first, u64 last, void *value, enum edit_kind kind,
		  conlist_range_fn *displaced, void *arg, struct conlist_reserve *reserve)
{
	struct release release __uninitialized;
	struct edit edit __uninitialized;
	unsigned int i;
	int err;

	might_alloc(reserve->gfp);
	if (first > last)
		return -EINVAL;

	err = edit_in_place(&map->map, &edit, first, last, value, kind, displaced,
			    (struct conlist_finger){});
	if (unlikely(err == -ENOSPC))
		return edit_span(map, &edit, reserve, displaced, arg);
	if (err || !displaced)
		return err;

	release = release_by(&map->map, DISPOSE_SHARED, first, last, displaced, arg);
	for (i = 0; i < edit.nr_displaced; i++)
		release_clipped(&release, edit.displaced[i].first, edit.displaced[i].last,
				edit.displaced[i].value);
	return 0;
}

/**
 * conlist_ranges_insert() - add a range, unless it overlaps another
 * @map: The map.
 * @first: Its smallest key.
 * @last: Its largest key.
 * @value: Anything but NULL.
 * @gfp: How to allocate, if a node is needed.
 *
 * Context: As conlist_insert().
 * Return: 0, -EEXIST, -ENOMEM, or -EINVAL if @value is NULL or @first is above @last.
 */
int conlist_ranges_insert(struct conlist_ranges *map, u64 first, u64 last, void *value, gfp_t gfp)
{
	struct conlist_reserve reserve = CONLIST_RESERVE(NULL, gfp);

	return value ? update(map, first, last, value, EDIT_INSERT, NULL, NULL, &reserve) : -EINVAL;
}
EXPORT_SYMBOL_GPL(conlist_ranges_insert);

/**
 * conlist_ranges_store() - overwrite a span of keys
 * @map: The map.
 * @first: Its smallest key.
 * @last: Its largest key.
 * @value: The value of the new range, or NULL to leave a hole.
 * @displaced: Gets each piece that was overwritten, clipped to the span, in rising
 *	order; or NULL. It runs after the store, in the caller's context with
 *	nothing held, and may use @map. Readers may still hold the value.
 * @arg: For @displaced.
 * @gfp: How to allocate, if nodes are needed.
 *
 * A range that the span covers in part is trimmed or split. The store takes effect
 * at one instant, however many ranges it covers. If it fails, it changes nothing
 * and calls nothing.
 *
 * Context: As conlist_insert().
 * Return: 0, -ENOMEM, or -EINVAL if @first is above @last.
 */
int conlist_ranges_store(struct conlist_ranges *map, u64 first, u64 last, void *value,
			 conlist_range_fn *displaced, void *arg, gfp_t gfp)
{
	struct conlist_reserve reserve = CONLIST_RESERVE(NULL, gfp);

	return update(map, first, last, value, EDIT_STORE, displaced, arg, &reserve);
}
EXPORT_SYMBOL_GPL(conlist_ranges_store);

/**
 * conlist_ranges_store_prealloc() - overwrite a span, with no way to run out of memory
 * @map: The map.
 * @first: Its smallest key.
 * @last: Its largest key.
 * @value: As for conlist_ranges_store().
 * @displaced: As for conlist_ranges_store().
 * @arg: For @displaced.
 * @prealloc: From conlist_prealloc(), and not used yet. The caller still frees it.
 *
 * Context: As conlist_remove().
 * Return: 0, or -EINVAL if @first is above @last or @prealloc is NULL.
 */
int conlist_ranges_store_prealloc(struct conlist_ranges *map, u64 first, u64 last, void *value,
				  conlist_range_fn *displaced, void *arg,
				  struct conlist_prealloc *prealloc)
{
	struct conlist_reserve reserve = CONLIST_RESERVE_FROM(prealloc);

	if (!prealloc)
		return -EINVAL;
	return update(map, first, last, value, EDIT_STORE, displaced, arg, &reserve);
}
EXPORT_SYMBOL_GPL(conlist_ranges_store_prealloc);

/* A new value for just the range that a finger is on, as for each range of a fresh copy. */
static __always_inline bool replace_value(struct conlist_map *map, struct leaf *leaf,
					  struct shape shape, unsigned int i,
					  const struct conlist_range *range)
{
	struct view view = view_of(leaf, shape);

	if (!range_has_bounds(&view, i, range) || !range->value || !range_is_present(&view, i))
		return false;
	map_enter(map);
	slot_set(leaf_slot(leaf, shape, i), shape, range->value);
	map_leave(map);
	return true;
}

/**
 * conlist_ranges_store_near() - overwrite a span, near where a finger is
 * @map: The map.
 * @range: The span and its value, which is NULL to leave a hole.
 * @finger: Where to look first. It moves to the span, or is zeroed.
 * @prealloc: As for conlist_ranges_store_prealloc(), or NULL.
 * @gfp: How to allocate if @prealloc is NULL.
 *
 * The effect is that of conlist_ranges_store(). A new value for exactly one whole
 * range needs no memory, by either call.
 *
 * Context: As conlist_insert(), but see &struct conlist_finger.
 * Return: 0, -ENOMEM, or -EINVAL if the span's first key is above its last.
 */
int conlist_ranges_store_near(struct conlist_ranges *map, const struct conlist_range *range,
			      struct conlist_finger *finger, struct conlist_prealloc *prealloc,
			      gfp_t gfp)
{
	struct conlist_reserve reserve;
	struct leaf *leaf;
	struct edit edit __uninitialized;
	int err;

	might_alloc(prealloc ? 0 : gfp);
	if (range->first > range->last)
		return -EINVAL;
	leaf = finger_leaf(&map->map, *finger);
	if (leaf && BY_FORMAT(leaf, shape,
			      replace_value(&map->map, leaf, shape, finger_slot(*finger), range)))
		return 0;
	err = edit_in_place(&map->map, &edit, range->first, range->last, range->value, EDIT_STORE,
			    false, *finger);
	*finger = edit.finger;
	if (likely(err != -ENOSPC))
		return err;
	reserve = prealloc ? CONLIST_RESERVE_FROM(prealloc) : CONLIST_RESERVE(NULL, gfp);
	return edit_span(map, &edit, &reserve, NULL, NULL);
}
EXPORT_SYMBOL_GPL(conlist_ranges_store_near);

/**
 * conlist_ranges_remove() - take out all of the range that has a key
 * @map: The map.
 * @key: The key.
 * @found: Gets the range on a hit. May be NULL.
 *
 * It needs no memory. Readers may still hold the value: free it only after a
 * grace period.
 *
 * Context: As conlist_remove().
 * Return: The value, or NULL if @key lies in a hole.
 */
void *conlist_ranges_remove(struct conlist_ranges *map, u64 key, struct conlist_range *found)
{
	struct edit edit __uninitialized;

	WARN_ON_ONCE(edit_in_place(&map->map, &edit, key, key, NULL, EDIT_REMOVE, true,
				   (struct conlist_finger){}));
	if (!edit.nr_displaced)
		return NULL;
	if (hint_is_for(map))
		hint_set(map, edit.displaced[0].first);
	if (found)
		*found = edit.displaced[0];
	return edit.displaced[0].value;
}
EXPORT_SYMBOL_GPL(conlist_ranges_remove);

/**
 * conlist_ranges_clear() - empty a map
 * @map: The map.
 * @release: Called for each range, in rising order, or NULL. Readers may still
 *	hold the value.
 * @arg: For @release.
 *
 * Context: As conlist_clear().
 */
void conlist_ranges_clear(struct conlist_ranges *map, conlist_range_fn *release, void *arg)
{
	struct release each = release_by(&map->map, DISPOSE_READ, 0, U64_MAX, release, arg);

	conlist_dispose_map(&each.disposal);
}
EXPORT_SYMBOL_GPL(conlist_ranges_clear);

/**
 * conlist_ranges_discard() - empty a map that nobody else is using
 * @map: The map, which no reader may be inside.
 *
 * Unlike conlist_ranges_clear(), it frees the nodes at once, so that they can be used
 * again while they are still in the cache.
 *
 * Context: Any context in which kfree() works.
 */
void conlist_ranges_discard(struct conlist_ranges *map)
{
	struct disposal disposal = DISPOSAL(&map->map, RANGES, DISPOSE_PRIVATE, NULL);

	conlist_dispose_map(&disposal);
}
EXPORT_SYMBOL_GPL(conlist_ranges_discard);
