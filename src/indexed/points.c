// SPDX-License-Identifier: GPL-2.0
/* Maps from single keys: the work that goes beyond one leaf. */

#include "indexed/points.h"
#include "indexed/reshape.h"

static __always_inline u64 *seek(struct conlist_map *map, struct shape shape, u64 *from,
				 enum direction dir, struct conlist_cursor *cursor, void **value)
{
	struct leaf *leaf = cursor->leaf;
	/* Leave a frozen leaf, so that a walk does not yield what its body removed. */
	bool resume = leaf && !READ_ONCE(leaf->node.frozen);

	for (;; resume = false) {
		unsigned int i;

		if (!resume && !conlist_index_seek(map, shape, from, dir, cursor))
			return NULL;
		leaf = cursor->leaf;
		i = resume ? leaf_follow(leaf, shape, cursor->slot, dir) :
			     leaf_nearest(leaf, shape, from, dir);
		*value = leaf_first_value(leaf, shape, &i, dir);
		if (*value) {
			cursor->slot = i;
			return leaf_slot(leaf, shape, i);
		}
		if (!cursor->edge)
			return NULL;
		key_pass_edge(from, cursor->edge, shape, dir);
	}
}

/*
 * One step of a walk, under RCU: the slot and *@value of the first entry from
 * @from on, or NULL. @cursor is unset, or as the step before left it. @from may
 * move over absent keys.
 */
u64 *conlist_points_seek(struct conlist_map *map, struct shape shape, u64 *from,
			 enum direction dir, struct conlist_cursor *cursor, void **value)
{
	if (shape.words != 1)
		return seek(map, WIDE(shape.words), from, dir, cursor, value);
	return dir == UP ? seek(map, POINTS, from, UP, cursor, value) :
			   seek(map, POINTS, from, DOWN, cursor, value);
}

/* As points_find(), under RCU, where the entry may be in another leaf. */
void *conlist_points_find(struct conlist_map *map, struct shape shape, u64 *key, enum direction dir)
{
	struct conlist_cursor cursor = {};
	u64 from[KEY_MAX_WORDS], *slot;
	void *value;

	key_copy(from, key, shape);
	slot = conlist_points_seek(map, shape, from, dir, &cursor, &value);
	if (!slot)
		return NULL;
	key_copy(key, slot, shape);
	return value;
}

/* -EEXIST: the leaf can take the key as it is. */
static int survey_growth(struct reshape *reshape)
{
	struct leaf *leaf = reshape->path.node[0][LEFT];
	struct shape shape = reshape->path.shape;
	unsigned int above = 0;

	if (leaf) {
		above = shape.words == 1 ? leaf_search(leaf, POINTS, reshape->new, false).above :
					   leaf_search(leaf, shape, reshape->new, false).above;
		if (!leaf_full(leaf) ||
		    (above && key_equal(leaf_slot(leaf, shape, above), reshape->new, shape)))
			return -EEXIST;
	}
	reshape->stop = above;
	reshape->resume = above;
	reshape->entries = path_entries(&reshape->path) + 1;
	return 0;
}

static noinline int grow(struct conlist_map *map, struct shape shape, const u64 *key, void *value,
			 struct conlist_reserve *reserve)
{
	struct disposal disposal = DISPOSAL(map, shape, DISPOSE_SHARED, NULL);
	u64 slot[KEY_MAX_WORDS + 1] __uninitialized;
	struct reshape reshape __uninitialized;
	bool at_end;
	int err;

	key_copy(slot, key, shape);
	*slot_value_ptr(slot, shape) = value;
	reshape_init(&reshape, reserve, survey_growth);
	reshape.new = slot;
	reshape.nr_new = 1;
	conlist_path_find(&reshape.path, map, shape, slot, slot);
	reshape.entries = path_entries(&reshape.path) + 1;
	reshape.trend = conlist_reshape_trend(&reshape.path, slot);
	err = conlist_reshape(&reshape);
	if (err)
		return err;

	conlist_dispose_path(&disposal, &reshape.path, reshape.replaced);
	at_end = reshape.path.top && path_at_end(&reshape.path, 0, DOWN);
	map_expect_appends(map, at_end && reshape.trend == TREND_RISING);
	return 0;
}

/*
 * Add a key whose leaf is full or absent. It may sleep if @gfp allows. Returns 0,
 * -ENOMEM, or -EAGAIN if a rival has made room or added the key.
 */
