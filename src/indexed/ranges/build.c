// SPDX-License-Identifier: GPL-2.0
/* Filling the new leaves of a reshape with ranges, and finding the format for each. */

#include "indexed/build.h"
#include "indexed/ranges/fill.h"
#include "indexed/ranges/holes.h"

static __always_inline unsigned int pour_as(struct filler *filler, struct shape shape,
					    struct leaf *from, struct shape from_shape,
					    unsigned int i, unsigned int stop, enum fill_mode mode)
{
	struct view view = view_as(from, from_shape, leaf_ranges(from)->present);

	return fill_from(filler, shape, &view, i, stop, mode);
}

static noinline_for_stack unsigned int pour(struct filler *filler, struct leaf *from,
					    unsigned int i, unsigned int stop)
{
	struct leaf *to = filler->leaf;

	if (to->format && from->format && filler->scale.shift == from->node.shift)
		return pour_as(filler, RANGES_AS(COMPACT), from, RANGES_AS(COMPACT), i, stop,
			       FILL_VERBATIM);
	if (!to->format && !from->format)
		return pour_as(filler, RANGES, from, RANGES, i, stop, FILL_CONVERT);
	return pour_as(filler, leaf_shape(to, RANGES), from, leaf_shape(from, RANGES), i, stop,
		       FILL_CONVERT);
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

/* Fill the @i-th new leaf, and note in @reshape which format it should have had. */
static void fill_leaf(struct reshape *reshape, struct source *source, struct leaf *leaf,
		      unsigned int entries, unsigned int i)
{
	struct leaf *left = reshape->path.node[0][LEFT], *right = reshape->path.node[0][RIGHT];
	const struct conlist_range *new = reshape->new;
	struct filler filler __uninitialized;
	u64 first = 0;

	if (!next_in_leaf(left, &source->left, reshape->stop, &first)) {
		if (source->new < reshape->nr_new)
			first = new[source->new].first;
		else
			next_in_leaf(right, &source->right, 0, &first);
	}
	fill_begin(&filler, leaf,
		   compact_scale(first, reshape->paged >> i & 1 ? COMPACT_PAGE_SHIFT : 0), first,
		   entries);

	if (source->left != reshape->stop)
		source->left = pour(&filler, left, source->left, reshape->stop);
	while (filler.nr < entries && source->new < reshape->nr_new)
		fill_range(&filler, &new[source->new++]);
	if (filler.nr < entries)
		source->right = pour(&filler, right, source->right, 0);
	fill_seal(&filler);
	reshape->bounds[i] = filler.extent.last;

	/* Shares depend on formats, so to seek the best format more than once might never end. */
	if (reshape->measured && (!leaf->format || compact_fits(filler.scale, filler.extent)))
		return;
	reshape->compact &= ~BIT(i);
	if (!compact_choose(&filler.scale, filler.extent))
		return;
	reshape->compact |= BIT(i);
	reshape->paged = (reshape->paged & ~BIT(i)) | !!filler.scale.shift << i;
}

/*
 * Give each leaf of @row its share of the ranges. False if a leaf has the wrong
 * format; @reshape then knows better for the next try.
 */
bool conlist_build_range_leaves(struct reshape *reshape, const struct row *row, const u8 *shares,
				struct built *built)
{
	struct source source = source_of(reshape);
	unsigned int i, compact = reshape->compact, paged = reshape->paged;

	for (i = 0; i < row->nr; i++) {
		struct leaf *leaf = row->node[i];

		fill_leaf(reshape, &source, leaf, shares[i], i);
		built->node[i] = leaf;
		built->bound[i] = &reshape->bounds[i];
		if (reshape->path.top || row->nr > 1)
			conlist_holes_measure(leaf, true);
	}
	built->nr = row->nr;
	reshape->measured = true;
	return reshape->compact == compact && reshape->paged == paged;
}
