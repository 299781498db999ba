/* SPDX-License-Identifier: GPL-2.0 */
/* conlist: ordered maps from u64 keys to pointers, for concurrent writers. */
#ifndef _LINUX_CONLIST_H
#define _LINUX_CONLIST_H

#include <asm/barrier.h>
#include <linux/atomic.h>
#include <linux/conlist_map.h>
#include <linux/conlist_types.h>
#include <linux/limits.h>
#include <linux/types.h>

/**
 * DOC: Guarantees
 *
 * 1. Every ``u64`` is a key, 0 and ``U64_MAX`` too. Every non-NULL word is a
 *    value, and is never dereferenced.
 * 2. Calls on one key are linearizable. An update is a release, and has reached
 *    every CPU when it returns; with %CONLIST_CALLER_LOCKS it is only a release.
 *    A read comes before the caller's later loads, so whoever obtains a value sees
 *    what was written before it went in. Across keys, an update still under way
 *    may reach one CPU before another, as on POWER: put smp_mb() between two reads
 *    if all CPUs must agree on the order of updates to different keys.
 * 3. A walk yields keys in order, each at most once, and every key that is
 *    present throughout. Each step yields an entry that was present during that
 *    step, and the body may insert or remove any key. find_ge, find_le, pop_first,
 *    pop_last and remove_range never pass over a key that is present throughout.
 *    None of these is a snapshot.
 * 4. Exactly one caller gets a removed value. The count is exact at rest, never
 *    wraps, and costs updates no shared cache line.
 * 5. A failed allocation changes nothing. Removal succeeds without memory, and
 *    never asks for kswapd. Memory comes back as the list shrinks.
 * 6. Each call works wherever its ``Context:`` says. Any calls may overlap,
 *    except where that says otherwise.
 * 7. Nodes are freed through RCU while the list runs. Once your lists are cleared
 *    or destroyed, your module can unload without an rcu_barrier() for them.
 */

/**
 * struct conlist - an ordered map from u64 keys to pointers
 *
 * Embed one and use conlist_init(), DEFINE_CONLIST() or zeroed memory, which is
 * a list without flags. Its algorithm is "indexed". It takes 16 bytes without
 * lockdep, and owns no memory while it is empty. conlist_create() makes lists
 * with other algorithms, or with statistics.
 */
struct conlist {
	/* private: */
	struct conlist_map map;
};

/**
 * DEFINE_CONLIST() - define an empty list
 * @name: The variable.
 * @flags: As for conlist_init().
 */
#define DEFINE_CONLIST(name, flags) struct conlist name = __CONLIST_MAP_INIT(0, flags)

/**
 * conlist_init() - set up an empty list
 * @list: The list.
 * @flags: %CONLIST_IRQ_SAFE, %CONLIST_CALLER_LOCKS, both or none.
 *
 * Lockdep gives the lists of each call site a class of their own.
 *
 * Context: Any context.
 */
#define conlist_init(list, flags) __conlist_init(list, #list, 0, flags)

/**
 * typedef conlist_release_fn - takes over an entry that has left a list
 * @key: The entry's key.
 * @value: The entry's value.
 * @arg: What the caller passed along.
 */
typedef void conlist_release_fn(u64 key, void *value, void *arg);

void conlist_clear(struct conlist *list, conlist_release_fn *release, void *arg);
struct conlist *conlist_create(const struct conlist_params *params, gfp_t gfp);
void conlist_destroy(struct conlist *list, conlist_release_fn *release, void *arg);

int conlist_insert(struct conlist *list, u64 key, void *value, gfp_t gfp);
int conlist_insert_or_get(struct conlist *list, u64 key, void *value, void **old, gfp_t gfp);
int conlist_insert_prealloc(struct conlist *list, u64 key, void *value,
			    struct conlist_prealloc *prealloc);
int conlist_store(struct conlist *list, u64 key, void *value, void **old, gfp_t gfp);
int conlist_cmpxchg(struct conlist *list, u64 key, void *old, void *new, gfp_t gfp);
void *conlist_remove(struct conlist *list, u64 key);
void *conlist_pop_first(struct conlist *list, u64 *key);
void *conlist_pop_last(struct conlist *list, u64 *key);
unsigned long conlist_remove_range(struct conlist *list, u64 first, u64 last,
				   conlist_release_fn *release, void *arg);

void *conlist_lookup(struct conlist *list, u64 key);
void conlist_lookup_many(struct conlist *list, const u64 *keys, void **values, unsigned int n);
void *conlist_find_ge(struct conlist *list, u64 *key);
void *conlist_find_le(struct conlist *list, u64 *key);
bool conlist_empty(struct conlist *list);
unsigned long conlist_count(struct conlist *list);

/* A slot in a leaf of "indexed". It is private, and here for the inline step of a walk. */
struct conlist_slot {
	u64 key;
	union {
		void *value;
		u64 word;
	};
};

/**
 * struct conlist_iter - the state of a walk
 * @key: Key of the current entry.
 * @value: Value of the current entry.
 */
