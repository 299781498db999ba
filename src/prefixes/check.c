// SPDX-License-Identifier: GPL-2.0
/* The soundness of a map of prefixes: that of its trees, and the rules for its marks and filter. */

#include <linux/sched.h>

#include "indexed/census.h"
#include "indexed/points.h"
#include "prefixes/check.h"
#include "prefixes/filter.h"

/* Move @key to the first one in @tree from there on. Returns its value, or NULL. */
static void *advance(struct conlist_map *tree, struct shape shape, u64 *key)
{
	void *value;

	cond_resched();
	rcu_read_lock();
	value = conlist_points_find(tree, shape, key, UP);
	rcu_read_unlock();
	return value;
}

static void *value_of(struct conlist_map *tree, struct shape shape, const u64 *key)
{
	u64 found[KEY_MAX_WORDS];
	void *value;

	key_copy(found, key, shape);
	value = advance(tree, shape, found);
	return key_equal(found, key, shape) ? value : NULL;
}

static const char *check_prefixes(struct conlist_prefixes *map, struct shape shape)
{
	u64 key[KEY_MAX_WORDS] = {}, before[KEY_MAX_WORDS];
	unsigned long count = 0;

	for (; advance(&map->all, shape, key); key_step(key, shape, UP)) {
		if (prefix_len(key, shape) > prefix_bits(shape) || !prefix_covers(key, key, shape))
			return "a key is not a prefix";
		if (!conlist_filter_has(map, key))
			return "the filter hides a prefix";
		/* If a prefix encloses any, it encloses the next. */
		if (count++ && prefix_covers(before, key, shape) &&
		    !value_of(&map->enclosing, shape, before))
			return "a prefix encloses another, but is not marked";
		key_copy(before, key, shape);
	}
	return count == map->count ? NULL : "the count of prefixes is wrong";
}

static const char *check_marks(struct conlist_prefixes *map, struct shape shape)
{
	u64 key[KEY_MAX_WORDS] = {};
	void *mark;

	for (; (mark = advance(&map->enclosing, shape, key)); key_step(key, shape, UP)) {
		if (mark != value_of(&map->all, shape, key))
			return "a mark differs from its prefix";
	}
	return NULL;
}

/* What is wrong with a map that nobody is updating, or NULL. It may sleep. */
const char *conlist_prefix_fault(struct conlist_prefixes *map)
{
	struct shape shape = prefix_shape(map);
	const char *fault;

	if (conlist_map_check(&map->all, shape, &fault) ||
	    conlist_map_check(&map->enclosing, shape, &fault))
		return fault;
	return check_prefixes(map, shape) ?: check_marks(map, shape);
}
