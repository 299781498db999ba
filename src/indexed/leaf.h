/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A leaf holds the entries of a range of keys, as a small linked list of its own:
 *
 *	| header | directory | slot 0 | sorted slots | later slots | unused | next[] | prev[] |
 *
 * A leaf is born sorted. Later keys take the unused slots in turn, and one byte
 * in each direction threads them into key order. Slot 0 is the head of the circular
 * list: it has the largest key, which ends every search, and never a value.
 *
 * The directory repeats one word of every eighth sorted key. A search picks a group of
 * slots from it, then a slot in the group, and follows the links from there. A small
 * leaf has no directory, and is bisected.
 *
 * A slot keeps its key and its place in the list for as long as the leaf lives.
 * A point is absent if its value is NULL, and a range if its bit in @present is
 * clear. A leaf that runs out of slots is replaced by a copy without those.
 */
#ifndef CONLIST_LEAF_H
#define CONLIST_LEAF_H

#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/prefetch.h>

#include "indexed/node.h"
#include "indexed/ranges/compact.h"

/* The least capacity at which a directory is worth its memory. */
#define DIRECTORY_FROM	24
/* Maps of no more ranges come in great numbers, so their leaves get few spare slots. */
#define FEW_RANGES	12

struct leaf {
	struct map_node node;	/* node.mem.slots is the capacity, without slot 0 */
	u8 sorted;		/* slots 1 to this have rising keys */
	u8 used;		/* slots 1 to this have keys */
	u8 live;		/* entries */
	u8 format;		/* enum leaf_format */
	union {
		struct {
			/* Points, by direction: no entry is here or before. 0: unknown. */
			u8 spent[2];
			u8 fork;	/* which word of a wide key the directory has */
		};
		/* Ranges: how often the bitmap has changed. */
		unsigned int changes;
	};
	u64 data[] __aligned(8);	/* on 32-bit machines too, as offsets count words */
};

static_assert(sizeof(struct leaf) % sizeof(u64) == 0);

/* Comes before the slots in a leaf of ranges. */
struct leaf_ranges {
	union {
		unsigned long present;	/* a bit for each slot; that of slot 0 is set */
		u64 word;
	};
	u64 base;			/* of a compact leaf's &struct scale */
};

static inline struct leaf_ranges *leaf_ranges(struct leaf *leaf)
{
	return (struct leaf_ranges *)leaf->data;
}

static inline unsigned int leaf_capacity(const struct leaf *leaf)
{
	return leaf->node.mem.slots;
}

/* Exact only for whoever has locked or frozen the leaf. */
static inline unsigned int leaf_live(const struct leaf *leaf)
{
	return READ_ONCE(leaf->live);
}

static inline bool leaf_full(const struct leaf *leaf)
{
	return leaf->used == leaf_capacity(leaf);
}

static __always_inline size_t leaf_fixed_size(struct shape shape)
{
	return sizeof(struct leaf) + (shape.ranges ? sizeof(struct leaf_ranges) : 0);
}

static __always_inline size_t directory_size(unsigned int capacity)
{
	return capacity < DIRECTORY_FROM ? 0 : RANK_KEYS * sizeof(u64);
}

static __always_inline u64 *leaf_directory(struct leaf *leaf, struct shape shape)
{
	return (void *)leaf + leaf_fixed_size(shape);
}

static __always_inline size_t leaf_slot_size(struct shape shape)
{
	return slot_words(shape) * sizeof(u64) + (shape.format == PACKED ? 0 : 2);
}

/* The largest capacity of a leaf in @map. */
static __always_inline unsigned int leaf_most(const struct conlist_map *map, struct shape shape)
{
	unsigned int fixed = leaf_fixed_size(shape) + directory_size(DIRECTORY_FROM);
	unsigned int fit = (CONLIST_BLOCK_SIZE - fixed) / leaf_slot_size(shape);

	if (shape.ranges)
		fit = min_t(unsigned int, fit, BITS_PER_LONG);
	return min(map_node_keys(map), fit - 1);
}

static __always_inline u64 *leaf_slot(struct leaf *leaf, struct shape shape, unsigned long i)
{
	return (u64 *)leaf + leaf->node.slots_at + i * slot_words(shape);
}

static __always_inline void **slot_value_ptr(u64 *slot, struct shape shape)
{
	return (void **)(slot + slot_words(shape) - 1);
}

/* The shape of one leaf, in a map of the given @shape. The calls below take that. */
static __always_inline struct shape leaf_shape(const struct leaf *leaf, struct shape shape)
{
	return shape.ranges ? RANGES_AS(leaf->format) : shape;
}

