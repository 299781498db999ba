// SPDX-License-Identifier: GPL-2.0
/* Leaves: making them, and the searches that are too rare to be inline. */

#include <linux/string.h>

#include "core/sizes.h"
#include "indexed/leaf.h"

#define COUNT_4(n)	(n), (n) + 1, (n) + 2, (n) + 3
#define COUNT_16(n)	COUNT_4(n), COUNT_4((n) + 4), COUNT_4((n) + 8), COUNT_4((n) + 12)
#define COUNT_64(n)	COUNT_16(n), COUNT_16((n) + 16), COUNT_16((n) + 32), COUNT_16((n) + 48)

/* The links of a sorted leaf are cut from this. */
static const u8 counting[] = { COUNT_64(0), COUNT_64(64) };

static_assert(sizeof(counting) > CONLIST_BLOCK_SIZE / (2 * sizeof(u64) + 2));

#define RING_2(n, at)	((n) + (at)) % ((n) + 1), ((n) + (at) + 1) % ((n) + 1)
#define RING_8(n, at)	RING_2(n, at), RING_2(n, (at) + 2), RING_2(n, (at) + 4), RING_2(n, (at) + 6)
#define RING_32(n, at) \
	RING_8(n, at), RING_8(n, (at) + 8), RING_8(n, (at) + 16), RING_8(n, (at) + 24)
#define RING(n)		{ RING_32(n, 0), RING_32(n, 32), RING_2(n, 64) }
#define RINGS_4(n)	RING(n), RING((n) + 1), RING((n) + 2), RING((n) + 3)
#define RINGS_16(n)	RINGS_4(n), RINGS_4((n) + 4), RINGS_4((n) + 8), RINGS_4((n) + 12)

const u8 conlist_packed_links[64][66] = { RINGS_16(0), RINGS_16(16), RINGS_16(32), RINGS_16(48) };

/* The size of a leaf for *@room entries, which it raises to as many as come free. */
static __always_inline unsigned int leaf_size(const struct conlist_map *map, struct shape shape,
					      unsigned int *room)
{
	unsigned int most = leaf_most(map, shape), each = leaf_slot_size(shape), fixed, size;

	*room = min(*room, most);
	fixed = leaf_fixed_size(shape) + directory_size(*room);
	size = class_size(class_of(fixed + (*room + 1) * each));
	if (!directory_size(*room))
		most = min_t(unsigned int, most, DIRECTORY_FROM - 1);
	if (shape.format != PACKED)
		*room = min((size - fixed) / each - 1, most);
	return size;
}

static __always_inline unsigned int snug(struct shape shape, unsigned int entries)
{
	unsigned int fixed = leaf_fixed_size(shape) + directory_size(entries);
	unsigned int each = leaf_slot_size(shape), class = class_of(fixed + (entries + 2) * each);

	return (class_size(class - 1) - fixed) / each - 1;
}

/* For a leaf that will get no more: the most entries, up to @entries, that leave no slot spare. */
unsigned int conlist_leaf_snug(struct shape shape, unsigned int entries)
{
	return entries < DIRECTORY_FROM + RANK_GROUP ? entries :
						       BY_SHAPE(shape, snug(shape, entries));
}

/* Set up the header and slot 0 of a new leaf, whose first slots will have @entries. */
static __always_inline void leaf_init(struct leaf *leaf, struct shape shape, unsigned int entries)
{
	u64 *head = leaf_slot(leaf, shape, 0);

	key_set_end(head, shape, UP);
	head[slot_words(shape) - 1] = 0;
	if (shape.ranges && !shape.format)
		head[1] = 0;
	if (shape.ranges)
		leaf_ranges(leaf)->present = GENMASK(entries, 0);
	if (shape.format != PACKED) {
		leaf_links(leaf, shape, UP)[entries] = 0;
		leaf_links(leaf, shape, DOWN)[0] = entries;
	}
	leaf->sorted = entries;
	leaf->used = entries;
	leaf->live = entries;
	leaf->changes = 0;	/* And so the rest of that union. */
}

static __always_inline struct leaf *leaf_alloc(struct conlist_map *map, struct shape shape,
					       unsigned int room, struct conlist_reserve *reserve)
{
	unsigned int at, size = leaf_size(map, shape, &room);
	struct leaf *leaf = conlist_alloc(reserve, size, room);

	if (!leaf)
		return NULL;
	/* Memory that has waited for RCU is cold. Fetch it while the path is being locked. */
	for (at = CONLIST_NODE_ALIGN; at < size; at += CONLIST_NODE_ALIGN)
		__builtin_prefetch((void *)leaf + at, 1);
	node_init(map, &leaf->node);
	leaf->node.slots_at = (leaf_fixed_size(shape) + directory_size(room)) / sizeof(u64);
	leaf->format = shape.format;
	return leaf;
}

/* A leaf with @room for entries, and for as many more as come free. Fill it and seal it. */
struct leaf *conlist_leaf_alloc(struct conlist_map *map, struct shape shape, unsigned int room,
				struct conlist_reserve *reserve)
{
	return BY_SHAPE(shape, leaf_alloc(map, shape, room, reserve));
}

