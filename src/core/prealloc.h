/* SPDX-License-Identifier: GPL-2.0 */
#ifndef CONLIST_PREALLOC_H
#define CONLIST_PREALLOC_H

#include "core/memory.h"

struct conlist_prealloc *conlist_prealloc_get(gfp_t gfp);
void conlist_prealloc_put(struct conlist_prealloc *prealloc);
void conlist_prealloc_exit(void);

#endif /* CONLIST_PREALLOC_H */
