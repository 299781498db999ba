// SPDX-License-Identifier: GPL-2.0
/* Copying a map of ranges: first a row of leaves, then each level of the index above it. */

#include <linux/errno.h>
#include <linux/sched.h>

#include "indexed/dispose.h"
#include "indexed/ranges/copy.h"
#include "indexed/ranges/fill.h"
#include "indexed/ranges/hidden.h"
#include "indexed/ranges/holes.h"

/* Finished nodes of one level that have no parent yet, from left to right. */
struct orphans {
	struct conlist_mem *first, **tail;
	unsigned long nr;
	unsigned int level;
};

static void orphans_init(struct orphans *orphans, unsigned int level)
{
	*orphans = (struct orphans){ .tail = &orphans->first, .level = level };
}

static void orphans_add(struct orphans *orphans, struct map_node *node)
{
	node->mem.next_spare = NULL;
	*orphans->tail = &node->mem;
	orphans->tail = &node->mem.next_spare;
	orphans->nr++;
}

static void *orphans_take(struct orphans *orphans)
{
	struct conlist_mem *mem = orphans->first;

	orphans->first = mem->next_spare;
	return mem;
}

static void orphans_free(struct orphans *orphans, struct conlist_map *map)
{
	struct disposal disposal = DISPOSAL(map, RANGES, DISPOSE_PRIVATE);

	while (orphans->first)
		conlist_dispose_tree(&disposal, make_root(orphans_take(orphans), orphans->level));
}

struct copy {
	struct conlist_map *to, *from;
	struct conlist_reserve reserve;
	u64 key;	/* where to look next */
	u64 free;	/* the key after the last range copied */
	bool done;
};

static void finish_leaf(struct copy *copy, struct orphans *leaves, const struct filler *filler)
{
	fill_seal(filler);
	conlist_holes_measure(filler->leaf, false);
	orphans_add(leaves, &filler->leaf->node);
	copy->key = filler->extent.last;
	copy->done = !key_step(&copy->key, RANGES, UP);
	copy->free = copy->key;
}

/* What is left of a range may not suit the scale of its leaf, so it gets a plain one. */
static noinline int copy_rest(struct copy *copy, struct orphans *leaves, u64 last, void *value)
{
	struct filler filler = { conlist_leaf_alloc(copy->to, RANGES, 1, &copy->reserve) };

	if (!filler.leaf)
		return -ENOMEM;
	fill_range(&filler, &(struct conlist_range){ copy->free, last, value });
	finish_leaf(copy, leaves, &filler);
	return 0;
}

/* Copy the ranges of @from that are still wanted, as many as one new leaf takes. */
static __always_inline int copy_ranges(struct copy *copy, struct orphans *leaves, struct leaf *from,
				       struct shape shape, unsigned long present, const u64 *edge)
{
	struct view view = view_as(from, shape, present);
	unsigned int i = range_nearest(&view, copy->key, UP);
	unsigned int live = hweight_long(view.present) - 1, spare;
	struct filler filler __uninitialized;
	struct shape to = shape;
	struct leaf *leaf;

	/* A range that overlaps one already copied has come since. */
	if (unlikely(i && range_first(&view, i) < copy->free))
		return copy_rest(copy, leaves, range_last(&view, i), range_value(&view, i));
	if (i) {
		if (from->format == PACKED && i == 1 && live <= leaf_most(copy->to, shape))
			to = RANGES_AS(PACKED);
		/* A copy of some size is seldom left as it is. */
		spare = to.format == PACKED || live <= FEW_RANGES ? 0 : 2;
		leaf = conlist_leaf_alloc(copy->to, to, live + spare, &copy->reserve);
		if (!leaf)
			return -ENOMEM;
		fill_begin(&filler, leaf, view.scale, 0, leaf_capacity(leaf));
		i = fill_from(&filler, shape, &view, i, 0, FILL_SNAPSHOT);
		i = range_present_from(&view, i, UP);
		finish_leaf(copy, leaves, &filler);
	}
	if (!i && edge)
		key_pass_edge(&copy->key, edge, RANGES, UP);
	else if (!i)
		copy->done = true;
	return 0;
}

/* Under RCU. */
static int copy_leaf(struct copy *copy, struct orphans *leaves)
{
	struct hidden hidden = hidden_span(copy->from);
	struct conlist_cursor cursor = {};
	u64 key = copy->key;
	struct leaf *from;

	copy->done = !conlist_index_seek(copy->from, RANGES, &key, UP, &cursor);
	if (copy->done)
		return 0;
	from = cursor.leaf;
	return BY_FORMAT(from, shape, copy_ranges(copy, leaves, from, shape,
						  leaf_visible(from, &hidden), cursor.edge));
}

static int copy_leaves(struct copy *copy, struct orphans *leaves)
{
	while (!copy->done) {
		int err;

		rcu_read_lock();
		err = copy_leaf(copy, leaves);
		rcu_read_unlock();
		if (err && !conlist_reserve_refill(&copy->reserve))
			return err;
		if (gfpflags_allow_blocking(copy->reserve.gfp))
			cond_resched();
	}
	return 0;
}

static void adopt(struct index_node *parent, void *child, unsigned int level)
{
	struct summary summary = conlist_holes_of(child, level);

	index_append(parent, RANGES, child, &summary.last, &summary);
}

static int build_parents(struct copy *copy, struct orphans *children, struct orphans *parents)
{
	unsigned int fanout = index_fanout(copy->to, RANGES, parents->level);
	unsigned long left = children->nr, nr = DIV_ROUND_UP(left, fanout);

	if (WARN_ON_ONCE(parents->level > INDEX_MAX_LEVEL))
		return -ENOMEM;
	for (; nr; nr--) {
		unsigned int share = left / nr;
		struct index_node *node;

		while (!(node = conlist_index_alloc(copy->to, RANGES, share, &copy->reserve))) {
			if (!conlist_reserve_refill(&copy->reserve))
				return -ENOMEM;
		}
		for (left -= share; share; share--)
			adopt(node, orphans_take(children), children->level);
		conlist_index_seal(node, RANGES);
		orphans_add(parents, &node->node);
	}
	return 0;
}

int conlist_ranges_duplicate(struct conlist_map *to, struct conlist_map *from, gfp_t gfp)
{
	struct copy copy = { to, from };
	struct orphans rows[2], *below = &rows[0], *above = &rows[1];
	int err;

	might_alloc(gfp);
	/* Pairs with publish_pointer() and map_plant(). Litmus: only-leaf. */
	if (smp_load_acquire(&to->root))
		return -EINVAL;
	map_note_gfp(to, gfp);
	copy.reserve = map_reserve(to, gfp, NULL);

	orphans_init(below, 0);
	err = copy_leaves(&copy, below);
	while (!err && below->nr > 1) {
		orphans_init(above, below->level + 1);
		err = build_parents(&copy, below, above);
		orphans_free(below, copy.to);
		swap(below, above);
	}
	conlist_reserve_release(&copy.reserve);

	map_enter(copy.to);
	if (!err && !map_plant(copy.to, make_root(below->first, below->level)))
		err = -EINVAL;
	map_leave(copy.to);
	if (err)
		orphans_free(below, copy.to);
	else
		map_changed(copy.to);
	return err;
}
