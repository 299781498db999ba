// SPDX-License-Identifier: GPL-2.0
/* Replacing nodes: plan and allocate with nothing held, then freeze, build and publish. */

#include <linux/errno.h>

#include "indexed/build.h"
#include "indexed/dispose.h"
#include "indexed/ranges/holes.h"
#include "indexed/reshape.h"

/*
 * The spare slots of a new leaf, in eighths of its entries. More would mean fewer
 * copies, and more bytes a key.
 */
#define SPARE_STEADY	1	/* keys come and go */
#define SPARE_FILLING	3	/* they only come */
#define SPARE_STORES	5	/* a store takes up to three slots, and compact ones are cheap */
#define SPARE_GROWING	8	/* at the end of a map; half of that for many ranges */
#define MANY_RANGES	16
/* A steady leaf gets this many on top, unless that passes a quarter of its entries. */
#define SPARE_AT_LEAST	4
/* A leaf with this many slots more than it asked for was cut for another plan. */
#define ROOM_SLACK	8

static unsigned int eighths(unsigned int entries, unsigned int n)
{
	return entries * n / 8;
}

/* Whether keys near @key, which is about to be added on @path, come in order. */
enum trend conlist_reshape_trend(const struct map_path *path, const u64 *key)
{
	struct leaf *leaf = path->node[0][LEFT];
	struct shape shape = path->shape;
	unsigned int used, first, last;
	u64 buffer[2];
	bool at_end;

	if (!leaf || leaf != path->node[0][RIGHT])
		return TREND_NONE;
	shape = leaf_shape(leaf, shape);
	used = READ_ONCE(leaf->used);
	first = leaf_follow(leaf, shape, 0, UP);
	last = leaf_follow(leaf, shape, 0, DOWN);
	at_end = path_at_end(path, 0, DOWN);

	if ((at_end || last == used) && key_below(leaf_keys(leaf, shape, last, buffer), key, shape))
		return TREND_RISING;
	if (first == used && path->top &&
	    key_below(key, leaf_keys(leaf, shape, first, buffer), shape))
		return TREND_FALLING;
	/* A leaf that is full of removed entries is not growing. */
	if (at_end && leaf_live(leaf) >= used - eighths(used, SPARE_STEADY))
		return TREND_GROWING;
	return leaf_live(leaf) == used && slot_words(shape) == shape.words + 1 ? TREND_FILLING :
										 TREND_NONE;
}

/* A copy that left less than an eighth of a leaf free, or a fifth for stores, would soon recur. */
static unsigned int leaves_for(const struct reshape *reshape, unsigned int most)
{
	unsigned int entries = reshape->entries;
	bool roomy = reshape->compact & 1 && reshape->trend == TREND_NONE;

	if (entries <= most - most / (roomy ? 5 : 8))
		return !!entries;
	/* To split the only leaf of an address space would double its memory. */
	if (reshape->path.shape.ranges && !reshape->path.top && entries + MOST_PIECES < most)
		return 1;
	return entries <= 2 * (most - most / 8) ? 2 : 3;
}

/* A leaf that a run leaves behind gets no spare slots, so it needs no links. */
static struct shape shape_of_leaf(const struct reshape *reshape, unsigned int nr, unsigned int i)
{
	if (!(reshape->compact >> i & 1))
		return reshape->path.shape;
	if (nr == 2 && reshape->trend == (i ? TREND_FALLING : TREND_RISING))
		return RANGES_AS(PACKED);
	return RANGES_AS(COMPACT);
}

/* Entries for the @i-th of @nr new leaves. */
static unsigned int leaf_share(const struct reshape *reshape, unsigned int most, unsigned int nr,
			       unsigned int i)
{
	unsigned int entries = reshape->entries, half = entries / 2;

	if (nr == 2 && reshape->trend >= TREND_RISING) {
		/* With only the new entry, the leaf that will grow would come and go with it. */
		unsigned int full = min(entries - max(reshape->margin, most / 8 + 1), most);
		unsigned int behind = reshape->trend == TREND_FALLING;

		full = conlist_leaf_snug(shape_of_leaf(reshape, nr, behind), full);
		return i == behind ? full : entries - full;
	}
	/* A store has crossed the old bound. The next like it should not cross the new one. */
	if (nr == 2 && reshape->crossed && half >= reshape->crossed &&
	    half < reshape->crossed + MOST_PIECES + 1) {
		half = reshape->crossed + MOST_PIECES + 1;
		if (half < entries && half <= most)
			return i ? entries - half : half;
	}
	return even_share(entries, nr, i);
}

