// SPDX-License-Identifier: GPL-2.0
/*
 * valois: Valois, "Lock-Free Linked Lists Using Compare-and-Swap". Every cell,
 * which holds an entry, has an auxiliary node before it and after it. An update
 * is one CAS on the auxiliary node before its place:
 *
 *	A -> a -> B -> b -> C		deleting B:	A -> a -> b -> C
 *
 * An auxiliary node that leads to another never changes again, and updates tidy
 * it away. One that leads to a cell is always in the list, and so is that cell.
 *
 * A deleted cell has a back link, which leads an update that stood on it to a
 * live cell.
 *
 * A slow deleter can link an auxiliary node again after it was tidied away, so
 * every node counts the links to it. Readers count nothing: RCU protects them. A
 * node gives up its own links when it is retired, not when it is freed, which
 * lets a whole chain go in one grace period.
 */

#include <linux/atomic.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/refcount.h>
#include <linux/sched.h>

#include "lists/ops.h"
#include "lists/table.h"

/* In an auxiliary node's link: it leads to another. */
#define TO_AUX		1UL
/* In a cell's link: the cell is deleted, and the link is fixed and not counted. */
#define GIVEN_UP	1UL

struct valois_aux {
	struct conlist_mem mem;
	unsigned long next;	/* 0 at the end of the list */
};

struct valois_cell {
	struct conlist_mem mem;
	unsigned long next;	/* always to an auxiliary node */
	u64 key;
	void *value;
	struct valois_cell *back;	/* set before GIVEN_UP */
};

struct valois_list {
	struct conlist_impl list;
	struct valois_cell head ____cacheline_aligned_in_smp;	/* has no entry */
};

struct valois_cursor {
	struct valois_cell *pre_cell;
	struct valois_aux *pre_aux;
	struct valois_cell *target;
	unsigned long hops;
};

static struct valois_cell *head_of(struct conlist_impl *list)
{
	return &container_of(list, struct valois_list, list)->head;
}

static unsigned long read_link(unsigned long *link)
{
	/* Pairs with cmpxchg() in swing(). Litmus: value-cmpxchg. */
	return smp_load_acquire(link);
}

static struct valois_aux *aux_of(unsigned long link)
{
	return (struct valois_aux *)(link & ~(TO_AUX | GIVEN_UP));
}

static bool swing(struct conlist_impl *list, unsigned long *link, void *old, unsigned long new)
{
	/* Pairs with read_link(). Litmus: value-cmpxchg. */
	if (cmpxchg(link, (unsigned long)old, new) == (unsigned long)old)
		return true;
	conlist_note_cas_fail(&list->base);
	return false;
}

/* Fails if @aux has been retired. */
static bool aux_get(struct valois_aux *aux)
{
	return refcount_inc_not_zero(&aux->mem.refs);
}

static void aux_put(struct valois_aux *aux)
{
	/* One that has lost its last link is out of the list, so leads to another. */
	while (refcount_dec_and_test(&aux->mem.refs)) {
		struct valois_aux *next = aux_of(read_link(&aux->next));

		conlist_retire(&aux->mem);
		aux = next;
	}
}

/* The first cell that is not deleted, along the back links from @cell. */
static struct valois_cell *live_cell(struct valois_cell *cell)
{
	while (read_link(&cell->next) & GIVEN_UP)
		cell = cell->back;
	return cell;
}

/* Finish with a cell that is out of the list. It takes over a count on @back. */
static void cell_give_up(struct conlist_impl *list, struct valois_cell *cell,
			 struct valois_cell *back)
{
	unsigned long link;

	cell->back = back;
	do {
		link = read_link(&cell->next);
	} while (!swing(list, &cell->next, aux_of(link), link | GIVEN_UP));
	aux_put(aux_of(link));

	while (refcount_dec_and_test(&cell->mem.refs)) {
		back = cell->back;
		conlist_retire(&cell->mem);
		cell = back;
	}
}

/* Find the cell after @cursor->pre_cell. Returns that one's link. */
static __always_inline unsigned long find_target(struct valois_cursor *cursor)
{
	unsigned long first = read_link(&cursor->pre_cell->next), link = first;

	do {
		cursor->pre_aux = aux_of(link);
		cursor->hops++;
		link = read_link(&cursor->pre_aux->next);
	} while (link & TO_AUX);
	cursor->target = (struct valois_cell *)link;
	return first;
}

