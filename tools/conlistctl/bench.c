// SPDX-License-Identifier: GPL-2.0
/* "conlistctl bench": its options, and the running of a plan. */

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "bench.h"
#include "device.h"
#include "input/options.h"
#include "output.h"
#include "progress.h"

struct session {
	uint64_t done, total;	/* runs */
	enum status status;
	bool stopped;
};

static volatile sig_atomic_t caught;

static void catch_signal(int number)
{
	caught = number;
}

static void note_failure(struct bench_row *row, int error)
{
	row->error = error;
	snprintf(row->why, sizeof(row->why), "%s", device_why(error));
}

/* Have every job checked before the first runs, and learn the defaults. */
static void rehearse(struct bench_row *row)
{
	int error;

	row->plan = row->job;
	row->plan.header.flags |= CONLIST_BENCH_F_DRY_RUN;
	error = device_call(CONLIST_IOC_BENCH, &row->plan);
	if (error == -EOPNOTSUPP && !row->named)
		note_failure(row, error);
	else if (error == -EOPNOTSUPP || error == -EINVAL || error == -ERANGE)
		errx(STATUS_USAGE, "%s", device_why(error));
	else if (error)
		errx(STATUS_FAILED, "%s", device_why(error));
}

static void run_once(struct session *session, struct bench_row *row)
{
	struct conlist_ioc_bench *run = &row->runs[row->nr_runs];
	int error;

	/* After Ctrl-Z or a suspend, start this run again. */
	do {
		*run = row->job;
		run->seed += row->nr_runs;
		error = caught ? -EINTR : device_call(CONLIST_IOC_BENCH, run);
	} while (error == -EINTR && !caught);

	if (!error) {
		row->nr_runs++;
	} else if (error == -EINTR) {
		session->stopped = true;
	} else {
		note_failure(row, error);
		/* In a comparison with all peers, one that does not fit is a finding. */
		if (error == -ENOMEM && !row->named)
			return;
		progress_clear();
		warnx("%s: %s", row->job.algo, row->why);
		session->status = error == -EUCLEAN ? STATUS_NO : STATUS_FAILED;
		session->stopped = error != -ENOMEM;
	}
}

/* Take turns, and rotate who starts, so that a change in the machine hits all alike. */
static void run_case(struct session *session, struct bench_case *group)
{
	for (size_t i = 0; i < group->count; i++)
		group->rows[i].runs = must(calloc(group->repeats, sizeof(*group->rows[i].runs)));

	for (size_t round = 0; round < group->repeats; round++) {
		for (size_t i = 0; i < group->count && !session->stopped; i++) {
			struct bench_row *row = &group->rows[(round + i) % group->count];

			progress_show(row->job.algo, session->done++, session->total);
			if (!row->error)
				run_once(session, row);
		}
	}
}

static enum status run_plan(struct bench_plan *plan)
{
	/* The first signal ends the run and prints what there is. A second one kills. */
	struct sigaction action = { .sa_handler = catch_signal, .sa_flags = SA_RESETHAND };
	struct session session = { };

	for (struct bench_case *group = plan->cases; group < plan->cases + plan->count; group++) {
		session.total += group->count * group->repeats;
		for (size_t i = 0; i < group->count; i++)
			rehearse(&group->rows[i]);
	}
	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
	for (size_t i = 0; i < plan->count && !session.stopped; i++)
		run_case(&session, &plan->cases[i]);
	progress_clear();
	return session.status;
}

static void list_algorithms(void)
{
	static const struct column columns[] = {
		{ "name", COLUMN_TEXT }, { "kind", COLUMN_TEXT }, { "peer", COLUMN_BOOL },
		{ "summary", COLUMN_TEXT },
	};
	const struct conlist_ioc_bench_algo *algo = bench_algos();
	struct table *table = table_new("algorithms", columns, ARRAY_SIZE(columns));

	for (; algo->name[0]; algo++) {
		table_text(table, algo->name);
		table_text(table, algo->kind == CONLIST_KIND_QUEUE ? "queue" : "list");
		table_bool(table, algo->features & CONLIST_BENCH_PEER);
		table_text(table, algo->summary);
	}
	table_print(table);
}

static void list_presets(void)
{
	static const struct column columns[] = {
		{ "name", COLUMN_TEXT }, { "summary", COLUMN_TEXT },
	};
	struct table *table = table_new("presets", columns, ARRAY_SIZE(columns));

	for (const struct bench_preset *preset = bench_presets; preset->name; preset++) {
		table_text(table, preset->name);
		table_text(table, preset->summary);
	}
	table_print(table);
}

static enum status run_bench(const struct call *call)
{
	const char *list = call_option(call, "list");
	struct bench_plan plan;
	enum status status;

