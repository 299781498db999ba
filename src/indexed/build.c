// SPDX-License-Identifier: GPL-2.0
/* Filling the new nodes of a reshape from its frozen path. */

#include <linux/string.h>

#include "indexed/build.h"
#include "indexed/ranges/holes.h"

static void fill_leaf(const struct reshape *reshape, struct source *source, struct leaf *leaf,
		      unsigned int entries)
{
	const struct map_path *path = &reshape->path;
	struct shape shape = path->shape;
	const u64 *new = reshape->new;
	unsigned int n = 0, word;

	if (source->left != reshape->stop)
		n = conlist_leaf_pour(leaf_slot(leaf, shape, 1), entries, path->node[0][LEFT],
				      shape, &source->left, reshape->stop);
	for (; n < entries && source->new < reshape->nr_new; source->new++) {
		u64 *slot = leaf_slot(leaf, shape, ++n);

		for (word = 0; word < slot_words(shape); word++)
			slot[word] = new[source->new * slot_words(shape) + word];
	}
	if (n < entries)
		conlist_leaf_pour(leaf_slot(leaf, shape, n + 1), entries - n, path->node[0][RIGHT],
				  shape, &source->right, 0);
	conlist_leaf_seal(leaf, shape, entries);
}

/* Give each leaf of @row its share of the points. */
void conlist_build_leaves(const struct reshape *reshape, const struct row *row, const u8 *shares,
			  struct built *built)
{
	struct source source = source_of(reshape);
	unsigned int i;

	for (i = 0; i < row->nr; i++) {
		struct leaf *leaf = row->node[i];

		fill_leaf(reshape, &source, leaf, shares[i]);
		built->node[i] = leaf;
		built->bound[i] = leaf_slot(leaf, reshape->path.shape, shares[i]);
	}
	built->nr = row->nr;
}

/* The children that the node on @side at @level passes on: from *@first, to the result. */
static unsigned int kept_range(const struct map_path *path, unsigned int level, enum side side,
			       unsigned int *first)
{
	struct index_node *node = level <= path->top ? path->node[level][side] : NULL;

	*first = 0;
	if (!node)
		return 0;
	if (level == path->base)
		return node->count;
	if (side == LEFT)
		return path->at[level][LEFT];
	*first = path->at[level][RIGHT] + 1;
	return node->count;
}

/* How many children the old nodes at @level pass on. It is a guess until they are frozen. */
unsigned int conlist_build_kept(const struct map_path *path, unsigned int level)
{
	unsigned int kept = 0, i, end;
	enum side side;

	for (side = LEFT; side <= RIGHT; side++) {
		struct index_node *node;

		end = kept_range(path, level, side, &i);
		if (i >= end)
			continue;
		node = path->node[level][side];
		if (READ_ONCE(node->filled) == node->count) {
			kept += end - i;
			continue;
		}
		for (; i < end; i++)
			kept += !!rcu_access_pointer(index_children(node, path->shape)[i]);
	}
	return kept;
}

/* Deals children out to the nodes of a row. */
struct dealer {
	const struct row *row;
	struct shape shape;
	struct built *built;
	unsigned int share;	/* for the node that is being filled */
};

/* The node that is being filled has its share. @bound must outlive the next level's build. */
static void finish_node(struct dealer *dealer, const u64 *bound)
{
	struct built *built = dealer->built;
	struct index_node *node = dealer->row->node[built->nr];

	conlist_index_seal(node, dealer->shape);
	built->node[built->nr] = node;
	built->bound[built->nr] = bound;
	dealer->share = even_share(dealer->row->total, dealer->row->nr, ++built->nr);
}

static void deal(struct dealer *dealer, void *child, const u64 *bound,
		 const struct summary *summary)
{
	struct index_node *node = dealer->row->node[dealer->built->nr];

	index_append(node, dealer->shape, child, bound, summary);
	if (node->count == dealer->share)
		finish_node(dealer, bound);
}

/* Deal in bulk the children of @from, from @i to before @end, that do not finish a node. */
static unsigned int deal_run(struct dealer *dealer, struct index_node *from, unsigned int i,
			     unsigned int end)
{
	struct index_node *node = dealer->row->node[dealer->built->nr];
	unsigned int at = node->count, n = 0, most = min(end - i, dealer->share - at - 1);
	struct shape shape = dealer->shape;

	if (from->filled == from->count)
		n = most;
	while (n < most && index_own_child(from, shape, i + n))
		n++;
	memcpy(index_bound(node, shape, at), index_bound(from, shape, i),
	       n * shape.words * sizeof(u64));
	memcpy(index_children(node, shape) + at, index_children(from, shape) + i,
	       n * sizeof(void *));
	if (shape.ranges)
		memcpy(index_summaries(node) + at, index_summaries(from) + i,
		       n * sizeof(struct summary));
	node->count += n;
	return n;
}

static void deal_kept(struct dealer *dealer, const struct map_path *path, unsigned int level,
		      enum side side)
{
	unsigned int i, end = kept_range(path, level, side, &i);
	struct shape shape = path->shape;

	for (; i < end; i++) {
		struct index_node *node = path->node[level][side];
		const u64 *bound;
		void *child;

		if (!index_own_child(node, shape, i))
			continue;
		i += deal_run(dealer, node, i, end - 1);
		child = index_own_child(node, shape, i);
		bound = index_bound(node, shape, i);
		/* The left one of two nodes that are joined has its last bound in their parent. */
		if (side == LEFT && i == node->count - 1)
			bound = index_bound(path->node[level + 1][LEFT], shape,
					    path->at[level + 1][LEFT]);
		if (child)
			deal(dealer, child, bound, shape.ranges ? &index_summaries(node)[i] : NULL);
	}
}

/* Fill @row, at @level, with what the old nodes keep and with the nodes from @below. */
void conlist_build_index(const struct map_path *path, const struct row *row, unsigned int level,
			 struct built *below, struct built *built)
{
	struct index_node *right = level <= path->top ? path->node[level][RIGHT] : NULL;
	struct dealer dealer = { row, path->shape, built };
	unsigned int i;

	built->nr = 0;
	if (!row->nr)
		return;
	dealer.share = even_share(row->total, row->nr, 0);

	/* The new children end where the last that they replace did. */
	if (below->nr && right)
		below->bound[below->nr - 1] = index_bound(right, path->shape,
							  path->at[level][RIGHT]);
	deal_kept(&dealer, path, level, LEFT);
	for (i = 0; i < below->nr; i++) {
		struct summary summary __uninitialized;

		if (path->shape.ranges)
			summary = conlist_holes_of(below->node[i], level - 1);
		deal(&dealer, below->node[i], below->bound[i], &summary);
	}
	deal_kept(&dealer, path, level, RIGHT);
}
