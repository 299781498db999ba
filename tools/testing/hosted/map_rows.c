// SPDX-License-Identifier: GPL-2.0
/* See map_rows.h. */

#include "map_rows.h"

static struct row {
	const char *name;
	enum map_kind kind;
	unsigned int flags;
	struct conlist_algo algo;
} rows[] = {
	{ "embedded", MAP_EMBEDDED },
	{ "embedded-caller-locks", MAP_EMBEDDED, CONLIST_CALLER_LOCKS },
	{ "wide", MAP_WIDE },
	{ "ranges", MAP_RANGES },
	{ "ranges-caller-locks", MAP_RANGES, CONLIST_CALLER_LOCKS },
};

const struct conlist_algo *map_algo_at(unsigned int index)
{
	unsigned int first = 0;
	struct row *row;

	while (conlist_algo_at(first))
		first++;
	if (index < first || index - first >= ARRAY_SIZE(rows))
		return conlist_algo_at(index);

	row = &rows[index - first];
	row->algo = *conlist_algo_at(0);
	row->algo.name = row->name;
	return &row->algo;
}

static const struct row *row_of(const struct conlist_algo *algo)
{
	static const struct row created = { .kind = MAP_CREATED };

	for (const struct row *row = rows; row < rows + ARRAY_SIZE(rows); row++) {
		if (algo == &row->algo)
			return row;
	}
	return &created;
}

enum map_kind map_kind_of(const struct conlist_algo *algo)
{
	return row_of(algo)->kind;
}

bool map_needs_callers_lock(const struct conlist_algo *algo)
{
	return row_of(algo)->flags & CONLIST_CALLER_LOCKS;
}

struct clmap map_create(const struct conlist_algo *algo, unsigned int node_keys,
			unsigned int words, unsigned int flags)
{
	struct conlist_params params = { algo->name, node_keys, flags };
	enum map_kind kind = map_kind_of(algo);
	struct clmap map = { .created = kind == MAP_CREATED };
	struct conlist_map *head;

	if (map.created) {
		map.list = conlist_create(&params, GFP_KERNEL);
		WARN_ON(IS_ERR(map.list));
		return map;
	}

	flags = (flags & ~CONLIST_STATS) | row_of(algo)->flags;
	head = kmalloc(sizeof(*head), GFP_KERNEL);
	WARN_ON(!head);
	if (kind == MAP_WIDE) {
		map.shape = (struct clmap_shape){ words ?: 3, CLMAP_CARRY };
		map.wide = container_of(head, struct conlist_wide, map);
		conlist_wide_init(map.wide, map.shape.words, flags);
	} else if (kind == MAP_RANGES) {
		map.ranges = container_of(head, struct conlist_ranges, map);
		conlist_ranges_init(map.ranges, flags);
	} else {
		map.list = container_of(head, struct conlist, map);
		conlist_init(map.list, flags);
	}
	if (node_keys && node_keys != algo->default_node_keys)
		head->node_keys = node_keys;
	return map;
}

/* An embedded head is freed at once, so a late use of it is a use after free. */
void map_destroy(struct clmap *map, conlist_release_fn *release, void *arg)
{
	if (map->created) {
		conlist_destroy(map->list, release, arg);
	} else {
		clmap_clear(map, release, arg);
		WARN_ON(!clmap_empty(map));
		kfree(map->list ? &map->list->map : map->wide ? &map->wide->map :
		      &map->ranges->map);
	}
	*map = (struct clmap){};
}