	if (list) {
		if (!strcmp(list, "algorithms"))
			list_algorithms();
		else if (!strcmp(list, "presets"))
			list_presets();
		else
			errx(STATUS_USAGE, "--list takes 'algorithms' or 'presets'");
		return STATUS_OK;
	}
	bench_plan_make(&plan, call);
	status = run_plan(&plan);
	bench_print(&plan);
	bench_plan_free(&plan);
	if (caught) {
		output_flush();
		warnx("interrupted");
		raise(caught);
	}
	return status;
}

static const struct command_option options[] = {
	{ "preset", "NAME,...", "a ready-made experiment; other options override it" },
	{ "full", NULL, "run the preset's full form, not its quick one" },
	{ "list", "WHAT", "list the 'presets' or the 'algorithms'" },
	{ "algo", "NAME,...", "what to compare; also 'peers', 'all' (indexed,peers)" },
	{ "baseline", "NAME", "for ratios; or the 'fastest' peer (the first peer)" },
	{ "node-keys", "K,...", "entries in a node, where there is a choice" },
	{ "pattern", "NAME,...", "how keys and operations are chosen (sparse)" },
	{ "keys", "FILE", "choose from these keys; '-' is standard input" },
	{ "ranges", "FILE", "choose from these ranges" },
	{ "ipv6", "FILE", "choose from these IPv6 addresses, as wide keys" },
	INPUT_OPTIONS,
	{ "words", "N,...", "64-bit words in a key, up to 8 (1)" },
	{ "prefill", "N,...", "entries to start with, or 'all' (half the range)" },
	{ "range", "N,...", "keys to choose from (twice the prefill, or 2^16)" },
	{ "mix", "L/I/R,...", "percent of lookups, inserts, removes (70/15/15)" },
	{ "roles", "L/I/R,...", "threads that only look up, insert or remove" },
	{ "walk", "N,...", "make each lookup a walk over N entries" },
	{ "find", "HOW,...", "lookups take: eq, or the nearest key: ge, le (eq)" },
	{ "shrink", "PERCENT,...", "remove this much before memory is measured" },
	{ "threads", "N,...", "or 'all': 1, 2, 4 up to the number of CPUs (1)" },
	{ "seconds", "S", "how long to measure (1)" },
	{ "ops", "N,...", "operations for each thread, instead of a time" },
	{ "total-ops", "N,...", "operations for all threads together" },
	{ "warmup", "S", "how long to run first (a quarter, at most 0.25)" },
	{ "repeats", "N", "runs of each; six give 95% confidence (3)" },
	{ "seed", "N", "of the first repeat; each next one adds 1 (1)" },
	{ "reuse", NULL, "fill each map once, not for every run" },
	{ "latency", NULL, "time a sample of the operations" },
	{ "counters", NULL, "count nodes passed, restarts, lock waits and more" },
	{ "memory", NULL, "show entries, bytes and peak bytes in the table" },
	{ }
};

const struct command bench_commands[] = {
	{
		.name = "bench",
		.summary = "compare the speed and memory of algorithms",
		.details =
		"Every combination of the lists is run. Numbers may be written as 2^N.\n\n"
		"Patterns for maps:\n"
		"  sparse, dense   a fixed set of scattered keys, or of 0, 1, 2...\n"
		"  zipf            sparse, with a few keys much in demand\n"
		"  rising          each insert brings a new highest key\n"
		"  window          the same, and each remove takes the oldest\n"
		"  fresh           like window, with scattered keys\n"
		"  sweep, stripes  up, down and up the range, on shared or separate keys\n"
		"  timers, log     pop the first; insert it anywhere later, or last\n"
		"  cut             remove all entries but one, in a single call\n"
		"  lifetime        make a map, insert the prefill, destroy it\n"
		"  prealloc        get a prealloc and free it\n"
		"  prefix          with --words: like sparse, but the first word is fixed\n"
		"Patterns for ranges:\n"
		"  ranges          a fixed set of ranges, with holes between them\n"
		"  stores          stores that trim and split what they cover\n"
		"  fit-low, fit-high, fit-any   free a block, and allocate another\n"
		"  copy            copy the whole map\n"
		"Scenes, which read the objects that they find. The first four are for points,\n"
		"or with -pages or -clusters after the name for ranges:\n"
		"  chain           each key depends on the object found before\n"
		"  small           the same, in one of 16,384 maps\n"
		"  batch           32 keys at once\n"
		"  churn           look up, remove, and insert the same again\n"
		"  aligned, misaligned   allocate with alignment: many buffers, or one more\n"
		"  remove-run      remove as many neighbouring keys as --walk says\n"
		"  toggle, toggle-pages  add and remove the highest key, at the worst size\n"
		"  grow            make a range longer by one key, in the worst place\n"
		"Patterns for queues, which push to insert and pop to remove:\n"
		"  mixed, pairs    at random, or in turn\n\n"
		"Examples:\n"
		"  bench --algo indexed,maple --prefill 2^20 --mix 100/0/0,0/50/50\n"
		"  bench --preset traff-random\n"
		"  bench --keys addresses.txt --hex --latency --json",
		.options = options,
		.run = run_bench,
	},
	{ }
};
