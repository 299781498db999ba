// SPDX-License-Identifier: GPL-2.0
/*
 * Removing the points between two keys. Whole subtrees go at once, and the leaves
 * beside them lose many entries under one lock.
 */

#include "indexed/points.h"

/* The words of the slots that are kept for the caller's function, which runs unlocked. */
#define BATCH_WORDS	48

struct removal {
	struct disposal *disposal;
	/* The caller's own keys may lie in objects that its function frees. */
	u64 key[KEY_MAX_WORDS], last[KEY_MAX_WORDS];
	bool sparse;		/* some node may need a join */
	bool emptied;		/* the leaf of @key has no entry left */
};

/* Whether all the keys that the path's node at @level could ever hold lie in [@first, @last]. */
static bool is_covered(struct map_path *path, unsigned int level, const u64 *first, const u64 *last)
{
	struct index_node *parent = path->node[level + 1][LEFT];
	unsigned int i = path->at[level + 1][LEFT];
	struct shape shape = path->shape;
	u64 low[KEY_MAX_WORDS];

	/* Only the parent's own bounds are certain: its outer ones may have moved. */
	key_set_end(low, shape, DOWN);
	if (i) {
		key_copy(low, index_bound(parent, shape, i - 1), shape);
		key_step(low, shape, UP);
	}
	return !key_below(low, first, shape) &&
	       !key_below(last, index_bound(parent, shape, i), shape);
}

/* Cut off the largest subtree that has @key and lies in [@first, @last], if there is one. */
static noinline_for_stack void *cut_off(struct conlist_map *map, struct shape shape, const u64 *key,
					const u64 *first, const u64 *last)
{
	struct index_node *parent;
	unsigned int level, tries = 0;
	struct map_path path;
	void *child;

	do {
		/* The caller can as well remove one entry, and ask again. */
		if (tries++ == MAP_PATIENCE)
			return NULL;
		conlist_path_find(&path, map, shape, key, key);
		for (level = path.top; level; level--) {
			if (!path.node[level - 1][LEFT])
				return NULL;
			if (is_covered(&path, level - 1, first, last))
				break;
		}
		if (!level)
			return NULL;
		path.base = level - 1;
	} while (conlist_path_lock(&path, level));

	parent = path.node[level][LEFT];
	child = index_own_child(parent, shape, path.at[level][LEFT]);
	if (level > 1)
		map_begin_cut(map, shape);
	conlist_index_set_child(parent, shape, path.at[level][LEFT], NULL);
	conlist_path_unlock(&path, level);
	return make_root(child, level - 1);
}

static void tidy(struct conlist_map *map, struct shape shape, const u64 *key, bool join)
{
	map_enter(map);
	rcu_read_lock();
	conlist_tidy(map, shape, key, join);
	rcu_read_unlock();
	map_leave(map);
}

/* Cut off a subtree at the next entry, if there is one to cut, and move to its end. */
static bool remove_subtree(struct removal *removal, const u64 *from)
{
	struct disposal *disposal = removal->disposal;
	struct shape shape = disposal->tour.shape;
	struct conlist_map *map = disposal->map;
	unsigned long before = disposal->entries;
	void *root;

	map_enter(map);
	rcu_read_lock();
	root = cut_off(map, shape, removal->key, from, removal->last);
	rcu_read_unlock();
	map_leave(map);
	if (!root)
		return false;

	map_changed(map);
	tidy(map, shape, removal->key, false);
	removal->sparse = true;
	disposal->reached = removal->key;
	conlist_dispose_tree(disposal, root);
	map_note_entries(map, before - disposal->entries);
	return true;
}

/* What one visit to a leaf has removed. */
struct batch {
	unsigned int nr, room;
	unsigned int left;		/* entries in the leaf */
	u64 reached[KEY_MAX_WORDS];	/* the largest key that has been dealt with */
	u64 slots[BATCH_WORDS];		/* unless @room is UINT_MAX */
};

