// SPDX-License-Identifier: GPL-2.0
/* Changing a map of prefixes, one writer at a time. match.h has the rule for marks. */

#include <linux/errno.h>
#include <linux/spinlock.h>

#include "indexed/dispose.h"
#include "prefixes/match.h"
#include "prefixes/update.h"

static unsigned long lock_writers(struct conlist_prefixes *map)
	__acquires(&map->lock)
{
	unsigned long flags = 0;

	if (map->flags & CONLIST_CALLER_LOCKS)
		__acquire(&map->lock);
	else if (map->flags & CONLIST_IRQ_SAFE)
		spin_lock_irqsave(&map->lock, flags);
	else
		spin_lock(&map->lock);
	return flags;
}

static void unlock_writers(struct conlist_prefixes *map, unsigned long flags)
	__releases(&map->lock)
{
	if (map->flags & CONLIST_CALLER_LOCKS)
		__release(&map->lock);
	else if (map->flags & CONLIST_IRQ_SAFE)
		spin_unlock_irqrestore(&map->lock, flags);
	else
		spin_unlock(&map->lock);
}

/* The trees leave this to their caller, as they do the locking. */
static void prefixes_changed(struct conlist_prefixes *map)
{
	if (!(map->flags & CONLIST_CALLER_LOCKS))
		/* Pairs with itself, as in map_changed(). Litmus: update-then-read. */
		smp_mb();
}

/* Where an update gets its nodes. */
struct supply {
	gfp_t gfp;
	struct conlist_prealloc *blocks;	/* the last resort, or NULL */
};

/* Give @key a @value in one of the two trees, or none. Returns 0 with *@old set, or -ENOMEM. */
static noinline int tree_set(struct conlist_map *tree, const u64 *key, void *value, void **old,
			     struct supply supply)
{
	struct conlist_update update __uninitialized;
	int err;

	conlist_update_init(&update, NULL, value, true, supply.gfp);
	update.reserve.prealloc = supply.blocks;
	err = tree->words ? points_update(tree, PREFIX6, key, &update) :
			    points_update(tree, PREFIX4, key, &update);
	*old = update.old;
	return err;
}

/* As tree_set(), for a key that is present or a @value of NULL. That needs no memory. */
static void *tree_swap(struct conlist_map *tree, const u64 *key, void *value)
{
	void *old;

	tree_set(tree, key, value, &old, (struct supply){ CONLIST_GFP_OPTIONAL });
	return old;
}

static __always_inline bool is_marked(struct conlist_prefixes *map, struct shape shape,
				      const u64 *key)
{
	return points_lookup(&map->enclosing, shape, key);
}

/* Give a prefix that is present another @value, or remove any. Returns the one that it had. */
static __always_inline void *change(struct conlist_prefixes *map, const u64 *key, void *value)
{
	bool marked = by_family(is_marked, map, key);
	void *old;

	if (marked)
		tree_swap(&map->enclosing, key, UNSETTLED);
	old = tree_swap(&map->all, key, value);
	if (marked)
		tree_swap(&map->enclosing, key, value);
	return old;
}

/* What lies round a prefix that is absent. */
struct surroundings {
	u64 outer[PREFIX_WORDS];	/* the nearest that encloses it */
	void *outer_value;		/* NULL if none does */
	bool has_inner;
};

/* Returns the value of @key. If it has none, sets @around. */
static __always_inline void *survey(struct conlist_prefixes *map, struct shape shape,
				    const u64 *key, struct surroundings *around)
{
	unsigned int len = 0;
	void *value = prefixes_match(map, shape, key, &len);
	u64 next[PREFIX_WORDS];

	if (value && len == prefix_len(key, shape))
		return value;
	prefix_cut(around->outer, key, shape, len);
	around->outer_value = value;

	key_copy(next, key, shape);
	around->has_inner = prefix_len(key, shape) < prefix_bits(shape) &&
			    points_find(&map->all, shape, next, UP) &&
			    prefix_covers(key, next, shape);
	return NULL;
}

static noinline_for_stack void *look_around(struct conlist_prefixes *map, const u64 *key,
					    struct surroundings *around)
{
	void *value;

	rcu_read_lock();
	value = by_family(survey, map, key, around);
	rcu_read_unlock();
	return value;
}

static int add(struct conlist_prefixes *map, const u64 *key, void *value,
	       const struct surroundings *around, struct supply supply)
{
	void *outer_mark = NULL, *none;
	int err = 0;

	conlist_filter_add(map, key);
	/* Those further out enclose the nearest one, so they are marked already. */
	if (around->outer_value)
		err = tree_set(&map->enclosing, around->outer, around->outer_value, &outer_mark,
			       supply);
	if (!err && around->has_inner)
		err = tree_set(&map->enclosing, key, UNSETTLED, &none, supply);
	if (!err)
		err = tree_set(&map->all, key, value, &none, supply);

	if (around->has_inner)
		tree_swap(&map->enclosing, key, err ? NULL : value);
	if (!err) {
		WRITE_ONCE(map->count, map->count + 1);
		conlist_filter_grown(map, supply.gfp);
		return 0;
	}
	/* No reader can need a mark that was made for a prefix which never came. */
	if (around->outer_value && !outer_mark)
		tree_swap(&map->enclosing, around->outer, NULL);
	conlist_filter_trim(map, key);
	return err;
}

