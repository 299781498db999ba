// SPDX-License-Identifier: GPL-2.0
/*
 * Taking out the elements whose time is up.
 * An element stops matching when it expires; all this is about memory and maxelem.
 */

#include "ipset/table.h"

/* Sweep a batch from @from on, and move that along. False at the end of the set. */
static bool sweep_batch(struct ip_set *set, struct prefix *from)
{
	struct table *table = set->data;
	struct conlist_prefixes_iter iter;
	unsigned int seen = 0;

	rcu_read_lock();
	table_for_each_from(table, iter, from) {
		*from = prefix_at(&iter);
		if (++seen > SCAN_BATCH)
			break;
		if (has_expired(set, iter.value))
			conlist_ipset_remove(table, from);
		else
			note_timeout(table, *ext_timeout(iter.value, set));
	}
	rcu_read_unlock();
	return seen > SCAN_BATCH;
}

/* Take out every element that had expired when this began. Sleeps. */
void conlist_ipset_expire(struct ip_set *set)
{
	struct table *table = set->data;
	struct prefix from = {};

	if (!SET_WITH_TIMEOUT(set))
		return;

	mutex_lock(&table->sweeping);
	spin_lock_bh(&table->lock);
	if (any_may_have_expired(table)) {
		table->next_soonest = IPSET_ELEM_PERMANENT;
		while (sweep_batch(set, &from)) {
			spin_unlock_bh(&table->lock);
			cond_resched();
			spin_lock_bh(&table->lock);
		}
		table->soonest = table->next_soonest;
	}
	spin_unlock_bh(&table->lock);
	mutex_unlock(&table->sweeping);
}

static void sweep_later(struct table *table)
{
	queue_delayed_work(conlist_ipset_wq, &table->sweep,
			   IPSET_GC_PERIOD(table->set->timeout) * HZ);
}

static void sweep(struct work_struct *work)
{
	struct table *table = container_of(to_delayed_work(work), struct table, sweep);

	conlist_ipset_expire(table->set);
	sweep_later(table);
}

void conlist_ipset_expiry_start(struct ip_set *set)
{
	struct table *table = set->data;

	table->set = set;
	INIT_DEFERRABLE_WORK(&table->sweep, sweep);
	if (SET_WITH_TIMEOUT(set))
		sweep_later(table);
}

void conlist_ipset_expiry_stop(struct ip_set *set)
{
	struct table *table = set->data;

	cancel_delayed_work_sync(&table->sweep);
}
