/* SPDX-License-Identifier: GPL-2.0 */
/* The chunks of the chunked list: chunked.c uses them, chunked_freeze.c replaces them. */
#ifndef CONLIST_CHUNKED_H
#define CONLIST_CHUNKED_H

#include <linux/atomic.h>

#include "lists/ops.h"

/* A link within a chunk: an entry's index, or the number of entries for the end. */
#define LINK_INDEX	0x0fff
#define LINK_DELETED	0x1000	/* the entry that holds this link is removed */
#define LINK_FROZEN	0x2000
#define LINK_UNSET	0x4000	/* the head of a chunk that is not filled yet */

/* In a link between chunks. */
#define NEXT_SWAPPED	1UL	/* the replacement is ready; the link is fixed */
#define NEXT_UNSET	2UL	/* the successor is not known yet */

/* The key and value never change: an entry is used once. */
struct chunk_entry {
	u64 key;
	void *value;
	atomic_t link;
};

/* How a chunk comes about. It is all that a helper needs, memory included. */
struct chunk_plan {
	struct chunk *old;
	struct chunk *second;	/* takes the upper half, if the entries need two */
	u64 key;		/* an entry to add, unless the key is there */
	void *value;		/* NULL: none, but merge with the next chunk */
	bool uses_second;	/* known once the old entries are frozen */
};

/*
 * A chunk stands for the keys from its @low up to the next chunk's. Neither bound
 * changes while it is in the list.
 */
struct chunk {
	struct conlist_mem mem;
	u64 low;
	unsigned long next;
	struct chunk *new;	/* set once, before the freeze: the replacement */
	unsigned int filled;	/* entries that it began with; they lie at the top */
	bool replaced;		/* @new is in the list, or has been */

	atomic_t head __aligned(CONLIST_NODE_ALIGN);
	atomic_t taken;		/* entries given out since, from the bottom */
	atomic_t growth;	/* inserts less removes */
	struct chunk_plan plan;
	struct chunk_entry entries[];
};

/* A chunk, and the link that led to it. */
struct chunk_place {
	unsigned long *link;
	struct chunk *chunk;
};

static inline unsigned int chunk_size(const struct chunk *chunk)
{
	return chunk->mem.slots;
}

static inline int chunk_read_link(atomic_t *link)
{
	/* Pairs with swing() in chunked.c. Litmus: chunked-entry. */
	return atomic_read_acquire(link);
}

static inline unsigned long chunk_read_next(unsigned long *link)
{
	/* Pairs with cmpxchg() in mark_swapped() and conlist_chunk_swap(). Litmus: chunked-swap. */
	return smp_load_acquire(link);
}

static inline struct chunk *chunk_of(unsigned long link)
{
	return (struct chunk *)(link & ~NEXT_SWAPPED);
}

static inline struct chunk *chunk_after(struct chunk *chunk)
{
	return chunk_of(chunk_read_next(&chunk->next));
}

static inline struct chunk *chunk_replacement(struct chunk *chunk)
{
	/* As rcu_dereference(): the address dependency pairs with claim(). */
	return READ_ONCE(chunk->new);
}

/* The entry that a link leads to, or NULL. */
static inline struct chunk_entry *chunk_entry_at(struct chunk *chunk, int link)
{
	unsigned int index = link & LINK_INDEX;

	return index < chunk_size(chunk) ? &chunk->entries[index] : NULL;
}

/* The first entry after @link that is not removed, or NULL. */
static inline struct chunk_entry *chunk_live_after(struct chunk *chunk, atomic_t *link)
{
	int seen = chunk_read_link(link);
	struct chunk_entry *entry;

	while ((entry = chunk_entry_at(chunk, seen))) {
		seen = chunk_read_link(&entry->link);
		if (!(seen & LINK_DELETED))
			break;
	}
	return entry;
}

#define chunk_for_each_live(entry, chunk)				\
	for (entry = chunk_live_after(chunk, &(chunk)->head); entry;	\
	     entry = chunk_live_after(chunk, &(entry)->link))

struct chunk *conlist_chunk_create_empty(struct conlist_reserve *reserve);
int conlist_chunk_claim(struct chunk *chunk, u64 key, void *value, struct conlist_reserve *reserve);
void conlist_chunk_help(struct conlist_impl *list, struct chunk_place place);
bool conlist_chunk_swap(struct conlist_impl *list, struct chunk_place place);

#endif /* CONLIST_CHUNKED_H */
