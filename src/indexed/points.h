/* SPDX-License-Identifier: GPL-2.0 */
/* Maps from single keys, of one word or of several: the work within one leaf. */
#ifndef CONLIST_POINTS_H
#define CONLIST_POINTS_H

#include <linux/errno.h>

#include "indexed/dispose.h"
#include "indexed/index_node.h"
#include "indexed/tidy.h"

u64 *conlist_points_seek(struct conlist_map *map, struct shape shape, u64 *from,
			 enum direction dir, struct conlist_cursor *cursor, void **value);
void *conlist_points_find(struct conlist_map *map, struct shape shape, u64 *key,
			  enum direction dir);
int conlist_points_grow(struct conlist_map *map, struct shape shape, const u64 *key,
			struct conlist_update *update, bool insist);
void *conlist_points_pop(struct conlist_map *map, struct shape shape, u64 *key, enum direction dir);
unsigned long conlist_points_remove_range(struct disposal *disposal, const u64 *first,
					  const u64 *last);

/* The value in @slot if that has @key, or else NULL. Hits come at random, so do not branch. */
static __always_inline void *slot_match(u64 *slot, struct shape shape, const u64 *key)
{
	void *value = slot_value(slot, shape), *none = NULL;

	OPTIMIZER_HIDE_VAR(none);
	value = key_equal(slot, key, shape) ? value : none;
	OPTIMIZER_HIDE_VAR(value);
	return value;
}

/* The link after the slot that is found only confirms it, so nothing waits for that. */
static __always_inline void *leaf_lookup(struct leaf *leaf, struct shape shape, const u64 *key)
{
	return slot_match(leaf_slot(leaf, shape, leaf_search(leaf, shape, key, true).below), shape,
			  key);
}

static __always_inline void *points_lookup(struct conlist_map *map, struct shape shape,
					   const u64 *key)
{
	struct leaf *leaf;
	void *value = NULL;

	rcu_read_lock();
	leaf = index_find(map, shape, key, CONLIST_LOOKUP_HOPS, NULL);
	if (likely(leaf))
		value = leaf_lookup(leaf, shape, key);
	rcu_read_unlock();
	return value;
}

/* The first slot that a walk from @key meets, or 0. */
static __always_inline unsigned int leaf_nearest(struct leaf *leaf, struct shape shape,
						 const u64 *key, enum direction dir)
{
	struct leaf_gap gap = leaf_search(leaf, shape, key, dir == DOWN);

	return dir == UP ? gap.above : gap.below;
}

/* The first value from slot *@i on, or NULL at the end of the leaf. */
static __always_inline void *leaf_first_value(struct leaf *leaf, struct shape shape,
					      unsigned int *i, enum direction dir)
{
	for (;;) {
		void *value = slot_value(leaf_slot(leaf, shape, *i), shape);

		if (likely(value) || !*i)
			return value;
		*i = leaf_follow(leaf, shape, *i, dir);
	}
}

/* The first entry that a walk from *@key meets. On a hit, *@key gets its key. */
static __always_inline void *points_find(struct conlist_map *map, struct shape shape, u64 *key,
					 enum direction dir)
{
	struct leaf *leaf;
	void *value = NULL;

	rcu_read_lock();
	leaf = index_find(map, shape, key, CONLIST_LOOKUP_HOPS, NULL);
	if (likely(leaf)) {
		unsigned int i = leaf_nearest(leaf, shape, key, dir);

		value = leaf_first_value(leaf, shape, &i, dir);
		if (likely(value))
			key_copy(key, leaf_slot(leaf, shape, i), shape);
	}
	if (unlikely(!value))
		value = conlist_points_find(map, shape, key, dir);
	rcu_read_unlock();
	return value;
}

/* Move @key to the first entry from there on. False if there is none. */
static inline bool points_advance(struct conlist_map *map, struct shape shape, u64 *key,
				  enum direction dir)
{
	bool found;

	rcu_read_lock();
	found = conlist_points_find(map, shape, key, dir);
	rcu_read_unlock();
	return found;
}

/* Make slot @i of a locked leaf hold @new in place of @old. Either may be NULL. */
static __always_inline void leaf_set(struct leaf *leaf, struct shape shape, unsigned int i,
				     void *old, void *new)
{
	u64 *slot = leaf_slot(leaf, shape, i);
	enum direction dir;

	for (dir = UP; !old && dir <= DOWN; dir++) {
		if (unlikely(leaf->spent[dir]) &&
		    !key_before(leaf_slot(leaf, shape, leaf->spent[dir]), slot, shape, dir))
			leaf->spent[dir] = 0;
	}
	WRITE_ONCE(leaf->live, leaf->live + !old - !new);
	slot_set(slot, shape, new);
}

/*
 * @below is a slot below @key, or 0. Returns 0, -EAGAIN if @leaf is frozen, or
 * -ENOSPC if it needs a slot.
 */
static __always_inline int leaf_update(struct leaf *leaf, struct shape shape, unsigned int below,
				       const u64 *key, struct conlist_update *update)
{
	struct leaf_gap gap;
	bool has_slot;
	u64 *slot;

	if (unlikely(node_frozen(&leaf->node)))
		return -EAGAIN;

	gap = leaf_advance(leaf, shape, below, key, false);
	slot = leaf_slot(leaf, shape, gap.above);
	has_slot = key_equal(slot, key, shape) && gap.above;
	if (!conlist_update_applies(update, has_slot ? *slot_value_ptr(slot, shape) : NULL))
		return 0;
	if (!has_slot && unlikely(leaf_full(leaf)))
		return -ENOSPC;
	leaf_set(leaf, shape, has_slot ? gap.above : leaf_claim(leaf, shape, gap, key, NULL),
		 update->old, update->new);
	return 0;
}

