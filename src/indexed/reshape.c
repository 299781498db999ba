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
	return entries <= 2 * (most - most / 8) ? 2 : 3;
}

/* Entries for the @i-th of @nr new leaves. */
static unsigned int leaf_share(const struct reshape *reshape, unsigned int most, unsigned int nr,
			       unsigned int i)
{
	unsigned int entries = reshape->entries, half = entries / 2;

	if (nr == 2 && reshape->trend >= TREND_RISING) {
		/* With only the new entry, the leaf that will grow would come and go with it. */
		unsigned int full = min(entries - max(reshape->margin, most / 8 + 1), most);

		return i == (reshape->trend == TREND_FALLING) ? full : entries - full;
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

	if (reshape->trend == TREND_RISING && nr == 2)
		return i ? most : entries;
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

/* A leaf that a run leaves behind gets no spare slots, so it needs no links. */
static struct shape shape_of_leaf(const struct reshape *reshape, unsigned int nr, unsigned int i)
{
	if (!(reshape->compact >> i & 1))
		return reshape->path.shape;
	if (nr == 2 && reshape->trend == (i ? TREND_FALLING : TREND_RISING))
		return RANGES_AS(PACKED);
	return RANGES_AS(COMPACT);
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

/* The new nodes of a reshape. A list of them takes less stack than a row for each level. */
struct plan {
	struct conlist_mem *nodes, **tail;	/* from the lowest level up */
	unsigned int high;			/* the last level that has a row */
	u8 nr[INDEX_MAX_LEVEL + 1];		/* these two are as in &struct row */
	u8 total[INDEX_MAX_LEVEL + 1];
};

static int plan_add(struct plan *plan, void *node)
{
	struct conlist_mem *mem = node;

	if (!mem)
		return -ENOMEM;
	mem->next_spare = NULL;
	*plan->tail = mem;
	plan->tail = &mem->next_spare;
	plan->nr[plan->high]++;
	return 0;
}

/* Get the row at @level, whose nodes begin at *@next, and move past them. */
static void plan_row(const struct plan *plan, unsigned int level, struct conlist_mem **next,
		     struct row *row)
{
	row->total = plan->total[level];
	for (row->nr = 0; row->nr < plan->nr[level]; *next = (*next)->next_spare)
		row->node[row->nr++] = *next;
}

static int allocate_leaves(struct reshape *reshape, struct plan *plan)
{
	struct map_path *path = &reshape->path;
	unsigned int most = leaf_most(path->map, path->shape), nr, i;
	int err = 0;

	if (!reshape->measured)
		guess_formats(reshape);
	nr = leaves_for(reshape, most);
	plan->total[0] = 0;
	for (i = 0; i < nr && !err; i++)
		err = plan_add(plan, conlist_leaf_alloc(path->map, shape_of_leaf(reshape, nr, i),
							leaf_slots(reshape, most, nr, i),
							reshape->reserve));
	return err;
}

static int allocate_index(struct reshape *reshape, struct plan *plan, unsigned int from_below)
{
	struct map_path *path = &reshape->path;
	unsigned int children = conlist_build_kept(path, plan->high) + from_below;
	unsigned int fanout = index_fanout(path->map, path->shape, plan->high);
	unsigned int nr = DIV_ROUND_UP(children, fanout), i;
	int err = 0;

	/* Nodes that are joined should not have to split again at once. */
	if (plan->high == path->base && children > fanout * 3 / 4)
		nr = 2;
	plan->total[plan->high] = children;
	for (i = 0; i < nr && !err; i++)
		err = plan_add(plan, conlist_index_alloc(path->map, path->shape,
							 even_share(children, nr, i),
							 reshape->reserve));
	return err;
}

/* Allocate each level's new nodes. */
static noinline_for_stack int allocate(struct reshape *reshape, struct plan *plan)
{
	struct map_path *path = &reshape->path;
	unsigned int level, nr = 0;

	plan->nodes = NULL;
	plan->tail = &plan->nodes;
	for (level = path->base;; level++) {
		int err;

		plan->high = level;
		plan->nr[level] = 0;
		err = level ? allocate_index(reshape, plan, nr) : allocate_leaves(reshape, plan);
		if (err)
			return err;
		nr = plan->nr[level];
		if (level >= path->top ? nr <= 1 : can_swap(path, level + 1, nr))
			return 0;
		if (WARN_ON_ONCE(level == INDEX_MAX_LEVEL))
			return -ENOMEM;
	}
}

static void give_back(struct reshape *reshape, struct plan *plan)
{
	struct conlist_mem *mem;

	while ((mem = plan->nodes)) {
		plan->nodes = mem->next_spare;
		conlist_unalloc(reshape->reserve, mem);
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
static bool plan_holds(struct reshape *reshape, const struct plan *plan, u8 *shares)
{
	struct map_path *path = &reshape->path;
	unsigned int level, i, most = leaf_most(path->map, path->shape);
	struct conlist_mem *mem = plan->nodes;

	for (level = path->base ?: 1; level <= plan->high; level++) {
		unsigned int from_below = level > path->base ? plan->nr[level - 1] : 0;

		if (plan->total[level] != conlist_build_kept(path, level) + from_below)
			return false;
	}
	if (path->base)
		return true;

	if (plan->nr[0] != leaves_for(reshape, most))
		return false;
	for (i = 0; i < plan->nr[0]; i++, mem = mem->next_spare) {
		struct leaf *leaf = (struct leaf *)mem;
		unsigned int capacity = leaf_capacity(leaf);

		shares[i] = leaf_share(reshape, most, plan->nr[0], i);
		if (capacity < shares[i] ||
		    capacity > leaf_slots(reshape, most, plan->nr[0], i) + ROOM_SLACK)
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

/* Put @built in the place of the path's node at @level, with the summaries that follow. */
static noinline_for_stack int publish_ranges(struct reshape *reshape, struct built *built,
					     unsigned int level)
{
	struct map_path *path = &reshape->path;
	struct index_node *parent = path->node[level + 1][LEFT];
	struct holes holes __uninitialized;
	int err;

	if (!conlist_holes_begin(&holes, path, level, built->nr ? built->summary : &NO_RANGES)) {
		reshape->anchor = holes.end;
		return -EAGAIN;
	}
	err = confirm(reshape);
	if (err) {
		conlist_holes_cancel(&holes, path);
		return err;
	}
	announce_cut(path, level);
	conlist_index_set_child(parent, RANGES, path->at[level + 1][LEFT],
				built->nr ? built->node[0] : NULL);
	holes_note_new_child(parent);
	conlist_holes_end(&holes, path);
	return 0;
}

static int publish(struct reshape *reshape, struct built *built, unsigned int level)
{
	struct map_path *path = &reshape->path;
	struct map_node *top = path->node[path->top][LEFT];
	void *new = built->nr ? built->node[0] : NULL;
	int err;

	if (level < path->top && path->shape.ranges)
		return publish_ranges(reshape, built, level);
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
static int replace(struct reshape *reshape, const struct plan *plan)
{
	struct map_path *path = &reshape->path;
	int err = reshape->survey ? reshape->survey(reshape) : survey_join(reshape);
	struct conlist_mem *next = plan->nodes;
	struct built built __uninitialized;
	struct row row __uninitialized;
	u8 shares[RESHAPE_MAX_NODES];
	unsigned int level;

	if (err)
		return err;
	reshape->counted = true;
	if (!plan_holds(reshape, plan, shares))
		return -EAGAIN;

	built.nr = 0;
	for (level = path->base; level <= plan->high; level++) {
		plan_row(plan, level, &next, &row);
		if (level)
			conlist_build_index(path, &row, level, &built);
		else if (!path->shape.ranges)
			conlist_build_leaves(reshape, &row, shares, &built);
		else if (!conlist_build_range_leaves(reshape, &row, shares, &built))
			return -EAGAIN;
		if (!level)
			reshape->second = row.nr > 1 ? row.node[1] : NULL;
	}
	return publish(reshape, &built, plan->high);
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
	else if (reshape->second)
		map_note_split(path->map, leaf_name(reshape->second, path->shape));
}

/* Under RCU. -EAGAIN: find the path again. */
static int try_reshape(struct reshape *reshape)
{
	struct map_path *path = &reshape->path;
	struct plan plan __uninitialized;
	int err = allocate(reshape, &plan);
	bool empty = !path->node[path->top][LEFT];

	reshape->replaced = min_t(unsigned int, plan.high, path->top);
	path->anchor = 0;
	if (!err && !empty)
		err = conlist_path_lock(path, min_t(unsigned int, path->top,
						    max(plan.high + 1, reshape->anchor)));
	if (!err) {
		err = replace(reshape, &plan);
		if (!empty)
			conlist_path_unlock(path, err ? path->base : plan.high + 1);
	}
	if (err)
		give_back(reshape, &plan);
	return err;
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
	struct map_path *path = &reshape->path;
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
	if (unlikely(map_state(path->map) & MAP_CUTTING) && !err) {
		conlist_path_between(path, reshape->replaced, freeze_child, NULL);
		map_lower(path->map, MAP_CUTTING);
	}
	return err;
}