static __always_inline struct scale leaf_scale(struct leaf *leaf)
{
	return (struct scale){ leaf_ranges(leaf)->base, leaf->node.shift };
}

static __always_inline void leaf_set_scale(struct leaf *leaf, struct scale scale)
{
	leaf_ranges(leaf)->base = scale.base;
	leaf->node.shift = scale.shift;
}

/* The keys of slot @i, as a plain leaf has them. They may be in @buffer. */
static __always_inline const u64 *leaf_keys(struct leaf *leaf, struct shape shape, unsigned long i,
					    u64 buffer[2])
{
	const u64 *slot = leaf_slot(leaf, shape, i);

	if (!shape.format)
		return slot;
	buffer[0] = compact_first(leaf_scale(leaf), *slot);
	buffer[1] = compact_last(leaf_scale(leaf), *slot);
	return buffer;
}

/* A key that @leaf has had since its birth, to name it by in a trace. */
static inline u64 leaf_name(struct leaf *leaf, struct shape shape)
{
	u64 buffer[2];

	return *leaf_keys(leaf, leaf_shape(leaf, shape), 1, buffer);
}

static __always_inline void *slot_value(u64 *slot, struct shape shape)
{
	/* Pairs with slot_set(). Litmus: value-release, cause-and-effect. */
	return smp_load_acquire(slot_value_ptr(slot, shape));
}

static __always_inline void slot_set(u64 *slot, struct shape shape, void *value)
{
	/* Pairs with slot_value(). Litmus: value-release, cause-and-effect. */
	smp_store_release(slot_value_ptr(slot, shape), value);
}

static __always_inline u8 *leaf_links(struct leaf *leaf, struct shape shape, enum direction dir)
{
	unsigned long n = leaf_capacity(leaf) + 1;

	if (shape.format && leaf->format == PACKED)
		return (u8 *)&conlist_packed_links[n - 1][dir == DOWN ? 0 : 2];
	return (u8 *)leaf_slot(leaf, shape, n) + (dir == DOWN ? n : 0);
}

static __always_inline unsigned int link_follow(const u8 *links, unsigned long i)
{
	/* Pairs with leaf_claim(). Litmus: wide-key. */
	return smp_load_acquire(&links[i]);
}

static __always_inline unsigned int leaf_follow(struct leaf *leaf, struct shape shape,
						unsigned long i, enum direction dir)
{
	return link_follow(leaf_links(leaf, shape, dir), i);
}

/* For whoever has locked or frozen a leaf, in a map of the given @shape. */
static inline unsigned int leaf_first_slot(struct leaf *leaf, struct shape shape)
{
	return leaf_links(leaf, leaf_shape(leaf, shape), UP)[0];
}

/* Read this before the slots that it speaks of. */
static inline unsigned long leaf_present(struct leaf *leaf)
{
	/* Pairs with leaf_publish(). Litmus: range-bitmap. */
	return smp_load_acquire(&leaf_ranges(leaf)->present);
}

/* Add and remove any number of ranges at one instant. */
static inline void leaf_publish(struct leaf *leaf, unsigned long present)
{
	/* Pairs with leaf_present(). Litmus: range-bitmap. */
	smp_store_release(&leaf_ranges(leaf)->present, present);
	/* Pairs with leaf_changes(). Litmus: leaf-changes. */
	smp_store_release(&leaf->changes, leaf->changes + 1);
}

/* A bitmap that changed and changed back between two reads shows in the counts round them. */
static inline unsigned int leaf_changes(struct leaf *leaf)
{
	/* Pairs with leaf_publish(). Litmus: leaf-changes. */
	return smp_load_acquire(&leaf->changes);
}

/* For whoever has locked or frozen the leaf. */
static __always_inline bool leaf_has_entry(struct leaf *leaf, struct shape shape, unsigned long i)
{
	if (shape.ranges)
		return leaf_ranges(leaf)->present >> i & 1;
	return *slot_value_ptr(leaf_slot(leaf, shape, i), shape);
}

static __always_inline void prefetch_lines(const void *from, unsigned int lines)
{
	unsigned int i;

#pragma GCC unroll 33
	for (i = 0; i < lines; i++)
		__builtin_prefetch(from + i * CONLIST_NODE_ALIGN);
}

