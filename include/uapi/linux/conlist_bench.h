/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The benchmark's ioctls on /dev/conlist. The rules at the top of conlist.h
 * apply, and Documentation/benchmark.rst explains the workloads.
 */
#ifndef _UAPI_LINUX_CONLIST_BENCH_H
#define _UAPI_LINUX_CONLIST_BENCH_H

#include "conlist.h"

#define CONLIST_BENCH_MAX_THREADS	1024
#define CONLIST_BENCH_MAX_MS		3600000		/* warm-up and measurement together */
#define CONLIST_BENCH_MAX_PREFILL	(1U << 26)
#define CONLIST_BENCH_MAX_RANGE		(1U << 30)
#define CONLIST_BENCH_MAX_WALK		65536
#define CONLIST_BENCH_MAX_WORDS		8

/* Asks for the default, in the fields where 0 has a meaning of its own. */
#define CONLIST_BENCH_AUTO		(~0U)

#define CONLIST_BENCH_PEER		(1U << 0)	/* not one of conlist's algorithms */
#define CONLIST_BENCH_NODE_KEYS		(1U << 1)	/* has a choice of node size */
#define CONLIST_BENCH_LINEAR		(1U << 2)	/* operations take O(n) steps */
#define CONLIST_BENCH_INTRUSIVE		(1U << 3)	/* links its user's own objects */

/**
 * struct conlist_ioc_bench_algo - for %CONLIST_IOC_BENCH_ALGO, which fails with
 *	ENOENT past the last structure that the benchmark can drive
 * @header: No flags.
 * @index: In: 0, 1, 2 and so on.
 * @kind: Out: %CONLIST_KIND_LIST for a map, or %CONLIST_KIND_QUEUE.
 * @features: Out: a mask of %CONLIST_BENCH_PEER, %CONLIST_BENCH_NODE_KEYS,
 *	%CONLIST_BENCH_LINEAR and %CONLIST_BENCH_INTRUSIVE.
 * @reserved: 0.
 * @name: Out: its name.
 * @summary: Out: one line for people.
 */
struct conlist_ioc_bench_algo {
	struct conlist_ioc_header header;
	__u32 index;
	__u32 kind;
	__u32 features;
	__u32 reserved;
	char name[CONLIST_NAME_SIZE];
	char summary[128];
};

/* Indexes of mix, done and hits. A queue pushes to insert and pops to remove. */
#define CONLIST_BENCH_LOOKUP		0
#define CONLIST_BENCH_INSERT		1
#define CONLIST_BENCH_REMOVE		2
#define CONLIST_BENCH_NR_OPS		3

#define CONLIST_BENCH_F_ROLES		(1U << 0)	/* mix counts threads, not percent */
#define CONLIST_BENCH_F_LATENCY		(1U << 1)	/* time a sample of the operations */
#define CONLIST_BENCH_F_COUNTERS	(1U << 2)	/* keep conlist's counters */
#define CONLIST_BENCH_F_DRY_RUN		(1U << 3)	/* only check, and fill in defaults */
#define CONLIST_BENCH_F_FIND_GE		(1U << 4)	/* a lookup takes the next key up too */
#define CONLIST_BENCH_F_FIND_LE		(1U << 5)	/* or the next down, and walks go down */
#define CONLIST_BENCH_F_REUSE		(1U << 6)	/* share one filling between runs */

/* Four bits of the flags give the 64-bit words in a key. 0 is the same as 1. */
#define CONLIST_BENCH_F_WORDS(words)	((words) << 8)
#define CONLIST_BENCH_WORDS(flags)	((flags) >> 8 & 15 ? (flags) >> 8 & 15 : 1)