int conlist_points_grow(struct conlist_map *map, struct shape shape, const u64 *key, void *value,
			gfp_t gfp, struct conlist_prealloc *prealloc)
{
	struct conlist_reserve reserve = { .owner = map_base(map),
					   .gfp = gfp,
					   .prealloc = prealloc };
	int err;

	do {
		rcu_read_lock();
		err = rcu_access_pointer(map->root) ? grow(map, shape, key, value, &reserve) :
		      conlist_leaf_plant(map, shape, key, value, &reserve);
		rcu_read_unlock();
	} while (err == -EAGAIN || (err == -ENOMEM && conlist_reserve_refill(&reserve)));
	conlist_reserve_release(&reserve);
	return err == -EEXIST ? -EAGAIN : err;
}

/* Remove @key, for the paths that need no copy of their own. */
static void *take(struct conlist_map *map, struct shape shape, const u64 *key, bool join)
{
	struct conlist_update update = { .always = true };

	__points_update(map, WIDE(shape.words), key, &update, join);
	return update.old;
}

/* Move @key to the first entry from there on. False if there is none. */
static bool find(struct conlist_map *map, struct shape shape, u64 *key, enum direction dir)
{
	bool found;

	rcu_read_lock();
	found = conlist_points_find(map, shape, key, dir);
	rcu_read_unlock();
	return found;
}

/* As points_pop(), when the leaf at the end is empty, absent or being replaced. */
void *conlist_points_pop(struct conlist_map *map, struct shape shape, u64 *key, enum direction dir)
{
	u64 found[KEY_MAX_WORDS];
	void *value;

	do {
		key_set_end(found, shape, !dir);
		if (!find(map, shape, found, dir))
			return NULL;
		value = take(map, shape, found, true);
	} while (!value);
	key_copy(key, found, shape);
	return value;
}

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
	unsigned int level;
	struct map_path path;
	void *child;

	do {
		conlist_path_find(&path, map, shape, key, key);
		for (level = path.top; level; level--) {
			if (!path.node[level - 1][LEFT])
				return NULL;
			if (is_covered(&path, level - 1, first, last))
				break;
		}
		if (!level)
			return NULL;
		path.base = level;
	} while (conlist_path_lock(&path, level));

	parent = path.node[level][LEFT];
	child = index_own_child(parent, shape, path.at[level][LEFT]);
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

/* Remove what lies in [@from, @last] around @key, and move @key to the end of that. */
static void remove_around(struct disposal *disposal, u64 *key, const u64 *from, const u64 *last)
{
	struct shape shape = disposal->tour.shape;
	struct conlist_map *map = disposal->map;
	unsigned long before = disposal->entries;
	void *taken;

	map_enter(map);
	rcu_read_lock();
	taken = cut_off(map, shape, key, from, last);
	rcu_read_unlock();
	map_leave(map);

	if (taken) {
		map_changed(map);
		tidy(map, shape, key, false);
		disposal->reached = key;
		conlist_dispose_tree(disposal, taken);
		map_note_entries(map, before - disposal->entries);
		return;
	}
	/* A join would only copy entries that are about to go. */
	taken = take(map, shape, key, false);
	disposal->entries += !!taken;
	if (taken && disposal->entry)
		disposal->entry(disposal, key, taken);
}

/* Whole subtrees go at once, and the entries beside them one at a time. */
unsigned long conlist_points_remove_range(struct disposal *disposal, const u64 *first,
					  const u64 *last)
{
	u64 from[KEY_MAX_WORDS], key[KEY_MAX_WORDS], end[KEY_MAX_WORDS], start[KEY_MAX_WORDS];
	struct shape shape = disposal->tour.shape;
	struct conlist_map *map = disposal->map;

	/* The caller's keys may lie in objects that its callback frees. */
	key_copy(start, first, shape);
	key_copy(end, last, shape);
	key_copy(key, first, shape);
	do {
		key_copy(from, key, shape);
		if (!find(map, shape, key, UP) || key_below(end, key, shape))
			break;
		remove_around(disposal, key, from, end);
	} while (key_step(key, shape, UP));

	if (disposal->entries) {
		tidy(map, shape, start, true);
		tidy(map, shape, end, true);
	}
	return disposal->entries;
}