static unsigned int leaf_slots(const struct reshape *reshape, unsigned int most, unsigned int nr,
			       unsigned int i)
{
	unsigned int entries = leaf_share(reshape, most, nr, i);
	bool ranges = reshape->path.shape.ranges;

	if (ranges && !reshape->path.top && nr == 1 && entries <= FEW_RANGES)
		return entries + MOST_PIECES;
	/* A map's first split does not show yet that it will be large. */
	if (reshape->trend == TREND_RISING && nr == 2)
		return !i ? entries : reshape->path.top || !ranges ? most : entries + MOST_PIECES;
	if (reshape->trend == TREND_FALLING && nr == 2)
		return i ? entries : max(entries, most / 2);
	if (reshape->trend >= TREND_GROWING && i == nr - 1)
		return entries + eighths(entries, ranges && entries > MANY_RANGES ?
						  SPARE_GROWING / 2 : SPARE_GROWING);
	if (reshape->trend == TREND_FILLING)
		return entries + eighths(entries, SPARE_FILLING);
	if (reshape->compact >> i & 1)
		return entries + eighths(entries, SPARE_STORES);
	return entries + min(eighths(entries, SPARE_STEADY) + SPARE_AT_LEAST - ranges,
			     entries / 4 + 1);
}

/* Leaves seldom change their format. */
static void guess_formats(struct reshape *reshape)
{
	struct map_path *path = &reshape->path;
	struct leaf *leaf = path->node[0][LEFT] ?: path->node[0][RIGHT];
	unsigned int all = BIT(RESHAPE_MAX_NODES) - 1;

	reshape->compact = path->shape.ranges && (!leaf || leaf->format) ? all : 0;
	reshape->paged = reshape->compact && leaf && leaf->node.shift ? all : 0;
}

/* Whether the nodes below @level can go into their parent with one store. */
static bool can_swap(const struct map_path *path, unsigned int level, unsigned int nr)
{
	return nr <= 1 && path->node[level][LEFT] &&
	       path->node[level][LEFT] == path->node[level][RIGHT] &&
	       path->at[level][LEFT] == path->at[level][RIGHT];
}

static int allocate_leaves(struct reshape *reshape, struct row *row)
{
	struct map_path *path = &reshape->path;
	unsigned int most = leaf_most(path->map, path->shape), nr;

	if (!reshape->measured)
		guess_formats(reshape);
	nr = leaves_for(reshape, most);
	for (; row->nr < nr; row->nr++) {
		row->node[row->nr] = conlist_leaf_alloc(path->map,
							shape_of_leaf(reshape, nr, row->nr),
							leaf_slots(reshape, most, nr, row->nr),
							reshape->reserve);
		if (!row->node[row->nr])
			return -ENOMEM;
	}
	return 0;
}

static int allocate_index(struct reshape *reshape, struct row *row, unsigned int level,
			  unsigned int from_below)
{
	struct map_path *path = &reshape->path;
	unsigned int children = conlist_build_kept(path, level) + from_below;
	unsigned int nr = DIV_ROUND_UP(children, index_fanout(path->map, path->shape, level));

	/* Nodes that are joined should not have to split again at once. */
	if (level == path->base && children > index_fanout(path->map, path->shape, level) * 3 / 4)
		nr = 2;
	row->total = children;
	for (; row->nr < nr; row->nr++) {
		row->node[row->nr] = conlist_index_alloc(path->map, path->shape,
							 even_share(children, nr, row->nr),
							 reshape->reserve);
		if (!row->node[row->nr])
			return -ENOMEM;
	}
	return 0;
}

/* Allocate each level's new nodes. */
static int allocate(struct reshape *reshape)
{
	struct map_path *path = &reshape->path;
	struct row *rows = reshape->rows;
	unsigned int level = path->base, nr = 0;

	for (;; level++) {
		int err;

		reshape->high = level;
		rows[level].nr = 0;
		err = level ? allocate_index(reshape, &rows[level], level, nr) :
			      allocate_leaves(reshape, &rows[0]);
		if (err)
			return err;
		nr = rows[level].nr;
		if (level >= path->top ? nr <= 1 : can_swap(path, level + 1, nr))
			return 0;
		if (WARN_ON_ONCE(level == INDEX_MAX_LEVEL))
			return -ENOMEM;
	}
}

static void give_back(struct reshape *reshape)
{
	struct row *rows = reshape->rows;
	unsigned int level, i;

	for (level = reshape->path.base; level <= reshape->high; level++) {
		for (i = 0; i < rows[level].nr; i++)
			conlist_unalloc(reshape->reserve, rows[level].node[i]);
	}
}

static bool any_child(struct index_node *node, unsigned int i, unsigned int level, void *arg)
{
	return true;
}

