// SPDX-License-Identifier: GPL-2.0
/* Lookups of several keys at once, beside the writers that single lookups meet. */

#include "explore/checks/checks.h"

static void many(void)
{
	static const char * const writers[] = {
		"store 13..16 23..26", "store 5..74", "remove 25; insert 20..35", "punch 10..209",
		"insert 0x500000000", NULL
	};
	static const char * const readers[] = { "lookup 14 24 12", "lookup 205 70 14", NULL };

	if (!is_ranges()) {
		explore_races((struct scenario){ .together = true }, 1);
		return;
	}
	explore_tiled_as((struct scenario){ .together = true }, "", writers, readers);
	explore_tiled_as((struct scenario){ .together = true, .memory = MEMORY_NONE }, "",
			 writers + 3, readers);
}

DEFINE_CHECK(many, .name = "many", .algos = "indexed embedded ranges lazy")
