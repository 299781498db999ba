// SPDX-License-Identifier: GPL-2.0
/*
 * chunked: Braginsky and Petrank, "Locality-Conscious Lock-Free Linked Lists".
 * A list of chunks, each holding a sorted lock-free list of entries in an array
 * of its own. A chunk that runs out of entries, or has too few live ones, is
 * frozen and replaced (chunked_freeze.c), and updates that meet the freeze help.
 *
 * Readers ignore freezing. A chunk that a search reaches was in the list at some
 * moment of that search, and its frozen entries are what it held when it left.
 */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/sched.h>

#include "lists/chunked/chunked.h"
#include "lists/table.h"

/* Bounds a remove's work on chunks that ran empty while there was no memory. */
#define MAX_MERGES	4

struct chunked_list {
	struct conlist_impl list;
	unsigned long first ____cacheline_aligned_in_smp;	/* its low is 0 */
};

/* A place in a chunk's list. */
struct entry_place {
	atomic_t *link;
	int index;			/* what @link held */
	struct chunk_entry *entry;	/* where that leads */
	int next;			/* what the entry's link held */
};

static unsigned long *first_link(struct conlist_impl *list)
{
	return &container_of(list, struct chunked_list, list)->first;
}

static struct chunk *first_chunk(struct conlist_impl *list)
{
	return chunk_of(chunk_read_next(first_link(list)));
}

static bool starts_by(struct chunk *chunk, u64 key)
{
	return chunk && READ_ONCE(chunk->low) <= key;
}

static int chunk_count(struct chunk *chunk)
{
	return READ_ONCE(chunk->filled) + atomic_read(&chunk->growth);
}

/* For readers: go on from @chunk to the one that stands for @key. */
static struct chunk *read_chunks(struct conlist_impl *list, struct chunk *chunk, u64 key)
{
	unsigned long hops = 0;
	struct chunk *next;

	for (; starts_by(next = chunk_after(chunk), key); hops++)
		chunk = next;
	conlist_stat_add(&list->base, CONLIST_LOOKUP_HOPS, hops);
	return chunk;
}

/* For readers: the first live entry after @link that is at or above @key. */
static struct chunk_entry *read_entries(struct conlist_impl *list, struct chunk *chunk,
					atomic_t *link, u64 key, enum conlist_counter counter)
{
	int seen = chunk_read_link(link);
	struct chunk_entry *entry;
	unsigned long hops = 0;

	for (; (entry = chunk_entry_at(chunk, seen)); hops++) {
		seen = chunk_read_link(&entry->link);
		if (READ_ONCE(entry->key) >= key && !(seen & LINK_DELETED))
			break;
	}
	conlist_stat_add(&list->base, counter, hops);
	return entry;
}

static void *value_of(struct chunk_entry *entry, u64 key)
{
	return entry && READ_ONCE(entry->key) == key ? READ_ONCE(entry->value) : NULL;
}

static void *chunk_lookup(struct conlist_impl *list, struct chunk *chunk, u64 key,
			  enum conlist_counter counter)
{
	return value_of(read_entries(list, chunk, &chunk->head, key, counter), key);
}

static void *chunked_lookup(struct conlist_impl *list, u64 key)
{
	struct chunk *chunk = read_chunks(list, first_chunk(list), key);

	return chunk_lookup(list, chunk, key, CONLIST_LOOKUP_HOPS);
}

static bool is_replaced(struct chunk *chunk)
{
	/* Pairs with cmpxchg() in conlist_chunk_swap(). Litmus: chunked-replaced. */
	return smp_load_acquire(&chunk->replaced);
}

static bool chunked_next(struct conlist_impl *list, struct conlist_iter *iter)
{
	struct chunk *chunk = iter->node;
	struct chunk_entry *entry = NULL;
	u64 from = iter->from;

	if (!chunk)
		chunk = first_chunk(list);
	else if (!is_replaced(chunk))
		entry = &chunk->entries[iter->pos[0]];

	for (;;) {
		if (!entry) {
			/* An old chunk keeps entries that the walk's body has removed. */
			do {
				if (is_replaced(chunk))
					chunk = chunk_replacement(chunk);
				chunk = read_chunks(list, chunk, from);
			} while (is_replaced(chunk));
		}
		entry = read_entries(list, chunk, entry ? &entry->link : &chunk->head, from,
				     CONLIST_LOOKUP_HOPS);
		if (entry)
			break;
		chunk = chunk_after(chunk);
		if (!chunk)
			return false;
		from = READ_ONCE(chunk->low);
	}
	iter->key = READ_ONCE(entry->key);
	iter->value = READ_ONCE(entry->value);
	iter->node = chunk;
	iter->pos[0] = entry - chunk->entries;
	return true;
}

