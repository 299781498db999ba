// SPDX-License-Identifier: GPL-2.0
/* What the subjects share. */

#include "core/prealloc.h"
#include "explore/heap.h"
#include "explore/run.h"
#include "linearize.h"

struct conlist_params params_for(const struct scenario *scenario)
{
	return (struct conlist_params){
		.algo = algo->name,
		.node_keys = algo->min_node_keys ? scenario->node_keys ?: algo->min_node_keys : 0,
		.flags = (scenario->stats ? CONLIST_STATS : 0) |
			 (scenario->placement == INTERRUPTING ? CONLIST_IRQ_SAFE : 0),
	};
}

struct clmap create_map(const struct scenario *scenario)
{
	struct conlist_params params = params_for(scenario);
	struct clmap map = map_create(algo, params.node_keys, scenario->words, params.flags);

	if (scenario->digits)
		map.shape.rule = CLMAP_PACKED;
	return map;
}

/* Until end_prealloc(), the thread may not sleep. */
struct conlist_prealloc *begin_prealloc(gfp_t gfp)
{
	struct conlist_prealloc *prealloc;

	current->provided_for = true;
	prealloc = conlist_prealloc(gfp);
	current->provided_for = false;
	if (prealloc)
		preempt_disable();
	return prealloc;
}

void end_prealloc(struct conlist_prealloc *prealloc, int err)
{
	if (err == -ENOMEM)
		fail("-ENOMEM, in spite of a prealloc");
	conlist_prealloc_free(prealloc);
	preempt_enable();
}

/* For a callback of the caller's. */
void expect_nothing_held(void)
{
	if (current->locks_held || current->rcu_depth)
		fail("the caller's function runs with a lock held or inside RCU");
}

/* As on unloading the module, once the last map or queue has been destroyed. */
void expect_all_freed(void)
{
	for (unsigned int barriers = 0; rcu_callbacks_pending(); barriers++) {
		if (barriers == 1000)
			fail("RCU callbacks queue each other without end");
		rcu_barrier();
	}
	conlist_prealloc_exit();
	heap_check_empty();
}

/* True if a call gave up for a good reason, and so must have changed nothing. */
bool out_of_memory(int err)
{
	if (err == -ENOMEM && !current->starved)
		fail("-ENOMEM, though the caller's gfp would have got memory");
	return err == -ENOMEM;
}

void print_op(const struct linearize_op *op)
{
	static const char * const kinds[] = {
		"lookup", "insert", "remove", "store", "cmpxchg", "push", "pop", "peek",
	};

	printf("    %4llu..%-4llu %s", op->start, op->end, kinds[op->kind]);
	if (op->kind < LINEARIZE_PUSH)
		printf(" %llu", op->key);
	if (op->value)
		printf(" value %ld", (long)op->value);
	if (op->kind != LINEARIZE_INSERT && op->kind != LINEARIZE_PUSH)
		printf(op->kind == LINEARIZE_CMPXCHG ? " if %ld" : " -> %ld", (long)op->old);
	puts(op->failed ? " failed" : "");
}
