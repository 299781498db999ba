// SPDX-License-Identifier: GPL-2.0
/* Finding room in a full set. */

#include "ipset/table.h"

/* Move the hand, round the end if need be, to an element that may go. Gives up after a batch. */
static bool move_hand(struct ip_set *set, bool any_will_do)
{
	struct table *table = set->data;
	struct conlist_prefixes_iter iter;
	unsigned int seen = 0;

	for (int lap = 0; lap < 2; lap++) {
		table_for_each_from(table, iter, &table->hand) {
			table->hand = prefix_at(&iter);
			if (any_will_do || has_expired(set, iter.value))
				return true;
			if (++seen == SCAN_BATCH)
				return false;
		}
		table->hand = (struct prefix){};
	}
	return false;
}

/*
 * Choose what must leave a full set: an expired element or, under forceadd, any.
 * The hand goes round the set, so that no part of it bears all the evictions.
 */
bool conlist_ipset_find_victim(struct ip_set *set, struct prefix *victim)
{
	struct table *table = set->data;
	struct prefix start = table->hand;
	bool found;

	lockdep_assert_held(&table->lock);
	rcu_read_lock();
	found = any_may_have_expired(table) && move_hand(set, false);
	if (!found && SET_WITH_FORCEADD(set)) {
		/* In a small set, that search always ends at the lowest address. */
		table->hand = start;
		found = move_hand(set, true);
	}
	rcu_read_unlock();
	*victim = table->hand;
	return found;
}