/**
 * struct conlist_ioc_bench - for %CONLIST_IOC_BENCH: one run on one structure
 * @header: A mask of ``CONLIST_BENCH_F_*`` flags.
 * @algo: In: the structure; empty for the default list.
 * @pattern: In: the workload, such as "sparse" or "window"; empty for the default.
 * @node_keys: In: entries in a node; 0 for the default.
 * @threads: In: how many; 0 for one, or for as many as have roles.
 * @mix: In: percentages of the operations; all 0 for the default.
 * @walk: In: if not 0, each lookup is a walk over this many entries.
 * @range: In: keys to choose from, or a ring's size; 0 for twice @prefill.
 * @prefill: In: entries to start with; %CONLIST_BENCH_AUTO for half of @range.
 * @shrink: In: the percentage of the entries to remove after the measurement.
 * @warmup_ms: In: how long to run before measuring, or %CONLIST_BENCH_AUTO.
 * @duration_ms: In: how long to measure. Leave it or @ops 0; both for a second.
 * @cpus: Out: CPUs that the caller may use, over which the threads are spread.
 * @ops: In: operations for each thread.
 * @seed: In: fixes the keys and each thread's operations.
 * @keys: In: 0, or the address of @range different keys to use. Each is as many
 *	__u64 as the flags say; for the pattern "range-file", a first and a last,
 *	in rising order.
 * @elapsed_ns: Out: from the common start until the last thread finished.
 * @done: Out: operations measured.
 * @hits: Out: those of them that found, added or removed an entry.
 * @entries: Out: entries at the end.
 * @bytes: Out: memory that holds them.
 * @peak_bytes: Out: the most that the allocator's memory in use had grown.
 * @peak_rcu_bytes: Out: the most that waited for a grace period; 0 for a peer.
 * @latency_samples: Out: operations timed.
 * @latency_p50_ns: Out: their median time.
 * @latency_p99_ns: Out: their 99th percentile.
 * @latency_p999_ns: Out: their 99.9th percentile.
 * @nr_counters: Out: how many of @counters are in use.
 * @reserved: Out: 0.
 * @counters: Out: events while measuring; 0 for a peer.
 * @slab_bytes: Out: by how much the memory in slabs had grown at the end, with their
 *	free space; 0 for a queue, a scene, a cut or a reused map. A caller's
 *	structure may end before this.
 *
 * The structure is a new one, unless %CONLIST_BENCH_F_REUSE is set and a run with
 * that flag, the same pattern and the same size has left one in the last seconds.
 *
 * The call returns when the run is over, with the defaults that it chose in the
 * "in" fields. It fails with EINVAL or ERANGE for a bad parameter, EOPNOTSUPP if
 * the structure cannot run the workload, EBUSY during another run, EINTR on a
 * signal, EAGAIN if a CPU came or went, ETIME after an hour, ENOMEM, and EUCLEAN
 * if the structure's contents do not match the operations that succeeded.
 */
struct conlist_ioc_bench {
	struct conlist_ioc_header header;
	char algo[CONLIST_NAME_SIZE];
	char pattern[16];
	__u32 node_keys;
	__u32 threads;
	__u32 mix[CONLIST_BENCH_NR_OPS];
	__u32 walk;
	__u32 range;
	__u32 prefill;
	__u32 shrink;
	__u32 warmup_ms;
	__u32 duration_ms;
	__u32 cpus;
	__aligned_u64 ops;
	__aligned_u64 seed;
	__aligned_u64 keys;

	__aligned_u64 elapsed_ns;
	__aligned_u64 done[CONLIST_BENCH_NR_OPS];
	__aligned_u64 hits[CONLIST_BENCH_NR_OPS];
	__aligned_u64 entries;
	__aligned_u64 bytes;
	__aligned_u64 peak_bytes;
	__aligned_u64 peak_rcu_bytes;
	__aligned_u64 latency_samples;
	__aligned_u64 latency_p50_ns;
	__aligned_u64 latency_p99_ns;
	__aligned_u64 latency_p999_ns;
	__u32 nr_counters;
	__u32 reserved;
	struct conlist_ioc_counter counters[CONLIST_MAX_COUNTERS];
	__aligned_u64 slab_bytes;
};

#define CONLIST_IOC_BENCH_ALGO	_IO(CONLIST_IOC_TYPE, 0x40)	/* conlist_ioc_bench_algo */
#define CONLIST_IOC_BENCH	_IO(CONLIST_IOC_TYPE, 0x41)	/* conlist_ioc_bench */

#endif /* _UAPI_LINUX_CONLIST_BENCH_H */
