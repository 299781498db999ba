/* SPDX-License-Identifier: GPL-2.0 */
/*
 * In a map of ranges, an index node sums up each child: its first and last keys
 * in use, and the room in the holes between them. That lets a gap search pass over a
 * whole subtree. A summary depends on nothing outside its child, and is exact, except
 * that a leaf may overstate its grain; see &enum regrain.
 *
 * An update that alters a summary locks or freezes each node in which one changes.
 * It makes @seq odd in each such node before it takes effect, and even after the
 * summaries are right again. A search never waits for that: it only disregards
 * the summaries meanwhile.
 */
#ifndef CONLIST_HOLES_H
#define CONLIST_HOLES_H

#include "indexed/path.h"
#include "indexed/ranges/room.h"

#define NO_RANGES	((struct summary){ .first = U64_MAX })

static inline bool summary_is_empty(const struct summary *summary)
{
	return summary->first > summary->last;
}

static inline bool summary_equal(const struct summary *a, const struct summary *b)
{
	return a->first == b->first && a->last == b->last && a->room == b->room;
}

/*
 * Whether no hole of @whole can be wider than the widest of some that have @room, for lack
 * of keys. That holds for the great hole of an address space, which each mapping narrows.
 */
static inline bool summary_has_the_widest(u64 room, const struct summary *whole)
{
	return room_width(room) > (whole->last - whole->first) / 2;
}

static inline struct summary summary_read(const struct summary *summary)
{
	return (struct summary){
		READ_ONCE(summary->first), READ_ONCE(summary->last), READ_ONCE(summary->room)
	};
}

static inline void summary_write(struct summary *summary, struct summary new)
{
	WRITE_ONCE(summary->first, new.first);
	WRITE_ONCE(summary->last, new.last);
	WRITE_ONCE(summary->room, new.room);
}

/* Writers keep a leaf's room where slot 0 would have a value, except in a top leaf. */
static __always_inline u64 *leaf_room(struct leaf *leaf)
{
	return leaf_slot(leaf, leaf_shape(leaf, RANGES), 1) - 1;
}

static inline void holes_write_begin(struct index_node *node)
{
	WRITE_ONCE(node->seq, node->seq + 1);
	smp_wmb();	/* Pairs with smp_rmb() in holes_read_valid(). Litmus: holes-begin. */
}

static inline void holes_write_end(struct index_node *node)
{
	/* Pairs with holes_read_begin(). Litmus: holes-end. */
	smp_store_release(&node->seq, node->seq + 1);
}

static inline unsigned int holes_read_begin(struct index_node *node)
{
	/* Pairs with holes_write_end(). Litmus: holes-end. */
	return smp_load_acquire(&node->seq);
}

/* Whether the summaries that were read since holes_read_begin() hold. */
static inline bool holes_read_valid(struct index_node *node, unsigned int seq)
{
	smp_rmb();	/* Pairs with smp_wmb() in holes_write_begin(). Litmus: holes-begin. */
	return READ_ONCE(node->seq) == (seq & ~1U);
}

/*
 * A new node may get the address of one that a search saw a grace period ago. These
 * two see to it that the search can tell, from a count on its way there.
 */
static inline void holes_note_new_child(struct index_node *parent)
{
	WRITE_ONCE(parent->seq, parent->seq + 2);
}

static inline void holes_succeed(struct index_node *new_top, struct index_node *old_top)
{
	new_top->seq = old_top->seq + 2;
}

/* The summaries that an update is changing, on the left side of its path. */
struct holes {
	unsigned int low, end;		/* their levels, without @end */
	struct summary was;		/* the lowest of them */
};

u64 conlist_holes_room(struct leaf *leaf, unsigned long present, u64 most, u64 parts);
struct summary conlist_holes_of_leaf(struct leaf *leaf, unsigned long present, u64 room);
struct summary conlist_holes_of(void *node, unsigned int level);
void conlist_holes_measure(struct leaf *leaf, bool grain);

bool conlist_holes_begin(struct holes *holes, struct map_path *path, unsigned int level,
			 const struct summary *new);
void conlist_holes_end(const struct holes *holes, struct map_path *path);
void conlist_holes_cancel(const struct holes *holes, struct map_path *path);

#endif /* CONLIST_HOLES_H */