/* Also cut out the surplus auxiliary nodes. False if @cursor->pre_cell is deleted. */
static bool find_target_and_tidy(struct conlist_impl *list, struct valois_cursor *cursor)
{
	for (;;) {
		unsigned long link = find_target(cursor);
		struct valois_aux *first = aux_of(link), *last = cursor->pre_aux;

		if (link & GIVEN_UP)
			return false;
		if (first == last)
			return true;
		if (!aux_get(last))
			continue;
		if (swing(list, &cursor->pre_cell->next, first, (unsigned long)last)) {
			aux_put(first);
			return true;
		}
		aux_put(last);
	}
}

/*
 * Go on from @cursor->pre_cell to the first cell at or above @key, and return
 * @key's value. After a deleted cell, the keys may fall back before they rise.
 */
static __always_inline void *valois_seek(struct conlist_impl *list, struct valois_cursor *cursor,
					 u64 key, enum conlist_counter counter)
{
	struct valois_cell *cell;

	for (cursor->hops = 0;; cursor->hops++) {
		if (counter == CONLIST_SEARCH_HOPS)
			find_target_and_tidy(list, cursor);
		else
			find_target(cursor);
		cell = cursor->target;
		if (!cell || cell->key >= key)
			break;
		cursor->pre_cell = cell;
	}
	conlist_stat_add(&list->base, counter, cursor->hops);
	return cell && cell->key == key ? cell->value : NULL;
}

static void *valois_read(struct conlist_impl *list, struct valois_cursor *cursor, u64 key)
{
	return valois_seek(list, cursor, key, CONLIST_LOOKUP_HOPS);
}

static void *valois_search(struct conlist_impl *list, struct valois_cursor *cursor, u64 key)
{
	cursor->pre_cell = live_cell(cursor->pre_cell);
	return valois_seek(list, cursor, key, CONLIST_SEARCH_HOPS);
}

static struct valois_aux *aux_create(struct conlist_reserve *reserve, struct valois_cell *next)
{
	struct valois_aux *aux = conlist_alloc(reserve, sizeof(*aux), 0);

	if (aux) {
		aux->next = (unsigned long)next;
		refcount_set(&aux->mem.refs, 1);
	}
	return aux;
}

/* Returns 0, -EAGAIN or -ENOMEM. */
static int valois_try_insert(struct conlist_impl *list, struct valois_cursor *cursor,
			     struct valois_cell *cell, struct conlist_reserve *reserve)
{
	struct valois_aux *aux = aux_create(reserve, cursor->target);

	if (!aux)
		return -ENOMEM;
	cell->next = (unsigned long)aux;
	refcount_set(&cell->mem.refs, 1);
	if (swing(list, &cursor->pre_aux->next, cursor->target, (unsigned long)cell))
		return 0;
	conlist_unalloc(reserve, &aux->mem);
	return -EAGAIN;
}

/* Delete the target, and put @cell in its place if there is one. Returns 0 or -EAGAIN. */
static int valois_try_delete(struct conlist_impl *list, struct valois_cursor *cursor,
			     struct valois_cell *cell)
{
	struct valois_cell *target = cursor->target, *back = cell;
	struct valois_aux *after = aux_of(read_link(&target->next));
	unsigned long heir = (unsigned long)cell ?: (unsigned long)after | TO_AUX;

	if (!aux_get(after))
		return -EAGAIN;
	if (cell) {
		cell->next = (unsigned long)after;
		refcount_set(&cell->mem.refs, 2);	/* the target's back link too */
	}
	if (!swing(list, &cursor->pre_aux->next, target, heir)) {
		aux_put(after);
		return -EAGAIN;
	}

	while (!back) {
		back = live_cell(cursor->pre_cell);
		if (!refcount_inc_not_zero(&back->mem.refs))
			back = NULL;
	}
	cell_give_up(list, target, back);

	/* Leave no chain behind, including one that others could not tidy from the target. */
	cursor->pre_cell = back;
	while (!find_target_and_tidy(list, cursor))
		cursor->pre_cell = live_cell(cursor->pre_cell);
	return 0;
}