struct conlist_iter {
	u64 key;
	void *value;
	/* private: */
	u64 from;		/* the nearest key still wanted */
	u64 last;		/* the farthest */
	union {
		struct {
			void *node;		/* where to resume; NULL: search for @from */
			unsigned int pos[2];	/* within @node, as its algorithm sees fit */
		};
		struct conlist_cursor cursor;	/* for "indexed" */
	};
	/* Parts of the cursor's leaf. Without @links, the next step is not inline. */
	const u8 *links;
	const struct conlist_slot *slots;
	const bool *frozen;
	const atomic_t *state;
	bool done;
};

/**
 * conlist_iter_pause() - let a walk outlive its RCU read-side section
 * @iter: The walk.
 *
 * The caller may then leave RCU, sleep, and enter it again before the next
 * step, which costs a search.
 *
 * Context: Any context.
 */
static inline void conlist_iter_pause(struct conlist_iter *iter)
{
	iter->node = NULL;
	iter->links = NULL;
}

/**
 * conlist_iter_init() - prepare a walk in rising order
 * @iter: The walk.
 * @first: Smallest key to yield.
 * @last: Largest key to yield.
 *
 * Context: Any context.
 */
static inline void conlist_iter_init(struct conlist_iter *iter, u64 first, u64 last)
{
	iter->key = 0;
	iter->value = NULL;
	iter->from = first;
	iter->last = last;
	iter->pos[0] = 0;
	iter->pos[1] = 0;
	iter->done = first > last;
	conlist_iter_pause(iter);
}

/**
 * conlist_iter_init_reverse() - prepare a walk in falling order
 * @iter: The walk.
 * @first: Smallest key to yield.
 * @last: Largest key to yield, where the walk starts.
 *
 * Context: Any context.
 */
static inline void conlist_iter_init_reverse(struct conlist_iter *iter, u64 first, u64 last)
{
	conlist_iter_init(iter, first, last);
	iter->from = last;
	iter->last = first;
}

bool conlist_iter_next(struct conlist *list, struct conlist_iter *iter);
bool conlist_iter_prev(struct conlist *list, struct conlist_iter *iter);

/* A step that stays within a leaf and short of the last key, or else false. */
static __always_inline bool __conlist_iter_step(struct conlist_iter *iter, bool down)
{
	const u8 *links = iter->links;
	const struct conlist_slot *slot;
	unsigned int i;
	void *value;

	if (unlikely(!links || READ_ONCE(*iter->frozen) ||
		     atomic_read(iter->state) != iter->cursor.state))
		return false;

	i = iter->cursor.slot;
	do {
		/* Pairs with leaf_claim(). Litmus: wide-key. */
		i = smp_load_acquire(&links[i]);
		slot = &iter->slots[i];
		/* Pairs with slot_set(). Litmus: value-release. */
		value = smp_load_acquire(&slot->value);
	} while (unlikely(!value) && i);
	if (unlikely(!value || (down ? slot->key <= iter->last : slot->key >= iter->last)))
		return false;

	iter->cursor.slot = i;
	iter->key = slot->key;
	iter->value = value;
	iter->from = down ? slot->key - 1 : slot->key + 1;
	return true;
}

/**
 * conlist_for_each_range() - walk the entries between two keys, in rising order
 * @list: The list.
 * @iter: A &struct conlist_iter (not a pointer to one).
 * @first: Smallest key to yield.
 * @last: Largest key to yield.
 *
 * Context: As conlist_lookup(). The caller holds rcu_read_lock().
 */
#define conlist_for_each_range(list, iter, first, last)	\
	for (conlist_iter_init(&(iter), first, last);	\
	     __conlist_iter_step(&(iter), false) || conlist_iter_next(list, &(iter));)

/**
 * conlist_for_each() - walk all entries, in rising order
 * @list: The list.
 * @iter: A &struct conlist_iter (not a pointer to one).
 *
 * Context: As conlist_lookup(). The caller holds rcu_read_lock().
 */
#define conlist_for_each(list, iter) conlist_for_each_range(list, iter, 0, U64_MAX)

/**
 * conlist_for_each_range_reverse() - walk the entries between two keys, in falling order
 * @list: The list.
 * @iter: A &struct conlist_iter (not a pointer to one).
 * @first: Smallest key to yield.
 * @last: Largest key to yield, where the walk starts.
 *
 * Every algorithm but "indexed" searches for each step.
 *
 * Context: As conlist_lookup(). The caller holds rcu_read_lock().
 */
#define conlist_for_each_range_reverse(list, iter, first, last)	\
	for (conlist_iter_init_reverse(&(iter), first, last);	\
	     __conlist_iter_step(&(iter), true) || conlist_iter_prev(list, &(iter));)

/**
 * conlist_for_each_reverse() - walk all entries, in falling order
 * @list: The list.
 * @iter: A &struct conlist_iter (not a pointer to one).
 *
 * Context: As conlist_lookup(). The caller holds rcu_read_lock().
 */
#define conlist_for_each_reverse(list, iter) conlist_for_each_range_reverse(list, iter, 0, U64_MAX)

const struct conlist_algo *conlist_algo_at(unsigned int index);
void conlist_get_stats(struct conlist *list, struct conlist_stats *stats);
int conlist_check(struct conlist *list, const char **fault);
int conlist_inspect(struct conlist *list, conlist_inspect_fn *visit, void *arg);

#endif /* _LINUX_CONLIST_H */
