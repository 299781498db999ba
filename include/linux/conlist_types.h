/* SPDX-License-Identifier: GPL-2.0 */
/* What the lists and the queues of conlist have in common. */
#ifndef _LINUX_CONLIST_TYPES_H
#define _LINUX_CONLIST_TYPES_H

#include <linux/bits.h>
#include <linux/types.h>

/* Locks disable interrupts, so that soft and hard interrupts may update. */
#define CONLIST_IRQ_SAFE	BIT(0)
/* Keep the per-CPU counts of enum conlist_counter. */
#define CONLIST_STATS		BIT(1)
/* The caller keeps updates apart, so conlist takes no lock and issues no full barrier. */
#define CONLIST_CALLER_LOCKS	BIT(2)

/**
 * struct conlist_params - how to make a list or a queue
 * @algo: Name of the algorithm. NULL means "indexed" for a list and
 *	"segmented" for a queue.
 * @node_keys: Entries in a node, for algorithms whose nodes hold several.
 *	0 means the default, and is the only choice for the other algorithms.
 *	"indexed" takes it as an upper limit, and keeps each node within 2,112 bytes.
 * @flags: Any of %CONLIST_IRQ_SAFE, %CONLIST_STATS and, for "indexed" alone,
 *	%CONLIST_CALLER_LOCKS.
 */
struct conlist_params {
	const char *algo;
	unsigned int node_keys;
	unsigned int flags;
};

/**
 * enum conlist_progress - what other threads can do to an operation
 * @CONLIST_BLOCKING: A stalled thread can hold it up.
 * @CONLIST_LOCK_FREE: It may start again, but only because another finished.
 * @CONLIST_ONE_PASS: It never waits and never starts again, but nodes added ahead
 *	of it make it longer.
 * @CONLIST_WAIT_FREE: It ends within a small bound whatever the others do.
 */
enum conlist_progress {
	CONLIST_BLOCKING,
	CONLIST_LOCK_FREE,
	CONLIST_ONE_PASS,
	CONLIST_WAIT_FREE,
};

/* conlist_store() and conlist_cmpxchg() work. */
#define CONLIST_ALGO_REPLACE	BIT(0)
/* Reads work in NMI context. */
#define CONLIST_ALGO_NMI_READS	BIT(1)
/* Operations take O(log n) steps. Other lists take O(n). */
#define CONLIST_ALGO_LOG_TIME	BIT(2)

/**
 * struct conlist_algo - a row of the table of algorithms
 * @name: What &conlist_params.algo takes.
 * @summary: One line for people.
 * @reads: Progress of lookup, or of a queue's peek.
 * @updates: Progress of insert and remove, or of push and pop, leaving the
 *	memory allocator aside.
 * @features: A mask of ``CONLIST_ALGO_*`` flags.
 * @min_node_keys: Smallest &conlist_params.node_keys; 0 if there is no choice.
 * @max_node_keys: Largest &conlist_params.node_keys; 0 if there is no choice.
 * @default_node_keys: What a &conlist_params.node_keys of 0 stands for.
 */
struct conlist_algo {
	const char *name;
	const char *summary;
	enum conlist_progress reads;
	enum conlist_progress updates;
	unsigned int features;
	unsigned int min_node_keys;
	unsigned int max_node_keys;
	unsigned int default_node_keys;
};

/**
 * enum conlist_counter - events counted under %CONLIST_STATS
 * @CONLIST_ADDS: Entries added.
 * @CONLIST_REMOVES: Entries removed.
 * @CONLIST_LOOKUP_HOPS: Nodes passed by lookups.
 * @CONLIST_SEARCH_HOPS: Nodes passed by the searches of updates.
 * @CONLIST_CAS_FAILS: Compare-and-swap operations that failed.
 * @CONLIST_RESTARTS: Searches begun again.
 * @CONLIST_LOCK_WAITS: Locks found taken.
 * @CONLIST_SPLITS: Nodes split.
 * @CONLIST_MERGES: Pairs of nodes merged or rebalanced.
 * @CONLIST_NR_COUNTERS: The number of counters. Later releases may add some.
 */
enum conlist_counter {
	CONLIST_ADDS,
	CONLIST_REMOVES,
	CONLIST_LOOKUP_HOPS,
	CONLIST_SEARCH_HOPS,
	CONLIST_CAS_FAILS,
	CONLIST_RESTARTS,
	CONLIST_LOCK_WAITS,
	CONLIST_SPLITS,
	CONLIST_MERGES,
	CONLIST_NR_COUNTERS
};

/**
 * struct conlist_stats - a list or queue in figures, exact at rest
 * @algo: Its algorithm.
 * @id: The number that tracepoints know it by; 0 for an embedded map.
 * @flags: The flags it was made with.
 * @node_keys: Entries that a node can hold.
 * @height: Levels of nodes, the one with the entries included.
 * @entries: Entries present.
 * @nodes: Nodes in use, of every kind.
 * @slots: Entries that those nodes have room for; the fill is @entries / @slots.
 * @bytes: Memory in use, apart from per-CPU data and @rcu_bytes.
 * @rcu_nodes: Nodes waiting for a grace period.
 * @rcu_bytes: Memory of those nodes.
 * @counters: By &enum conlist_counter; all 0 without %CONLIST_STATS.
 */
struct conlist_stats {
	const struct conlist_algo *algo;
	unsigned int id;
	unsigned int flags;
	unsigned int node_keys;
	unsigned int height;
	unsigned long entries;
	unsigned long nodes;
	unsigned long slots;
	unsigned long bytes;
	unsigned long rcu_nodes;
	unsigned long rcu_bytes;
	u64 counters[CONLIST_NR_COUNTERS];
};

/**
 * struct conlist_node_info - a node, as conlist_inspect() shows it
 * @low: Smallest key that the node stands for.
 * @level: 0 for a node with entries, and one more for each index level above.
 * @entries: Entries in the node; above level 0, its children.
 * @slots: How many of those it has room for.
 */
struct conlist_node_info {
	u64 low;
	unsigned int level;
	unsigned int entries;
	unsigned int slots;
};

/**
 * typedef conlist_inspect_fn - looks at one node
 * @node: The node.
 * @arg: What the caller passed along.
 *
 * Return: 0 to go on; anything else ends the inspection.
 */
typedef int conlist_inspect_fn(const struct conlist_node_info *node, void *arg);

const char *conlist_progress_name(enum conlist_progress progress);
const char *conlist_counter_name(enum conlist_counter counter);

#endif /* _LINUX_CONLIST_TYPES_H */
