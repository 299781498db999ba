// SPDX-License-Identifier: GPL-2.0
/*
 * unrolled: Platz, Mittal and Venkatesan, "Practical Concurrent Unrolled Linked
 * Lists Using Lazy Synchronization", with the slot rules of leaf.h.
 *
 *	first -> [leaf] -> [leaf] -> [leaf]
 *
 * An update locks the key's leaf and nothing else, unless that leaf is full or
 * becomes sparse; unrolled_reshape.c then replaces it.
 */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/sched.h>

#include "core/lock.h"
#include "lists/table.h"
#include "lists/unrolled/unrolled.h"

static void *unrolled_lookup(struct conlist_impl *list, u64 key)
{
	struct unrolled *ul = to_unrolled(list);
	struct leaf *leaf = unrolled_locate(ul, key, CONLIST_LOOKUP_HOPS);
	struct leaf_slot *slot = leaf_find(leaf, ul->groups, key);

	return slot ? leaf_value(slot) : NULL;
}

/*
 * @slot is what a search without the lock found, after it saw @used slots.
 * Returns 0, -EAGAIN if @leaf is dead, or -ENOSPC if it needs a slot.
 */
static int update_locked(struct leaf *leaf, struct leaf_slot *slot, unsigned int used,
			 struct conlist_update *update)
{
	if (unlikely(leaf->dead))
		return -EAGAIN;
	if (unlikely(leaf->used != used))
		slot = leaf_find(leaf, leaf->groups, update->key);

	if (!conlist_update_applies(update, slot ? slot->value : NULL))
		return 0;
	if (!slot && leaf_full(leaf))
		return -ENOSPC;
	leaf_set(leaf, slot ?: leaf_claim(leaf, update->key), update->new);
	return 0;
}

static int unrolled_update(struct conlist_impl *list, struct conlist_update *update)
{
	struct unrolled *ul = to_unrolled(list);

	for (;;) {
		struct leaf *leaf = unrolled_locate(ul, update->key, CONLIST_SEARCH_HOPS);
		unsigned int used = leaf_used(leaf);
		struct leaf_slot *slot = leaf_find(leaf, ul->groups, update->key);
		unsigned long flags;
		int err;

		/* An update that would change nothing is only a lookup. */
		if (!conlist_update_applies(update, slot ? leaf_value(slot) : NULL))
			return 0;

		flags = conlist_lock(&list->base, &leaf->lock);
		err = update_locked(leaf, slot, used, update);
		conlist_unlock(&list->base, &leaf->lock, flags);

		if (unlikely(err == -ENOSPC))
			err = conlist_unrolled_grow(ul, leaf, update);
		else if (unlikely(unrolled_sparse(ul, leaf)) && !err && !update->new)
			conlist_unrolled_shrink(ul, leaf, update->key);
		if (likely(err != -EAGAIN))
			return err;
		conlist_note_restart(&list->base, update->key);
	}
}

static bool unrolled_next(struct conlist_impl *list, struct conlist_iter *iter)
{
	struct leaf *leaf = iter->node;

	/* Leave a dead leaf, so that a walk does not yield what its body removed. */
	if (unlikely(!leaf || READ_ONCE(leaf->dead))) {
		leaf = unrolled_locate(to_unrolled(list), iter->from, CONLIST_LOOKUP_HOPS);
		conlist_unrolled_leaf_seek(leaf, iter->pos, iter->from);
		iter->node = leaf;
	}

	for (;;) {
		struct leaf_slot *slot = leaf_step(leaf, iter->pos);
		void *value;

		if (unlikely(!slot)) {
			leaf = rcu_dereference(leaf->next);
			if (!leaf)
				break;
			conlist_unrolled_leaf_seek(leaf, iter->pos, 0);
			iter->node = leaf;
			continue;
		}
		value = leaf_value(slot);
		if (value && likely(slot->key >= iter->from)) {
			iter->key = slot->key;
			iter->value = value;
			return true;
		}
	}
	smp_rmb();	/* Pairs with relink(). Litmus: read-then-read. */
	return false;
}

