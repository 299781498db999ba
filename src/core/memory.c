// SPDX-License-Identifier: GPL-2.0
/* Allocation and reclamation of nodes; memory.h has the protocol. */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/percpu.h>
#include <linux/preempt.h>
#include <linux/sched/mm.h>
#include <linux/slab.h>

#include "core/memory.h"
#include "core/sizes.h"
#include "core/slab_compat.h"

/* The most that one RCU callback frees. */
#define BATCH_NODES	64

static struct kmem_cache *caches[NR_CACHES] __ro_after_init;
static bool have_caches;

static struct conlist_mem *mem_get(unsigned int size, gfp_t gfp)
{
	struct conlist_mem *mem;

	if (WARN_ON_ONCE(class_of(size) >= NR_CACHES))
		return NULL;
	mem = kmem_cache_alloc(caches[class_of(size)], gfp);
	if (mem)
		mem->size = size;
	return mem;
}

static void mem_put(struct conlist_mem *mem)
{
	kmem_cache_free(caches[class_of(mem->size)], mem);
}

#if defined(CONFIG_TRACEPOINTS) && !defined(CONFIG_PREEMPT_RT)
/*
 * A probe on the allocator may update a map, which may allocate, and so on for
 * ever. Let that go one level deep. PREEMPT_RT cannot allocate with preemption off,
 * so it has no guard, and the manual forbids such probes there.
 */
static DEFINE_PER_CPU(u8, nesting[4]);

static struct conlist_mem *mem_get_nowait(unsigned int size, gfp_t gfp)
{
	struct conlist_mem *mem = NULL;
	u8 *depth;

	preempt_disable();
	depth = this_cpu_ptr(&nesting[interrupt_context_level()]);
	if (*depth < 2) {
		++*depth;
		mem = mem_get(size, gfp);
		--*depth;
	}
	preempt_enable();
	return mem;
}
#else
#define mem_get_nowait mem_get
#endif

/* The page allocator does not take __GFP_NOFAIL for large sizes, so those loop here. */
static struct conlist_mem *mem_get_any_way(unsigned int size, gfp_t gfp)
{
	struct conlist_mem *mem;

	if (!gfpflags_allow_blocking(gfp))
		return mem_get_nowait(size, gfp);
	if (!(gfp & __GFP_NOFAIL) || size <= PAGE_SIZE)
		return mem_get(size, gfp);
	while (!(mem = mem_get(size, (gfp & ~__GFP_NOFAIL) | __GFP_NOWARN)))
		memalloc_retry_wait(gfp);
	return mem;
}

/* Count a node in or out, and out into the hands of RCU if @retired. */
static void account(struct conlist_mem *mem, long sign, bool retired)
{
	struct conlist_usage *usage;

	if (!mem->owner)
		return;
	usage = conlist_get_usage(mem->owner);
	local_add(sign, &usage->nodes);
	local_add(sign * mem->slots, &usage->slots);
	local_add(sign * mem->size, &usage->bytes);
	if (retired) {
		local_add(mem->size, &usage->rcu_bytes);
		local_add(1, &usage->rcu_queued);
	}
	put_cpu();
}

static void push(struct conlist_mem **list, struct conlist_mem *mem)
{
	mem->next_spare = *list;
	*list = mem;
}

/* Take the first of a list whose size is from @least to @most. */
static struct conlist_mem *take(struct conlist_mem **list, size_t least, size_t most)
{
	struct conlist_mem *mem;

	for (; (mem = *list); list = &mem->next_spare) {
		if (mem->size >= least && mem->size <= most) {
			*list = mem->next_spare;
			break;
		}
	}
	return mem;
}

static gfp_t gfp_of(struct conlist_reserve *reserve)
{
	return reserve->gfp | (reserve->owner ? READ_ONCE(reserve->owner->account) : 0);
}

/*
 * A block of the prealloc, if there is one. Its update must not fail, so __GFP_HIGH
 * puts it on a cgroup's bill even past the limit.
 */
static struct conlist_mem *draw_block(struct conlist_reserve *reserve)
{
	gfp_t gfp = gfp_of(reserve) | __GFP_HIGH;
	struct conlist_mem *mem;

