// SPDX-License-Identifier: GPL-2.0
/* What only "indexed" has: an empty form, clear, preallocs, and removal of whole subtrees. */

#include "explore/checks/checks.h"

#define LEAVES		"insert 10 20 30 40 50 60 70 80 90"
#define LEVELS		LEAVES " 100 110 120 130 140 150 160 170 180 190 200 210 220 230 240 250"

/* From no node to one, from one to a tree, and back. */
static const struct scenario beginnings[] = {
	RACE("", "insert 10", "insert 20; lookup 10"),
	RACE("", "insert 10; remove 10", "insert 20; remove 20"),
	RACE("", "insert-or-get 10", "insert-or-get 10; empty"),
	RACE("", "insert-prealloc 10", "insert 20; remove 20"),
	RACE("insert 10", "remove 10; insert 10", "insert 20; find-le 15"),
	RACE("insert 10", "remove 10; insert 30", "empty; reverse-walk"),
	RACE("insert 10 20 30 40", "insert 50; remove 50", "remove 10 20 30 40"),
	RACE("insert 10 20 30 40", "insert 50", "insert 50 60 70 80"),
	RACE("insert 10 20 30 40 50; remove 10 30 40", "remove 20; empty", "remove 50; insert 5"),
};

static const struct scenario crowded_beginnings[] = {
	RACE("", "insert 10", "insert 20", "insert 10; remove 20"),
	RACE("insert 10", "remove 10", "insert 20", "insert 30; lookup 20"),
};

static void empty_form(void)
{
	struct scenario usual_size = { .name = "usual size", .node_keys = algo->default_node_keys };

	explore_table(beginnings, ARRAY_SIZE(beginnings), (struct scenario){}, 2);
	explore_table(beginnings, ARRAY_SIZE(beginnings), usual_size, 1);
	explore_table(crowded_beginnings, ARRAY_SIZE(crowded_beginnings), (struct scenario){}, 2);
}

static void clearing(void)
{
	static const char * const setups[] = { "", "insert 20", LEAVES, LEVELS };
	static const char * const readers[] = {
		"lookup 20 90", "find-ge 25; find-le 85", "walk 15 95", "reverse-walk 15 95",
		"walk-pausing 0 40", "empty",
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(setups) * ARRAY_SIZE(readers); i++) {
		struct scenario race = RACE(setups[i / ARRAY_SIZE(readers)], "clear; insert 30",
					    readers[i % ARRAY_SIZE(readers)]);

		explore_table(&race, 1, (struct scenario){}, 1);
		explore_table(&race, 1, (struct scenario){ "late", .late_callbacks = true }, 0);
	}
}

/* No node, one leaf and trees, while the nodes that earlier calls replaced wait for RCU. */
static void discarding(void)
{
	static const unsigned int sizes[] = { 0, 3, 9, 40 };

	for (unsigned int i = 0; i < 2 * ARRAY_SIZE(sizes); i++) {
		struct text setup = {};

		append_tiles(&setup, sizes[i / 2]);
		explore_all(&(struct scenario){
			.setup = setup.s,
			.threads = { "punch 13..16 23..26; discard; span 5; store 5..9; discard" },
			.late_callbacks = i % 2,
		}, 0);
	}
}

/* A pauses anywhere, B splits or empties the map round it, and A gets no more memory. */
static void use_preallocs(void)
{
	const char *insert = is_ranges() ? "store-prealloc" : "insert-prealloc";
	static const char * const rivals[] = {
		"%s 251 252 253 254 256 257 258 259", "remove 230 240 250 220 210 200; %s 254",
	};
	struct text first = {}, filler = {};

	append(&first, "%s 255", insert);
	for (unsigned int i = 0; i < 3 * ARRAY_SIZE(rivals); i++) {
		struct text second = {};

		append(&second, rivals[i / 3], insert);
		explore_script(&(struct scenario){
			.setup = i % 3 == 2 ? LEVELS : i % 3 ? LEAVES : "",
			.threads = { first.s, second.s },
			.memory = MEMORY_NONE,
		}, "A? B B B B B B B A");
	}

	/* Some of these split a node at every level. */
	for (unsigned int i = 0; i < 300; i++)
		append(&filler, "%s %u; ", insert, i * 37 % 200);
	explore_all(&(struct scenario){ .threads = { filler.s }, .memory = MEMORY_NONE }, 0);
}

static void cut(void)
{
	static const char * const cuts[] = {
		"remove-range 25 85", "remove-range 15 235", "remove-range", "remove-range 90 max",
	};
	static const char * const rivals[] = {
		"insert 55; lookup 55", "insert 95 96 97", "store 100; lookup 100", "remove 50 60",
		"remove-range 45 185", "pop; pop-last", "lookup 100 50", "walk", "reverse-walk",
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(cuts) * ARRAY_SIZE(rivals); i++) {
		struct scenario race = RACE(LEVELS, cuts[i / ARRAY_SIZE(rivals)],
					    rivals[i % ARRAY_SIZE(rivals)]);

		explore_table(&race, 1, (struct scenario){}, 1);
		race.memory = i % 2 ? MEMORY_NONE : MEMORY_PLENTY;
		explore_random(&race, options.seed, 60 * options.effort);
	}
}

static bool has_points(void)
{
	return is_indexed() && !is_ranges();
}

/* Only a large leaf has a directory. Its 32nd slot is appended beside searches of it. */
static void directory(void)
{
	static const char * const rivals[] = {
		"lookup 320 310 330 250", "find-le 325; find-ge 315", "insert 325; remove 320",
	};
	struct text setup = {};

	for (unsigned int i = 1; i <= 31; i++)
		append(&setup, "insert %u; ", 10 * i);
	for (unsigned int i = 0; i < ARRAY_SIZE(rivals); i++)
		explore_all(&(struct scenario){
			.setup = setup.s,
			.threads = { "insert 320 330", rivals[i] },
			.node_keys = algo->default_node_keys,
		}, 2);
}

DEFINE_CHECK(directory, .name = "directory", .applies = is_indexed)
DEFINE_CHECK(empty_form, .name = "empty-form", .applies = is_indexed)
DEFINE_CHECK(clearing, .name = "clear", .applies = is_indexed)
DEFINE_CHECK(discarding, .name = "discard", .applies = is_ranges)
DEFINE_CHECK(use_preallocs, .name = "prealloc", .applies = is_indexed)
DEFINE_CHECK(cut, .name = "cut", .applies = has_points)