/* Empty the slots of a locked leaf from @i on, up to the key @last. */
static __always_inline void strip_leaf(struct leaf *leaf, struct shape shape, unsigned int i,
				       const u64 *last, struct batch *batch)
{
	const u8 *next = leaf_links(leaf, shape, UP);
	const u64 *latest = NULL;
	unsigned int nr = 0;

	for (; i && nr < batch->room; i = next[i]) {
		u64 *slot = leaf_slot(leaf, shape, i);

		if (key_below(last, slot, shape)) {
			latest = last;
			break;
		}
		latest = slot;
		if (!*slot_value_ptr(slot, shape))
			continue;
		if (batch->room != UINT_MAX)
			memcpy(&batch->slots[nr * slot_words(shape)], slot,
			       slot_words(shape) * sizeof(u64));
		slot_set(slot, shape, NULL);
		nr++;
	}
	/* The leaf may have grown past the bound that led to it. */
	if (latest && (i || key_below(batch->reached, latest, shape)))
		key_copy(batch->reached, latest, shape);
	batch->nr = nr;
	batch->left = leaf->live - nr;
	WRITE_ONCE(leaf->live, batch->left);
}

/* One try, under RCU. False if the leaf was frozen. */
static __always_inline bool try_strip(struct conlist_map *map, struct shape shape,
				      const struct removal *removal, struct batch *batch)
{
	const u64 *key = removal->key, *edge;
	struct leaf *leaf = index_find(map, shape, key, CONLIST_SEARCH_HOPS, &edge);
	unsigned long flags;
	unsigned int below;
	bool frozen;

	key_copy(batch->reached, edge ?: removal->last, shape);
	batch->nr = 0;
	if (!leaf)
		return true;
	below = leaf_search(leaf, shape, key, false).below;
	flags = node_lock(map, &leaf->node);
	frozen = node_frozen(&leaf->node);
	if (likely(!frozen))
		strip_leaf(leaf, shape, leaf_advance(leaf, shape, below, key, false).above,
			   removal->last, batch);
	node_unlock(map, &leaf->node, flags);
	if (unlikely(frozen))
		conlist_path_wait(map, shape, key);
	return !frozen;
}

/* Remove entries from the leaf for the next key, and move past them. True: it has more. */
static noinline bool remove_in_leaf(struct removal *removal)
{
	struct disposal *disposal = removal->disposal;
	struct shape shape = disposal->tour.shape;
	struct conlist_map *map = disposal->map;
	struct batch batch __uninitialized;
	struct patience patience = {};
	u64 *slot = batch.slots;
	unsigned int i;

	batch.room = disposal->release.point ? BATCH_WORDS / slot_words(shape) : UINT_MAX;
	map_enter(map);
	rcu_read_lock();
	while (!(shape.words == 1 ? try_strip(map, POINTS, removal, &batch) :
				    try_strip(map, WIDE(shape.words), removal, &batch)))
		map_retry(map, &patience, *removal->key);
	map_end_retries(map, &patience);
	if (batch.nr && tidy_is_due(map, shape, batch.left + batch.nr, batch.left)) {
		removal->sparse = true;
		removal->emptied = !batch.left;
	}
	rcu_read_unlock();
	map_leave(map);

	key_copy(removal->key, batch.reached, shape);
	if (!batch.nr)
		return false;
	map_note_entries(map, -(long)batch.nr);
	map_changed(map);
	disposal->entries += batch.nr;
	for (i = 0; disposal->release.point && i < batch.nr; i++, slot += slot_words(shape))
		dispose_entry(disposal, slot, *slot_value_ptr(slot, shape));
	return batch.nr == batch.room;
}

unsigned long conlist_points_remove_range(struct disposal *disposal, const u64 *first,
					  const u64 *last)
{
	u64 start[KEY_MAX_WORDS] __uninitialized, from[KEY_MAX_WORDS] __uninitialized;
	struct removal removal __uninitialized;
	struct shape shape = disposal->tour.shape;
	struct conlist_map *map = disposal->map;
	bool in_leaf = true;

	if (key_below(last, first, shape))
		return 0;
	removal.disposal = disposal;
	removal.sparse = false;
	key_copy(removal.key, first, shape);
	key_copy(removal.last, last, shape);
	key_copy(start, first, shape);
	do {
		key_copy(from, removal.key, shape);
		if (!in_leaf && (!points_advance(map, shape, removal.key, UP) ||
				 key_below(removal.last, removal.key, shape)))
			break;
		removal.emptied = false;
		if (in_leaf || !remove_subtree(&removal, from))
			in_leaf = remove_in_leaf(&removal);
		/* A join would only copy entries that are about to go. */
		if (removal.emptied)
			tidy(map, shape, removal.key, false);
	} while (key_below(removal.key, removal.last, shape) && key_step(removal.key, shape, UP));

	if (removal.sparse) {
		tidy(map, shape, start, true);
		tidy(map, shape, removal.last, true);
	}
	return disposal->entries;
}