	if (!reserve->prealloc || !reserve->prealloc->nr)
		return NULL;
	/* Older kernels can charge an object only as it is allocated. */
	if (gfp & __GFP_ACCOUNT && !CONLIST_CAN_CHARGE_LATER) {
		mem = mem_get_nowait(CONLIST_BLOCK_SIZE, gfp);
		if (mem)
			return mem;
	}
	mem = take(&reserve->prealloc->blocks, 0, SIZE_MAX);
	reserve->prealloc->nr--;
	if (gfp & __GFP_ACCOUNT)
		conlist_charge_later(mem, gfp);
	return mem;
}

/*
 * Returns a node with room for @slots entries, or NULL. Only its header is
 * initialised. Never sleeps, but on PREEMPT_RT it needs preemption enabled.
 */
void *conlist_alloc(struct conlist_reserve *reserve, size_t size, unsigned int slots)
{
	gfp_t gfp = gfp_of(reserve);
	struct conlist_mem *mem;

	if (gfpflags_allow_blocking(gfp))
		gfp = (gfp & ~(__GFP_DIRECT_RECLAIM | __GFP_NOFAIL)) | CONLIST_GFP_OPTIONAL;

	size = class_size(class_of(size));
	mem = take(&reserve->spares, size, size);
	if (!mem && !reserve->closed)
		mem = mem_get_nowait(size, gfp);
	if (!mem && (reserve->closed || reserve->prealloc))
		mem = take(&reserve->spares, size, CONLIST_BLOCK_SIZE);
	if (!mem && !reserve->closed)
		mem = draw_block(reserve);
	if (!mem) {
		reserve->wanted = size;
		return NULL;
	}
	mem->owner = reserve->owner;
	mem->slots = slots;
	if (!mem->owner)
		refcount_set(&mem->refs, 1);
	account(mem, 1, false);
	return mem;
}

/* Hand back a node that nobody else has seen, for the operation's next try. */
void conlist_unalloc(struct conlist_reserve *reserve, struct conlist_mem *mem)
{
	account(mem, -1, false);
	push(&reserve->spares, mem);
}

/* After -ENOMEM, outside RCU: sleep for the missing node. True: try again. */
bool conlist_reserve_refill(struct conlist_reserve *reserve)
{
	struct conlist_mem *mem;

	if (!reserve->wanted || !gfpflags_allow_blocking(reserve->gfp))
		return false;

	mem = mem_get_any_way(reserve->wanted, gfp_of(reserve));
	reserve->wanted = 0;
	if (mem)
		push(&reserve->spares, mem);
	return mem;
}

/* Outside RCU: add a spare that will do for any node of "indexed". False if memory is out. */
bool conlist_reserve_add_block(struct conlist_reserve *reserve)
{
	struct conlist_mem *mem =
		mem_get_any_way(CONLIST_BLOCK_SIZE, gfp_of(reserve)) ?: draw_block(reserve);

	if (mem)
		push(&reserve->spares, mem);
	return mem;
}

/* Blocks go back to the prealloc, as its update may not be done yet. */
void __conlist_reserve_release(struct conlist_reserve *reserve)
{
	struct conlist_prealloc *prealloc = reserve->prealloc;
	struct conlist_mem *mem;

	while ((mem = take(&reserve->spares, 0, SIZE_MAX))) {
		if (prealloc && prealloc->nr < CONLIST_PREALLOC_BLOCKS &&
		    mem->size == CONLIST_BLOCK_SIZE) {
			push(&prealloc->blocks, mem);
			prealloc->nr++;
		} else {
			mem_put(mem);
		}
	}
}

/* Give @prealloc, which may be NULL, all that it lacks. If memory is out, destroy it. */
struct conlist_prealloc *conlist_prealloc_fill(struct conlist_prealloc *prealloc, gfp_t gfp)
{
	if (!prealloc) {
		prealloc = (void *)mem_get_any_way(sizeof(*prealloc), gfp);
		if (!prealloc)
			return NULL;
		prealloc->blocks = NULL;
		prealloc->nr = 0;
	}
	for (; prealloc->nr < CONLIST_PREALLOC_BLOCKS; prealloc->nr++) {
		struct conlist_mem *mem = mem_get_any_way(CONLIST_BLOCK_SIZE, gfp);

		if (!mem) {
			conlist_prealloc_destroy(prealloc);
			return NULL;
		}
		push(&prealloc->blocks, mem);
	}
	return prealloc;
}

void conlist_prealloc_drain(struct conlist_prealloc *prealloc)
{
	for (; prealloc->nr; prealloc->nr--)
		mem_put(take(&prealloc->blocks, 0, SIZE_MAX));
}