static void fill_directory(struct leaf *leaf, struct shape shape, unsigned int entries)
{
	unsigned int word = key_fork(leaf_slot(leaf, shape, 1), leaf_slot(leaf, shape, entries),
				     shape);
	u64 *directory = leaf_directory(leaf, shape);
	unsigned int i;

	if (word)
		leaf->fork = word;
	for (i = RANK_GROUP; i < RANK_GROUP * RANK_GROUP; i += RANK_GROUP)
		*directory++ = leaf_slot(leaf, shape, i <= entries ? i : 0)[word];
}

/* Finish a new leaf whose first slots have been filled with @entries, in order. */
void conlist_leaf_seal(struct leaf *leaf, struct shape shape, unsigned int entries)
{
	leaf_init(leaf, shape, entries);
	if (directory_size(leaf_capacity(leaf)))
		fill_directory(leaf, shape, entries);
	if (shape.format == PACKED)
		return;
	memcpy(leaf_links(leaf, shape, UP), counting + 1, entries);
	memcpy(leaf_links(leaf, shape, DOWN) + 1, counting, entries);
}

static __always_inline int plant(struct conlist_map *map, struct shape shape, const u64 *keys,
				 void *value, bool present, struct scale scale,
				 struct conlist_reserve *reserve)
{
	struct leaf *leaf = leaf_alloc(map, shape, 1, reserve);
	unsigned int word;

	if (!leaf)
		return -ENOMEM;
	leaf_init(leaf, shape, 1);
	leaf_links(leaf, shape, UP)[0] = 1;
	leaf_links(leaf, shape, DOWN)[1] = 0;
	for (word = 0; word < slot_words(shape) - 1; word++)
		leaf_slot(leaf, shape, 1)[word] = keys[word];
	if (shape.format) {
		leaf_set_scale(leaf, scale);
		*leaf_slot(leaf, shape, 1) = compact_word(scale, keys[0], keys[1]);
	}
	*slot_value_ptr(leaf_slot(leaf, shape, 1), shape) = value;
	if (shape.ranges && !present) {
		leaf_ranges(leaf)->present = BIT(0);
		leaf->live = 0;
	}
	if (map_plant(map, leaf))
		return 0;
	conlist_unalloc(reserve, &leaf->node.mem);
	return -EAGAIN;
}

static int try_plant(struct conlist_map *map, struct shape shape, const u64 *keys, void *value,
		     bool present, struct conlist_reserve *reserve)
{
	struct scale scale = {};

	if (shape.ranges && compact_choose(&scale, extent_of(keys[0], keys[1])))
		return plant(map, RANGES_AS(COMPACT), keys, value, present, scale, reserve);
	return BY_SHAPE(shape, plant(map, shape, keys, value, present, scale, reserve));
}

/*
 * Give an empty map its first entry; @keys is as from leaf_keys(). Many maps never
 * get much further. A range that is not to be @present yet only gets its slot. It sleeps
 * if it must and @reserve allows. Returns 0, -ENOMEM, or -EAGAIN if the map has a node.
 */
int conlist_leaf_plant(struct conlist_map *map, struct shape shape, const u64 *keys, void *value,
		       bool present, struct conlist_reserve *reserve)
{
	int err;

	if (rcu_access_pointer(map->root))
		return -EAGAIN;
	do {
		err = try_plant(map, shape, keys, value, present, reserve);
	} while (err == -ENOMEM && conlist_reserve_refill(reserve));
	return err;
}

static __always_inline unsigned int pour(u64 *to, unsigned int room, struct leaf *from,
					 struct shape shape, unsigned int *slot, unsigned int stop)
{
	const u8 *next = leaf_links(from, shape, UP);
	unsigned long i = *slot, n = 0, word;

	/* Slots without an entry come at random: overwrite them, and do not branch. */
	for (; i != stop && n < room; i = next[i]) {
		for (word = 0; word < slot_words(shape); word++)
			to[n * slot_words(shape) + word] = leaf_slot(from, shape, i)[word];
		n += leaf_has_entry(from, shape, i);
	}
	*slot = i;
	return n;
}

/*
 * Copy the points of a frozen leaf in order, from *@slot on, until @stop is next
 * or @room are copied. Returns their number, and leaves *@slot where to go on.
 */
unsigned int conlist_leaf_pour(u64 *to, unsigned int room, struct leaf *from, struct shape shape,
			       unsigned int *slot, unsigned int stop)
{
	if (shape.words == 1)
		return pour(to, room, from, POINTS, slot, stop);
	return BY_WIDTH(shape, pour(to, room, from, shape, slot, stop));
}

static __always_inline struct leaf_gap search_whole(struct leaf *leaf, struct shape shape,
						    const u64 *key, bool or_equal)
{
	const u64 *head = leaf_slot(leaf, shape, 0), *below = head;
	unsigned long n = leaf_sorted(leaf) + 1;

	while (n > 1)
		bisect(&below, &n, slot_words(shape), key, shape, or_equal);
	return leaf_advance(leaf, shape, (unsigned int)(below - head) / slot_words(shape), key,
			    or_equal);
}

/* As leaf_search(), by whole keys. */
struct leaf_gap conlist_leaf_search_whole(struct leaf *leaf, struct shape shape, const u64 *key,
					  bool or_equal)
{
	return BY_WIDTH(shape, search_whole(leaf, shape, key, or_equal));
}
