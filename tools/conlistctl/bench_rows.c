// SPDX-License-Identifier: GPL-2.0
/* Which algorithms a case compares. */

#include <errno.h>

#include "bench_options.h"
#include "device.h"

const struct conlist_ioc_bench_algo *bench_algos(void)
{
	static struct conlist_ioc_bench_algo *algos;
	int error = 0;

	if (algos)
		return algos;
	for (size_t i = 0; !error; i++) {
		algos = must(reallocarray(algos, i + 1, sizeof(*algos)));
		algos[i] = (struct conlist_ioc_bench_algo){ .index = i };
		error = device_call(CONLIST_IOC_BENCH_ALGO, &algos[i]);
	}
	if (error != -ENOENT)
		errx(STATUS_FAILED, "%s", device_why(error));
	return algos;
}

static void add_row(struct bench_case *group, const struct conlist_ioc_bench *job,
		    const struct conlist_ioc_bench_algo *algo, uint32_t node_keys, bool named)
{
	struct bench_row *row;

	for (row = group->rows; row < group->rows + group->count; row++)
		if (!strcmp(row->job.algo, algo->name) && row->job.node_keys == node_keys)
			return;
	group->rows = must(reallocarray(group->rows, group->count + 1, sizeof(*row)));
	row = &group->rows[group->count++];
	*row = (struct bench_row){
		.job = *job,
		.peer = algo->features & CONLIST_BENCH_PEER,
		.intrusive = algo->features & CONLIST_BENCH_INTRUSIVE,
		.named = named,
	};
	memcpy(row->job.algo, algo->name, sizeof(algo->name));
	row->job.node_keys = node_keys;
}

static void add_algo(const struct source *source, struct bench_case *group,
		     const struct conlist_ioc_bench *job, const struct conlist_ioc_bench_algo *algo,
		     bool named)
{
	const char *sizes = source_option(source, "node-keys");

	if (!sizes || !(algo->features & CONLIST_BENCH_NODE_KEYS)) {
		add_row(group, job, algo, 0, named);
		return;
	}
	for_each_item(size, sizes)
		add_row(group, job, algo, bench_number("node-keys", size, 1, UINT32_MAX), named);
}

static const struct conlist_ioc_bench_algo *find_algo(const char *name)
{
	for (const struct conlist_ioc_bench_algo *algo = bench_algos(); algo->name[0]; algo++)
		if (!strcmp(algo->name, name))
			return algo;
	errx(STATUS_USAGE, "no algorithm '%s'; see '%s bench --list algorithms'", name,
	     program_invocation_short_name);
}

#define SCENE	"caller-locks,maple"

static const char *default_maps(const struct conlist_ioc_bench *job)
{
	static const char * const defaults[][2] = {
		{ "range", "embedded,maple" }, { "stores", "embedded,maple" },
		{ "fit-", "embedded,maple" }, { "copy", "embedded,maple" },
		{ "cut", "embedded,maple" }, { "lifetime", "embedded,maple" },
		{ "timers", "embedded,rbtree" }, { "log", "embedded,rbtree" },
		{ "prealloc", "embedded" },
		{ "chain", SCENE }, { "small", SCENE }, { "batch", SCENE },
		{ "churn", SCENE ",rbtree" }, { "aligned", SCENE }, { "misaligned", SCENE },
		{ "remove-run", SCENE ",single-calls" }, { "toggle", SCENE }, { "grow", SCENE },
	};

	if (CONLIST_BENCH_WORDS(job->header.flags) > 1)
		return "embedded,rbtree";
	for (size_t i = 0; i < ARRAY_SIZE(defaults); i++)
		if (!strncmp(job->pattern, defaults[i][0], strlen(defaults[i][0])))
			return defaults[i][1];
	return "indexed,peers";
}

/* "all" and "peers" stand for those of the kind that the case is about. */
static void add_algos(const struct source *source, struct bench_case *group,
		      const struct conlist_ioc_bench *job)
{
	bool queues = !strcmp(job->pattern, "mixed") || !strcmp(job->pattern, "pairs");
	unsigned int kind = queues ? CONLIST_KIND_QUEUE : CONLIST_KIND_LIST;
	const char *names = source_option(source, "algo");
	const struct conlist_ioc_bench_algo *algo;

	for_each_item(name, names ?: queues ? "all" : default_maps(job)) {
		bool all = !strcmp(name, "all");

		if (!all && strcmp(name, "peers")) {
			algo = find_algo(name);
			if (group->count && find_algo(group->rows->job.algo)->kind != algo->kind)
				errx(STATUS_USAGE, "maps and queues cannot be compared");
			kind = algo->kind;
			add_algo(source, group, job, algo, true);
			continue;
		}
		for (algo = bench_algos(); algo->name[0]; algo++) {
			bool peer = algo->features & CONLIST_BENCH_PEER;
			bool linear = algo->features & CONLIST_BENCH_LINEAR;

			if (algo->kind == kind && (all || (peer && !linear)))
				add_algo(source, group, job, algo, false);
		}
	}
}

/* The one named, or else the first peer, or else the first. */
static size_t find_baseline(const struct source *source, const struct bench_case *group)
{
	const char *name = source_option(source, "baseline");

	if (name && !strcmp(name, "fastest"))
		return BENCH_FASTEST_PEER;
	for (size_t i = 0; i < group->count; i++)
		if (name ? !strcmp(group->rows[i].job.algo, name) : group->rows[i].peer)
			return i;
	if (call_option(source->call, "baseline"))
		errx(STATUS_USAGE, "the baseline, '%s', is not among the algorithms", name);
	return 0;
}

void bench_add_rows(const struct source *source, struct bench_case *group,
		    const struct conlist_ioc_bench *job)
{
	add_algos(source, group, job);
	group->baseline = find_baseline(source, group);
}