static int valois_update(struct conlist_impl *list, struct conlist_update *update)
{
	struct valois_cursor cursor = { .pre_cell = head_of(list) };
	struct valois_cell *cell = NULL;
	int err = 0;

	while (conlist_update_applies(update, valois_search(list, &cursor, update->key))) {
		if (update->new && !cell) {
			cell = conlist_alloc(&update->reserve, sizeof(*cell), 1);
			if (!cell)
				return -ENOMEM;
			cell->key = update->key;
			cell->value = update->new;
		}
		err = update->old ? valois_try_delete(list, &cursor, cell) :
				    valois_try_insert(list, &cursor, cell, &update->reserve);
		if (!err)
			return 0;
		if (err == -ENOMEM)
			break;
	}
	if (cell)
		conlist_unalloc(&update->reserve, &cell->mem);
	return err == -ENOMEM ? err : 0;
}

static void *valois_lookup(struct conlist_impl *list, u64 key)
{
	struct valois_cursor cursor = { .pre_cell = head_of(list) };

	return valois_read(list, &cursor, key);
}

static bool valois_next(struct conlist_impl *list, struct conlist_iter *iter)
{
	struct valois_cursor cursor = { .pre_cell = iter->node ?: head_of(list) };

	valois_read(list, &cursor, iter->from);
	if (!cursor.target)
		return false;
	iter->key = cursor.target->key;
	iter->value = cursor.target->value;
	iter->node = cursor.target;
	return true;
}

static void *valois_find_le(struct conlist_impl *list, u64 *key)
{
	struct valois_cursor cursor = { .pre_cell = head_of(list) };
	void *value = valois_read(list, &cursor, *key);

	if (value || cursor.pre_cell == head_of(list))
		return value;
	*key = cursor.pre_cell->key;
	return cursor.pre_cell->value;
}

static const char *valois_check(struct conlist_impl *list)
{
	struct valois_cursor cursor = { .pre_cell = head_of(list) };
	unsigned long link;

	for (; cursor.pre_cell; cursor.pre_cell = cursor.target) {
		link = find_target(&cursor);
		if (link & GIVEN_UP)
			return "a deleted cell is still linked";
		if (aux_of(link) != cursor.pre_aux)
			return "a surplus auxiliary node is left";
		if (refcount_read(&cursor.pre_cell->mem.refs) != 1 ||
		    refcount_read(&cursor.pre_aux->mem.refs) != 1)
			return "a node miscounts its links";
		if (cursor.target && cursor.pre_cell != head_of(list) &&
		    cursor.target->key <= cursor.pre_cell->key)
			return "keys do not rise";
		cond_resched();
	}
	return NULL;
}

static int valois_init(struct conlist_impl *list, struct conlist_reserve *reserve)
{
	struct valois_aux *aux = aux_create(reserve, NULL);

	head_of(list)->next = (unsigned long)aux;
	refcount_set(&head_of(list)->mem.refs, 1);
	return aux ? 0 : -ENOMEM;
}

/* At rest, cells and auxiliary nodes alternate. */
static void valois_destroy(struct conlist_impl *list, conlist_release_fn *release, void *arg)
{
	struct valois_aux *aux = aux_of(head_of(list)->next);
	struct valois_cell *cell;

	while ((cell = (struct valois_cell *)aux->next)) {
		conlist_free(&aux->mem);
		aux = aux_of(cell->next);
		release(cell->key, cell->value, arg);
		conlist_free(&cell->mem);
		cond_resched();
	}
	conlist_free(&aux->mem);
}

const struct conlist_ops conlist_valois_ops = {
	.algo = {
		.name = "valois",
		.summary = "lock-free list with an auxiliary node between entries",
		.reads = CONLIST_LOCK_FREE,
		.updates = CONLIST_LOCK_FREE,
		.features = CONLIST_ALGO_REPLACE | CONLIST_ALGO_NMI_READS,
	},
	.size = sizeof(struct valois_list),
	.init = valois_init,
	.destroy = valois_destroy,
	.lookup = valois_lookup,
	.update = valois_update,
	.next = valois_next,
	.find_le = valois_find_le,
	.check = valois_check,
};
