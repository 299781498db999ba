// SPDX-License-Identifier: GPL-2.0
/* Races of stores that trim, split and cover ranges, and of searches for gaps. */

#include "explore/checks/checks.h"

static void stores(void)
{
	static const char * const firsts[] = {
		"store 13..16", "store 15..25", "store 5..74", "store 25..205", "store 0..max",
		"punch 13..16", "punch 15..184", "remove 25; insert 20..35", NULL
	};
	static const char * const seconds[] = {
		"lookup 14 24 12", "lookup 70 14 200", "find-ge 14; find-le 72", "walk 0 99",
		"reverse-walk-pausing 0 99", "store 18..44", "punch 60..215",
		"remove 45; lookup 45", "copy", NULL
	};

	explore_tiled("", firsts, seconds);
}

/* The only holes are 12..13, 36..43 and 85..88, wherever the tiles reach that far. */
static void gaps(void)
{
	static const char * const firsts[] = {
		"alloc lowest 2 0 0..239", "alloc highest 4 4 0..89", "alloc anywhere 4 0 0..89",
		"alloc cyclic 50 8 0 0..89", "remove 25; insert 20..29", "remove 55 65 75",
		"punch 5..64", "store 10..86", "store 21 22 23", NULL
	};
	static const char * const seconds[] = {
		"alloc lowest 2 0 0..239", "alloc anywhere 4 0 0..89", "gap lowest 8 0 0..89",
		"gap highest 3 0 0..87", "lookup 55; gap lowest 10 0 0..89",
		"lookup 25; gap highest 10 0 0..89", "remove 45; gap lowest 14 0 0..89", NULL
	};

	explore_tiled("punch 12..13 36..43 85..88", firsts, seconds);
}

/* A failed call must have changed nothing and called nothing. */
static void range_memory(void)
{
	static const char * const scripts[] = {
		"store 13..16 23..26 33..36 43..46", "store 5..74; store 0..max", "store 25..205",
		"punch 13..16 23..26; punch 15..184", "insert 300..400; copy",
		"remove 45; alloc lowest 2 0 0..max; alloc highest 2 0 0..49",
		"store-near 13..16 14 23..26 5..74; span 14 75; punch-near 33..36 34 15..184",
		"store 13..16; discard; insert 5 6 7 8 9; discard",
	};
	unsigned long refusals = 0;

	for (unsigned int i = 0; i < 4 * ARRAY_SIZE(scripts); i++) {
		struct scenario scenario = { .memory = i % 2 ? MEMORY_FAIL_ONE : MEMORY_RUN_OUT };
		struct text setup = {};

		append_tiles(&setup, i % 4 < 2 ? 4 : 40);
		scenario.setup = setup.s;
		scenario.threads[0] = scripts[i / 4];
		refusals += explore_all(&scenario, 0).refusals;
	}
	expect_refusals(refusals);
}

/* With no memory, whole ranges still go, at one instant. */
static void unmapping(void)
{
	static const char * const punches[] = {
		"punch 0..max", "punch 10..69", "punch 30..209", "punch-near 20..169",
		"punch 30..49; punch 30..49", "punch 35..209; lookup 50", NULL
	};
	static const char * const rivals[] = {
		"lookup 35 205 35", "lookup 205 125 35", "lookup 35; walk 110 229",
		"lookup 65; reverse-walk 0 49", "lookup 35; find-ge 30; find-le 209; empty",
		"lookup 35; span 125 35 35", "lookup 35; gap lowest 100 0 0..239",
		"lookup 35; remove 125; insert 120..129", "lookup 35; store 40..49",
		"punch 60..229", NULL
	};
	struct text setup = {};

	explore_tiled_as((struct scenario){ .memory = MEMORY_NONE }, "", punches, rivals);
	append_tiles(&setup, 24);
	explore_all(&(struct scenario){
		.setup = setup.s, .memory = MEMORY_FAIL_ONE,
		.threads = { "punch 30..209", "lookup 35; copy" },
	}, 1);
	/* More ranges than an update in place notes down, and a rival that reuses their slots. */
	explore_all(&(struct scenario){
		.setup = "insert 1 2 3 4 5 6 9", .node_keys = 8, .memory = MEMORY_RUN_OUT,
		.threads = { "punch 0..6", "store 6 6; remove 6 9" },
	}, 2);
}

DEFINE_CHECK(unmapping, .name = "unmap", .applies = is_ranges)
DEFINE_CHECK(stores, .name = "stores", .applies = is_ranges)
DEFINE_CHECK(gaps, .name = "gaps", .applies = is_ranges)
DEFINE_CHECK(range_memory, .name = "range-memory", .applies = is_ranges)
