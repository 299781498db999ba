/* SPDX-License-Identifier: GPL-2.0 */
/* Filling the new nodes of a reshape, one level after another. */
#ifndef CONLIST_BUILD_H
#define CONLIST_BUILD_H

#include "indexed/reshape.h"

/* Where the next entry comes from: the left leaf, the new entries, or the right leaf. */
struct source {
	unsigned int left, new, right;
};

static inline struct source source_of(const struct reshape *reshape)
{
	struct leaf *left = reshape->path.node[0][LEFT];

	return (struct source){
		.left = left ? leaf_first_slot(left, reshape->path.shape) : 0,
		.right = reshape->resume,
	};
}

/* The @i-th of @nr nearly equal parts of @total. */
static inline unsigned int even_share(unsigned int total, unsigned int nr, unsigned int i)
{
	return nr == 1 ? total : (total + i) / nr;
}

unsigned int conlist_build_kept(const struct map_path *path, unsigned int level);
void conlist_build_leaves(const struct reshape *reshape, const struct row *row, const u8 *shares,
			  struct built *built);
bool conlist_build_range_leaves(struct reshape *reshape, const struct row *row, const u8 *shares,
				struct built *built);
void conlist_build_index(const struct map_path *path, const struct row *row, unsigned int level,
			 struct built *below, struct built *built);

#endif /* CONLIST_BUILD_H */
