// SPDX-License-Identifier: GPL-2.0
/* An rbtree in the scenes, with its node in the caller's object. */

#include <linux/rbtree.h>

#include "bench/peers.h"
#include "bench/scene.h"

static_assert(sizeof(struct rb_node) <= sizeof_field(struct bench_item, link));

static inline struct bench_item *owner_of(struct rb_node *node)
{
	return container_of((void *)node, struct bench_item, link);
}

static inline struct rb_node *node_in(struct bench_item *item)
{
	return (struct rb_node *)item->link;
}

static void scene_init(void *root, enum bench_act act)
{
	*(struct rb_root *)root = RB_ROOT;
}

static void scene_clear(void *root)
{
}

/* Selects a link without a branch, as tree_descend() does. Sets *@parent on a miss. */
static __always_inline struct bench_item *descend(struct rb_root *root, u64 key,
						  struct rb_node **parent)
{
	struct rb_node *node = root->rb_node;

	*parent = NULL;
	while (node) {
		struct rb_node *left = node->rb_left, *right = node->rb_right;
		struct bench_item *item = owner_of(node);

		if (key - item->first <= item->last - item->first)
			return item;
		OPTIMIZER_HIDE_VAR(left);
		OPTIMIZER_HIDE_VAR(right);
		*parent = node;
		node = key < item->first ? left : right;
	}
	return NULL;
}

static inline void *scene_lookup(void *root, u64 key)
{
	struct rb_node *parent;

	return descend(root, key, &parent);
}

static inline int scene_insert(void *map, struct bench_item *item)
{
	struct rb_root *root = map;
	struct rb_node *parent, **link = &root->rb_node;

	if (descend(root, item->first, &parent))
		return -EEXIST;
	if (parent)
		link = item->first < owner_of(parent)->first ? &parent->rb_left : &parent->rb_right;
	rb_link_node(node_in(item), parent, link);
	rb_insert_color(node_in(item), root);
	return 0;
}

/* The object says where its node is, so this needs no search. */
static inline int scene_remove(void *root, struct bench_item *item)
{
	rb_erase(node_in(item), root);
	return 0;
}

static long scene_count(void *root)
{
	struct rb_node *node;
	long count = 0;

	for (node = rb_first(root); node; node = rb_next(node)) {
		if (!(++count % 1024))
			cond_resched();
	}
	return count;
}

static u64 scene_bytes(void *root, u64 entries)
{
	return sizeof(struct rb_root) + entries * sizeof(struct rb_node);
}

BENCH_SCENE_CALLS(conlist_bench_rbtree_scenes, .head_size = sizeof(struct rb_root),
		  .init = scene_init, .clear = scene_clear, .lookup = scene_lookup,
		  .insert = scene_insert, .remove = scene_remove, .count = scene_count,
		  .bytes = scene_bytes);
