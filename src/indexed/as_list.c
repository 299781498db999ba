// SPDX-License-Identifier: GPL-2.0
/*
 * indexed: the default list. Its leaves are the nodes of an unrolled list, after
 * Platz, Mittal and Venkatesan, and a B+ tree stands in for the links between them.
 *
 *	         [ index node ]
 *	        /       |      \
 *	   [leaf]    [leaf]    [leaf]
 *
 * Read node.h, leaf.h and index.h for what readers rely on, and then path.h and
 * reshape.h for what writers do.
 */

#include "as_list.h"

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
	return true;
}

struct release {
	struct disposal disposal;
	conlist_release_fn *fn;
	void *arg;
};

static void release_entry(struct disposal *disposal, const u64 *slot, void *value)
{
	struct release *release = container_of(disposal, struct release, disposal);

	release->fn(*slot, value, release->arg);
}

static struct release release_by(struct conlist *list, enum dispose_mode mode,
				 conlist_release_fn *fn, void *arg)
{
	return (struct release){
		.disposal = DISPOSAL(&list->map, POINTS, mode, fn ? release_entry : NULL),
		.fn = fn,
		.arg = arg,
	};
}

void conlist_indexed_clear(struct conlist *list, conlist_release_fn *fn, void *arg)
{
	struct release release = release_by(list, DISPOSE_READ, fn, arg);
	struct conlist_base *base = map_base(&list->map);

	conlist_dispose_map(&release.disposal);
	if (base)
		conlist_note_entries(base, -release.disposal.entries);
}

unsigned long conlist_indexed_remove_range(struct conlist *list, u64 first, u64 last,
					   conlist_release_fn *fn, void *arg)
{
	struct release release = release_by(list, DISPOSE_SHARED, fn, arg);

	return conlist_points_remove_range(&release.disposal, &first, &last);
}

static int indexed_init(struct conlist_impl *list, struct conlist_reserve *reserve)
{
	list->head.map.node_keys = min_t(unsigned int, list->base.node_keys, U8_MAX);
	return 0;
}

static void indexed_destroy(struct conlist_impl *list, conlist_release_fn *fn, void *arg)
{
	struct release release = release_by(&list->head, DISPOSE_DESTROY, fn, arg);

	conlist_dispose_map(&release.disposal);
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
