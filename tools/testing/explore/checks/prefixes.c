// SPDX-License-Identifier: GPL-2.0
/* Maps of prefixes: one that stays is never missed, whatever comes and goes near it. */

#include "explore/checks/checks.h"
#include "explore/heap.h"
#include "explore/prefixes.h"
#include "explore/run.h"

/* The readers ask for 100. These cover it, and 80/4 and the hosts lie in the way. */
#define CHAIN	"0/0 0/1 64/2 96/3 96/4 96/5 100/6"
#define HOSTS	"66/8 68/8 70/8 72/8 74/8 82/8 84/8 86/8 97/8 98/8"
/* Enough marks for several leaves of their own. */
#define PAIRS	"66/7 68/7 70/7 72/7 74/7 82/7 84/7 86/7 98/7 " HOSTS
#define AFTER	"102/8 104/8 106/8 130/8 132/8"

static const struct scenario nestings[] = {
	/* The first prefix inside one that stays, and the last. */
	RACE("insert 64/2", "insert 80/4", "match 100/8"),
	RACE("insert 64/2", "insert 80/4; remove 80/4", "match 100/8 85/8"),
	RACE("insert 64/2 80/4", "remove 80/4", "match 100/8"),
	RACE("insert 64/2 80/4", "remove 80/4; insert 88/5", "match 100/8 100/3"),
	/* A mark repeats its value, but neither may lag behind the other. */
	RACE("insert 64/2 80/4", "store 64/2", "match 100/8; lookup 64/2; match 100/8"),
	RACE("insert 80/4 64/2", "store 64/2", "match 100/8 65/8 100/8"),
	/* A prefix round others counts from the instant at which a lookup finds it. */
	RACE("insert 80/4", "insert 64/2", "lookup 64/2; match 100/8; lookup 64/2"),
	/* The second call has the value that unsettled marks have, so try a third too. */
	RACE("insert 80/4 200/8", "insert 64/2", "match 100/8; lookup 64/2"),
	RACE("insert 80/4", "insert 0/0; remove 0/0", "match 100/8; lookup 0/0; match 100/8"),
	RACE("insert 64/2 80/4", "remove 64/2", "match 100/8; lookup 64/2; match 100/8"),
	/* Others come and go between it and the address, and round it. */
	RACE("insert 0/1 80/4", "insert 64/2; remove 64/2", "match 100/8"),
	RACE("insert 0/1 64/2 80/4", "remove 64/2; insert 64/2", "match 100/8"),
	RACE("insert 0/1 64/2", "remove 64/2; insert 80/4", "match 100/8"),
	RACE("insert 64/2 80/4", "insert 0/0; remove 0/0", "match 100/8 200/8"),
	RACE("insert 0/0 64/3 80/4", "remove 64/3; insert 100/8", "match 100/8"),
	RACE("insert 64/2 100/8", "remove 100/8; insert 100/7", "match 100/8 101/8"),
	/* Two writers. */
	RACE("", "insert 64/2; match 100/8", "insert 80/4; match 100/8"),
	RACE("", "insert 64/2", "insert 64/2; store 64/2"),
	RACE("insert 64/2", "remove 64/2; insert 64/2", "insert 80/4; match 100/8"),
	RACE("insert 0/0 64/2 80/4", "clear; insert 80/4", "match 100/8 85/8"),
	RACE("insert 0/0 64/2 80/4", "clear", "match 100/8; lookup 64/2"),
};

static const struct scenario trios[] = {
	RACE("insert 0/1", "insert 64/2", "insert 80/4", "match 100/8"),
	RACE("insert 0/1 64/2 80/4", "remove 64/2", "remove 80/4", "match 100/8"),
};

static void prefix_nesting(void)
{
	/* The forms share this code, so one of them gets the long search. */
	explore_table(nestings, ARRAY_SIZE(nestings), (struct scenario){},
		      algo == prefixes_algo_at(0) ? 3 : 2);
	explore_table(trios, ARRAY_SIZE(trios), (struct scenario){}, 2);
	explore_table(nestings, ARRAY_SIZE(nestings),
		      (struct scenario){ "frozen", .freeze = true }, 0);
	/* All but the two that clear, which no update may interrupt. */
	explore_table(nestings, ARRAY_SIZE(nestings) - 2,
		      (struct scenario){ "interrupt", .placement = INTERRUPTING }, 1);
}

/* With leaves of four, 16 prefixes bring a filter, and it stays while there are 4. */
#define FAR_12	"130/8 134/8 138/8 142/8 146/8 150/8 170/8 174/8 190/8 200/8 220/8 255/8"
#define FAR_15	FAR_12 " 128/8 180/8 240/8"
#define FAR_16	FAR_15 " 160/8"
#define ASK	"lookup 100/8; match 100/8; lookup 100/8"

