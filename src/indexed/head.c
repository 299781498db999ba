// SPDX-License-Identifier: GPL-2.0
/* The locks of a map as a whole: lockdep's classes for its nodes, and the one that halts it. */

#include <linux/lockdep.h>
#include <linux/preempt.h>
#include <linux/processor.h>

#include "core/lock.h"
#include "indexed/head.h"

#ifdef CONFIG_LOCKDEP
/* Maps that no init site has named share a class. No map is used under another's lock. */
void conlist_map_set_class(struct conlist_map *map, spinlock_t *lock)
{
	static struct conlist_lock_class shared;
	struct lock_class_key *classes = map->class ?: shared.key;
	const char *name = map->name ?: "conlist";

	lockdep_set_class_and_name(lock, &classes[!!(map->flags & CONLIST_IRQ_SAFE)], name);
}
#endif

/*
 * MAP_HALTED is a bit spinlock, taken in the contexts of the map's other locks. A lock
 * that maps shared would let one user's interrupt deadlock another's task. PREEMPT_RT
 * has no such interrupts, but needs a lock under which those of the nodes may sleep.
 */
static DEFINE_SPINLOCK(rt_halt_lock);

/*
 * Keep new updates out until conlist_map_resume(), which takes the result. Those
 * under way go on, but each has a bounded amount to do, so the caller's retries are
 * bounded too. This takes a lock, which comes before those of all nodes.
 */
unsigned long conlist_map_halt(struct conlist_map *map)
{
	unsigned long flags = 0;

	if (map->flags & CONLIST_CALLER_LOCKS)
		return 0;
	if (IS_ENABLED(CONFIG_PREEMPT_RT)) {
		spin_lock_irqsave(&rt_halt_lock, flags);
		__release(&rt_halt_lock);	/* For conlist_map_resume(). */
	} else {
		if (map->flags & CONLIST_IRQ_SAFE)
			local_irq_save(flags);
		preempt_disable();
	}
	while (atomic_fetch_or(MAP_HALTED, &map->state) & MAP_HALTED)
		conlist_map_wait(map);
	return flags;
}

void conlist_map_resume(struct conlist_map *map, unsigned long flags)
{
	if (map->flags & CONLIST_CALLER_LOCKS)
		return;
	map_lower(map, MAP_HALTED);
	if (IS_ENABLED(CONFIG_PREEMPT_RT)) {
		__acquire(&rt_halt_lock);
		spin_unlock_irqrestore(&rt_halt_lock, flags);
	} else {
		if (map->flags & CONLIST_IRQ_SAFE)
			local_irq_restore(flags);
		preempt_enable();
	}
}

/* Wait for the end of the halt that the caller has seen. */
void conlist_map_wait(struct conlist_map *map)
{
	unsigned long flags;

	if (IS_ENABLED(CONFIG_PREEMPT_RT)) {
		spin_lock_irqsave(&rt_halt_lock, flags);
		spin_unlock_irqrestore(&rt_halt_lock, flags);
		return;
	}
	while (map_state(map) & MAP_HALTED)
		cpu_relax();
}