void conlist_prealloc_destroy(struct conlist_prealloc *prealloc)
{
	conlist_prealloc_drain(prealloc);
	mem_put(&prealloc->mem);
}

/* The map holds one reference, which it gives up in the same way. */
void conlist_unpin(struct conlist_mem *mem)
{
	if (refcount_dec_and_test(&mem->refs))
		mem_put(mem);
}

/* Free a node that no reader can hold. */
void conlist_free(struct conlist_mem *mem)
{
	account(mem, -1, false);
	if (mem->owner)
		mem_put(mem);
	else
		conlist_unpin(mem);
}

/*
 * call_rcu() that the owner knows of, for nodes that need more than
 * conlist_retire(). @func ends by calling conlist_rcu_done() on the owner.
 */
void conlist_call_rcu(struct conlist_mem *mem, rcu_callback_t func)
{
	local_add(1, &conlist_get_usage(mem->owner)->rcu_queued);
	put_cpu();
	call_rcu(&mem->rcu, func);
}

/* A callback's last use of @base, which may be freed at once. */
void conlist_rcu_done(struct conlist_base *base)
{
	struct conlist_usage *usage = conlist_get_usage(base);

	/*
	 * Pairs with smp_rmb() in callbacks_pending().
	 * Litmus: callback-count, callback-last-use.
	 */
	smp_mb();
	local_add(1, &usage->rcu_done);
	put_cpu();
}

static void free_now(struct conlist_mem *mem, struct conlist_base *base)
{
	long size = mem->size;

	if (!base) {
		conlist_unpin(mem);
		return;
	}
	mem_put(mem);
	local_add(-size, &conlist_get_usage(base)->rcu_bytes);
	put_cpu();
	conlist_rcu_done(base);
}

static void free_retired(struct rcu_head *rcu)
{
	struct conlist_mem *mem = container_of(rcu, struct conlist_mem, rcu);

	free_now(mem, mem->owner);
}

/* Free an unreachable node once its readers have gone. */
void conlist_retire(struct conlist_mem *mem)
{
	account(mem, -1, true);
	call_rcu(&mem->rcu, free_retired);
}

static void free_batch(struct rcu_head *rcu)
{
	struct conlist_mem *first = container_of(rcu, struct conlist_mem, rcu);
	struct conlist_mem *others = first->others, *mem;
	struct conlist_base *base = others->owner;

	while ((mem = take(&others, 0, SIZE_MAX)))
		free_now(mem, base);
	free_now(first, base);
}

/* Retire the nodes that conlist_batch_add() has left in @batch. */
void conlist_batch_retire(struct conlist_batch *batch)
{
	struct conlist_mem *first = batch->nodes;

	if (batch->nr > 1)
		first->others = first->next_spare;
	if (batch->nr)
		call_rcu(&first->rcu, batch->nr > 1 ? free_batch : free_retired);
	*batch = (struct conlist_batch){};
}

/* As conlist_retire(), for one of many nodes. The caller ends with conlist_batch_retire(). */
void conlist_batch_add(struct conlist_batch *batch, struct conlist_mem *mem)
{
	account(mem, -1, true);
	push(&batch->nodes, mem);
	if (++batch->nr == BATCH_NODES)
		conlist_batch_retire(batch);
}

int __init conlist_memory_init(void)
{
	static char names[NR_CACHES][sizeof("conlist-65535")];
	unsigned int i;

	/* conlist_early_init() may have come first. */
	if (have_caches)
		return 0;
	have_caches = true;

	for (i = 0; i < NR_CACHES; i++) {
		unsigned int size = class_size(i);

		snprintf(names[i], sizeof(names[i]), "conlist-%u", size);
		/* A cache of our own reports a leak at unload, and shows in slabinfo. */
		caches[i] = kmem_cache_create(names[i], size, CONLIST_NODE_ALIGN,
					      CONLIST_SLAB_NO_MERGE, NULL);
		if (!caches[i]) {
			conlist_memory_exit();
			memset(caches, 0, sizeof(caches));
			return -ENOMEM;
		}
	}
	return 0;
}

/* No node and no callback is left. */
void conlist_memory_exit(void)
{
	unsigned int i;

	for (i = 0; i < NR_CACHES; i++)
		kmem_cache_destroy(caches[i]);
	have_caches = false;
}
