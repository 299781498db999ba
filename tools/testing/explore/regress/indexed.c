// SPDX-License-Identifier: GPL-2.0
/* Races in the index of "indexed". */

#include "explore/checks/checks.h"

/*
 * A and B each take away one of the top node's two leaves, and C gives it a new one.
 * A then drops the top node for its only child, and must not take a NULL for that.
 */
REGRESSION(emptied_top_is_filled_again, "indexed embedded wide")
{
	explore_script(&(struct scenario){
		.setup = "insert 10 20 30 40 50",
		.threads = { "remove 50", "remove-range 0 40", "insert 55" },
	}, "A? B? C A B");
}

/* A stands on a leaf. B cuts that off and stops. C sees that the next key has gone. */
REGRESSION(walk_in_cut_leaves, "indexed embedded-caller-locks wide")
{
	static const char * const cuts[] = { "remove-range", "clear" };
	struct text setup = {};

	for (unsigned int key = 1; key <= 25; key++)
		append(&setup, "insert %u; ", key);
	for (unsigned int i = 0; i < 2 * ARRAY_SIZE(cuts); i++)
		explore_script(&(struct scenario){
			.setup = setup.s,
			.threads = {
				i % 2 ? "reverse-walk 5 7" : "walk 5 7", cuts[i / 2], "lookup 6",
			},
		}, "A? B? C A B");
}

/*
 * A leaf's keys share their first word, so its directory has the second. A appends the 32nd
 * key, whose first word is greater and whose second is 0. B has not seen that append yet.
 */
REGRESSION(append_past_shared_word, "wide")
{
	struct text setup = {};

	for (unsigned int key = 1; key <= 31; key++)
		append(&setup, "insert %u; ", 10 * key);
	explore_script(&(struct scenario){
		.setup = setup.s,
		.threads = { "insert 0x100000000", "find-ge 25; remove 30; insert 35" },
		.node_keys = algo->default_node_keys,
		.words = 2,
		.digits = true,
	}, "A? B B B A");
}