/* Ask for all lines at once, or each step of a search would wait for one. */
static __always_inline void leaf_prefetch(struct leaf *leaf, struct shape shape)
{
	if (shape.words > 1) {
		prefetch_lines(leaf, CONLIST_BLOCK_SIZE / CONLIST_NODE_ALIGN);
	} else if (!shape.ranges) {
		prefetch_lines(leaf, 21);
	} else {
		prefetch_lines(leaf, 20);
		if (!leaf->format)
			prefetch_lines((void *)leaf + 20 * CONLIST_NODE_ALIGN, 8);
	}
}

/* Two slots that were neighbours in the list at some instant. */
struct leaf_gap {
	unsigned int below;
	unsigned int above;
};

/* As leaf_search(), from a slot that is known to be below @key, or from slot 0. */
static __always_inline struct leaf_gap leaf_advance(struct leaf *leaf, struct shape shape,
						    unsigned int below, const u64 *key,
						    bool or_equal)
{
	for (;;) {
		unsigned int above = leaf_follow(leaf, shape, below, UP);

		if (likely(!key_precedes(leaf_slot(leaf, shape, above), key, shape, or_equal)) ||
		    (or_equal && !above))
			return (struct leaf_gap){ below, above };
		below = above;
	}
}

static __always_inline unsigned int leaf_sorted(struct leaf *leaf)
{
	/* Pairs with leaf_claim(). Litmus: wide-key. */
	return smp_load_acquire(&leaf->sorted);
}

/* Whether two rounds reach any of the first @sorted slots by their word number @word. */
static __always_inline bool directory_serves(struct leaf *leaf, struct shape shape,
					     unsigned long sorted, unsigned int word)
{
	return likely(directory_size(leaf_capacity(leaf))) &&
	       likely(sorted >= RANK_KEYS && sorted < RANK_GROUP * RANK_GROUP) &&
	       likely(shape.words == 1 || word == leaf->fork);
}

/* The first round: a slot that is below @key, or 0, and has seven sorted ones after it. */
static __always_inline unsigned long leaf_group(struct leaf *leaf, struct shape shape,
						unsigned long sorted, u64 key)
{
	/* An append may be lowering a word from all ones. Any mix of the two values is safe. */
	unsigned long group = data_race(rank(leaf_directory(leaf, shape), 1, key));

	return min(group * RANK_GROUP, sorted - RANK_KEYS);
}

/* What to rank by, to find the words up to @key. The links make up for a word that is missed. */
static __always_inline u64 rank_through(struct shape shape, u64 key)
{
	return shape.format || unlikely(key == U64_MAX) ? key : key + 1;
}

/* The last of the first @sorted slots whose word number @word is below @key, or 0. */
static __always_inline unsigned long leaf_rank(struct leaf *leaf, struct shape shape,
					       unsigned long sorted, unsigned int word, u64 key)
{
	const u64 *head = leaf_slot(leaf, shape, 0) + word, *below = head;
	unsigned long words = slot_words(shape), n;

	if (directory_serves(leaf, shape, sorted, word)) {
		n = leaf_group(leaf, shape, sorted, key);
		return n + rank(head + (n + 1) * words, words, key);
	}
	for (n = sorted + 1; n > 1;)
		bisect(&below, &n, words, &key, POINTS, false);
	return (unsigned int)(below - head) / (unsigned int)words;
}

struct leaf_gap conlist_leaf_search_whole(struct leaf *leaf, struct shape shape, const u64 *key,
					  bool or_equal);

/* As leaf_search(), where @key and the first @sorted slots agree before word number @word. */
static __always_inline struct leaf_gap leaf_search_word(struct leaf *leaf, struct shape shape,
							unsigned int sorted, unsigned int word,
							const u64 *key, bool or_equal)
{
	unsigned int below, above;

	below = leaf_rank(leaf, shape, sorted, word,
			  or_equal ? rank_through(shape, key[word]) : key[word]);

	/* Slots that tie with @key in that word may be on the wrong side. */
	if (or_equal && unlikely(key_below(key, leaf_slot(leaf, shape, below), shape) && below))
		return conlist_leaf_search_whole(leaf, shape, key, or_equal);
	above = leaf_follow(leaf, shape, below, UP);
	if (likely(!key_precedes(leaf_slot(leaf, shape, above), key, shape, or_equal)))
		return (struct leaf_gap){ below, above };
	if (below == sorted || leaf_slot(leaf, shape, below + 1)[word] != key[word])
		return leaf_advance(leaf, shape, below, key, or_equal);
	return conlist_leaf_search_whole(leaf, shape, key, or_equal);
}

