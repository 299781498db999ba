// SPDX-License-Identifier: GPL-2.0
/*
 * indexed: the default list. Its leaves are the nodes of an unrolled list, after
 * Platz, Mittal and Venkatesan, and a B+ tree stands in for the links between them.
 *
 *	         [ index node ]
 *	        /       |      \
 *	   [leaf]    [leaf]    [leaf]
 *
 * Read node.h, leaf.h and index_node.h for what readers rely on, and then path.h and
 * reshape.h for what writers do.
 */

#include "indexed/as_list.h"
#include "indexed/many.h"

static_assert(sizeof(struct conlist_slot) == 2 * sizeof(u64));

/* A step that __conlist_iter_step() could not take. Sets the key and the value, or fails. */
bool conlist_indexed_step(struct conlist *list, struct conlist_iter *iter, enum direction dir)
{
	struct leaf *leaf;
	void *value;
	u64 *slot =
		conlist_points_seek(&list->map, POINTS, &iter->from, dir, &iter->cursor, &value);

	if (!slot)
		return false;
	leaf = iter->cursor.leaf;
	iter->key = *slot;
	iter->value = value;
	iter->links = leaf_links(leaf, POINTS, dir);
	iter->slots = (struct conlist_slot *)leaf_slot(leaf, POINTS, 0);
	iter->frozen = &leaf->node.frozen;
	iter->state = &list->map.state;
	return true;
}

static __always_inline void *finish(struct leaf *leaf, u64 key, unsigned int at)
{
	at = leaf_advance(leaf, POINTS, many_go_on(leaf, POINTS, key, at), &key, true).below;
	return slot_match(leaf_slot(leaf, POINTS, at), POINTS, &key);
}

/* Look up at most MANY keys. */
void conlist_indexed_lookup_many(struct conlist *list, const u64 *keys, void **values,
				 unsigned int n)
{
	void *leaves[MANY] __uninitialized;
	u8 at[MANY] __uninitialized;
	unsigned int i;

	rcu_read_lock();
	index_find_many(&list->map, POINTS, keys, leaves, n);
	for (i = 0; i < n; i++)
		at[i] = likely(leaves[i]) ? many_begin(leaves[i], POINTS, keys[i]) : 0;
	for (i = 0; i < n; i++)
		values[i] = likely(leaves[i]) ? finish(leaves[i], keys[i], at[i]) : index_miss();
	rcu_read_unlock();
}

static struct disposal disposal_of(struct conlist *list, enum dispose_mode mode,
				   conlist_release_fn *fn, void *arg)
{
	return DISPOSAL(&list->map, POINTS, mode, .release.point = fn, .arg = arg);
}

void conlist_indexed_clear(struct conlist *list, conlist_release_fn *fn, void *arg)
{
	struct disposal disposal = disposal_of(list, DISPOSE_READ, fn, arg);
	struct conlist_base *base = map_base(&list->map);

	conlist_dispose_map(&disposal);
	if (base)
		conlist_note_entries(base, -disposal.entries);
}

unsigned long conlist_indexed_remove_range(struct conlist *list, u64 first, u64 last,
					   conlist_release_fn *fn, void *arg)
{
	struct disposal disposal = disposal_of(list, DISPOSE_SHARED, fn, arg);

	return conlist_points_remove_range(&disposal, &first, &last);
}

static int indexed_init(struct conlist_impl *list, struct conlist_reserve *reserve)
{
	list->head.map.node_keys = min_t(unsigned int, list->base.node_keys, U8_MAX);
	return 0;
}

static void indexed_destroy(struct conlist_impl *list, conlist_release_fn *fn, void *arg)
{
	struct disposal disposal = disposal_of(&list->head, DISPOSE_DESTROY, fn, arg);

	conlist_dispose_map(&disposal);
}

/* The entry points reach the other operations directly. */
const struct conlist_ops conlist_indexed_ops = {
	.algo.name = "indexed",
	.algo.summary = "unrolled list under an index",
	.algo.reads = CONLIST_WAIT_FREE,
	.algo.updates = CONLIST_BLOCKING,
	.algo.features = CONLIST_ALGO_REPLACE | CONLIST_ALGO_NMI_READS | CONLIST_ALGO_LOG_TIME,
	.algo.min_node_keys = 4,
	.algo.max_node_keys = 512,
	.algo.default_node_keys = NODE_KEYS,
	.size = sizeof(struct conlist_impl),
	.init = indexed_init,
	.destroy = indexed_destroy,
};
