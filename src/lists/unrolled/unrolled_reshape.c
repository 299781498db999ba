// SPDX-License-Identifier: GPL-2.0
/*
 * Copying, splitting, merging and rebalancing leaves.
 *
 * All four are one operation: replace one or two leaves by one or two with the
 * same entries. The new leaves stay locked until the old are marked dead, so
 * that a walk cannot stay in an old one and yield what its body removed.
 * An empty leaf is replaced by none, so it goes without any memory.
 *
 * Leaves are locked from left to right.
 */

#include <linux/errno.h>
#include <linux/kernel.h>

#include "core/lock.h"
#include "lists/unrolled/unrolled.h"

/* Lockdep subclasses. The window's outermost lock has 0. */
enum { LOCK_OLD = 1, LOCK_NEW = LOCK_OLD + 2 };

/* Bounds the work of a removal beside leaves that stayed sparse for lack of memory. */
#define MAX_JOINS	4

/* One replacement. */
struct window {
	struct unrolled *ul;
	struct conlist_update *insert;	/* to apply afterwards, or NULL */
	struct leaf *prev;		/* whose link changes; NULL before the first leaf */
	struct leaf *old[2];
	struct leaf *new[2];
	struct leaf *spare[2];		/* allocated before locking, if there was memory */
};

/* How to cut the entries of a window. */
struct plan {
	unsigned int nr_left;	/* entries for the first new leaf */
	bool split;		/* into two */
	bool rising;		/* the second starts empty, at the key to insert */
};

static struct leaf *next_locked(struct leaf *leaf)
{
	return rcu_dereference_protected(leaf->next, lockdep_is_held(&leaf->lock));
}

static struct plan plan_even(unsigned int entries, bool split)
{
	return (struct plan){ .nr_left = split ? entries / 2 : entries, .split = split };
}

static void fill_new(struct window *window, const struct plan *plan)
{
	struct leaf *left = window->new[0], *right = window->new[1];

	conlist_unrolled_leaf_copy(window->new, plan->nr_left, window->old[0]);
	if (window->old[1])
		conlist_unrolled_leaf_copy(window->new, plan->nr_left, window->old[1]);

	left->low = window->old[0]->low;
	if (right) {
		right->low = plan->rising ? window->insert->key : leaf_slots(right)[0].key;
		RCU_INIT_POINTER(left->next, right);
	}
	RCU_INIT_POINTER((right ?: left)->next, next_locked(window->old[1] ?: window->old[0]));
}

/* Put @leaf, which may be NULL, in the place of the old leaves. All are locked. */
static void relink(struct window *window, struct leaf *leaf)
{
	struct leaf __rcu **link = window->prev ? &window->prev->next : &window->ul->first;
	struct leaf **old = window->old;
	int i;

	/*
	 * Pairs with rcu_dereference() in readers. rcu_assign_pointer() promises no
	 * release for NULL. Litmus: node-release.
	 */
	smp_store_release(link, RCU_INITIALIZER(leaf));
	for (i = 0; i < 2 && old[i]; i++) {
		WRITE_ONCE(old[i]->dead, true);
		conlist_retire(&old[i]->mem);
	}
}

/* With every leaf of the window locked. */
static void publish(struct window *window)
{
	struct leaf **old = window->old, **new = window->new;
	struct conlist_update *insert = window->insert;
	struct unrolled *ul = window->ul;

	relink(window, new[0]);
	if (old[1])
		conlist_note_merge(&ul->list.base, old[1]->low);
	else if (new[1])
		conlist_note_split(&ul->list.base, new[1]->low);

	if (insert) {
		struct leaf *leaf = new[new[1] && insert->key >= new[1]->low];

		leaf_set(leaf, leaf_claim(leaf, insert->key), insert->new);
	}
}

/* With the old leaves locked. On failure nothing has changed. */
static int replace(struct window *window, struct plan plan)
{
	struct leaf **new = window->new;
	int i;

	if (!window->spare[plan.split])
		return -ENOMEM;
	for (i = 0; i <= plan.split; i++)
		swap(new[i], window->spare[i]);
	fill_new(window, &plan);

	spin_lock_nested(&new[0]->lock, LOCK_NEW);
	if (plan.split) {
		spin_lock_nested(&new[1]->lock, LOCK_NEW + 1);
		publish(window);
		spin_unlock(&new[1]->lock);
	} else {
		publish(window);
	}
	spin_unlock(&new[0]->lock);
	return 0;
}

/* Lock the first old leaf and its predecessor, and run @change. -EAGAIN if either is dead. */
static __always_inline int run_locked(struct window *window, int (*change)(struct window *window))
{
	struct unrolled *ul = window->ul;
	struct conlist_base *base = &ul->list.base;
	struct leaf *leaf = window->old[0];
	struct leaf *prev = NULL;
	unsigned long flags;
	int err;

	if (leaf->low)
		prev = unrolled_locate(ul, leaf->low - 1, CONLIST_SEARCH_HOPS);
	window->prev = prev;

	flags = conlist_lock(base, &(prev ?: leaf)->lock);
	if (prev) {
		conlist_lock_nested(base, &leaf->lock, LOCK_OLD);
		/* Ranges never shrink, so two live leaves that meet are linked. */
		err = leaf->dead || prev->dead ? -EAGAIN : change(window);
		spin_unlock(&leaf->lock);
	} else {
		err = leaf->dead ? -EAGAIN : change(window);
	}
	conlist_unlock(base, &(prev ?: leaf)->lock, flags);
	return err;
}