static void *chunked_find_le(struct conlist_impl *list, u64 *key)
{
	struct chunk_entry *entry, *best = NULL;
	struct chunk *chunk, *home = NULL;

	/* The chunk that stands for the key may have nothing at or below it. */
	for (chunk = first_chunk(list); starts_by(chunk, *key); chunk = chunk_after(chunk)) {
		entry = chunk_live_after(chunk, &chunk->head);
		if (entry && READ_ONCE(entry->key) <= *key) {
			best = entry;
			home = chunk;
		}
	}
	if (!best)
		return NULL;

	while ((entry = chunk_live_after(home, &best->link)) && READ_ONCE(entry->key) <= *key)
		best = entry;
	*key = READ_ONCE(best->key);
	return READ_ONCE(best->value);
}

/* Go on from @place->link to the chunk for @key, finishing swaps on the way. */
static void search_chunks(struct conlist_impl *list, struct chunk_place *place, u64 key)
{
	unsigned long link = chunk_read_next(place->link), next;
	unsigned long hops = 0;

	for (;;) {
		if (link & NEXT_SWAPPED) {
			conlist_note_restart(&list->base, key);
			place->link = first_link(list);
			link = chunk_read_next(place->link);
		}
		place->chunk = chunk_of(link);
		next = chunk_read_next(&place->chunk->next);
		if (next & NEXT_SWAPPED) {
			conlist_chunk_swap(list, *place);
			link = chunk_read_next(place->link);
		} else if (starts_by(chunk_of(next), key)) {
			place->link = &place->chunk->next;
			link = next;
			hops++;
		} else {
			break;
		}
	}
	conlist_stat_add(&list->base, CONLIST_SEARCH_HOPS, hops);
}

static bool swing(struct conlist_impl *list, atomic_t *link, int old, int new)
{
	/* Pairs with chunk_read_link(). Litmus: chunked-entry. */
	if (atomic_cmpxchg(link, old, new) == old)
		return true;
	conlist_note_cas_fail(&list->base);
	return false;
}

/*
 * Find the first live entry at or above @key, unlinking removed ones. False if
 * the chunk turns out to be frozen.
 */
static bool search_entries(struct conlist_impl *list, struct chunk *chunk, struct entry_place *at,
			   u64 key)
{
	unsigned long hops = 0;

	at->link = &chunk->head;
	at->index = chunk_read_link(at->link);
	while (!(at->index & LINK_FROZEN) && (at->entry = chunk_entry_at(chunk, at->index))) {
		at->next = chunk_read_link(&at->entry->link);
		if (at->next & LINK_DELETED) {
			if (!swing(list, at->link, at->index, at->next & LINK_INDEX)) {
				conlist_note_restart(&list->base, key);
				at->link = &chunk->head;
				at->index = chunk_read_link(at->link);
				continue;
			}
			at->index = at->next & LINK_INDEX;
		} else if (READ_ONCE(at->entry->key) < key) {
			at->link = &at->entry->link;
			at->index = at->next;
			hops++;
		} else {
			break;
		}
	}
	conlist_stat_add(&list->base, CONLIST_SEARCH_HOPS, hops);
	return !(at->index & LINK_FROZEN) && !(at->entry && (at->next & LINK_FROZEN));
}

/* An unused entry, or NULL. */
static struct chunk_entry *take_entry(struct chunk *chunk, struct conlist_update *update)
{
	int room = chunk_size(chunk) - READ_ONCE(chunk->filled), index;

	/* The first test keeps inserts that find no memory from wrapping the count. */
	if (atomic_read(&chunk->taken) >= room)
		return NULL;
	index = atomic_fetch_inc(&chunk->taken);
	if (index >= room)
		return NULL;
	WRITE_ONCE(chunk->entries[index].key, update->key);
	WRITE_ONCE(chunk->entries[index].value, update->new);
	return &chunk->entries[index];
}

/* Update within a chunk. Returns 0, -EBUSY if it is frozen, or -ENOSPC. */
static int update_entries(struct conlist_impl *list, struct chunk *chunk,
			  struct conlist_update *update)
{
	struct chunk_entry *new = NULL;
	struct entry_place at;

	for (;; conlist_note_restart(&list->base, update->key)) {
		if (!search_entries(list, chunk, &at, update->key))
			return -EBUSY;
		if (!conlist_update_applies(update, value_of(at.entry, update->key)))
			return 0;

		if (update->new) {
			new = new ?: take_entry(chunk, update);
			if (!new)
				return -ENOSPC;
			atomic_set(&new->link, at.index);
			if (!swing(list, at.link, at.index, new - chunk->entries))
				continue;
			atomic_inc(&chunk->growth);
		} else {
			if (!swing(list, &at.entry->link, at.next, at.next | LINK_DELETED))
				continue;
			atomic_dec(&chunk->growth);
			swing(list, at.link, at.index, at.next);
		}
		return 0;
	}
}

/* Help until @place's chunk, which is claimed and stands for @key, has left the list. */
static void replace_chunk(struct conlist_impl *list, struct chunk_place *place, u64 key)
{
	struct chunk *old = place->chunk;

	do {
		conlist_chunk_help(list, *place);
		search_chunks(list, place, key);
	} while (place->chunk == old);
}

/* Merge the chunk for @key with a neighbour, if it is sparse and there is memory. */
static void merge_if_sparse(struct conlist_impl *list, struct chunk_place *place, u64 key,
			    struct conlist_reserve *reserve)
{
	int minimum = chunk_size(place->chunk) / 4, tries = MAX_MERGES;

