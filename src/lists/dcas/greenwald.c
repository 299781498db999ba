// SPDX-License-Identifier: GPL-2.0
/*
 * greenwald: the list of Greenwald and Cheriton, as Farook and Graham describe
 * it in "Managing Long Linked Lists Using Lock Free Techniques". Every update is
 * one DCAS of a link and of the list's version, so it starts again after any
 * other update, however far away.
 *
 * The version cannot wrap under a search, even with 30 bits. Each step adds or
 * retires a node, RCU keeps them all meanwhile, and no 32-bit machine holds 2^29.
 */

#include <linux/errno.h>
#include <linux/kernel.h>

#include "lists/dcas/dcas_list.h"
#include "lists/table.h"

#define VERSION_STEP	(2 * CONLIST_DCAS_BUSY)

struct greenwald_list {
	struct dcas_list list;
	unsigned long version ____cacheline_aligned_in_smp;
};

/* Put @node, if any, in the place of @victim, if any. */
static bool greenwald_try_swing(struct greenwald_list *greenwald, unsigned long version,
				struct dcas_cursor *cursor, struct dcas_node *victim,
				struct dcas_node *node)
{
	struct conlist_dcas *dcas = &greenwald->list.dcas;
	unsigned long target = (unsigned long)cursor->target;
	unsigned long next = victim ? conlist_dcas_read(dcas, &victim->next) : target;
	unsigned long heir = (unsigned long)node ?: next;
	const struct conlist_dcas_swap swaps[2] = {
		{ .word = &greenwald->version, .old = version, .new = version + VERSION_STEP },
		{ .word = cursor->link, .old = target, .new = heir },
	};

	if (node)
		node->next = next;
	if (!conlist_dcas(dcas, swaps))
		return false;

	if (victim) {
		/* Only for walks, which cannot afford to go back to the head. */
		conlist_dcas_single(dcas, &victim->next, next, heir | DCAS_NODE_DEAD);
		conlist_retire(&victim->mem);
	}
	return true;
}

static int greenwald_update(struct conlist_impl *base, struct conlist_update *update)
{
	struct dcas_list *list = to_dcas_list(base);
	struct greenwald_list *greenwald = container_of(list, struct greenwald_list, list);
	struct dcas_node *node = NULL;

	for (;; conlist_note_restart(&base->base, update->key)) {
		unsigned long version = conlist_dcas_read(&list->dcas, &greenwald->version);
		struct dcas_cursor cursor = { .link = &list->first };
		void *old = conlist_dcas_list_seek(list, &cursor, update->key, CONLIST_SEARCH_HOPS);

		if (!conlist_update_applies(update, old)) {
			if (old || conlist_dcas_read(&list->dcas, &greenwald->version) == version)
				break;
			continue;
		}
		if (!conlist_dcas_list_make_node(update, &node))
			return -ENOMEM;
		if (greenwald_try_swing(greenwald, version, &cursor, old ? cursor.target : NULL,
					node))
			return 0;
		conlist_note_cas_fail(&base->base);
	}
	if (node)
		conlist_unalloc(&update->reserve, &node->mem);
	return 0;
}

const struct conlist_ops conlist_greenwald_ops = {
	.algo = {
		.name = "greenwald",
		.summary = "lock-free list with one version number, updated by DCAS",
		.reads = CONLIST_LOCK_FREE,
		.updates = CONLIST_LOCK_FREE,
		.features = CONLIST_ALGO_REPLACE | CONLIST_ALGO_NMI_READS,
	},
	.size = sizeof(struct greenwald_list),
	.update = greenwald_update,
	DCAS_LIST_COMMON_OPS,
};
