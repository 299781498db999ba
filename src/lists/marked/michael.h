/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The lock-free list of Michael, "High Performance Dynamic Lock-Free
 * Hash Tables and List-Based Sets", and the five variants of it in Träff and
 * Pöter, "A more Pragmatic Implementation of the Lock-free, Ordered, Linked
 * List". A search cuts out each marked node that it meets, one at a time.
 */
#ifndef CONLIST_MICHAEL_H
#define CONLIST_MICHAEL_H

#include "lists/marked/marked_update.h"
#include "lists/table.h"

/*
 * Go back from @node, which may be NULL or long removed, to a node that is seen
 * unmarked with a key below @key, or equal to it if @or_equal. The head will do.
 * Every node on the way needs the test: a back pointer can lag behind removals.
 */
static __always_inline struct marked_pos
michael_rewind(struct marked_list *ml, struct marked_node *node, u64 key, bool or_equal,
	       enum conlist_counter counter, unsigned int variant)
{
	unsigned long link, hops = 0;

	for (; node; node = marked_hint(&node->back), hops++) {
		link = marked_link(node);
		if (!(link & MARKED) && (or_equal ? node->key <= key : node->key < key))
			goto found;
		if (!(variant & MARKED_BACK))
			break;
	}
	node = &ml->head;
	link = marked_link(node);
found:
	/* Pairs with marked_swing(): a lookup may end at this node. Litmus: read-then-read. */
	smp_rmb();
	if (variant & MARKED_BACK)
		conlist_stat_add(&ml->list.base, counter, hops);
	return (struct marked_pos){ node, marked_target(link) };
}

static __always_inline struct marked_pos
michael_search_as(struct marked_list *ml, struct marked_node *start, u64 key, unsigned int variant)
{
	unsigned long link, hops = 0;
	struct marked_pos pos;

again:
	pos = michael_rewind(ml, start, key, false, CONLIST_SEARCH_HOPS, variant);
	for (; pos.curr; hops++) {
		link = marked_link(pos.curr);
		if (unlikely(link & MARKED)) {
			if (!marked_unlink(ml, pos, marked_target(link), variant)) {
				start = marked_resume(ml, pos.pred, key, variant);
				goto again;
			}
			pos.curr = marked_target(link);
			continue;
		}
		if (variant & MARKED_BACK)
			marked_link_back(pos.pred, pos.curr);
		if (pos.curr->key >= key)
			break;
		pos = (struct marked_pos){ pos.curr, (struct marked_node *)link };
	}
	conlist_stat_add(&ml->list.base, CONLIST_SEARCH_HOPS, hops);
	return pos;
}

static __always_inline void *michael_lookup_as(struct conlist_impl *list, u64 key,
					       unsigned int variant)
{
	struct marked_list *ml = to_marked(list);
	struct marked_pos pos;
	void *value;

	if (!(variant & MARKED_CURSOR))
		return conlist_marked_lookup(list, key);

	pos = michael_rewind(ml, marked_hint(marked_cursor(ml)), key, true, CONLIST_LOOKUP_HOPS,
			     variant);
	/* The head's value is NULL. */
	value = marked_value(pos.pred, key) ?:
		marked_value(conlist_marked_seek(ml, &pos, key), key);
	marked_move_cursor(ml, pos.pred);
	return value;
}

#define DEFINE_MICHAEL_LIST(id, variant, title, text)						\
static struct marked_pos id##_search(struct marked_list *ml, struct marked_node *start,		\
				     u64 key)							\
{												\
	return michael_search_as(ml, start, key, variant);					\
}												\
												\
static int id##_update(struct conlist_impl *list, struct conlist_update *update)		\
{												\
	return marked_update(list, update, id##_search, variant);				\
}												\
												\
static void *id##_lookup(struct conlist_impl *list, u64 key)					\
{												\
	return michael_lookup_as(list, key, variant);						\
}												\
												\
const struct conlist_ops conlist_##id##_ops = {							\
	.algo = {										\
		.name = title,									\
		.summary = text,								\
		.reads = CONLIST_ONE_PASS,							\
		.updates = CONLIST_LOCK_FREE,							\
		.features = CONLIST_ALGO_REPLACE |						\
			    ((variant) & MARKED_CURSOR ? 0 : CONLIST_ALGO_NMI_READS),		\
	},											\
	.size = sizeof(struct marked_list),							\
	.init = (variant) & MARKED_CURSOR ? conlist_marked_cursor_init : conlist_marked_init,	\
	.destroy = (variant) & MARKED_HINTS ? conlist_marked_hint_destroy :			\
					      conlist_marked_destroy,				\
	.lookup = id##_lookup,									\
	.update = id##_update,									\
	.next = conlist_marked_next,								\
	.find_le = conlist_marked_find_le,							\
	.check = conlist_marked_check,								\
}

#endif /* CONLIST_MICHAEL_H */