/* The last leaf and its last slot, *@below, if @key comes after that. Otherwise NULL. */
static __always_inline struct leaf *find_for_append(struct conlist_map *map, struct shape shape,
						    const u64 *key, unsigned int *below)
{
	void *root = rcu_dereference(map->root);
	struct index_node *node = root_node(root);
	unsigned int level;
	struct leaf *leaf;

	for (level = root_level(root); level && node; level--)
		node = index_child(node, shape, node->count - 1);
	if (!node)
		return NULL;

	leaf = (struct leaf *)node;
	*below = leaf_follow(leaf, shape, 0, DOWN);
	return key_below(leaf_slot(leaf, shape, *below), key, shape) ? leaf : NULL;
}

/*
 * One try, under RCU. Returns 0, -EAGAIN, or -ENOSPC if the key needs a new leaf. It
 * sets *@tidy if the leaf has become sparse.
 */
static __always_inline int points_try(struct conlist_map *map, struct shape shape, const u64 *key,
				      struct conlist_update *update, bool *tidy)
{
	struct leaf *leaf = NULL;
	struct leaf_gap gap = {};
	unsigned long flags;
	unsigned int live;
	int err;

	if (update->new && READ_ONCE(map->appending))
		leaf = find_for_append(map, shape, key, &gap.below);
	if (leaf) {
		gap = leaf_advance(leaf, shape, gap.below, key, false);
	} else {
		leaf = index_find(map, shape, key, CONLIST_SEARCH_HOPS, NULL);
		if (unlikely(!leaf))
			return conlist_update_applies(update, NULL) ? -ENOSPC : 0;
		gap = leaf_search(leaf, shape, key, false);
	}

	/* An update that would change nothing is only a lookup. */
	if (!conlist_update_applies(update,
				    slot_match(leaf_slot(leaf, shape, gap.above), shape, key)))
		return 0;

	flags = node_lock(map, &leaf->node);
	err = leaf_update(leaf, shape, gap.below, key, update);
	live = err ? 0 : leaf->live;
	node_unlock(map, &leaf->node, flags);

	if (unlikely(err == -EAGAIN))
		conlist_path_wait(map, shape, key);
	else if (!update->new && update->old && !err)
		*tidy = tidy_is_due(map, shape, live + 1, live);
	return err;
}

/* As points_try(), with nothing held, until no rival is in the way. */
static __always_inline int points_in_place(struct conlist_map *map, struct shape shape,
					   const u64 *key, struct conlist_update *update)
{
	struct patience patience = {};
	bool tidy = false;
	int err;

	rcu_read_lock();
	while (unlikely((err = points_try(map, shape, key, update, &tidy)) == -EAGAIN))
		map_retry(map, &patience, *key);
	map_end_retries(map, &patience);
	if (unlikely(tidy))
		conlist_tidy(map, shape, key, true);
	rcu_read_unlock();
	return err;
}

/* Returns 0 with @update->old set, whether or not it applied, or -ENOMEM. */
static __always_inline int points_update(struct conlist_map *map, struct shape shape,
					 const u64 *key, struct conlist_update *update)
{
	unsigned int tries;
	int err;

	map_note_gfp(map, update->reserve.gfp);
	map_enter(map);
	for (tries = 0;; tries++) {
		err = points_in_place(map, shape, key, update);
		if (unlikely(err == -ENOSPC) && update->new) {
			/* A copy, so that the caller's can stay in registers. */
			struct conlist_update escaping = *update;

			err = conlist_points_grow(map, shape, key, &escaping,
						  tries >= MAP_PATIENCE);
			update->old = escaping.old;
		}
		if (likely(err != -EAGAIN))
			break;
		map_note_restart(map, *key);
	}
	map_leave(map);

	if (err || !conlist_update_applies(update, update->old))
		return err;
	if (!update->old || !update->new)
		map_note_entries(map, update->new ? 1 : -1);
	map_changed(map);
	return 0;
}

/* Take the first entry out of a locked leaf that has one. */
static __always_inline void *leaf_pop(struct leaf *leaf, struct shape shape, u64 *key,
				      enum direction dir)
{
	const u8 *links = leaf_links(leaf, shape, dir);
	unsigned int i = leaf->spent[dir];
	void *value;

	do {
		i = links[i];
		value = *slot_value_ptr(leaf_slot(leaf, shape, i), shape);
	} while (!value);
	key_copy(key, leaf_slot(leaf, shape, i), shape);
	leaf_set(leaf, shape, i, value, NULL);
	leaf->spent[dir] = i;
	return value;
}

/* Take out the first entry that a walk in direction @dir meets. Sets *@key on a hit. */
static __always_inline void *points_pop(struct conlist_map *map, struct shape shape, u64 *key,
					enum direction dir)
{
	unsigned int live = 0;
	struct leaf *leaf;
	void *value = NULL;

	map_enter(map);
	rcu_read_lock();
	leaf = index_find_end(map, shape, dir);
	if (likely(leaf)) {
		unsigned long flags = node_lock(map, &leaf->node);

		if (likely(!node_frozen(&leaf->node)))
			live = leaf->live;
		if (likely(live))
			value = leaf_pop(leaf, shape, key, dir);
		node_unlock(map, &leaf->node, flags);
	}
	if (value && tidy_is_due(map, shape, live, live - 1))
		conlist_tidy(map, shape, key, true);
	rcu_read_unlock();
	map_leave(map);

	if (unlikely(!value))
		return conlist_points_pop(map, shape, key, dir);
	map_note_entries(map, -1);
	map_changed(map);
	return value;
}

#endif /* CONLIST_POINTS_H */
