// SPDX-License-Identifier: GPL-2.0
/* Races of maps of ranges. */

#include "explore/checks/checks.h"

/*
 * A splits a leaf, and swaps in a new index node. B fills a hole under that node
 * before A has written the node's summary, and works from the old one.
 */
REGRESSION(summary_of_new_node, "ranges")
{
	struct text setup = {};

	append_tiles(&setup, 24);
	append(&setup, "punch 12..13 36..43 85..88");
	explore_script(&(struct scenario){
		.setup = setup.s,
		.threads = { "insert 40..43", "alloc anywhere 4 0 0..89" },
	}, "A? B A");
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
