// SPDX-License-Identifier: GPL-2.0
/* Making a map's filter, and keeping it to the rule in filter.h. */

#include "prefixes/filter.h"
#include "prefixes/match.h"

/*
 * In leaves' worth of prefixes. A map gets its filter between the last two sizes,
 * whenever memory is at hand. Later, filling one would hold the lock for too long.
 */
#define DROP_BELOW	1
#define MAKE_FROM	4
#define MAKE_UNTIL	16

/* The most searches that one removal spends on clearing bits. */
#define TRIM_SEARCHES	32

static struct conlist_prefix_filter *own_filter(struct conlist_prefixes *map)
{
	return rcu_dereference_protected(map->filter, true);
}

/* One past the last bit that the prefix @key overlaps. */
static unsigned int filter_end(const u64 *key, struct shape shape)
{
	return filter_bit(key) + (FILTER_BITS >> min_t(u32, prefix_len(key, shape), FILTER_LEN));
}

/* Those of the bits from @first up to @end that are in the word of @first. */
static unsigned long word_mask(unsigned int first, unsigned int end)
{
	unsigned long mask = ~0UL << first % BITS_PER_LONG;

	return BIT_WORD(first) == BIT_WORD(end) ? mask & (BIT_MASK(end) - 1) : mask;
}

#define for_each_word(bit, end) for (; (bit) < (end); (bit) = round_up((bit) + 1, BITS_PER_LONG))

static void filter_write(struct conlist_prefix_filter *filter, unsigned int bit, unsigned int end,
			 bool set)
{
	for_each_word(bit, end) {
		unsigned long *word = &filter->words[BIT_WORD(bit)], mask = word_mask(bit, end);
		unsigned long new = set ? *word | mask : *word & ~mask;

		if (new != *word)
			/* Pairs with filter_excludes(). Litmus: prefix-filter. */
			smp_store_release(word, new);
	}
}

/* The prefix @key is about to go in. */
void conlist_filter_add(struct conlist_prefixes *map, const u64 *key)
{
	if (own_filter(map))
		filter_write(own_filter(map), filter_bit(key), filter_end(key, prefix_shape(map)),
			     true);
}

/* Whether the rule holds for the prefix @key. */
bool conlist_filter_has(struct conlist_prefixes *map, const u64 *key)
{
	unsigned int bit = filter_bit(key), end = filter_end(key, prefix_shape(map));

	if (!own_filter(map))
		return true;
	for_each_word(bit, end) {
		if (word_mask(bit, end) & ~own_filter(map)->words[BIT_WORD(bit)])
			return false;
	}
	return true;
}

/* The first prefix that starts in the /16 of @bit or later, or NULL. Under RCU. */
static const u64 *first_from(struct conlist_prefixes *map, unsigned int bit)
{
	u64 from[KEY_MAX_WORDS] = { (u64)bit << (64 - FILTER_LEN) };
	struct conlist_cursor cursor = {};
	void *value;

	if (bit == FILTER_BITS)
		return NULL;
	return conlist_points_seek(&map->all, prefix_shape(map), from, UP, &cursor, &value);
}

/* The prefix @key has gone, or never came. */
void conlist_filter_trim(struct conlist_prefixes *map, const u64 *key)
{
	unsigned int bit = filter_bit(key), searches = TRIM_SEARCHES, end;
	struct shape shape = prefix_shape(map);
	u64 whole[KEY_MAX_WORDS];

	if (!own_filter(map))
		return;
	end = filter_end(key, shape);
	prefix_cut(whole, key, shape, min_t(u32, prefix_len(key, shape), FILTER_LEN));

	rcu_read_lock();
	if (conlist_match_across_leaves(map, whole))
		searches = 0;
	while (bit < end && searches--) {
		const u64 *next = first_from(map, bit);

		filter_write(own_filter(map), bit, next ? min(filter_bit(next), end) : end, false);
		bit = next ? filter_end(next, shape) : end;
	}
	rcu_read_unlock();
}

static void make_filter(struct conlist_prefixes *map, gfp_t gfp)
{
	struct conlist_reserve reserve = { .gfp = gfp | CONLIST_GFP_OPTIONAL };
	struct conlist_prefix_filter *filter = conlist_alloc(&reserve, sizeof(*filter), 0);
	unsigned int end = 0;
	const u64 *next;

	if (!filter)
		return;
	memset(filter->words, 0, sizeof(filter->words));
	rcu_read_lock();
	while ((next = first_from(map, end))) {
		end = filter_end(next, prefix_shape(map));
		filter_write(filter, filter_bit(next), end, true);
	}
	rcu_read_unlock();
	/* Pairs with rcu_dereference() in filter_excludes(). Litmus: node-assign. */
	rcu_assign_pointer(map->filter, filter);
}

/* The count has risen. This never sleeps, whatever @gfp allows. */
void conlist_filter_grown(struct conlist_prefixes *map, gfp_t gfp)
{
	unsigned long leaf = map_node_keys(&map->all);

	if (!own_filter(map) && map->count >= MAKE_FROM * leaf && map->count < MAKE_UNTIL * leaf)
		make_filter(map, gfp);
}

/* The count has fallen. */
void conlist_filter_shrunk(struct conlist_prefixes *map)
{
	struct conlist_prefix_filter *filter = own_filter(map);

	if (filter && map->count < DROP_BELOW * map_node_keys(&map->all)) {
		RCU_INIT_POINTER(map->filter, NULL);
		conlist_retire(&filter->mem);
	}
}
