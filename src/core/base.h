/* SPDX-License-Identifier: GPL-2.0 */
/* The parameters and counters of a created list or queue. An embedded map has none. */
#ifndef CONLIST_BASE_H
#define CONLIST_BASE_H

#include <asm/local.h>
#include <asm/local64.h>
#include <linux/cache.h>
#include <linux/compiler.h>
#include <linux/conlist_types.h>
#include <linux/smp.h>
#include <linux/types.h>

#include "core/trace.h"

/*
 * Distributions have the compiler clear every variable, which takes a fifth of an
 * update's time for the large ones on hot paths. Early 6.1 has no way to say no.
 */
#ifndef __uninitialized
#define __uninitialized
#endif

/*
 * One CPU's share, in a cache line of its own. Only the sums mean anything: a share
 * can be negative. The shares are a plain array, as atomic allocations of per-CPU
 * data soon run dry.
 */
struct conlist_usage {
	local_t entries;
	local_t nodes;
	local_t slots;
	local_t bytes;
	local_t rcu_bytes;
	local_t rcu_queued;	/* callbacks; these two only rise */
	local_t rcu_done;
} ____cacheline_aligned_in_smp;

struct conlist_counters {
	local64_t count[CONLIST_NR_COUNTERS];
} ____cacheline_aligned_in_smp;

/* Read-only once made, so keep written fields out of its cache line. */
struct conlist_base {
	const struct conlist_algo *algo;
	struct conlist_usage *usage;
	struct conlist_counters *counters;	/* NULL without CONLIST_STATS */
	unsigned int flags;
	unsigned int node_keys;
	unsigned int id;
	unsigned int size;
	gfp_t account;		/* __GFP_ACCOUNT, once it has been given that */
	struct rcu_head rcu;
};

struct conlist_base *conlist_base_create(const struct conlist_algo *algo, size_t size,
					 const struct conlist_params *params,
					 unsigned int valid_flags, gfp_t gfp);
void conlist_base_free(struct conlist_base *base);
void conlist_base_exit(void);
void conlist_base_stats(struct conlist_base *base, struct conlist_stats *stats);
unsigned long conlist_base_count(struct conlist_base *base);
void conlist_drain(struct conlist_base *base);

/* Count hops in a local variable and add them once, to keep loops tight. */
static inline void conlist_stat_add(struct conlist_base *base, enum conlist_counter counter,
				    unsigned long n)
{
	if (unlikely(base->counters)) {
		local64_add(n, &base->counters[get_cpu()].count[counter]);
		put_cpu();
	}
}

/* This CPU's share, until put_cpu(). */
static inline struct conlist_usage *conlist_get_usage(struct conlist_base *base)
{
	return &base->usage[get_cpu()];
}

static inline void conlist_note_entries(struct conlist_base *base, long n)
{
	local_add(n, &conlist_get_usage(base)->entries);
	put_cpu();
	conlist_stat_add(base, n > 0 ? CONLIST_ADDS : CONLIST_REMOVES, n > 0 ? n : -n);
}

static inline void conlist_note_added(struct conlist_base *base)
{
	conlist_note_entries(base, 1);
}

static inline void conlist_note_removed(struct conlist_base *base)
{
	conlist_note_entries(base, -1);
}

static inline void conlist_note_cas_fail(struct conlist_base *base)
{
	conlist_stat_add(base, CONLIST_CAS_FAILS, 1);
}

static inline void conlist_note_restart(struct conlist_base *base, u64 key)
{
	conlist_stat_add(base, CONLIST_RESTARTS, 1);
	trace_conlist_restart(base->id, key);
}

static inline void conlist_note_split(struct conlist_base *base, u64 key)
{
	conlist_stat_add(base, CONLIST_SPLITS, 1);
	trace_conlist_split(base->id, key);
}

static inline void conlist_note_merge(struct conlist_base *base, u64 key)
{
	conlist_stat_add(base, CONLIST_MERGES, 1);
	trace_conlist_merge(base->id, key);
}

#endif /* CONLIST_BASE_H */
