// SPDX-License-Identifier: GPL-2.0
/*
 * harris: the lock-free list of Harris, "A Pragmatic Implementation of
 * Non-Blocking Linked-Lists". A search passes marked nodes, and cuts out only
 * the run of them that lies where it stops, with one cmpxchg().
 */

#include "lists/marked/marked_update.h"
#include "lists/table.h"

/* Marked links are frozen, so the run is what it was when it was cut out. */
static void harris_retire_run(struct marked_node *first, struct marked_node *end)
{
	struct marked_pos pos = { .curr = first };

	while (pos.curr != end) {
		pos = marked_after(pos.curr);
		conlist_retire(&pos.pred->mem);
	}
}

static struct marked_pos harris_find(struct marked_list *ml, u64 key, enum conlist_counter counter)
{
	struct marked_node *right;
	unsigned long link, hops = 0;
	struct marked_pos left;

	for (;; conlist_note_restart(&ml->list.base, key)) {
		left = marked_after(&ml->head);
		for (right = left.curr; right; hops++) {
			link = marked_link(right);
			if (unlikely(link & MARKED)) {
				right = marked_target(link);
				continue;
			}
			if (right->key >= key)
				break;
			left = (struct marked_pos){ right, (struct marked_node *)link };
			right = left.curr;
		}

		if (left.curr == right)
			break;
		if (!marked_swing(ml, left.pred, (unsigned long)left.curr, (unsigned long)right))
			continue;
		harris_retire_run(left.curr, right);
		if (!right || !(marked_link(right) & MARKED))
			break;
	}
	conlist_stat_add(&ml->list.base, counter, hops);
	return (struct marked_pos){ left.pred, right };
}

static struct marked_pos harris_search(struct marked_list *ml, struct marked_node *start, u64 key)
{
	return harris_find(ml, key, CONLIST_SEARCH_HOPS);
}

static int harris_update(struct conlist_impl *list, struct conlist_update *update)
{
	return marked_update(list, update, harris_search, 0);
}

static void *harris_lookup(struct conlist_impl *list, u64 key)
{
	struct marked_pos pos = harris_find(to_marked(list), key, CONLIST_LOOKUP_HOPS);

	smp_rmb();	/* Pairs with marked_swing(). Litmus: read-then-read. */
	return marked_value(pos.curr, key);
}

const struct conlist_ops conlist_harris_ops = {
	.algo = {
		.name = "harris",
		.summary = "lock-free list that cuts out runs of removed nodes",
		.reads = CONLIST_LOCK_FREE,
		.updates = CONLIST_LOCK_FREE,
		.features = CONLIST_ALGO_REPLACE,
	},
	.size = sizeof(struct marked_list),
	.init = conlist_marked_init,
	.destroy = conlist_marked_destroy,
	.lookup = harris_lookup,
	.update = harris_update,
	.next = conlist_marked_next,
	.find_le = conlist_marked_find_le,
	.check = conlist_marked_check,
};
