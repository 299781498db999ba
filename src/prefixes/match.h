/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The longest match.
 *
 * The prefixes that cover an address sort by their length, and none after the
 * address itself. So the last key up to the address is the answer, if it covers it.
 *
 * If it does not, every prefix that covers the address encloses that key too. The
 * writers keep this rule, by which a second and smaller tree has all of those:
 *
 *	A prefix is marked in map->enclosing before it shares map->all with one
 *	inside it, and stays marked until it has left map->all.
 *
 * The mark must outlast the inner prefix, as a reader may just have seen that.
 *
 * A mark repeats its prefix's value, which saves the match a search. While the
 * prefix comes, goes or changes, the mark is UNSETTLED, and map->all decides.
 */
#ifndef CONLIST_PREFIXES_MATCH_H
#define CONLIST_PREFIXES_MATCH_H

#include "indexed/points.h"
#include "prefixes/filter.h"

/* A value that happens to equal this only costs the search. */
#define UNSETTLED	((void *)-1L)

void *conlist_match_across_leaves(struct conlist_prefixes *map, u64 *key);
void *conlist_match_enclosing(struct conlist_prefixes *map, u64 *key);

/* The last entry of @leaf up to @key: returns its value and sets *@slot, or returns NULL. */
static __always_inline void *leaf_floor(struct leaf *leaf, struct shape shape, const u64 *key,
					const u64 **slot)
{
	unsigned int i = leaf_nearest(leaf, shape, key, DOWN);
	void *value = leaf_first_value(leaf, shape, &i, DOWN);

	*slot = leaf_slot(leaf, shape, i);
	return value;
}

/*
 * The value of the longest prefix that covers the prefix @key, or NULL. On a hit,
 * *@len gets its length. The caller holds rcu_read_lock().
 */
static __always_inline void *prefixes_match(struct conlist_prefixes *map, struct shape shape,
					    const u64 *key, unsigned int *len)
{
	u64 rest[PREFIX_WORDS] __uninitialized;
	const u64 *slot;
	struct leaf *leaf;
	void *value;

	if (filter_excludes(map, filter_bit(key)))
		return NULL;
	leaf = index_find(&map->all, shape, key, CONLIST_LOOKUP_HOPS, NULL);
	value = likely(leaf) ? leaf_floor(leaf, shape, key, &slot) : NULL;
	if (likely(value)) {
		if (prefix_covers(slot, key, shape)) {
			*len = prefix_len(slot, shape);
			return value;
		}
		/* slot_value() has acquired all that came before this entry, so its marks show. */
		if (likely(!rcu_access_pointer(map->enclosing.root)))
			return NULL;
		key_copy(rest, key, shape);
		prefix_retreat(rest, slot, shape);
		value = conlist_match_enclosing(map, rest);
	} else {
		key_copy(rest, key, shape);
		value = conlist_match_across_leaves(map, rest);
	}
	if (value)
		*len = prefix_len(rest, shape);
	return value;
}

#endif /* CONLIST_PREFIXES_MATCH_H */