	while (tries-- && chunk_count(place->chunk) < minimum) {
		u64 low = READ_ONCE(place->chunk->low);

		if (!chunk_after(place->chunk)) {
			if (!low)
				return;
			place->link = first_link(list);
			search_chunks(list, place, --low);
			if (!chunk_after(place->chunk))
				continue;
		}
		if (conlist_chunk_claim(place->chunk, 0, NULL, reserve) == -ENOMEM)
			return;
		replace_chunk(list, place, low);
		search_chunks(list, place, key);

		/* No remove may ever come to a chunk further left that ran empty. */
		low = READ_ONCE(place->chunk->low);
		if (chunk_count(place->chunk) >= minimum && low) {
			key = low - 1;
			place->link = first_link(list);
			search_chunks(list, place, key);
		}
	}
}

static int chunked_update(struct conlist_impl *list, struct conlist_update *update)
{
	struct chunk_place place = { .link = first_link(list) };
	u64 key = update->key;
	struct chunk *chunk;
	int err;

	search_chunks(list, &place, key);
	while ((err = update_entries(list, place.chunk, update))) {
		chunk = place.chunk;
		if (err == -ENOSPC)
			err = conlist_chunk_claim(chunk, key, update->new, &update->reserve);
		if (err == -ENOMEM)
			return err;
		replace_chunk(list, &place, key);
		if (!err) {
			/* Our entry went in with the replacement, unless its key was there. */
			update->old = chunk_lookup(list, chunk, key, CONLIST_SEARCH_HOPS);
			return 0;
		}
	}
	if (!update->new)
		merge_if_sparse(list, &place, key, &update->reserve);
	return 0;
}

static const char *chunk_check(struct chunk *chunk)
{
	struct chunk *next = chunk_after(chunk);
	struct chunk_entry *entry, *prev = NULL;
	int link = atomic_read(&chunk->head);
	int count = 0;

	if (chunk->new || (chunk->next & NEXT_SWAPPED))
		return "a chunk's replacement is unfinished";
	if (starts_by(next, chunk->low))
		return "the bounds of chunks do not rise";

	for (; !(link & LINK_FROZEN); prev = entry) {
		entry = chunk_entry_at(chunk, link);
		if (!entry)
			return count == chunk_count(chunk) ? NULL : "a chunk miscounts its entries";
		if (entry->key < chunk->low || starts_by(next, entry->key))
			return "a key is outside its chunk's bounds";
		if (prev && entry->key <= prev->key)
			return "keys do not rise";
		link = atomic_read(&entry->link);
		count += !(link & LINK_DELETED);
	}
	return "a chunk in the list is frozen";
}

static const char *chunked_check(struct conlist_impl *list)
{
	struct chunk *chunk = first_chunk(list);
	const char *fault = chunk->low ? "no chunk stands for key 0" : NULL;

	for (; chunk && !fault; chunk = chunk_after(chunk)) {
		fault = chunk_check(chunk);
		cond_resched();
	}
	return fault;
}

static int chunked_inspect(struct conlist_impl *list, conlist_inspect_fn *visit, void *arg)
{
	struct chunk *chunk;
	int ret = 0;

	for (chunk = first_chunk(list); chunk && !ret; chunk = chunk_after(chunk)) {
		struct conlist_node_info info = {
			.low = chunk->low,
			.entries = chunk_count(chunk),
			.slots = chunk_size(chunk),
		};

		ret = visit(&info, arg);
		cond_resched();
	}
	return ret;
}

static int chunked_init(struct conlist_impl *list, struct conlist_reserve *reserve)
{
	struct chunk *chunk = conlist_chunk_create_empty(reserve);

	*first_link(list) = (unsigned long)chunk;
	return chunk ? 0 : -ENOMEM;
}

static void chunked_destroy(struct conlist_impl *list, conlist_release_fn *release, void *arg)
{
	struct chunk *chunk, *next;
	struct chunk_entry *entry;

	for (chunk = first_chunk(list); chunk; chunk = next) {
		next = chunk_after(chunk);
		chunk_for_each_live(entry, chunk)
			release(entry->key, entry->value, arg);
		conlist_free(&chunk->mem);
		cond_resched();
	}
}

const struct conlist_ops conlist_chunked_ops = {
	.algo = {
		.name = "chunked",
		.summary = "lock-free chunks of linked entries, with freeze, split and merge",
		.reads = CONLIST_ONE_PASS,
		.updates = CONLIST_LOCK_FREE,
		.features = CONLIST_ALGO_NMI_READS,
		.min_node_keys = 4,
		.max_node_keys = 512,
		.default_node_keys = 64,
	},
	.size = sizeof(struct chunked_list),
	.init = chunked_init,
	.destroy = chunked_destroy,
	.lookup = chunked_lookup,
	.update = chunked_update,
	.next = chunked_next,
	.find_le = chunked_find_le,
	.check = chunked_check,
	.inspect = chunked_inspect,
};