static int survey_join(struct reshape *reshape)
{
	struct map_path *path = &reshape->path;
	struct leaf *right = path->node[0][RIGHT];

	if (conlist_path_between(path, path->anchor, any_child, NULL))
		return -EAGAIN;
	if (path->base)
		return 0;
	reshape->entries = path_entries(path);
	reshape->stop = 0;
	reshape->resume = right == path->node[0][LEFT] ? 0 : leaf_first_slot(right, path->shape);
	reshape->nr_new = 0;
	return 0;
}

/* Whether the new nodes suit what the frozen path turns out to hold. */
static bool plan_holds(struct reshape *reshape, u8 *shares)
{
	struct map_path *path = &reshape->path;
	unsigned int level, i, most = leaf_most(path->map, path->shape);
	const struct row *rows = reshape->rows;

	for (level = path->base ?: 1; level <= reshape->high; level++) {
		unsigned int from_below = level > path->base ? rows[level - 1].nr : 0;

		if (rows[level].total != conlist_build_kept(path, level) + from_below)
			return false;
	}
	if (path->base)
		return true;

	if (rows[0].nr != leaves_for(reshape, most))
		return false;
	for (i = 0; i < rows[0].nr; i++) {
		struct leaf *leaf = rows[0].node[i];
		unsigned int capacity = leaf_capacity(leaf);

		shares[i] = leaf_share(reshape, most, rows[0].nr, i);
		if (capacity < shares[i] ||
		    capacity > leaf_slots(reshape, most, rows[0].nr, i) + ROOM_SLACK)
			return false;
		if (leaf->format == PACKED && capacity != shares[i])
			return false;
	}
	return true;
}

static int confirm(struct reshape *reshape)
{
	return reshape->confirm ? reshape->confirm(reshape) : 0;
}

/* Comes just before the store that replaces the path up to @level. */
static void announce_cut(struct map_path *path, unsigned int level)
{
	if (level && conlist_path_between(path, min_t(unsigned int, level, path->top), any_child,
					  NULL))
		map_begin_cut(path->map, path->shape);
}

/* Put @new in the place of the path's node at @level, with the summaries that follow. */
static noinline_for_stack int publish_ranges(struct reshape *reshape, void *new, unsigned int level)
{
	struct map_path *path = &reshape->path;
	struct index_node *parent = path->node[level + 1][LEFT];
	struct summary summary = new ? conlist_holes_of(new, level) : NO_RANGES;
	struct holes holes __uninitialized;
	int err;

	if (conlist_holes_begin(&holes, path, level, &summary)) {
		err = confirm(reshape);
	} else {
		reshape->anchor = holes.end;
		err = -EAGAIN;
	}
	if (err) {
		conlist_holes_cancel(&holes, path);
		return err;
	}
	announce_cut(path, level);
	conlist_index_set_child(parent, RANGES, path->at[level + 1][LEFT], new);
	holes_note_new_child(parent);
	conlist_holes_end(&holes, path);
	return 0;
}

static int publish(struct reshape *reshape, void *new, unsigned int level)
{
	struct map_path *path = &reshape->path;
	struct map_node *top = path->node[path->top][LEFT];
	int err;

	if (level < path->top && path->shape.ranges)
		return publish_ranges(reshape, new, level);
	err = confirm(reshape);
	if (err)
		return err;
	if (level < path->top) {
		conlist_index_set_child(path->node[level + 1][LEFT], path->shape,
					path->at[level + 1][LEFT], new);
		return 0;
	}
	if (!top)
		return map_plant(path->map, make_root(new, level)) ? 0 : -EAGAIN;

	if (new && level && path->top)
		holes_succeed(new, (struct index_node *)top);
	WRITE_ONCE(top->frozen, true);
	announce_cut(path, level);
	publish_pointer(&path->map->root, make_root(new, level));
	return 0;
}

/* With the path frozen. On failure nothing has changed. */
static int replace(struct reshape *reshape)
{
	struct map_path *path = &reshape->path;
	int err = reshape->survey ? reshape->survey(reshape) : survey_join(reshape);
	struct built *built = &reshape->built[0], *below = &reshape->built[1];
	u8 shares[RESHAPE_MAX_NODES];
	unsigned int level;

	if (err)
		return err;
	reshape->counted = true;
	if (!plan_holds(reshape, shares))
		return -EAGAIN;

	built->nr = 0;
	if (!path->base && !path->shape.ranges)
		conlist_build_leaves(reshape, reshape->rows, shares, built);
	else if (!path->base && !conlist_build_range_leaves(reshape, reshape->rows, shares, built))
		return -EAGAIN;
	for (level = path->base ?: 1; level <= reshape->high; level++) {
		swap(built, below);
		conlist_build_index(path, &reshape->rows[level], level, below, built);
	}
	return publish(reshape, built->nr ? built->node[0] : NULL, reshape->high);
}

