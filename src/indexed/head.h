/* SPDX-License-Identifier: GPL-2.0 */
/* The head of a map, and what every update does before and after its work. */
#ifndef CONLIST_INDEXED_MAP_H
#define CONLIST_INDEXED_MAP_H

#include <linux/atomic.h>
#include <linux/bug.h>
#include <linux/conlist_map.h>
#include <linux/rcupdate.h>
#include <linux/sched/mm.h>
#include <linux/spinlock.h>

#include "lists/ops.h"

/* Entries in a leaf, unless the map has a limit of its own. Seven eighths take six halvings. */
#define NODE_KEYS	72

static inline unsigned int map_node_keys(const struct conlist_map *map)
{
	return map->node_keys ?: NODE_KEYS;
}

/* Where the map keeps its figures. An embedded one has no such place. */
static inline struct conlist_base *map_base(struct conlist_map *map)
{
	return map->flags & CONLIST_CREATED ?
		       &container_of(map, struct conlist_impl, head.map)->base :
		       NULL;
}

static __always_inline void map_count(struct conlist_map *map, enum conlist_counter counter,
				      unsigned long n)
{
	if (unlikely(map->flags & CONLIST_STATS))
		conlist_stat_add(map_base(map), counter, n);
}

static __always_inline void map_note_entries(struct conlist_map *map, long n)
{
	if (map->flags & CONLIST_CREATED)
		conlist_note_entries(map_base(map), n);
}

static inline unsigned int map_id(struct conlist_map *map)
{
	return map_base(map) ? map_base(map)->id : 0;
}

static inline void map_note_split(struct conlist_map *map, u64 key)
{
	map_count(map, CONLIST_SPLITS, 1);
	trace_conlist_split(map_id(map), key);
}

static inline void map_note_merge(struct conlist_map *map, u64 key)
{
	map_count(map, CONLIST_MERGES, 1);
	trace_conlist_merge(map_id(map), key);
}

static inline void map_note_restart(struct conlist_map *map, u64 key)
{
	map_count(map, CONLIST_RESTARTS, 1);
	trace_conlist_restart(map_id(map), key);
}

#ifdef CONFIG_LOCKDEP
void conlist_map_set_class(struct conlist_map *map, spinlock_t *lock);
#else
static inline void conlist_map_set_class(struct conlist_map *map, spinlock_t *lock)
{
}
#endif

static inline void map_init_lock(struct conlist_map *map, spinlock_t *lock)
{
	spin_lock_init(lock);
	conlist_map_set_class(map, lock);
}

/* Unlike rcu_assign_pointer(), this is a release for NULL too, which says that keys are absent. */
static inline void publish_pointer(void __rcu **where, void *node)
{
	/* Pairs with rcu_dereference(). Litmus: node-release, absent-node. */
	smp_store_release(where, RCU_INITIALIZER(node));
}

static inline void map_expect_appends(struct conlist_map *map, bool appending)
{
	/* Every call reads this cache line. */
	if (READ_ONCE(map->appending) != appending)
		WRITE_ONCE(map->appending, appending);
}

/* Give an empty map its first node, which has no lock to do that under. False: too late. */
static inline bool map_plant(struct conlist_map *map, void *root)
{
	if (!(map->flags & CONLIST_CALLER_LOCKS))
		/* Pairs with rcu_dereference(). Litmus: node-cmpxchg. */
		return !cmpxchg(&map->root, NULL, RCU_INITIALIZER(root));
	publish_pointer(&map->root, root);
	return true;
}

static __always_inline bool map_watches_updates(struct conlist_map *map)
{
	return IS_ENABLED(CONFIG_DEBUG_SPINLOCK) && map->flags & CONLIST_CALLER_LOCKS;
}

/* An update begins. The caller's callbacks run outside it, as they may update too. */
static __always_inline void map_enter(struct conlist_map *map)
{
	if (map_watches_updates(map))
		/* It only counts. Litmus: none. */
		WARN_ONCE(atomic_inc_return_relaxed(&map->updates) > 1,
			  "conlist: updates overlap in a map with CONLIST_CALLER_LOCKS");
}

static __always_inline void map_leave(struct conlist_map *map)
{
	if (map_watches_updates(map))
		atomic_dec(&map->updates);
}

/* An update has changed the map. */
static __always_inline void map_changed(struct conlist_map *map)
{
	/*
	 * Pairs with itself, in another update. An unlock alone would let two CPUs
	 * each insert a key and then miss the other's.
	 */
	if (!(map->flags & CONLIST_CALLER_LOCKS))
		smp_mb();	/* Litmus: update-then-read. */
}

#endif /* CONLIST_INDEXED_MAP_H */
