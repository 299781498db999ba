/* SPDX-License-Identifier: GPL-2.0 */
/* The head of a map, and what every update does before and after its work. */
#ifndef CONLIST_HEAD_H
#define CONLIST_HEAD_H

#include <linux/atomic.h>
#include <linux/bug.h>
#include <linux/conlist_map.h>
#include <linux/rcupdate.h>
#include <linux/sched/mm.h>
#include <linux/spinlock.h>

#include "indexed/shape.h"
#include "lists/ops.h"

/*
 * Entries in a leaf, unless the map has a limit of its own. A new leaf is at most
 * seven eighths full, which is 63 entries: as many as two rounds of a search tell apart.
 */
#define NODE_KEYS	72

/* The bits of a map's state. */
#define MAP_CHARGED	BIT(0)	/* it has been given __GFP_ACCOUNT */
#define MAP_HALTED	BIT(1)	/* new updates must wait; see conlist_map_halt() */
#define MAP_UNMAPPING	BIT(2)	/* the top node may hide a span; see ranges/hidden.h */
#define MAP_CUTTING	BIT(3)	/* leaves that were cut off are not frozen yet */
#define MAP_UPDATING	BIT(4)	/* only for debugging CONLIST_CALLER_LOCKS */
#define MAP_CUT		BIT(5)	/* from here on, a count of the subtrees cut off */

/* How often rivals may thwart an update before it halts the map. */
#define MAP_PATIENCE	8

static __always_inline unsigned int map_state(struct conlist_map *map)
{
	/* Pairs with smp_wmb() in map_begin_cut(), and with map_lower(). Litmus: map-state. */
	return atomic_read_acquire(&map->state);
}

/* Clear a bit of the state, after the work that it warned of. */
static inline void map_lower(struct conlist_map *map, unsigned int bit)
{
	smp_wmb();	/* Pairs with map_state(). Litmus: map-state. */
	atomic_andnot(bit, &map->state);
}

/*
 * A subtree is about to be cut off, and its leaves will be frozen only later. The
 * caller has frozen a node on the way to all of them. So a cursor that is older than
 * the count sees that change, and a newer one passes a frozen node.
 *
 * A finger has no room for the count. Where fingers are in use, they are out of use
 * until the one writer has frozen the leaves and lowered MAP_CUTTING.
 */
static inline void map_begin_cut(struct conlist_map *map, struct shape shape)
{
	bool fingers = shape.ranges && map->flags & CONLIST_CALLER_LOCKS;

	smp_wmb();	/* Pairs with map_state(). Litmus: map-state. */
	atomic_add(MAP_CUT + (fingers ? MAP_CUTTING : 0), &map->state);
}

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

/* Nodes that a removal or a prealloc brings would otherwise take the map off the bill. */
static __always_inline void map_note_gfp(struct conlist_map *map, gfp_t gfp)
{
	if (unlikely(gfp & __GFP_ACCOUNT) && !(atomic_read(&map->state) & MAP_CHARGED))
		atomic_or(MAP_CHARGED, &map->state);
}

static inline struct conlist_reserve map_reserve(struct conlist_map *map, gfp_t gfp,
						 struct conlist_prealloc *prealloc)
{
	if (atomic_read(&map->state) & MAP_CHARGED)
		gfp |= __GFP_ACCOUNT;
	return (struct conlist_reserve){ .owner = map_base(map), .prealloc = prealloc, .gfp = gfp };
}

static __always_inline void map_add_stat(struct conlist_map *map, enum conlist_counter counter,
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
	map_add_stat(map, CONLIST_SPLITS, 1);
	trace_conlist_split(map_id(map), key);
}

static inline void map_note_merge(struct conlist_map *map, u64 key)
{
	map_add_stat(map, CONLIST_MERGES, 1);
	trace_conlist_merge(map_id(map), key);
}

static inline void map_note_restart(struct conlist_map *map, u64 key)
{
	map_add_stat(map, CONLIST_RESTARTS, 1);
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

unsigned long conlist_map_halt(struct conlist_map *map);
void conlist_map_resume(struct conlist_map *map, unsigned long flags);
void conlist_map_wait(struct conlist_map *map);

/* The tries of an update in place. Start with zeroes. */
struct patience {
	unsigned int tries;
	unsigned long flags;
};

/* A rival has replaced the leaf for @key. If that keeps happening, halt the map. */
static inline void map_retry(struct conlist_map *map, struct patience *patience, u64 key)
{
	if (++patience->tries <= MAP_PATIENCE)
		map_note_restart(map, key);
	if (patience->tries == MAP_PATIENCE)
		patience->flags = conlist_map_halt(map);
}

static __always_inline void map_end_retries(struct conlist_map *map, struct patience *patience)
{
	if (unlikely(patience->tries >= MAP_PATIENCE))
		conlist_map_resume(map, patience->flags);
}

static __always_inline bool map_watches_updates(struct conlist_map *map)
{
	return IS_ENABLED(CONFIG_DEBUG_SPINLOCK) && map->flags & CONLIST_CALLER_LOCKS;
}

/* An update begins. The caller's callbacks run outside it, as they may update too. */
static __always_inline void map_enter(struct conlist_map *map)
{
	if (unlikely(map_state(map) & MAP_HALTED))
		conlist_map_wait(map);
	if (map_watches_updates(map))
		/* It only watches. Litmus: none. */
		WARN_ONCE(atomic_fetch_or_relaxed(MAP_UPDATING, &map->state) & MAP_UPDATING,
			  "conlist: updates overlap in a map with CONLIST_CALLER_LOCKS");
}

static __always_inline void map_leave(struct conlist_map *map)
{
	if (map_watches_updates(map))
		atomic_andnot(MAP_UPDATING, &map->state);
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

#endif /* CONLIST_HEAD_H */