static void prefix_filter(void)
{
	static const struct scenario races[] = {
		RACE("insert " FAR_16, "insert 100/8; remove 100/8", ASK),
		RACE("insert " FAR_16, "insert 64/2", "lookup 64/2; match 100/8"),
		/* What stays lies beside the prefix that goes, round it, or inside it. */
		RACE("insert " FAR_16 " 98/8 100/8", "remove 98/8", ASK),
		RACE("insert " FAR_16 " 102/8 100/8", "remove 102/8", ASK),
		RACE("insert " FAR_16 " 64/2 98/8", "remove 98/8", "match 100/8"),
		RACE("insert " FAR_16 " 64/2 96/3 70/8", "remove 64/2", "match 100/8 70/8 85/8"),
		RACE("insert " FAR_16 " 0/0 100/8; remove 0/0", "remove 255/8", "match 100/8"),
		/* The filter comes, and goes. */
		RACE("insert " FAR_15, "insert 100/8 70/8", ASK "; match 255/8"),
		RACE("insert " FAR_16 "; remove " FAR_12, "remove 160/8; insert 100/8", ASK),
		RACE("insert " FAR_16, "clear; insert 100/8", ASK "; match 255/8"),
	};
	struct scenario failing = { "one fails", .memory = MEMORY_FAIL_ONE };

	explore_table(races, ARRAY_SIZE(races), (struct scenario){}, 2);
	expect_refusals(explore_table(races, ARRAY_SIZE(races), failing, 1));
}

/* Writers that split, join and drop the leaves of both trees, each against each reader. */
static void across_leaves(const char * const *readers)
{
	static const char * const setups[] = {
		"insert 64/2 " HOSTS " " AFTER,
		"insert 0/0 64/2 " PAIRS " " AFTER,
		"insert " AFTER " " HOSTS " " CHAIN,
	};
	static const char * const writers[] = {
		"remove 98/8 97/8 86/8 84/8 82/8",
		"remove 98/7 86/7 84/7 82/7 102/8",
		"insert 99/8 96/8 88/8 90/8 92/8",
		"insert 96/7 80/4 64/3; remove 80/4",
		"remove 100/6 96/5 96/4; store 96/3",
		"clear",
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(setups) * ARRAY_SIZE(writers); i++) {
		for (const char * const *reader = readers; *reader; reader++) {
			struct scenario race = RACE(setups[i / ARRAY_SIZE(writers)], *reader,
						    writers[i % ARRAY_SIZE(writers)]);

			explore_lightly(&race);
		}
	}
}

static void prefix_leaves(void)
{
	across_leaves((const char * const []){ "match 100/8 101/7 88/8", NULL });
}

static void prefix_walks(void)
{
	across_leaves((const char * const []){ "walk", "walk-pausing 84/7", NULL });
}

/* Most prefixes cover 100 or come just before it. */
static void append_call(struct text *script, const char *verb, u64 *rng)
{
	unsigned int addr = 100 ^ random_below(rng, 1 << random_below(rng, SCRIPT_BITS + 1));
	unsigned int len = max(random_below(rng, SCRIPT_BITS + 1),
			       random_below(rng, SCRIPT_BITS + 1));

	append(script, "%s %u/%u; ", verb, addr, len);
}

static void prefix_random(void)
{
	static const char * const verbs[] = {
		"match", "match", "match", "match", "insert", "insert", "store", "remove", "remove",
		"remove", "lookup", "walk",
	};
	u64 rng = options.seed;

	for (unsigned int n = 0; n < 1000 * options.effort; n++) {
		struct text setup = {}, scripts[SCENARIO_THREADS] = {};
		struct scenario race = { .setup = setup.s };
		unsigned int threads = 2 + random_below(&rng, SCENARIO_THREADS - 1);

		for (unsigned int i = random_below(&rng, 1 << random_below(&rng, 7)); i; i--)
			append_call(&setup, "store", &rng);
		for (unsigned int i = 0; i < 6 * threads; i++) {
			append_call(&scripts[i % threads],
				    verbs[random_below(&rng, ARRAY_SIZE(verbs))], &rng);
			race.threads[i % threads] = scripts[i % threads].s;
		}
		race.placement = random_below(&rng, INTERRUPTING + 1);
		race.late_callbacks = !random_below(&rng, 4);
		race.memory = random_below(&rng, 4) ? MEMORY_PLENTY : MEMORY_FAIL_ONE;
		explore_random(&race, options.seed + n, 30);
	}
}