/* Count and trace a change in the number of leaves. */
static void report(struct reshape *reshape)
{
	struct map_path *path = &reshape->path;
	struct leaf *left = path->node[0][LEFT], *right = path->node[0][RIGHT];

	if (path->base)
		return;
	if (left && right && left != right)
		map_note_merge(path->map, leaf_name(right, path->shape));
	else if (reshape->rows[0].nr > 1)
		map_note_split(path->map, leaf_name(reshape->rows[0].node[1], path->shape));
}

/* Under RCU. -EAGAIN: find the path again. */
static int try_reshape(struct reshape *reshape)
{
	struct map_path *path = &reshape->path;
	bool empty = !path->node[path->top][LEFT];
	int err = allocate(reshape);

	reshape->replaced = min_t(unsigned int, reshape->high, path->top);
	path->anchor = 0;
	if (!err && !empty)
		err = conlist_path_lock(path, min_t(unsigned int, path->top,
						    max(reshape->high + 1, reshape->anchor)));
	if (!err) {
		err = replace(reshape);
		if (!empty)
			conlist_path_unlock(path, err ? path->base : reshape->high + 1);
	}
	if (err)
		give_back(reshape);
	return err;
}

/*
 * A structure of @size that begins with a reshape, for reshape_put(); or NULL. It sleeps
 * if it must and @reserve allows.
 */
void *conlist_reshape_get(struct conlist_map *map, struct shape shape, size_t size,
			  struct conlist_reserve *reserve)
{
	struct reshape *reshape;

	while (!(reshape = conlist_alloc(reserve, size, 0))) {
		if (!conlist_reserve_refill(reserve))
			return NULL;
	}
	reshape->path.map = map;
	reshape->path.shape = shape;
	reshape->reserve = reserve;
	reshape->survey = NULL;
	reshape->confirm = NULL;
	reshape->trend = TREND_NONE;
	reshape->margin = 1;
	reshape->crossed = 0;
	reshape->anchor = 0;
	reshape->counted = false;
	reshape->measured = false;
	return reshape;
}

/* One try on a path that has been found, under RCU. It may give -EAGAIN. */
int conlist_reshape_once(struct reshape *reshape)
{
	int err = try_reshape(reshape);

	if (!err)
		report(reshape);
	return err;
}

/* Try until the rivals have run out, with no nodes but the spares. */
static int try_halted(struct reshape *reshape)
{
	unsigned long flags = conlist_map_halt(reshape->path.map);
	int err;

	reshape->reserve->closed = true;
	do {
		reshape->aim(reshape);
		err = try_reshape(reshape);
	} while (err == -EAGAIN);
	reshape->reserve->closed = false;
	conlist_map_resume(reshape->path.map, flags);
	if (!err)
		report(reshape);
	return err;
}

static bool freeze_child(struct index_node *node, unsigned int i, unsigned int level, void *arg)
{
	conlist_freeze_tree(make_root(index_own_child(node, RANGES, i), level - 1));
	return false;
}

static noinline void freeze_cut(struct reshape *reshape)
{
	conlist_path_between(&reshape->path, reshape->replaced, freeze_child, NULL);
	map_lower(reshape->path.map, MAP_CUTTING);
}

/*
 * Make the replacement, with nothing held. It sleeps if it must and the reserve
 * allows. Returns 0, and then the caller disposes of the path; -ENOMEM; or the error
 * of the survey or the confirmation.
 *
 * Nodes are cut to fit before anything is locked, so a rival can spoil every plan.
 * After a few tries, halt the map instead. Each halt that lacks a node is followed by
 * one more spare that fits any plan, and no plan needs more than a prealloc has.
 */
int conlist_reshape(struct reshape *reshape)
{
	unsigned int tries = MAP_PATIENCE, refills = CONLIST_PREALLOC_BLOCKS;
	struct conlist_reserve *reserve = reshape->reserve;
	int err;

	for (;;) {
		bool patient = tries && refills;

		rcu_read_lock();
		if (likely(patient)) {
			reshape->aim(reshape);
			err = conlist_reshape_once(reshape);
		} else {
			err = try_halted(reshape);
		}
		rcu_read_unlock();

		if (err == -EAGAIN)
			tries--;
		else if (err == -ENOMEM && patient && conlist_reserve_refill(reserve))
			refills--;
		else if (err != -ENOMEM || patient || !conlist_reserve_add_block(reserve))
			break;
	}
	if (unlikely(map_state(reshape->path.map) & MAP_CUTTING) && !err)
		freeze_cut(reshape);
	return err;
}