/* As run_locked(), with new leaves. The allocator may use the list, so it comes first. */
static __always_inline int reshape(struct unrolled *ul, struct leaf *leaf,
				   int (*change)(struct window *window),
				   struct conlist_reserve *reserve, struct conlist_update *insert)
{
	struct window window = { .ul = ul, .insert = insert, .old = { leaf } };
	int i, err;

	window.spare[0] = conlist_unrolled_leaf_alloc(reserve);
	if (window.spare[0])
		window.spare[1] = conlist_unrolled_leaf_alloc(reserve);
	err = run_locked(&window, change);
	for (i = 0; i < 2; i++) {
		if (window.spare[i])
			conlist_unalloc(reserve, &window.spare[i]->mem);
	}
	return err;
}

/* Copy or split a full leaf. */
static int grow(struct window *window)
{
	struct leaf *leaf = window->old[0];
	unsigned int most = window->ul->list.base.node_keys, live = leaf->live;
	/* A copy that frees less than an eighth of the slots would soon recur. */
	struct plan plan = plan_even(live, 8 * (most - live) < most);

	/* Rising keys: let the last leaf fill up, and then leave it full. */
	if (!next_locked(leaf) && conlist_unrolled_leaf_all_below(leaf, window->insert->key)) {
		plan.nr_left = live;
		plan.rising = plan.split;
	}
	return replace(window, plan);
}

/*
 * Insert a key for which the full @leaf has no slot. Slots are never reused, so the
 * key is absent for as long as @leaf lives. Returns 0, -EAGAIN or -ENOMEM.
 */
int conlist_unrolled_grow(struct unrolled *ul, struct leaf *leaf, struct conlist_update *update)
{
	return reshape(ul, leaf, grow, &update->reserve, update);
}

/* Merge or rebalance a leaf with its successor. -EXDEV: they cannot be paired. */
static int join(struct window *window)
{
	struct leaf *left = window->old[0], *right = next_locked(left);
	struct unrolled *ul = window->ul;
	unsigned int entries;
	int err = -EAGAIN;

	if (!right)
		return -EXDEV;

	/* It is alive: replacing it takes the lock of @left. */
	conlist_lock_nested(&ul->list.base, &right->lock, LOCK_OLD + 1);
	window->old[1] = right;
	entries = left->live + right->live;
	if (min(left->live, right->live) < ul->least)
		err = replace(window, plan_even(entries, entries >= ul->divide));
	spin_unlock(&right->lock);
	return err;
}

static int join_next(struct unrolled *ul, struct leaf *leaf, struct conlist_reserve *reserve)
{
	return rcu_access_pointer(leaf->next) ? reshape(ul, leaf, join, reserve, NULL) : -EXDEV;
}

/* Unlink an empty leaf that is not the first. Its range falls to its predecessor. */
static int drop(struct window *window)
{
	struct leaf *leaf = window->old[0];

	if (leaf->live)
		return -EAGAIN;
	relink(window, next_locked(leaf));
	conlist_note_merge(&window->ul->list.base, leaf->low);
	return 0;
}

/* Drop @leaf, or join it to a neighbour. -EXDEV: it is the only leaf. */
static int tidy(struct unrolled *ul, struct leaf *leaf, struct conlist_reserve *reserve)
{
	struct window window = { .ul = ul, .old = { leaf } };
	int err;

	if (leaf->low && !READ_ONCE(leaf->live))
		return run_locked(&window, drop);

	err = join_next(ul, leaf, reserve);
	if (err != -EXDEV || !leaf->low)
		return err;
	err = join_next(ul, unrolled_locate(ul, leaf->low - 1, CONLIST_SEARCH_HOPS), reserve);
	return err == -EXDEV ? -EAGAIN : err;
}

/*
 * @leaf, which has @key in its range, became sparse. Without memory it stays so,
 * and no removal may ever come to it again. So a join looks at both its neighbours.
 */
void conlist_unrolled_shrink(struct unrolled *ul, struct leaf *leaf, u64 key)
{
	struct conlist_reserve reserve = CONLIST_RESERVE(&ul->list.base, CONLIST_GFP_OPTIONAL);
	int joins = 0;

	while (joins < MAX_JOINS && unrolled_sparse(ul, leaf)) {
		int err = tidy(ul, leaf, &reserve);

		joins += !err;
		if (err == -ENOMEM || err == -EXDEV)
			break;

		leaf = unrolled_locate(ul, key, CONLIST_SEARCH_HOPS);
		if (!unrolled_sparse(ul, leaf) && leaf->low) {
			key = leaf->low - 1;
			leaf = unrolled_locate(ul, key, CONLIST_SEARCH_HOPS);
		}
	}
	conlist_reserve_release(&reserve);
}
