/* SPDX-License-Identifier: GPL-2.0 */
/* Copying a map of ranges. */
#ifndef CONLIST_RANGES_COPY_H
#define CONLIST_RANGES_COPY_H

#include "indexed/head.h"

int conlist_ranges_duplicate(struct conlist_map *to, struct conlist_map *from, gfp_t gfp);

#endif /* CONLIST_RANGES_COPY_H */
