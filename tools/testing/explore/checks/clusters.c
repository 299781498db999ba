// SPDX-License-Identifier: GPL-2.0
/*
 * Two clusters of ranges whose distance only just suits a compact leaf, or just does not.
 * In these scripts, L5 is key 5 of the low cluster and H5 that of the high one.
 */

#include "explore/checks/checks.h"

#define CLUSTER_KEYS	100

static const u64 distances[] = {
	BIT_ULL(28), BIT_ULL(35), BIT_ULL(36) - 1, BIT_ULL(36), BIT_ULL(40),
};

/* Each distance from key 0, and up to U64_MAX. */
#define NR_SITES	(2 * ARRAY_SIZE(distances))

#define RISING(c)	"insert " c "0 " c "1 " c "2 " c "3 " c "4 " c "5 " c "6 " c "7 " c "8; "
#define FALLING(c)	"insert " c "8 " c "7 " c "6 " c "5 " c "4 " c "3 " c "2 " c "1 " c "0; "

static const char * const setups[] = {
	"insert L0 L2..L5",
	"insert H0 H4..H99",
	"insert L0 L4 H0",
	RISING("L"),
	FALLING("H"),
	RISING("L") "fork",
	FALLING("H") FALLING("L") "fork",
};

/* They stretch a leaf across the distance, split it, and shrink or join it again. */
static const char * const writers[] = {
	"store H0 L0 H4 L4",
	"store L1..H0; punch L3..H0",
	"store-near L4 L9 H8 L8..H7",
	"remove H0 L4 L5 L6 L7 H1 H2; store L0",
	"alloc highest 1 0 L0..H0; alloc lowest 2 0 L0..H99",
};

static const char * const rivals[] = {
	"lookup L0 H0 H4 L4",
	"find-ge L9; find-le H3; find-le L1",
	"walk L3 H4",
	"reverse-walk L0 H1",
	"span L4 L9 H0 H4 L0",
	"gap highest 4 0 L0..H8; copy",
	"store L3 H3; remove L0",
};

static void expand(struct text *out, const char *script, unsigned int site)
{
	u64 distance = distances[site / 2], low = site % 2 ? -(distance + CLUSTER_KEYS) : 0;

	while (*script) {
		char c = *script++;

		if (c == 'L' || c == 'H')
			append(out, "%llu", low + (c == 'H' ? distance : 0) +
					    strtoull(script, (char **)&script, 10));
		else
			append(out, "%c", c);
	}
}

/* @scenario with its keys at @site. It holds until the next call. */
static const struct scenario *at_site(struct scenario scenario, unsigned int site)
{
	static struct text setup, scripts[SCENARIO_THREADS];
	static struct scenario placed;

	placed = scenario;
	setup.length = 0;
	expand(&setup, scenario.setup, site);
	placed.setup = setup.s;
	for (unsigned int i = 0; i < SCENARIO_THREADS && scenario.threads[i]; i++) {
		scripts[i].length = 0;
		expand(&scripts[i], scenario.threads[i], site);
		placed.threads[i] = scripts[i].s;
	}
	return &placed;
}

/* To save time the races take the sites in turn. An effort of 10 gives each race all. */
static void clusters(void)
{
	unsigned int sites = min_t(unsigned int, options.effort, NR_SITES);

	for (unsigned int i = 0; i < ARRAY_SIZE(setups) * ARRAY_SIZE(writers); i++) {
		unsigned int s = i / ARRAY_SIZE(writers), w = i % ARRAY_SIZE(writers);

		for (unsigned int j = 0; j < ARRAY_SIZE(rivals) * sites; j++) {
			struct scenario race = RACE(setups[s], writers[w], rivals[j / sites]);

			explore_lightly(at_site(race, (options.seed + s + w + j) % NR_SITES));
		}
	}
}

static void cluster_memory(void)
{
	unsigned long refusals = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(setups) * ARRAY_SIZE(writers); i++) {
		struct scenario alone = RACE(setups[i / ARRAY_SIZE(writers)],
					     writers[i % ARRAY_SIZE(writers)]);

		for (unsigned int j = 0; j < 4 * NR_SITES; j++) {
			alone.memory = j % 2 ? MEMORY_FAIL_ONE : MEMORY_RUN_OUT;
			alone.node_keys = j % 4 < 2 ? 0 : algo->default_node_keys;
			refusals += explore_all(at_site(alone, j / 4), 0).refusals;
		}
	}
	expect_refusals(refusals);
}

/* Leaves that count in pages, and changes that take another scale or none. */
static void pages(void)
{
	static const char * const starts[] = {
		"insert 0x1000..0x3fff 0x5000..0x5fff",
		"insert 0x1000..0x3fff 0x4000..0x4fff 0x6000..0x6fff 0x7000..0x8fff 0x9000..0x9fff 0x7ffffffde000..0x7fffffffefff",
		NULL
	};
	static const char * const scripts[] = {
		"store 0x2000..0x2fff; punch 0x2800..0x2fff",
		"punch 0x1000..0x17ff; insert 0x1000..0x17ff",
		"store 0x3000..0x7fff; store 0x8000..0xffffffffffff",
		"insert 0x1000000000000..0x1000000000fff; remove 0x1000",
		"alloc lowest 0x1000 0x1000 0x1000..0xffff; alloc highest 1 0 0..0xffff",
		"lookup 0x27ff 0x2800 0x1000000001000; copy",
		NULL
	};

	explore_grid(starts, scripts, (struct scenario){}, 1);
}

DEFINE_CHECK(pages, .name = "pages", .applies = is_ranges)
DEFINE_CHECK(clusters, .name = "clusters", .applies = is_ranges)
DEFINE_CHECK(cluster_memory, .name = "cluster-memory", .applies = is_ranges)
