// SPDX-License-Identifier: GPL-2.0
/* Races of maps of ranges. */

#include "explore/checks/checks.h"

/*
 * A splits a leaf, and swaps in a new index node. B fills a hole under that node
 * before A has written the node's summary, and works from the old one.
 */
REGRESSION(summary_of_new_node, "ranges")
{
	/* Which leaves are full is the tree's own affair, so try each place. */
	for (unsigned int at = 10; at <= 200; at += 10) {
		struct text setup = {}, split = {}, fill = {};

		append_tiles(&setup, 24);
		append(&setup, "punch %u..%u", at - 4, at + 3);
		append(&split, "insert %u..%u", at, at + 3);
		append(&fill, "alloc lowest 4 0 %u..%u", at - 4, at - 1);
		explore_script(&(struct scenario){
			.setup = setup.s,
			.threads = { split.s, fill.s },
		}, "A? B A");
	}
}

/* A has copied a leaf, and moved on past its bound. B stores a range from inside that bound. */
REGRESSION(copy_skips_store_across_bound, "ranges")
{
	struct text setup = {};

	append_tiles(&setup, 12);
	append(&setup, "remove 35");
	explore_script(&(struct scenario){
		.setup = setup.s,
		.threads = { "copy", "store 35..64" },
	}, "A? B A");
}

/* The same, where A has stopped within a page, and B's leaf comes to count in pages. */
REGRESSION(copy_resumes_within_page, "ranges")
{
	explore_script(&(struct scenario){
		.setup = "insert 0..9 10..19 20..29 30..39 0x2000..0x2fff 0x3000..0x3fff",
		.threads = { "copy", "store 0..0x3fff" },
	}, "A? B A");
}

/*
 * A has found its path. B replaces the top node, and then makes a hole that A's store
 * will fill. The old top node never heard of that hole, so there A sees nothing to mend.
 */
REGRESSION(summary_in_replaced_parent, "ranges")
{
	struct text setup = {};

	append_tiles(&setup, 24);
	explore_script(&(struct scenario){
		.setup = setup.s,
		.threads = {
			"store 20..39", "insert 240 241 242 243 244 245 246 247 248; remove 25",
		},
	}, "A? B B B B B B B B B B A");
}

/* A has seen that its leaf's parent is not frozen. B replaces it before A tries its lock. */
REGRESSION(climb_into_frozen_node, "ranges")
{
	struct text setup = {};

	append_tiles(&setup, 12);
	explore_all(&(struct scenario){
		.setup = setup.s,
		.threads = { "remove 15", "store 52..53 56..57" },
	}, 1);
}

/*
 * A's finger is on a leaf. B cuts that off, and stops before it has frozen it. C
 * stores over the same keys and returns, so A must not give the old range again.
 */
REGRESSION(finger_in_cut_leaf, "ranges")
{
	struct text setup = {};

	append_tiles(&setup, 24);
	explore_script(&(struct scenario){
		.setup = setup.s,
		.threads = { "span 105 105", "store 5..204", "store 100..109" },
	}, "A? B? C A B");
}

/* A has read the cursor. B takes numbers from it and frees them, so A finds them free. */
REGRESSION(cyclic_number_repeats, "ranges")
{
	static const char * const setups[] = { "", "insert 100", "insert 100 101 102 103" };

	for (unsigned int i = 0; i < 2 * ARRAY_SIZE(setups); i++)
		explore_all(&(struct scenario){
			.setup = setups[i / 2],
			.threads = {
				"alloc cyclic 0 1 0 0..9; remove 0 1; alloc cyclic 0 1 0 0..9",
				"alloc cyclic 0 1 0 0..9; remove 0 1; alloc cyclic 0 1 0 0..9",
			},
			.memory = i % 2 ? MEMORY_FAIL_ONE : MEMORY_PLENTY,
			.shared_cursor = true,
		}, i % 2 ? 1 : 2);
}

/* B stores one range over the one that A has just had, and over the next. */
REGRESSION(walk_skips_mapped_keys, "ranges ranges-caller-locks")
{
	static const char * const readers[] = {
		"walk 0 59", "reverse-walk 0 59", "walk-pausing 15 59", "copy", NULL
	};
	static const char * const writers[] = {
		"store 0..19", "store 5..25", "store 25..45", "store 35..59", NULL
	};

	explore_tiled("", readers, writers);
}

/* There is always a hole. B opens one behind A's search, and then fills the one ahead. */
REGRESSION(hole_moves_behind_search, "ranges")
{
	static const char * const searches[] = {
		"gap lowest 10 0 5..234", "alloc lowest 10 0 5..234",
	};
	struct text setup = {};

	append_tiles(&setup, 24);
	append(&setup, "remove 225");
	for (unsigned int i = 0; i < ARRAY_SIZE(searches); i++) {
		struct scenario race = RACE(setup.s, searches[i],
					    "remove 15; insert 220..229; remove 225; insert 15");

		explore_script(&race, "A? B B A? B B A");
		explore_random(&race, options.seed, 500 * options.effort);
	}
}

/* A stands on a leaf. B cuts that off and stops. C stores just ahead of A, and returns. */
REGRESSION(walk_in_cut_subtree, "ranges")
{
	struct text setup = {};

	append_tiles(&setup, 24);
	for (unsigned int i = 0; i < 2; i++)
		explore_script(&(struct scenario){
			.setup = setup.s,
			.threads = { "walk 120 139", "punch 10..229", "lookup 135" },
			.memory = i ? MEMORY_NONE : MEMORY_PLENTY,
		}, "A? B? C A B");
}

/* The same, but A comes to its leaf after B has counted the cut, and before B makes it. */
REGRESSION(walk_enters_doomed_subtree, "ranges-caller-locks")
{
	struct text setup = {};

	append_tiles(&setup, 12);
	explore_script(&(struct scenario){
		.setup = setup.s,
		.threads = { "walk 40 59", "punch 10..109", "lookup 55" },
	}, "B? A? B? C A B");
}

/* The same for a finger, where B holds the caller's lock and C only looks. */
REGRESSION(finger_in_cut_subtree, "ranges-caller-locks")
{
	static const char * const cuts[] = { "store 5..224", "punch 10..229", "clear" };
	struct text setup = {};

	append_tiles(&setup, 24);
	for (unsigned int i = 0; i < ARRAY_SIZE(cuts); i++)
		explore_script(&(struct scenario){
			.setup = setup.s,
			.threads = { "span 125 125", cuts[i], "lookup 125" },
			.memory = i == 1 ? MEMORY_NONE : MEMORY_PLENTY,
		}, "A B? C A B");
}
