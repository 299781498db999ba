/* SPDX-License-Identifier: GPL-2.0 */
/* What a list algorithm provides. lists/locked/coarse.c is the plainest example. */
#ifndef CONLIST_LISTS_OPS_H
#define CONLIST_LISTS_OPS_H

#include <linux/conlist.h>
#include <linux/errno.h>

#include "core/base.h"
#include "core/memory.h"

/* Private flags of a list's head. */
#define CONLIST_CREATED		BIT(6)	/* it is part of a struct conlist_impl */
#define CONLIST_BY_OPS		BIT(7)	/* its algorithm is not "indexed" */

/* What conlist_create() makes: the first member of an algorithm's own list structure. */
struct conlist_impl {
	struct conlist_base base;
	const struct conlist_ops *ops;
	struct conlist head;	/* what callers hold */
};

static inline struct conlist_impl *conlist_impl(struct conlist *list)
{
	return container_of(list, struct conlist_impl, head);
}

static inline bool conlist_is_created(const struct conlist *list)
{
	return list->map.flags & CONLIST_CREATED;
}

static inline bool conlist_by_ops(const struct conlist *list)
{
	return IS_ENABLED(CONFIG_CONLIST_PAPERS) && unlikely(list->map.flags & CONLIST_BY_OPS);
}

/*
 * Every update is "if the key's value is @expect, or in any case if @always,
 * make it @new", where NULL stands for an absent key. An algorithm without
 * CONLIST_ALGO_REPLACE sees only inserts (@new, expecting NULL) and removes
 * (no @new, @always).
 */
struct conlist_update {
	u64 key;
	void *expect;
	void *new;
	void *old;	/* the value found */
	bool always;
	struct conlist_reserve reserve;
};

/* An initializer would clear it with a string instruction, which costs as much as a lookup. */
static __always_inline void conlist_update_init(struct conlist_update *update, void *expect,
						void *new, bool always, gfp_t gfp)
{
	update->key = 0;
	update->expect = expect;
	update->new = new;
	update->old = NULL;
	update->always = always;
	update->reserve = CONLIST_RESERVE(NULL, gfp);
}

/* Record the key's current value, and say whether the update changes it. */
static inline bool conlist_update_applies(struct conlist_update *update, void *old)
{
	update->old = old;
	return (update->always || old == update->expect) && old != update->new;
}

/* The result of an insert whose update returned @err. */
static inline int conlist_inserted(const struct conlist_update *update, int err, void **old)
{
	if (old)
		*old = err ? NULL : update->old;
	return err ?: update->old ? -EEXIST : 0;
}

/**
 * struct conlist_ops - a list algorithm
 * @algo: Its row in the public table.
 * @size: Of its list structure, which comes zeroed.
 * @init: Set up an empty list. Returns 0, or -ENOMEM with nothing held.
 * @destroy: Release the entries and free the nodes, with cond_resched(). RCU
 *	callbacks may still be pending, and the list structure outlives them.
 * @lookup: Return the key's value, or NULL.
 * @update: Returns 0 with @update->old set, whether or not it applied, or
 *	-ENOMEM with nothing changed. A removal never fails.
 * @next: Set @iter->key and @iter->value from the first entry at or above
 *	@iter->from, or return false. @iter->node is NULL, or what the last call
 *	left there within the same read-side section.
 * @find_le: As conlist_find_le().
 * @check: Return NULL, or the invariant that is broken. The caller checks what
 *	a walk can show: order, count and lookups.
 * @inspect: As conlist_inspect(). Optional if every node holds one entry.
 *
 * @lookup, @update, @next and @find_le run under rcu_read_lock().
 * @destroy, @check and @inspect have the list to themselves, and may sleep.
 * "indexed" has only @init and @destroy, as the entry points call it directly.
 */
struct conlist_ops {
	struct conlist_algo algo;
	size_t size;
	int (*init)(struct conlist_impl *list, struct conlist_reserve *reserve);
	void (*destroy)(struct conlist_impl *list, conlist_release_fn *release, void *arg);
	void *(*lookup)(struct conlist_impl *list, u64 key);
	int (*update)(struct conlist_impl *list, struct conlist_update *update);
	bool (*next)(struct conlist_impl *list, struct conlist_iter *iter);
	void *(*find_le)(struct conlist_impl *list, u64 *key);
	const char *(*check)(struct conlist_impl *list);
	int (*inspect)(struct conlist_impl *list, conlist_inspect_fn *visit, void *arg);
};

#endif /* CONLIST_LISTS_OPS_H */
