// SPDX-License-Identifier: GPL-2.0
/* Maps from single keys: the work that goes beyond one leaf. */

#include "indexed/points.h"
#include "indexed/reshape.h"

static __always_inline u64 *seek(struct conlist_map *map, struct shape shape, u64 *from,
				 enum direction dir, struct conlist_cursor *cursor, void **value)
{
	bool resume = cursor_holds(map, cursor);

	for (;; resume = false) {
		struct leaf *leaf;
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

/* An update that needs a new leaf. */
struct growth {
	struct reshape reshape;
	struct conlist_update *update;
	u64 slot[KEY_MAX_WORDS + 1];
	bool insist;
	bool appending;
};

static void aim_growth(struct reshape *reshape)
{
	struct growth *growth = container_of(reshape, struct growth, reshape);
	struct map_path *path = &reshape->path;

	conlist_path_find(path, path->map, path->shape, growth->slot, growth->slot);
	reshape->entries = path_entries(path) + !growth->update->old;
	reshape->trend = conlist_reshape_trend(path, growth->slot);
	growth->appending = reshape->trend == TREND_RISING && path->top &&
			    path_at_end(path, 0, DOWN);
}

/* -EALREADY: the update no longer applies. -EEXIST: the leaf can take it as it is. */
static int survey_growth(struct reshape *reshape)
{
	struct growth *growth = container_of(reshape, struct growth, reshape);
	struct leaf *leaf = reshape->path.node[0][LEFT];
	struct shape shape = reshape->path.shape;
	unsigned int above = 0;
	void *old = NULL;

	if (leaf) {
		above = shape.words == 1 ? leaf_search(leaf, POINTS, growth->slot, false).above :
					   leaf_search(leaf, shape, growth->slot, false).above;
		old = slot_match(leaf_slot(leaf, shape, above), shape, growth->slot);
	}
	if (!conlist_update_applies(growth->update, old))
		return -EALREADY;
	if (leaf && !growth->insist && (old || !leaf_full(leaf)))
		return -EEXIST;
	reshape->stop = above;
	reshape->resume = old ? leaf_links(leaf, shape, UP)[above] : above;
	reshape->entries = path_entries(&reshape->path) + !old;
	return 0;
}

/*
 * Make an update whose leaf is full or absent. It may sleep if its gfp allows. Returns
 * as points_update(), or -EAGAIN if a rival has made room and it need not @insist.
 */
int conlist_points_grow(struct conlist_map *map, struct shape shape, const u64 *key,
			struct conlist_update *update, bool insist)
{
	struct conlist_reserve *reserve = &update->reserve;
	struct reshape *reshape;
	struct growth *growth;
	int err;

	*reserve = map_reserve(map, reserve->gfp, reserve->prealloc);
	err = conlist_leaf_plant(map, shape, key, update->new, true, reserve);
	if (err != -EAGAIN)
		goto out;
	err = -ENOMEM;
	growth = conlist_reshape_get(map, shape, sizeof(*growth), reserve);
	if (!growth)
		goto out;

	key_copy(growth->slot, key, shape);
	*slot_value_ptr(growth->slot, shape) = update->new;
	growth->update = update;
	growth->insist = insist;
	reshape = &growth->reshape;
	reshape->aim = aim_growth;
	reshape->survey = survey_growth;
	reshape->new = growth->slot;
	reshape->nr_new = 1;
	err = conlist_reshape(reshape);
	if (!err) {
		conlist_retire_path(&reshape->path, reshape->replaced);
		map_expect_appends(map, growth->appending);
	}
	reshape_put(reshape);
out:
	conlist_reserve_release(reserve);
	if (err == -EEXIST)
		return -EAGAIN;
	return err == -EALREADY ? 0 : err;
}

/* Remove @key, for the paths that need no copy of their own. */
static void *take(struct conlist_map *map, struct shape shape, const u64 *key)
{
	struct conlist_update update = { .always = true };

	points_update(map, WIDE(shape.words), key, &update);
	return update.old;
}

/* As points_pop(), when the leaf at the end is empty, absent or being replaced. */
void *conlist_points_pop(struct conlist_map *map, struct shape shape, u64 *key, enum direction dir)
{
	u64 found[KEY_MAX_WORDS];
	void *value;

	do {
		key_set_end(found, shape, !dir);
		if (!points_advance(map, shape, found, dir))
			return NULL;
		value = take(map, shape, found);
	} while (!value);
	key_copy(key, found, shape);
	return value;
}
