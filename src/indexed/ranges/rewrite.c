// SPDX-License-Identifier: GPL-2.0
/* Maps of ranges: the updates that replace nodes. */

#include <linux/errno.h>

#include "indexed/ranges/holes.h"
#include "indexed/ranges/read.h"
#include "indexed/ranges/rewrite.h"
#include "indexed/reshape.h"
#include "indexed/tidy.h"

/* An edit that replaces the leaves at its two ends, and drops all between them. */
struct rewrite {
	struct reshape reshape;
	struct edit *edit;
	struct conlist_range pieces[MOST_PIECES];
	bool covered;		/* so much that nodes may be left sparse */
};

static bool has_ranges(struct index_node *node, unsigned int i, unsigned int level, void *arg)
{
	return !summary_is_empty(&index_summaries(node)[i]);
}

static int survey_rewrite(struct reshape *reshape)
{
	struct rewrite *rewrite = container_of(reshape, struct rewrite, reshape);
	struct map_path *path = &reshape->path;
	struct leaf *left = path->node[0][LEFT], *right = path->node[0][RIGHT];
	const struct conlist_range *range = &rewrite->edit->range;
	struct conlist_range *piece = rewrite->pieces;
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

	if (rewrite->edit->kind == EDIT_INSERT &&
	    (gone || conlist_path_between(path, path->anchor, has_ranges, NULL)))
		return -EEXIST;
	reshape->crossed = left && left != right ? leaf_live(left) - in_left : 0;
	reshape->nr_new = piece - rewrite->pieces;
	reshape->entries = path_entries(path) + reshape->nr_new - gone;
	rewrite->covered = left != right || (!left && path->top) ||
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

static void aim_rewrite(struct reshape *reshape)
{
	const struct edit *edit = container_of(reshape, struct rewrite, reshape)->edit;
	const struct conlist_range *range = &edit->range;
	struct map_path *path = &reshape->path;

	conlist_path_find(path, path->map, RANGES, &range->first, &range->last);
	if (!reshape->counted)
		reshape->entries = max_t(int, path_entries(path) + edit->growth, 0);
	reshape->trend = range->value ? conlist_reshape_trend(path, &range->first) : TREND_NONE;
	reshape->margin = 1;
	if (range->value && reshape->trend < TREND_RISING && !notice_run(reshape, range, UP))
		notice_run(reshape, range, DOWN);
}

static int confirm_rewrite(struct reshape *reshape)
{
	if (!reshape->path.node[reshape->path.top][LEFT])
		return -ESTALE;
	return take_turn(container_of(reshape, struct rewrite, reshape)->edit->turn);
}

/* Whether any key of @range is in use. */
static noinline bool overlaps(struct conlist_map *map, const struct conlist_range *range)
{
	struct conlist_range next;

	return conlist_ranges_find(map, range->first, UP, &next) && next.first <= range->last;
}

/*
 * Apply @edit by replacing nodes. On success it ends the update, and hands what was
 * displaced to @disposal. It may sleep if @reserve allows. -EAGAIN: try in place again.
 */
int conlist_ranges_rewrite(struct edit *edit, struct disposal *disposal,
			   struct conlist_reserve *reserve)
{
	const struct conlist_range *range = &edit->range;
	const u64 keys[] = { range->first, range->last };
	struct conlist_map *map = disposal->map;
	struct rewrite *rewrite;
	struct reshape *reshape;
	int err = -EAGAIN;

	/* An insert that overlaps should not need memory to say so. */
	if (edit->kind == EDIT_INSERT && overlaps(map, range))
		return -EEXIST;
	if (range->value)
		err = conlist_leaf_plant(map, RANGES, keys, range->value, !edit->turn, reserve);
	/* A turn is taken under a lock, so the first leaf went in empty. It must not stay so. */
	if (!err && edit->turn) {
		edit->tidy = true;
		return -EAGAIN;
	}
	if (!err) {
		map_leave(map);
		map_changed(map);
	}
	if (err != -EAGAIN)
		return err;

	rewrite = conlist_reshape_get(map, RANGES, sizeof(*rewrite), reserve);
	if (!rewrite)
		return -ENOMEM;
	rewrite->edit = edit;
	reshape = &rewrite->reshape;
	reshape->aim = aim_rewrite;
	reshape->survey = survey_rewrite;
	reshape->confirm = edit->turn ? confirm_rewrite : NULL;
	reshape->new = rewrite->pieces;
	err = conlist_reshape(reshape);
	if (!err) {
		if (rewrite->covered)
			tidy_span(map, range);
		map_leave(map);
		map_changed(map);
		conlist_dispose_path(disposal, &reshape->path, reshape->replaced);
	}
	reshape_put(reshape);
	return err;
}
