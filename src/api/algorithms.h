/* SPDX-License-Identifier: GPL-2.0 */
/* All algorithms, with the defaults first, and how to find one by its name. */
#ifndef CONLIST_ALGORITHMS_H
#define CONLIST_ALGORITHMS_H

#include <linux/conlist_types.h>
#include <linux/string.h>

#include "lists/table.h"
#include "queues/table.h"

#define CONLIST_LISTS(X)	X(indexed) CONLIST_PAPERS_LISTS(X)
#define CONLIST_ALGO_ROW(name)	&conlist_##name##_ops.algo,

/* A table ends with NULL, and no @name means its first row. */
static inline const struct conlist_algo *conlist_algo_named(const struct conlist_algo * const *row,
							    const char *name)
{
	while (name && *row && strcmp((*row)->name, name))
		row++;
	return *row;
}

#endif /* CONLIST_ALGORITHMS_H */
