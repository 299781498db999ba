// SPDX-License-Identifier: GPL-2.0
/*
 * farook: Farook and Graham, "Managing Long Linked Lists Using Lock Free
 * Techniques". An insert is one CAS. A delete is one DCAS, which unlinks the node
 * and kills its link together. A failed update tries again where it stands, and
 * goes back to the head only if its predecessor has been deleted.
 *
 * A dead link keeps its successor, which does the job of the paper's traverse
 * pointer. RCU does that of its visitor counts.
 */

#include <linux/errno.h>
#include <linux/kernel.h>

#include "lists/dcas/dcas_list.h"
#include "lists/table.h"

static bool farook_try_insert(struct dcas_list *list, struct dcas_cursor *cursor,
			      struct dcas_node *node)
{
	node->next = (unsigned long)cursor->target;
	if (conlist_dcas_single(&list->dcas, cursor->link, node->next, (unsigned long)node))
		return true;
	conlist_note_cas_fail(&list->list.base);
	return false;
}

/* Delete the target, and put @node in its place if there is one. */
static bool farook_try_delete(struct dcas_list *list, struct dcas_cursor *cursor,
			      struct dcas_node *node)
{
	struct dcas_node *target = cursor->target;
	struct conlist_dcas_swap swaps[2] = {
		{ .word = cursor->link, .old = (unsigned long)target },
		{ .word = &target->next },
	};
	unsigned long next;

	do {
		next = conlist_dcas_read(&list->dcas, &target->next);
		if (next & DCAS_NODE_DEAD)
			return false;
		if (node)
			node->next = next;

		swaps[0].new = (unsigned long)node ?: next;
		swaps[1].old = next;
		swaps[1].new = swaps[0].new | DCAS_NODE_DEAD;
		if (conlist_dcas(&list->dcas, swaps)) {
			conlist_retire(&target->mem);
			return true;
		}
		conlist_note_cas_fail(&list->list.base);
	} while (conlist_dcas_read(&list->dcas, cursor->link) == (unsigned long)target);
	return false;
}

static int farook_update(struct conlist_impl *base, struct conlist_update *update)
{
	struct dcas_list *list = to_dcas_list(base);
	struct dcas_cursor cursor = { .link = &list->first };
	struct dcas_node *node = NULL;
	void *old;

	for (;;) {
		old = conlist_dcas_list_seek(list, &cursor, update->key, CONLIST_SEARCH_HOPS);
		if (!conlist_update_applies(update, old))
			break;
		if (!conlist_dcas_list_make_node(update, &node))
			return -ENOMEM;
		if (old ? farook_try_delete(list, &cursor, node) :
			  farook_try_insert(list, &cursor, node))
			return 0;

		if (conlist_dcas_read(&list->dcas, cursor.link) & DCAS_NODE_DEAD) {
			conlist_note_restart(&base->base, update->key);
			cursor.link = &list->first;
		}
	}
	if (node)
		conlist_unalloc(&update->reserve, &node->mem);
	return 0;
}

const struct conlist_ops conlist_farook_ops = {
	.algo = {
		.name = "farook",
		.summary = "lock-free list that deletes by DCAS and retries in place",
		.reads = CONLIST_LOCK_FREE,
		.updates = CONLIST_LOCK_FREE,
		.features = CONLIST_ALGO_REPLACE | CONLIST_ALGO_NMI_READS,
	},
	.size = sizeof(struct dcas_list),
	.update = farook_update,
	DCAS_LIST_COMMON_OPS,
};