static void *unrolled_find_le(struct conlist_impl *list, u64 *key)
{
	u64 limit = *key;

	for (;;) {
		struct leaf *leaf = unrolled_locate(to_unrolled(list), limit, CONLIST_LOOKUP_HOPS);
		void *value = conlist_unrolled_leaf_find_le(leaf, &limit);

		smp_rmb();	/* Pairs with relink(). Litmus: read-then-read. */
		if (value)
			*key = limit;
		if (value || !leaf->low)
			return value;
		limit = leaf->low - 1;
	}
}

static struct leaf *at_rest(struct leaf __rcu *leaf)
{
	return rcu_dereference_protected(leaf, true);
}

static const char *unrolled_check(struct conlist_impl *list)
{
	struct leaf *leaf = at_rest(to_unrolled(list)->first), *next;
	const char *fault = leaf->low ? "the first leaf's range does not start at 0" : NULL;

	for (; leaf && !fault; leaf = next) {
		next = at_rest(leaf->next);
		if (next && next->low <= leaf->low)
			return "the ranges of the leaves do not fit together";
		fault = conlist_unrolled_leaf_check(leaf, next ? next->low - 1 : U64_MAX);
		cond_resched();
	}
	return fault;
}

static int unrolled_inspect(struct conlist_impl *list, conlist_inspect_fn *visit, void *arg)
{
	struct leaf *leaf;
	int ret = 0;

	for (leaf = at_rest(to_unrolled(list)->first); leaf && !ret; leaf = at_rest(leaf->next)) {
		struct conlist_node_info info = { leaf->low, 0, leaf->live, leaf->mem.slots };

		ret = visit(&info, arg);
		cond_resched();
	}
	return ret;
}

static int unrolled_init(struct conlist_impl *list, struct conlist_reserve *reserve)
{
	struct unrolled *ul = to_unrolled(list);
	struct leaf *leaf = conlist_unrolled_leaf_alloc(reserve);

	if (!leaf)
		return -ENOMEM;

	ul->least = list->base.node_keys / 4;
	ul->divide = list->base.node_keys * 3 / 4;
	ul->groups = leaf->groups;
	RCU_INIT_POINTER(ul->first, leaf);
	return 0;
}

static void unrolled_destroy(struct conlist_impl *list, conlist_release_fn *release, void *arg)
{
	struct unrolled *ul = to_unrolled(list);
	struct leaf *leaf, *next;

	for (leaf = at_rest(ul->first); leaf; leaf = next) {
		struct leaf_slot *slot;
		unsigned int cursor[2];

		conlist_unrolled_leaf_seek(leaf, cursor, 0);
		while ((slot = leaf_step(leaf, cursor))) {
			if (slot->value)
				release(slot->key, slot->value, arg);
		}
		next = at_rest(leaf->next);
		conlist_free(&leaf->mem);
		cond_resched();
	}
}

const struct conlist_ops conlist_unrolled_ops = {
	.algo.name = "unrolled",
	.algo.summary = "lazy list with many keys in a node",
	.algo.reads = CONLIST_ONE_PASS,
	.algo.updates = CONLIST_BLOCKING,
	.algo.features = CONLIST_ALGO_REPLACE | CONLIST_ALGO_NMI_READS,
	.algo.min_node_keys = LEAF_MIN_KEYS,
	.algo.max_node_keys = LEAF_MAX_KEYS,
	.algo.default_node_keys = 64,
	.size = sizeof(struct unrolled),
	.init = unrolled_init,
	.destroy = unrolled_destroy,
	.lookup = unrolled_lookup,
	.update = unrolled_update,
	.next = unrolled_next,
	.find_le = unrolled_find_le,
	.check = unrolled_check,
	.inspect = unrolled_inspect,
};
