// SPDX-License-Identifier: GPL-2.0
/* Filling the new leaves of a reshape with ranges, and finding the format for each. */

#include "indexed/build.h"
#include "indexed/ranges/fill.h"
#include "indexed/ranges/holes.h"

static __always_inline unsigned int pour_as(struct filler *filler, struct shape shape,
					    struct leaf *from, struct shape from_shape,
					    unsigned int i, unsigned int stop)
{
	struct view view = view_as(from, from_shape, leaf_ranges(from)->present);

	return fill_from(filler, shape, &view, i, stop, true);
}

static unsigned int pour(struct filler *filler, struct leaf *from, unsigned int i,
			 unsigned int stop)
{
	if (i == stop)
		return i;
	return BY_FORMAT(filler->leaf, to,
			 BY_FORMAT(from, shape, pour_as(filler, to, from, shape, i, stop)));
}

/* Move *@i to a present slot. If that is not @stop, *@first gets its first key. */
static bool next_in_leaf(struct leaf *leaf, unsigned int *i, unsigned int stop, u64 *first)
{
	struct view view;

	if (*i == stop)
		return false;
	view = view_of_any(leaf);
	*i = range_present_from(&view, *i, UP);
	*first = range_first(&view, *i);
	return *i != stop;
}

/* Returns whether the ranges fit a compact leaf. If not, such a leaf is of no use. */
static bool fill_leaf(const struct reshape *reshape, struct source *source, struct leaf *leaf,
		      unsigned int entries, u64 *last)
{
	struct leaf *left = reshape->path.node[0][LEFT], *right = reshape->path.node[0][RIGHT];
	const struct conlist_range *new = reshape->new;
	struct filler filler = { .leaf = leaf, .room = entries };
	u64 first = 0;

	if (!next_in_leaf(left, &source->left, reshape->stop, &first)) {
		if (source->new < reshape->nr_new)
			first = new[source->new].first;
		else
			next_in_leaf(right, &source->right, 0, &first);
	}
	filler.base = compact_base(first);

	source->left = pour(&filler, left, source->left, reshape->stop);
	for (; filler.nr < entries && source->new < reshape->nr_new; filler.nr++) {
		fill_slot(&filler, leaf_shape(leaf, RANGES), &new[source->new]);
		filler.last = new[source->new++].last;
	}
	source->right = pour(&filler, right, source->right, 0);
	fill_seal(&filler);
	*last = filler.last;
	return compact_fits(filler.base, first, filler.last);
}

/*
 * Give each leaf of @row its share of the ranges. False if a leaf has the wrong
 * format; @reshape then knows better for the next try.
 */
bool conlist_build_range_leaves(struct reshape *reshape, const struct row *row, const u8 *shares,
				struct built *built)
{
	struct source source = source_of(reshape);
	unsigned int i, guess = reshape->compact;

	for (i = 0; i < row->nr; i++) {
		struct leaf *leaf = row->node[i];
		bool fits = fill_leaf(reshape, &source, leaf, shares[i], &reshape->bounds[i]);

		if (fits != !!leaf->format)
			reshape->compact ^= BIT(i);
		built->node[i] = leaf;
		built->bound[i] = &reshape->bounds[i];
		if (reshape->path.top || row->nr > 1)
			built->summary[i] = conlist_holes_of_new_leaf(leaf);
	}
	built->nr = row->nr;
	reshape->measured = true;
	return reshape->compact == guess;
}
