/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Allocation and reclamation of nodes.
 *
 * Algorithms run inside an RCU read-side section, so conlist_alloc() never
 * sleeps. When it fails, the algorithm hands back what it took, changes nothing
 * and returns -ENOMEM. If the caller's gfp allows, the entry point then leaves
 * RCU, sleeps for that node, adds it to the reserve and calls the algorithm again.
 */
#ifndef CONLIST_MEMORY_H
#define CONLIST_MEMORY_H

#include <linux/gfp.h>
#include <linux/rcupdate.h>
#include <linux/refcount.h>
#include <linux/types.h>

#include "core/base.h"

/* Nodes are aligned to this. sizes.h has their sizes, of which the largest is 13 KiB. */
#define CONLIST_NODE_ALIGN	64

/*
 * For what an operation without a gfp argument can do without. It leaves the
 * emergency reserves alone, and does not ask for kswapd.
 */
#define CONLIST_GFP_OPTIONAL	(__GFP_NOMEMALLOC | __GFP_NOWARN)

/* No node of "indexed" is larger than a block, and no update needs more blocks than this. */
#define CONLIST_BLOCK_SIZE	(33 * CONLIST_NODE_ALIGN)
#define CONLIST_PREALLOC_BLOCKS	34

/* The first member of every node. */
struct conlist_mem {
	union {
		struct rcu_head rcu;
		struct conlist_mem *next_spare;
	};
	union {
		struct conlist_base *owner;	/* NULL in an embedded map */
		struct conlist_mem *others;	/* of a retired batch, in its first node */
	};
	u16 size;
	u16 slots;
	refcount_t refs;	/* see conlist_pin(); with an owner, for the algorithm to use */
};

struct conlist_prealloc {
	struct conlist_mem mem;
	struct conlist_mem *blocks;
	unsigned int nr;
	gfp_t gfp;		/* for the update to try first */
};

/* One operation's source of nodes. */
struct conlist_reserve {
	struct conlist_base *owner;
	struct conlist_mem *spares;
	struct conlist_prealloc *prealloc;	/* the last resort, or NULL */
	gfp_t gfp;
	unsigned int wanted;	/* size of the allocation that failed last */
	bool closed;		/* a lock is held: only the spares can be had */
};

#define CONLIST_RESERVE(base, flags) ((struct conlist_reserve){ .owner = (base), .gfp = (flags) })

void *conlist_alloc(struct conlist_reserve *reserve, size_t size, unsigned int slots);
void conlist_unalloc(struct conlist_reserve *reserve, struct conlist_mem *mem);
void conlist_free(struct conlist_mem *mem);
void conlist_retire(struct conlist_mem *mem);

/* Keep a node without an owner from being freed, outside RCU too. It is not retired yet. */
static inline void conlist_pin(struct conlist_mem *mem)
{
	refcount_inc(&mem->refs);
}

static inline bool conlist_is_pinned(struct conlist_mem *mem)
{
	return refcount_read(&mem->refs) > 1;
}

void conlist_unpin(struct conlist_mem *mem);

/* Nodes of one owner that share an RCU callback. */
struct conlist_batch {
	struct conlist_mem *nodes;
	unsigned int nr;
};

void conlist_batch_add(struct conlist_batch *batch, struct conlist_mem *mem);
void conlist_batch_retire(struct conlist_batch *batch);

void conlist_call_rcu(struct conlist_mem *mem, rcu_callback_t func);
void conlist_rcu_done(struct conlist_base *base);

bool conlist_reserve_refill(struct conlist_reserve *reserve);
bool conlist_reserve_add_block(struct conlist_reserve *reserve);
void __conlist_reserve_release(struct conlist_reserve *reserve);

static inline void conlist_reserve_release(struct conlist_reserve *reserve)
{
	if (unlikely(reserve->spares))
		__conlist_reserve_release(reserve);
}

struct conlist_prealloc *conlist_prealloc_fill(struct conlist_prealloc *prealloc, gfp_t gfp);
void conlist_prealloc_drain(struct conlist_prealloc *prealloc);
void conlist_prealloc_destroy(struct conlist_prealloc *prealloc);

int conlist_memory_init(void);
void conlist_memory_exit(void);

#endif /* CONLIST_MEMORY_H */
