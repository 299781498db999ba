// SPDX-License-Identifier: GPL-2.0
/* An rbtree under a spinlock, as a subject. */

#include <linux/sched.h>

#include "bench/peer_rbtree.h"
#include "bench/peers.h"
#include "bench/wide.h"

static size_t item_size(const struct tree *tree)
{
	return sizeof(struct tree_item) + tree->words * sizeof(u64);
}

static void *tree_create(const struct conlist_ioc_bench *job)
{
	struct tree *tree = kzalloc(sizeof(*tree), BENCH_GFP);
	static unsigned int serial;
	char name[32];

	if (!tree)
		return ERR_PTR(-ENOMEM);
	spin_lock_init(&tree->lock);
	tree->words = CONLIST_BENCH_WORDS(job->header.flags);
	/* Several trees may be on the shelf, and caches cannot share a name. */
	snprintf(name, sizeof(name), "conlist_bench_rb%u", serial++);
	tree->cache = kmem_cache_create(name, item_size(tree), 0, 0, NULL);
	if (!tree->cache) {
		kfree(tree);
		return ERR_PTR(-ENOMEM);
	}
	return tree;
}

static void tree_destroy(void *map)
{
	struct tree_item *item, *next;
	struct tree *tree = map;

	rbtree_postorder_for_each_entry_safe(item, next, &tree->root.rb_root, node) {
		kmem_cache_free(tree->cache, item);
		cond_resched();
	}
	for (item = tree->spares; item; item = next) {
		next = item->value;
		kmem_cache_free(tree->cache, item);
		cond_resched();
	}
	kmem_cache_destroy(tree->cache);
	kfree(tree);
}

static u64 tree_bytes(void *map, u64 entries)
{
	return sizeof(struct tree) + entries * item_size(map);
}

static inline void *point_lookup(void *tree, u64 key)
{
	return tree_lookup(tree, &key, 1);
}

static inline int point_insert(void *tree, u64 key, void *value)
{
	return tree_insert(tree, &key, 1, value);
}

static inline void *point_remove(void *tree, u64 key)
{
	return tree_remove(tree, &key, 1);
}

static inline void point_walk(void *map, struct bench_walk *walk)
{
	struct tree *tree = map;
	struct rb_node *node;

	spin_lock(&tree->lock);
	node = tree_nearest(tree, &walk->from, 1, false);
	while (node && bench_step(walk, item_of(node)->key[0], item_of(node)->value))
		node = rb_next(node);
	spin_unlock(&tree->lock);
}

static inline void point_walk_down(void *map, struct bench_walk *walk)
{
	struct tree *tree = map;
	struct rb_node *node;

	spin_lock(&tree->lock);
	node = tree_nearest(tree, &walk->from, 1, true);
	while (node && bench_step_down(walk, item_of(node)->key[0], item_of(node)->value))
		node = rb_prev(node);
	spin_unlock(&tree->lock);
}

static inline void *point_find_ge(void *tree, u64 *key)
{
	return tree_find(tree, key, 1, false);
}

static inline void *point_find_le(void *tree, u64 *key)
{
	return tree_find(tree, key, 1, true);
}

static const struct bench_map_calls point_calls = {
	point_lookup, point_insert, point_remove, point_walk, point_walk_down, point_find_ge,
	point_find_le,
};

static void point_apply(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
	bench_map_apply(w, op, n, &point_calls);
}

static inline void *point_pop(void *map, u64 *key, void **item)
{
	struct tree *tree = map;
	struct rb_node *node;

	spin_lock(&tree->lock);
	node = rb_first_cached(&tree->root);
	if (node)
		rb_erase_cached(node, &tree->root);
	spin_unlock(&tree->lock);
	if (!node)
		return NULL;
	*item = item_of(node);
	*key = item_of(node)->key[0];
	return item_of(node)->value;
}

/* Where the way down is nearly always to the right, a branch beats a selection. */
static inline struct rb_node *descend_right(struct tree *tree, u64 key, struct tree_place *place)
{
	struct rb_node *node = tree->root.rb_root.rb_node;

	*place = (struct tree_place){};
	for (; node; node = node->rb_right) {
		if (unlikely(key <= item_of(node)->key[0]))
			return tree_descend(tree, &key, 1, place);
		place->parent = node;
	}
	return NULL;
}

static __always_inline int put_back(struct tree *tree, u64 key, void *value, void *item, bool last)
{
	struct tree_place place;
	struct rb_node *taken;

	spin_lock(&tree->lock);
	taken = last ? descend_right(tree, key, &place) : tree_descend(tree, &key, 1, &place);
	if (!taken)
		tree_link(tree, item, &key, 1, value, place);
	spin_unlock(&tree->lock);
	return taken ? -EEXIST : 0;
}

static inline int put_anywhere(void *tree, u64 key, void *value, void *item)
{
	return put_back(tree, key, value, item, false);
}

static inline int put_last(void *tree, u64 key, void *value, void *item)
{
	return put_back(tree, key, value, item, true);
}

static void point_timer(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
	bench_requeue(w, op, n, point_pop, put_anywhere);
}

static void point_log(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
	bench_requeue(w, op, n, point_pop, put_last);
}

static void point_scan(void *map, struct bench_scan *scan)
{
	struct tree *tree = map;
	struct rb_node *node;

	for (node = rb_first_cached(&tree->root); node; node = rb_next(node)) {
		conlist_bench_visit(scan, item_of(node)->key[0], item_of(node)->value);
		cond_resched();
	}
}

static const struct bench_wide_calls wide_calls = {
	tree_lookup, tree_insert, tree_remove, tree_find,
};

static void wide_apply(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
	bench_wide_apply_any(w, op, n, &wide_calls);
}

static void wide_scan(void *map, struct bench_scan *scan)
{
	struct tree *tree = map;
	struct rb_node *node;

	for (node = rb_first_cached(&tree->root); node; node = rb_next(node)) {
		conlist_bench_visit_wide(scan, item_of(node)->key, item_of(node)->value);
		cond_resched();
	}
}

static const struct bench_ops wide_ops = {
	.create = tree_create,
	.destroy = tree_destroy,
	.apply = wide_apply,
	.bytes = tree_bytes,
	.scan = wide_scan,
};

const struct bench_subject conlist_bench_rbtree = {
	.name = "rbtree",
	.summary = "the kernel's red-black tree, under a spinlock",
	.kind = CONLIST_KIND_LIST,
	.features = CONLIST_BENCH_INTRUSIVE | BENCH_FINDS,
	.wide_ops = &wide_ops,
	.scenes = { &conlist_bench_rbtree_scenes, &conlist_bench_rbtree_scenes },
	.ops = &(const struct bench_ops){
		.create = tree_create,
		.destroy = tree_destroy,
		.apply = point_apply,
		.bytes = tree_bytes,
		.scan = point_scan,
		.rounds = {
			[BENCH_TIMER] = point_timer,
			[BENCH_LOG] = point_log,
		},
	},
};