/* Of wide keys, one word nearly always decides: the first in which the leaf's keys differ. */
static __always_inline struct leaf_gap leaf_search_wide(struct leaf *leaf, struct shape shape,
							const u64 *key, bool or_equal)
{
	unsigned int sorted = leaf_sorted(leaf), word = 0;
	const u64 *first = leaf_slot(leaf, shape, 1), *last = leaf_slot(leaf, shape, sorted);

	/* A directory of first words shows that they differ, which saves reading two lines. */
	if (likely(directory_size(leaf_capacity(leaf)) && !leaf->fork))
		return leaf_search_word(leaf, shape, sorted, 0, key, or_equal);
	for (; word + 1 < shape.words && first[word] == last[word]; word++) {
		if (unlikely(key[word] != first[word]))
			return conlist_leaf_search_whole(leaf, shape, key, or_equal);
	}
	return leaf_search_word(leaf, shape, sorted, word, key, or_equal);
}

/* Where the point @key belongs. A slot with that very key counts as below it if @or_equal. */
static __always_inline struct leaf_gap leaf_search(struct leaf *leaf, struct shape shape,
						   const u64 *key, bool or_equal)
{
	if (shape.words > 1)
		return leaf_search_wide(leaf, shape, key, or_equal);
	return leaf_advance(leaf, shape,
			    leaf_rank(leaf, shape, leaf_sorted(leaf), 0,
				      or_equal ? rank_through(shape, *key) : *key),
			    key, or_equal);
}

/* Whether the directory's word still tells the keys apart, once slot @i is sorted. */
static __always_inline bool directory_reaches(struct leaf *leaf, struct shape shape, unsigned int i)
{
	return shape.words == 1 ||
	       key_fork(leaf_slot(leaf, shape, 1), leaf_slot(leaf, shape, i), shape) >= leaf->fork;
}

/*
 * Slot @i is about to become the last of the sorted ones. Searches that have not seen that
 * may read its word, so the directory's words must go on rising.
 */
static __always_inline void directory_append(struct leaf *leaf, struct shape shape, unsigned int i)
{
	if (i % RANK_GROUP || i / RANK_GROUP > RANK_KEYS || !directory_size(leaf_capacity(leaf)) ||
	    !directory_reaches(leaf, shape, i))
		return;
	WRITE_ONCE(leaf_directory(leaf, shape)[i / RANK_GROUP - 1],
		   leaf_slot(leaf, shape, i)[shape.words > 1 ? leaf->fork : 0]);
}

/*
 * Give the next unused slot to @keys, which are a slot's words but for the value,
 * and link it into @gap. It holds no entry yet, so that searches in both
 * directions see the entry appear at one instant.
 */
static __always_inline unsigned int leaf_claim(struct leaf *leaf, struct shape shape,
					       struct leaf_gap gap, const u64 *keys, void *value)
{
	u8 *next = leaf_links(leaf, shape, UP), *prev = leaf_links(leaf, shape, DOWN);
	unsigned int i = leaf->used + 1, word;
	u64 *slot = leaf_slot(leaf, shape, i);

	for (word = 0; word < slot_words(shape) - 1; word++)
		slot[word] = keys[word];
	*slot_value_ptr(slot, shape) = value;
	next[i] = gap.above;
	prev[i] = gap.below;
	smp_store_release(&next[gap.below], i);	/* Pairs with link_follow(). Litmus: wide-key. */
	smp_store_release(&prev[gap.above], i);	/* Pairs with link_follow(). Litmus: wide-key. */
	if (!gap.above && leaf->sorted == leaf->used) {
		directory_append(leaf, shape, i);
		/* Pairs with leaf_sorted(). Litmus: wide-key. */
		smp_store_release(&leaf->sorted, i);
	}
	WRITE_ONCE(leaf->used, i);
	return i;
}

struct leaf *conlist_leaf_alloc(struct conlist_map *map, struct shape shape, unsigned int room,
				struct conlist_reserve *reserve);
unsigned int conlist_leaf_snug(struct shape shape, unsigned int entries);
void conlist_leaf_seal(struct leaf *leaf, struct shape shape, unsigned int entries);
int conlist_leaf_plant(struct conlist_map *map, struct shape shape, const u64 *keys, void *value,
		       bool present, struct conlist_reserve *reserve);
unsigned int conlist_leaf_pour(u64 *to, unsigned int room, struct leaf *from, struct shape shape,
			       unsigned int *slot, unsigned int stop);

#endif /* CONLIST_LEAF_H */
