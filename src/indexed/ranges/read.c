// SPDX-License-Identifier: GPL-2.0
/* Maps of ranges: the searches that go from leaf to leaf. */

#include "indexed/many.h"
#include "indexed/ranges/read.h"

/* The bitmap of @leaf, without the ranges that are hidden. */
unsigned long conlist_ranges_visible(struct leaf *leaf, const struct hidden *hidden)
{
	struct view view = view_of_any(leaf);
	unsigned long visible = view.present;
	unsigned int i = 0;

	while ((i = range_present_after(&view, i, UP))) {
		if (hides(hidden, range_first(&view, i), range_last(&view, i)))
			visible &= ~BIT(i);
	}
	return visible;
}

/* A lookup, under RCU, that heeds what the map hides. */
void *conlist_ranges_lookup_unhidden(struct conlist_map *map, u64 key, struct conlist_range *found)
{
	struct hidden hidden = hidden_span(map);

	return hides(&hidden, key, key) ? NULL : lookup_in_tree(map, key, found);
}

static __always_inline unsigned int begin(struct leaf *leaf, struct shape shape, u64 key)
{
	return many_begin(leaf, shape, shape.format ? compact_probe(leaf_scale(leaf), key) : key);
}

/* The sorted slots keep their order, so the bitmap may be read after the first round. */
static __always_inline void *finish(struct leaf *leaf, struct shape shape, u64 key, unsigned int i)
{
	struct view view = view_of(leaf, shape);

	i = range_advance(&view, many_go_on(leaf, shape, range_probe(&view, key), i), key);
	i = range_present_from(&view, i, DOWN);
	return range_reaches(&view, i, key) ? range_value(&view, i) : NULL;
}

/* Look up at most MANY keys, in a map that hid nothing when the call began. */
void conlist_ranges_lookup_together(struct conlist_map *map, const u64 *keys, void **values,
				    unsigned int n)
{
	void *leaves[MANY] __uninitialized;
	u8 at[MANY] __uninitialized;
	struct leaf *leaf;
	unsigned int i;

	rcu_read_lock();
	index_find_many(map, RANGES, keys, leaves, n);
	for (i = 0; i < n; i++) {
		leaf = leaves[i];
		at[i] = likely(leaf) ? BY_FORMAT(leaf, shape, begin(leaf, shape, keys[i])) : 0;
	}
	for (i = 0; i < n; i++) {
		leaf = leaves[i];
		values[i] = likely(leaf) ?
			    BY_FORMAT(leaf, shape, finish(leaf, shape, keys[i], at[i])) :
			    index_miss();
	}
	rcu_read_unlock();
}

/* Get the first range from @key on, with @cursor at it. False if there is none. */
static bool seek(struct conlist_map *map, u64 key, enum direction dir,
		 struct conlist_cursor *cursor, struct conlist_range *found)
{
	struct hidden hidden = hidden_span(map);

	while (conlist_index_seek(map, RANGES, &key, dir, cursor)) {
		struct leaf *leaf = cursor->leaf;

		cursor->slot = BY_FORMAT(leaf, shape,
					 find_in(leaf, shape, leaf_visible(leaf, &hidden), key,
						 dir, true, found));
		if (cursor->slot)
			return true;
		if (!cursor->edge)
			break;
		key_pass_edge(&key, cursor->edge, RANGES, dir);
	}
	return false;
}

bool conlist_ranges_find_far(struct conlist_map *map, u64 key, enum direction dir,
			     struct conlist_range *found)
{
	struct conlist_cursor cursor = {};

	return seek(map, key, dir, &cursor, found);
}

/* ranges_find(), for the paths that need no copy of their own. */
void *conlist_ranges_find(struct conlist_map *map, u64 key, enum direction dir,
			  struct conlist_range *found)
{
	return dir == UP ? ranges_find(map, key, UP, found) : ranges_find(map, key, DOWN, found);
}

/* A step that has to search. With @spent, the cursor's leaf has no more ranges. */
bool conlist_ranges_iter_seek(struct conlist_map *map, struct conlist_ranges_iter *iter,
			      enum direction dir, bool spent)
{
	struct conlist_range range;
	u64 key = iter->from;

	if (spent && !iter->cursor.edge)
		return iter_end(iter);
	if (spent)
		key_pass_edge(&key, iter->cursor.edge, RANGES, dir);
	if (!seek(map, key, dir, &iter->cursor, &range))
		return iter_end(iter);
	/* A range that overlaps one already yielded has come since. Yield the rest of it. */
	if (iter->range.value && dir == UP)
		range.first = max(range.first, iter->from);
	else if (iter->range.value)
		range.last = min(range.last, iter->from);
	return iter_yield(iter, &range, dir);
}
