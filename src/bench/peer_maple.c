// SPDX-License-Identifier: GPL-2.0
/* The maple tree as a subject. */

#include <linux/err.h>
#include <linux/maple_tree.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "bench/census.h"
#include "bench/peers.h"
#include "bench/ranges.h"

/* Between the steps of a long walk. A pause costs a search, so only when it is needed. */
static void maple_rest(struct ma_state *mas)
{
	if (need_resched() && mas->last != ULONG_MAX) {
		mas_pause(mas);
		bench_rest();
	}
}

static inline void *maple_begin(void *tree)
{
	/* Without this flag, lookups that take no lock are not safe. */
	mt_init_flags(tree, MT_FLAGS_USE_RCU);
	return tree;
}

static void *maple_create(const struct conlist_ioc_bench *job)
{
	struct maple_tree *tree = kmalloc(sizeof(*tree), BENCH_GFP);

	return tree ? maple_begin(tree) : ERR_PTR(-ENOMEM);
}

/*
 * Without readers, as exit_mmap() does it: the nodes need not wait for RCU. That also
 * keeps clear of CONLIST_MAPLE_RCU_CUT_CRASHES.
 */
static inline void maple_end(void *tree)
{
	mt_clear_in_rcu(tree);
	if (mt_external_lock(tree))
		__mt_destroy(tree);
	else
		mtree_destroy(tree);
}

static void maple_destroy(void *tree)
{
	maple_end(tree);
	kfree(tree);
}

static inline void *maple_lookup(void *tree, u64 key)
{
	return mtree_load(tree, key);
}

static inline int maple_insert(void *tree, u64 key, void *value)
{
	return mtree_insert(tree, key, value, BENCH_GFP);
}

static inline void *maple_remove(void *tree, u64 key)
{
	return mtree_erase(tree, key);
}

static inline void maple_walk(void *tree, struct bench_walk *walk)
{
	MA_STATE(mas, tree, walk->from, walk->from);
	void *value;

	rcu_read_lock();
	mas_for_each(&mas, value, ULONG_MAX) {
		if (!bench_step(walk, mas.index, value))
			break;
	}
	rcu_read_unlock();
}

static inline void maple_walk_down(void *tree, struct bench_walk *walk)
{
	MA_STATE(mas, tree, walk->from, walk->from);
	void *value;

	rcu_read_lock();
	while ((value = mas_find_rev(&mas, 0)) && bench_step_down(walk, mas.index, value))
		;
	rcu_read_unlock();
}

static __always_inline void *maple_find(void *tree, u64 *key, bool down)
{
	MA_STATE(mas, tree, *key, *key);
	void *value;

	rcu_read_lock();
	value = down ? mas_find_rev(&mas, 0) : mas_find(&mas, ULONG_MAX);
	rcu_read_unlock();
	*key = mas.index;
	return value;
}

static inline void *maple_find_ge(void *tree, u64 *key)
{
	return maple_find(tree, key, false);
}

static inline void *maple_find_le(void *tree, u64 *key)
{
	return maple_find(tree, key, true);
}

static const struct bench_map_calls maple_calls = {
	maple_lookup, maple_insert, maple_remove, maple_walk, maple_walk_down, maple_find_ge,
	maple_find_le,
};

static void maple_apply(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
	bench_map_apply(w, op, n, &maple_calls);
}

/* The tree does not say how many it removed; the check counts what is left. */
static void maple_cut(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
#ifdef CONLIST_MAPLE_RCU_CUT_CRASHES
	mt_clear_in_rcu(w->object);
#endif
	w->error = mtree_store_range(w->object, 0, ULONG_MAX - 1, NULL, BENCH_GFP);
	conlist_bench_note_cut(w, w->run->job->prefill - 1);
}

static void maple_lifetime(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
	struct maple_tree tree;

	bench_lifetime(w, op, n, &tree, maple_begin, maple_end, &maple_calls);
}

static void maple_scan(void *tree, struct bench_scan *scan)
{
	MA_STATE(mas, tree, 0, 0);
	void *value;

	rcu_read_lock();
	mas_for_each(&mas, value, ULONG_MAX) {
		conlist_bench_visit(scan, mas.index, value);
		maple_rest(&mas);
	}
	rcu_read_unlock();
}

/* The low bits of a pointer to a node are flags. In the root's parent, bit 0 is set. */
static const struct maple_node *maple_untag(const void *pointer)
{
	return (void *)((unsigned long)pointer & ~MAPLE_NODE_MASK);
}

static u64 maple_bytes(void *tree, u64 entries)
{
	MA_STATE(mas, tree, 0, 0);
	struct census census = {};
	void *value;

	rcu_read_lock();
	mas_for_each(&mas, value, ULONG_MAX) {
		const struct maple_node *node = maple_untag(mas.node);
		unsigned int level = 0;

		while (census_is_new(&census, level++, node) && !((unsigned long)node->parent & 1))
			node = maple_untag(node->parent);
		maple_rest(&mas);
	}
	rcu_read_unlock();
	return sizeof(struct maple_tree) + census.nodes * sizeof(struct maple_node);
}

