// SPDX-License-Identifier: GPL-2.0
/* At no size and no position does a small, repeated change keep replacing nodes. */

#include "explore/checks/checks.h"
#include "explore/heap.h"
#include "explore/run.h"

#define MOST_ENTRIES	160	/* more than two leaves */
#define REPEATS		48
#define SPACING		1024

static struct clmap map;

/* Entry i begins at i * SPACING, from 1 on. Ranges have @length keys. */
static void fill(unsigned int size, bool rising, unsigned int length)
{
	heap_reset(1);
	map = map_create(algo, 0, 0, 0);
	for (unsigned int n = 0; n < size; n++) {
		u64 key = (rising ? n + 1 : size - n) * SPACING;

		if (map.ranges)
			WARN_ON(conlist_ranges_insert(map.ranges, key, key + length - 1, &map, 0));
		else
			WARN_ON(clmap_insert(&map, key, &map, 0));
	}
}

static void toggle(u64 key, unsigned int step)
{
	WARN_ON(clmap_insert(&map, key + SPACING / 2, &map, 0));
	WARN_ON(!clmap_remove(&map, key + SPACING / 2));
}

static void toggle_present(u64 key, unsigned int step)
{
	WARN_ON(clmap_remove(&map, key) && clmap_insert(&map, key, &map, 0));
}

static void grow_up(u64 key, unsigned int step)
{
	WARN_ON(conlist_ranges_store(map.ranges, key, key + SPACING / 4 + step, &map, NULL,
				     NULL, 0));
}

static void grow_down(u64 key, unsigned int step)
{
	WARN_ON(conlist_ranges_store(map.ranges, key + SPACING - step, key + SPACING + 9, &map,
				     NULL, NULL, 0));
}

/* The bound between two ranges that touch. */
static void push_bound(u64 key, unsigned int step)
{
	WARN_ON(conlist_ranges_store(map.ranges, key, key + SPACING + step, &map, NULL, NULL, 0));
}

static const struct change {
	const char *name;
	void (*make)(u64 key, unsigned int step);
	unsigned int length;	/* of the ranges; 0 if it works on points too */
	unsigned int most;	/* allocations for REPEATS of it; a leaf's copy takes two */
} changes[] = {
	{ "adding and removing a key", toggle, 0, 6 },
	{ "removing and adding a key", toggle_present, 0, 6 },
	/* Each of these uses up a slot or two, so its leaf is copied now and then. */
	{ "growing a range up", grow_up, SPACING / 4, REPEATS * 2 / 3 },
	{ "growing a range down", grow_down, 10, REPEATS * 2 / 3 },
	{ "moving a bound", push_bound, SPACING, REPEATS },
};

static void try_change(const struct change *change, unsigned int size, unsigned int at, bool rising)
{
	unsigned long allocated;

	fill(size, rising, change->length ?: 1);
	allocated = heap.allocated;
	for (unsigned int step = 1; step <= REPEATS; step++)
		change->make(at * SPACING, step);
	allocated = heap.allocated - allocated;
	if (allocated > change->most)
		fail("%s %u times, at %u of %u %s entries, allocates %lu times", change->name,
		     REPEATS, at, size, rising ? "rising" : "falling", allocated);
	map_destroy(&map, NULL, NULL);
	expect_all_freed();
	progress.runs++;
}

/* Both ends at every size, and every position at some. A map of one entry has no node to keep. */
static void cliffs(void)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(changes); i++) {
		const struct change *change = &changes[i];

		if (change->length && !is_ranges())
			break;
		for (unsigned int size = 2; size <= MOST_ENTRIES; size++) {
			bool everywhere = options.effort > 1 || size % 63 == 0 || size % 72 <= 1;

			for (unsigned int at = 0; at <= size; at += everywhere ? 1 : size) {
				try_change(change, size, at, true);
				try_change(change, size, at, false);
			}
		}
	}
}

DEFINE_CHECK(cliffs, .name = "cliffs", .algos = "embedded wide ranges")