static int put(struct conlist_prefixes *map, const u64 *key, void *value, bool replace, void **old,
	       struct supply supply)
{
	struct surroundings around __uninitialized;
	unsigned long flags = lock_writers(map);
	int err = 0;

	*old = look_around(map, key, &around);
	if (!*old)
		err = add(map, key, value, &around, supply);
	else if (replace)
		change(map, key, value);
	else
		err = -EEXIST;
	unlock_writers(map, flags);
	if (!err)
		prefixes_changed(map);
	return err;
}

/* Sleep until there are @nr @blocks. Unlike conlist_prealloc(), this charges for them. */
static bool stock_up(struct conlist_prealloc *blocks, unsigned int nr, gfp_t gfp)
{
	struct conlist_reserve reserve = { .prealloc = blocks, .gfp = gfp };

	while (blocks->nr < nr) {
		reserve.wanted = CONLIST_BLOCK_SIZE;
		if (!conlist_reserve_refill(&reserve))
			return false;
		conlist_reserve_release(&reserve);
	}
	return true;
}

/*
 * Give @key a @value. *@old gets the one that it had. Returns 0, -ENOMEM, or
 * -EEXIST if there was one and @replace is false.
 */
int conlist_prefix_put(struct conlist_prefixes *map, const u64 *key, void *value, bool replace,
		       void **old, gfp_t gfp)
{
	struct conlist_prealloc blocks = {};
	struct supply supply = {};
	unsigned int nr = 0;
	int err;

	map_note_gfp(&map->all, gfp);
	map_note_gfp(&map->enclosing, gfp);
	gfp = map_reserve(&map->all, gfp, NULL).gfp;
	supply.gfp = gfp;
	if (map->flags & CONLIST_CALLER_LOCKS || !gfpflags_allow_blocking(gfp))
		return put(map, key, value, replace, old, supply);

	/* Take what is at hand under the lock, and sleep for more outside it. */
	supply.gfp = (gfp & ~(__GFP_DIRECT_RECLAIM | __GFP_NOFAIL)) | CONLIST_GFP_OPTIONAL;
	supply.blocks = &blocks;
	do {
		err = put(map, key, value, replace, old, supply);
		nr = min_t(unsigned int, 2 * nr + 1, CONLIST_PREALLOC_BLOCKS);
	} while (err == -ENOMEM && stock_up(&blocks, nr, gfp));
	conlist_prealloc_drain(&blocks);
	return err;
}

/* Remove @key, and return the value that it had. */
void *conlist_prefix_take(struct conlist_prefixes *map, const u64 *key)
{
	unsigned long flags = lock_writers(map);
	void *old = change(map, key, NULL);

	if (old) {
		WRITE_ONCE(map->count, map->count - 1);
		conlist_filter_shrunk(map);
		conlist_filter_trim(map, key);
	}
	unlock_writers(map, flags);
	if (old)
		prefixes_changed(map);
	return old;
}

/* The caller's function, which the trees know by one that takes their own keys. */
struct prefix_callback {
	conlist_prefix_fn *fn;
	void *arg;
};

static void release_prefix(const u64 *key, struct shape shape, void *value,
			   const struct prefix_callback *callback)
{
	__be64 addr[2];

	prefix_to_addr(addr, key, shape);
	callback->fn(addr, prefix_len(key, shape), value, callback->arg);
}

static void release_prefix4(u64 key, void *value, void *callback)
{
	release_prefix(&key, PREFIX4, value, callback);
}

static void release_prefix6(const u64 *key, void *value, void *callback)
{
	release_prefix(key, PREFIX6, value, callback);
}

/* Empty a map that nobody is updating. Nothing touches it after the first release. */
void conlist_prefix_take_all(struct conlist_prefixes *map, conlist_prefix_fn *release, void *arg)
{
	struct prefix_callback callback = { release, arg };
	struct shape shape = prefix_shape(map);
	struct disposal all = DISPOSAL(&map->all, shape, DISPOSE_READ, .arg = &callback);
	/* The prefixes go before their marks, though they are released last. */
	void *root = conlist_detach_map(&all);

	conlist_dispose_map(&DISPOSAL(&map->enclosing, shape, DISPOSE_READ));
	WRITE_ONCE(map->count, 0);
	conlist_filter_shrunk(map);
	prefixes_changed(map);
	if (release && shape.words == 1)
		all.release.point = release_prefix4;
	else if (release)
		all.release.wide = release_prefix6;
	conlist_dispose_tree(&all, root);
}