static void prefix_memory(void)
{
	static const struct scenario ways[] = {
		{ .name = "one fails", .memory = MEMORY_FAIL_ONE },
		{ .name = "runs out", .memory = MEMORY_RUN_OUT },
		{ .name = "must sleep", .memory = MEMORY_MUST_SLEEP },
		{ .name = "none", .memory = MEMORY_NONE },
	};
	/* Inserts that make one mark or two, and find a full leaf in either tree or both. */
	static const struct scenario alone[] = {
		RACE("", "insert " HOSTS " " CHAIN " " PAIRS "; match 100/8; remove " PAIRS),
		RACE("", "store " PAIRS " 80/4 64/3 64/2 0/0; match 100/8 88/8; walk"),
		RACE("insert 0/0 " PAIRS, "remove " PAIRS "; store 0/0; match 100/8"),
	};
	static const struct scenario races[] = {
		RACE("insert 64/2 66/8 68/8 70/8", "insert 80/4", "match 100/8"),
		RACE("insert 66/8 68/8 70/8 72/8", "insert 64/2", "match 100/8"),
		RACE("insert 0/1 130/8 132/8 134/8", "insert 80/4", "insert 64/2; match 100/8"),
		RACE("insert 0/1 130/8 132/8 134/8", "insert 80/4; match 100/8", "remove 0/1"),
	};

	for (const struct scenario *how = ways; how < ways + ARRAY_SIZE(ways); how++)
		expect_refusals(explore_table(alone, ARRAY_SIZE(alone), *how, 0) +
				explore_table(races, ARRAY_SIZE(races), *how, 2));
}

/*
 * A match against a writer that makes @burst moves between any two of its steps.
 * A move adds a marked prefix and a host below all others, and takes out the highest
 * such pair. So the writer empties each leaf that the reader comes to, and lays new
 * ones ahead of it. All that goes on inside a /0, in the last DUEL_BITS of the address.
 */
#define DUEL_BITS	16
#define DUEL_PAIRS	12
/* A search of a leaf of four in either tree, for each length that the match can cut to. */
#define DUEL_STEPS	(24 * (DUEL_BITS + 1))

static struct {
	struct conlist_prefixes *map;
	unsigned int burst, moves, turn_ends;
} duel;

static void duel_address(u8 *addr, unsigned int pair)
{
	unsigned int last = duel.map->bits / 8 - 1, host = (1 << DUEL_BITS) - 2 - 2 * pair;

	memset(addr, 0, last);
	addr[last - 1] = host >> 8;
	addr[last] = host;
}

static void duel_move(void)
{
	unsigned int bits = duel.map->bits, pair = ++duel.moves;
	u8 addr[16];

	for (unsigned int len = bits - 1; len <= bits; len++) {
		sched_begin_call(false);
		duel_address(addr, pair);
		WARN_ON(conlist_prefixes_insert(duel.map, addr, len, addr, GFP_KERNEL));
		duel_address(addr, pair - DUEL_PAIRS);
		current->removing = true;
		WARN_ON(pair > DUEL_PAIRS && !conlist_prefixes_remove(duel.map, addr, len));
		current->removing = false;
	}
}

static void prefix_duellist(unsigned int id)
{
	u8 addr[16];

	while (id && sched.live & threads[0].bit)
		duel_move();
	if (id)
		return;
	duel_address(addr, 0);
	if (conlist_prefixes_match(duel.map, addr, UINT_MAX, NULL) != &duel)
		fail("a match missed a prefix that nobody touched");
}

static struct thread *alternate(u64 runnable, u64 fair)
{
	if (threads[0].steps > DUEL_STEPS)
		fail("a match took over %u steps, with %u moves between them", DUEL_STEPS,
		     duel.burst);
	if (!(runnable & threads[0].bit) || duel.moves < duel.turn_ends)
		return &threads[1];
	duel.turn_ends = duel.moves + duel.burst;
	return &threads[0];
}

/* Without memory a sparse leaf cannot join another, so it stays until it is empty. */
static bool refuse_removals(gfp_t gfp)
{
	return current->removing;
}

static void prefix_bounded_reads(void)
{
	static const struct policy policy = { alternate };
	static const u8 zeros[16];

	for (unsigned int burst = 1; burst <= 2 * DUEL_PAIRS; burst++) {
		heap_reset(2);
		duel = (typeof(duel)){ prefixes_create(algo->min_node_keys, 0), burst };
		WARN_ON(conlist_prefixes_insert(duel.map, zeros, 0, &duel, GFP_KERNEL));
		while (duel.moves < DUEL_PAIRS)
			duel_move();

		/* The reader must not be given the writer's callbacks to run. */
		rcu_hold_callbacks = true;
		heap.refuse = refuse_removals;
		sched.policy = &policy;
		sched.nr_threads = 2;
		sched.body = prefix_duellist;
		sched_run();
		heap.refuse = NULL;

		conlist_prefixes_clear(duel.map, NULL, NULL);
		kfree(duel.map);
		expect_all_freed();
		progress.runs++;
	}
}

DEFINE_CHECK(prefix_nesting, .name = "nesting", .algos = "prefixes*")
DEFINE_CHECK(prefix_filter, .name = "filter", .algos = "prefixes prefixes-wide")
DEFINE_CHECK(prefix_leaves, .name = "leaves", .algos = "prefixes prefixes-wide")
DEFINE_CHECK(prefix_walks, .name = "walks", .algos = "prefixes prefixes-wide")
DEFINE_CHECK(prefix_random, .name = "random", .algos = "prefixes*")
DEFINE_CHECK(prefix_memory, .name = "memory", .algos = "prefixes*")
DEFINE_CHECK(prefix_bounded_reads, .name = "bounded-reads", .algos = "prefixes prefixes-wide")
