/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The sizes of nodes. kmalloc() rounds up to a power of two. That would waste a quarter of
 * the memory of nodes that are cut to fit, and put the headers of all large nodes in the same
 * few cache sets. But each slab cache keeps some free objects, and those pin their slabs.
 * So sizes go up by one cache line, then by two, and then by a KiB, from an odd number of lines.
 */
#ifndef CONLIST_SIZES_H
#define CONLIST_SIZES_H

#include <linux/kernel.h>

#include "core/memory.h"

#define NR_FINE		7
#define FINE_END	(NR_FINE * CONLIST_NODE_ALIGN)
#define MEDIUM_STEP	(2 * CONLIST_NODE_ALIGN)
#define NR_SMALL	(NR_FINE + (CONLIST_BLOCK_SIZE - FINE_END) / MEDIUM_STEP)
#define LARGE_STEP	1024
#define NR_CACHES	(NR_SMALL + 11)

static_assert((CONLIST_BLOCK_SIZE - FINE_END) % MEDIUM_STEP == 0);

static inline unsigned int class_of(unsigned int size)
{
	if (size <= FINE_END)
		return (size - 1) / CONLIST_NODE_ALIGN;
	if (size <= CONLIST_BLOCK_SIZE)
		return NR_FINE + (size - FINE_END - 1) / MEDIUM_STEP;
	return NR_SMALL + (size - CONLIST_BLOCK_SIZE - 1) / LARGE_STEP;
}

static inline unsigned int class_size(unsigned int class)
{
	if (class < NR_FINE)
		return (class + 1) * CONLIST_NODE_ALIGN;
	if (class < NR_SMALL)
		return FINE_END + (class + 1 - NR_FINE) * MEDIUM_STEP;
	return CONLIST_BLOCK_SIZE + (class + 1 - NR_SMALL) * LARGE_STEP;
}

#endif /* CONLIST_SIZES_H */