static void *range_tree(unsigned int flags)
{
	struct maple_tree *tree = kzalloc(sizeof(*tree), BENCH_GFP);

	if (!tree)
		return ERR_PTR(-ENOMEM);
	mt_init_flags(tree, MT_FLAGS_USE_RCU | MT_FLAGS_ALLOC_RANGE | flags);
	return tree;
}

/*
 * mtree_dup() allocates under the spinlocks of both trees. So a tree that is to be
 * copied leaves the locking to us, as that of fork() does. It needs no lock, since it
 * is filled before the threads start and then stays as it is.
 */
static void *range_create(const struct conlist_ioc_bench *job)
{
	return range_tree(strcmp(job->pattern, "copy") ? 0 : MT_FLAGS_LOCK_EXTERN);
}

static inline int range_insert(void *tree, u64 first, u64 last, void *value)
{
	return mtree_insert_range(tree, first, last, value, BENCH_GFP);
}

static inline void range_walk(void *tree, struct bench_walk *walk)
{
	MA_STATE(mas, tree, walk->from, walk->from);
	void *value;

	rcu_read_lock();
	mas_for_each(&mas, value, ULONG_MAX) {
		if (!bench_range_step(walk, mas.index, mas.last, value))
			break;
	}
	rcu_read_unlock();
}

static inline int range_store(void *tree, u64 first, u64 last, void *value)
{
	return mtree_store_range(tree, first, last, value, BENCH_GFP);
}

/* The tree has no way to ask for just any hole, so that is the lowest. */
static inline int range_alloc(void *tree, u64 size, u64 max, enum bench_place place, void *value,
			      u64 *first)
{
	unsigned long start = 0;
	int err;

	if (place == BENCH_HIGHEST)
		err = mtree_alloc_rrange(tree, &start, value, size, 0, max, BENCH_GFP);
	else
		err = mtree_alloc_range(tree, &start, value, size, 0, max, BENCH_GFP);
	*first = start;
	return err;
}

static const struct bench_range_calls range_calls = {
	maple_lookup, range_insert, maple_remove, range_walk, range_store, range_alloc,
};

static int unlocked_insert(void *tree, u64 first, u64 last, void *value)
{
	MA_STATE(mas, tree, first, last);

	return mas_store_gfp(&mas, value, BENCH_GFP);
}

static void *unlocked_remove(void *tree, u64 key)
{
	MA_STATE(mas, tree, key, key);

	return mas_erase(&mas);
}

static const struct bench_range_calls unlocked_calls = {
	maple_lookup, unlocked_insert, unlocked_remove, range_walk,
};

static void range_apply(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
	if (mt_external_lock(w->object))
		bench_ranges_apply(w, op, n, &unlocked_calls);
	else
		bench_ranges_apply(w, op, n, &range_calls);
}

static void range_stores(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
	bench_stores(w, op, n, &range_calls);
}

#ifdef CONLIST_HAVE_MTREE_ALLOC_AND_DUP
static void range_fits(struct bench_worker *w, const struct bench_op *op, unsigned int n)
{
	bench_fits(w, op, n, &range_calls);
}

static void *range_copy(void *tree)
{
	struct maple_tree *copy = range_tree(MT_FLAGS_LOCK_EXTERN);
	int err = PTR_ERR_OR_ZERO(copy) ?: __mt_dup(tree, copy, BENCH_GFP);

	if (err && !IS_ERR(copy))
		maple_destroy(copy);
	return err ? ERR_PTR(err) : copy;
}
#endif

static void range_scan(void *tree, struct bench_scan *scan)
{
	MA_STATE(mas, tree, 0, 0);
	void *value;

	rcu_read_lock();
	mas_for_each(&mas, value, ULONG_MAX) {
		conlist_bench_visit_range(scan, mas.index, mas.last, value);
		maple_rest(&mas);
	}
	rcu_read_unlock();
}

static const struct bench_ops range_ops = {
	.create = range_create,
	.destroy = maple_destroy,
	.apply = range_apply,
	.bytes = maple_bytes,
	.scan = range_scan,
	.rounds[BENCH_STORE] = range_stores,
#ifdef CONLIST_HAVE_MTREE_ALLOC_AND_DUP
	.rounds[BENCH_FIT] = range_fits,
	.rounds[BENCH_COPY] = conlist_bench_copies,
	.copy = range_copy,
#endif
};

const struct bench_subject conlist_bench_maple = {
	.name = "maple",
	.summary = "the kernel's maple tree, in RCU mode",
	.kind = CONLIST_KIND_LIST,
	.features = BENCH_LONG_KEYS | BENCH_FINDS,
	.range_ops = &range_ops,
	.scenes = { &conlist_bench_maple_scenes, &conlist_bench_maple_scenes },
	.ops = &(const struct bench_ops){
		.create = maple_create,
		.destroy = maple_destroy,
		.apply = maple_apply,
		.bytes = maple_bytes,
		.scan = maple_scan,
		.rounds = {
			[BENCH_CUT] = maple_cut,
			[BENCH_LIFETIME] = maple_lifetime,
		},
	},
};
