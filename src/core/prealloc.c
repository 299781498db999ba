// SPDX-License-Identifier: GPL-2.0
/*
 * Memory for an update that must not fail. An update draws on it only when a
 * cheap allocation fails, so it nearly always comes back whole, and each CPU
 * keeps one for the next caller.
 */

#include <linux/cpumask.h>
#include <linux/percpu.h>
#include <linux/sched/mm.h>

#include "core/memory.h"
#include "core/prealloc.h"

static DEFINE_PER_CPU(struct conlist_prealloc *, kept);

struct conlist_prealloc *conlist_prealloc_get(gfp_t gfp)
{
	struct conlist_prealloc *prealloc;

	might_alloc(gfp);
	prealloc = this_cpu_xchg(kept, NULL);
	if (unlikely(!prealloc || prealloc->nr < CONLIST_PREALLOC_BLOCKS))
		prealloc = conlist_prealloc_fill(prealloc, gfp & ~__GFP_ACCOUNT);
	if (likely(prealloc))
		prealloc->gfp = CONLIST_GFP_OPTIONAL | (gfp & __GFP_ACCOUNT);
	return prealloc;
}

void conlist_prealloc_put(struct conlist_prealloc *prealloc)
{
	if (prealloc && this_cpu_cmpxchg(kept, NULL, prealloc))
		conlist_prealloc_destroy(prealloc);
}

/* Free what the CPUs keep. Nobody is using conlist. */
void conlist_prealloc_exit(void)
{
	int cpu;

	for_each_possible_cpu(cpu) {
		if (per_cpu(kept, cpu))
			conlist_prealloc_destroy(per_cpu(kept, cpu));
		per_cpu(kept, cpu) = NULL;
	}
}
