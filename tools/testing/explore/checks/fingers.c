// SPDX-License-Identifier: GPL-2.0
/* Readers and writers whose fingers stay on ranges and leaves that others replace. */

#include "explore/checks/checks.h"

/* Holes inside a leaf and, wherever the tiles reach that far, between two. */
#define HOLES	"punch 12..13 36..43 78..81"

/* They stand still, step over ranges and holes, turn round, and jump. */
static const char * const cursors[] = {
	"span 25 25 25", "span 5 10 12 14 20", "span 25 30 36 44 36 35", "span 85 80 77 65 80",
	"span 40 40 12 max 0", NULL
};

static void spans(void)
{
	static const char * const writers[] = {
		"store 13..16 23..26", "store 20..29; remove 25", "store 33..46", "store 5..84",
		"insert 36..43 78..81", "remove 15 25 35 45", "punch 15..184", "clear; insert 25",
		NULL
	};

	explore_tiled(HOLES, writers, cursors);
}

/* A finger is used again after a store in place, a split, a join and a store far off. */
static const char * const near_writers[] = {
	"store-near 20..29 20..29 14..19", "store-near 22..23 24..25 26..27 21",
	"store-near 14..19 33..46 44..49 5", "store-near 25 85 12..13 78..81",
	"punch-near 20..29 14..19 30..35; store-near 20..29", "punch-near 5..74; store-near 40 41",
	NULL
};

static void near_stores(void)
{
	static const char * const rivals[] = {
		"lookup 25 22 40", "reverse-walk 0 49", "gap lowest 8 0 0..89",
		"store 13..16 3..6; lookup 25", "punch 0..184; lookup 25", "store-near 20..29 24",
		NULL
	};

	explore_tiled(HOLES, near_writers, cursors);
	explore_tiled(HOLES, near_writers, rivals);
}

DEFINE_CHECK(spans, .name = "spans", .applies = is_ranges)
DEFINE_CHECK(near_stores, .name = "near-stores", .applies = is_ranges)
