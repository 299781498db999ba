// SPDX-License-Identifier: GPL-2.0
/* Building the calls of a list from an algorithm's few operations. */

#include <linux/bug.h>
#include <linux/rcupdate.h>

#include "lists/dispatch.h"

void *conlist_ops_lookup(struct conlist_impl *list, u64 key)
{
	void *value;

	rcu_read_lock();
	value = list->ops->lookup(list, key);
	rcu_read_unlock();
	return value;
}

static void *find_ge(struct conlist_impl *list, u64 *key)
{
	struct conlist_iter iter;

	conlist_iter_init(&iter, *key, U64_MAX);
	if (!list->ops->next(list, &iter))
		return NULL;
	*key = iter.key;
	return iter.value;
}

void *conlist_ops_find(struct conlist_impl *list, u64 *key, bool down)
{
	void *value;

	rcu_read_lock();
	value = down ? list->ops->find_le(list, key) : find_ge(list, key);
	rcu_read_unlock();
	return value;
}

/* Returns 0 with @update->old set, whether or not it applied, or -ENOMEM. */
int conlist_ops_update(struct conlist_impl *list, u64 key, struct conlist_update *update)
{
	int err;

	update->key = key;
	update->reserve.owner = &list->base;
	if (unlikely(update->reserve.gfp & __GFP_ACCOUNT) && !READ_ONCE(list->base.account))
		WRITE_ONCE(list->base.account, __GFP_ACCOUNT);
	do {
		rcu_read_lock();
		err = list->ops->update(list, update);
		rcu_read_unlock();
	} while (unlikely(err) && conlist_reserve_refill(&update->reserve));
	conlist_reserve_release(&update->reserve);

	if (err || !conlist_update_applies(update, update->old)) {
		/* It was a read. Pairs with smp_mb() below, in a rival. Litmus: read-then-read. */
		smp_rmb();
		return err;
	}
	if (!update->old)
		conlist_note_added(&list->base);
	else if (!update->new)
		conlist_note_removed(&list->base);
	/*
	 * Pairs with itself, in another update. An unlock alone would let two
	 * CPUs each insert a key and then miss the other's.
	 * Litmus: update-then-read.
	 */
	smp_mb();
	return 0;
}

/* Remove the first entry from *@key up or down, if it is not above @last. Sets *@key. */
static void *remove_nearest(struct conlist_impl *list, u64 *key, u64 last, bool down)
{
	u64 from = *key;

	for (;;) {
		struct conlist_update update = { .always = true,
						 .reserve.gfp = CONLIST_GFP_OPTIONAL };

		*key = from;
		if (!conlist_ops_find(list, key, down) || *key > last ||
		    WARN_ON_ONCE(conlist_ops_update(list, *key, &update)))
			return NULL;
		if (update.old)
			return update.old;
	}
}

void *conlist_ops_pop(struct conlist_impl *list, u64 *key, bool down)
{
	*key = down ? U64_MAX : 0;
	return remove_nearest(list, key, U64_MAX, down);
}

unsigned long conlist_ops_remove_range(struct conlist_impl *list, u64 first, u64 last,
				       conlist_release_fn *release, void *arg)
{
	unsigned long removed = 0;
	void *value;

	while ((value = remove_nearest(list, &first, last, false))) {
		removed++;
		if (release)
			release(first, value, arg);
		if (first++ == last)
			break;
	}
	return removed;
}
