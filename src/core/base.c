// SPDX-License-Identifier: GPL-2.0
/* Parameters, counters and statistics, for lists and queues alike. */

#include <linux/atomic.h>
#include <linux/cpumask.h>
#include <linux/err.h>
#include <linux/kernel.h>
#include <linux/log2.h>
#include <linux/mm.h>
#include <linux/rcupdate.h>
#include <linux/slab.h>

#include "core/base.h"

static atomic_t conlist_last_id;

/* Bases that their owners have given up, but that callbacks still use. */
static atomic_long_t conlist_lingering;

/* Returns @size zeroed bytes that start with the base, or an ERR_PTR(). */
struct conlist_base *conlist_base_create(const struct conlist_algo *algo, size_t size,
					 const struct conlist_params *params,
					 unsigned int valid_flags, gfp_t gfp)
{
	unsigned int node_keys = params ? params->node_keys : 0;
	unsigned int flags = params ? params->flags : 0;
	size_t shares = sizeof(struct conlist_usage), bytes;
	struct conlist_base *base;

	if (flags & ~valid_flags)
		return ERR_PTR(-EINVAL);
	if (node_keys && (node_keys < algo->min_node_keys || node_keys > algo->max_node_keys))
		return ERR_PTR(-EINVAL);

	if (flags & CONLIST_STATS)
		shares += sizeof(struct conlist_counters);
	size = ALIGN(size, __alignof__(struct conlist_usage));
	/* Only a power of two is sure to be aligned. */
	bytes = roundup_pow_of_two(size + nr_cpu_ids * shares);
	/* With many CPUs, this is too large for kmalloc() to honour __GFP_NOFAIL. */
	base = gfpflags_allow_blocking(gfp) ? kvzalloc(bytes, gfp) : kzalloc(bytes, gfp);
	if (!base)
		return ERR_PTR(-ENOMEM);

	base->algo = algo;
	base->flags = flags;
	base->account = gfp & __GFP_ACCOUNT;
	base->node_keys = node_keys ?: algo->default_node_keys ?: 1;
	base->id = atomic_inc_return(&conlist_last_id);
	base->size = size;
	base->usage = (void *)base + size;
	if (flags & CONLIST_STATS)
		base->counters = (void *)&base->usage[nr_cpu_ids];
	return base;
}

static unsigned long usage_sum_at(struct conlist_base *base, size_t offset)
{
	unsigned long sum = 0;
	int cpu;

	for_each_possible_cpu(cpu)
		sum += local_read((local_t *)((void *)&base->usage[cpu] + offset));
	return sum;
}

#define usage_sum(base, field) usage_sum_at(base, offsetof(struct conlist_usage, field))

/* A sum taken during updates can see a removal and miss the addition before it. */
static unsigned long at_least_zero(long sum)
{
	return max(sum, 0L);
}

unsigned long conlist_base_count(struct conlist_base *base)
{
	return at_least_zero(usage_sum(base, entries));
}

static long callbacks_pending(struct conlist_base *base)
{
	unsigned long done = usage_sum(base, rcu_done);

	/*
	 * Pairs with smp_mb() in conlist_rcu_done(): a callback counted as done
	 * has the callbacks that it queued counted too.
	 * Litmus: callback-count.
	 */
	smp_rmb();
	return usage_sum(base, rcu_queued) - done;
}

/* Wait for all RCU callbacks of @base, including those that callbacks queue. */
void conlist_drain(struct conlist_base *base)
{
	while (callbacks_pending(base))
		rcu_barrier();
}

static void free_lingering(struct rcu_head *rcu)
{
	struct conlist_base *base = container_of(rcu, struct conlist_base, rcu);

	/* Another CPU's callbacks can run later than ours, though queued earlier. */
	if (callbacks_pending(base)) {
		call_rcu(rcu, free_lingering);
		return;
	}
	kvfree(base);
	atomic_long_dec(&conlist_lingering);
}

/* Free a base that only its own callbacks may still use, without waiting for them. */
void conlist_base_free(struct conlist_base *base)
{
	if (!callbacks_pending(base)) {
		kvfree(base);
		return;
	}
	atomic_long_inc(&conlist_lingering);
	call_rcu(&base->rcu, free_lingering);
}

/* Wait until no callback of this module is pending or running. */
void conlist_base_exit(void)
{
	while (atomic_long_read(&conlist_lingering))
		rcu_barrier();
	rcu_barrier();
}

void conlist_base_stats(struct conlist_base *base, struct conlist_stats *stats)
{
	int cpu, i;

	*stats = (struct conlist_stats){
		.algo = base->algo,
		.id = base->id,
		.flags = base->flags,
		.node_keys = base->node_keys,
		.height = 1,
		.entries = conlist_base_count(base),
		.nodes = at_least_zero(usage_sum(base, nodes)),
		.slots = at_least_zero(usage_sum(base, slots)),
		.bytes = at_least_zero(usage_sum(base, bytes)) + base->size,
		.rcu_nodes = at_least_zero(callbacks_pending(base)),
		.rcu_bytes = at_least_zero(usage_sum(base, rcu_bytes)),
	};
	if (!base->counters)
		return;

	for_each_possible_cpu(cpu) {
		for (i = 0; i < CONLIST_NR_COUNTERS; i++)
			stats->counters[i] += local64_read(&base->counters[cpu].count[i]);
	}
}
