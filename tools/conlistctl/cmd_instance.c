// SPDX-License-Identifier: GPL-2.0
/* Making, listing and destroying instances. */

#include <errno.h>
#include <string.h>

#include "command.h"
#include "instance.h"
#include "number.h"
#include "output.h"

static void put_node_keys(struct table *table, unsigned int node_keys)
{
	if (node_keys)
		table_u64(table, node_keys);
	else
		table_null(table);
}

static void put_algorithm(struct table *table, const struct conlist_ioc_algo *algo)
{
	table_text(table, algo->name);
	table_text(table, kind_name(algo->kind));
	table_text(table, algo->reads);
	table_text(table, algo->updates);
	table_text(table, algo->summary);
	/* People get a table that fits the screen; programs get the rest too. */
	if (output_format == OUTPUT_TABLE)
		return;
	table_bool(table, algo->index == 0);
	table_bool(table, algo->features & CONLIST_FEATURE_REPLACE);
	table_bool(table, algo->features & CONLIST_FEATURE_NMI_READS);
	table_bool(table, algo->features & CONLIST_FEATURE_LOG_TIME);
	put_node_keys(table, algo->min_node_keys);
	put_node_keys(table, algo->max_node_keys);
	put_node_keys(table, algo->default_node_keys);
}

static enum status run_algorithms(const struct call *call)
{
	enum { BRIEF_COLUMNS = 5 };
	static const struct column columns[] = {
		{ "name", COLUMN_TEXT },
		{ "kind", COLUMN_TEXT },
		{ "reads", COLUMN_TEXT },
		{ "updates", COLUMN_TEXT },
		{ "summary", COLUMN_TEXT },
		{ "default", COLUMN_BOOL },
		{ "replace", COLUMN_BOOL },
		{ "nmi_reads", COLUMN_BOOL },
		{ "log_time", COLUMN_BOOL },
		{ "min_node_keys", COLUMN_NUMBER },
		{ "max_node_keys", COLUMN_NUMBER },
		{ "default_node_keys", COLUMN_NUMBER },
	};
	size_t width = output_format == OUTPUT_TABLE ? BRIEF_COLUMNS : ARRAY_SIZE(columns);
	struct table *table = table_new("algorithms", columns, width);
	struct conlist_ioc_algo algo;

	for (unsigned int kind = CONLIST_KIND_LIST; kind <= CONLIST_KIND_QUEUE; kind++)
		for (unsigned int i = 0; algorithm_at(&algo, kind, i); i++)
			put_algorithm(table, &algo);
	table_print(table);
	return STATUS_OK;
}

static unsigned int family_option(const char *family)
{
	if (strcasecmp(family, "ipv4") && strcasecmp(family, "ipv6"))
		errx(STATUS_USAGE, "the family is ipv4 or ipv6, not '%s'", family);
	return strcasecmp(family, "ipv6") ? 0 : CONLIST_OPTION_IPV6;
}

static enum status run_create(const struct call *call)
{
	struct conlist_ioc_instance instance = { .kind = call->command->variant };
	const char *node_keys = call_option(call, "node-keys");
	const char *algo = call_option(call, "algo");
	int error;

	copy_name(instance.name, call->operands[0]);
	if (algo && call->operands[1])
		errx(STATUS_USAGE, "the algorithm is given twice");
	if (instance.kind == CONLIST_KIND_PREFIXES)
		instance.options = family_option(call->operands[1]);
	else if (algo || call->operands[1])
		copy_name(instance.algo, algo ?: call->operands[1]);
	if (node_keys)
		instance.node_keys = number_argument("--node-keys", node_keys, UINT32_MAX);
	if (call_option(call, "irq-safe"))
		instance.options |= CONLIST_OPTION_IRQ_SAFE;
	if (call_option(call, "stats"))
		instance.options |= CONLIST_OPTION_STATS;

	error = device_call(CONLIST_IOC_CREATE, &instance);
	if (error == -EINVAL || error == -ERANGE || error == -ENOENT)
		errx(STATUS_USAGE, "%s; see 'conlistctl algorithms'", device_why(error));
	if (error)
		errx(error == -EEXIST ? STATUS_NO : STATUS_FAILED, "%s", device_why(error));
	return STATUS_OK;
}

static enum status run_destroy(const struct call *call)
{
	struct conlist_ioc_instance *instances = must(calloc(call->count, sizeof(*instances)));

	/* A mistyped name must not leave the work half done. */
	for (int i = 0; i < call->count; i++)
		instance_find(&instances[i], call->operands[i], KIND_ANY);
	for (int i = 0; i < call->count; i++) {
		struct conlist_ioc_handle handle = { .handle = instances[i].handle };
		int error = device_call(CONLIST_IOC_DESTROY, &handle);

		if (error && error != -ENODEV)
			instance_fail(&instances[i], error);
	}
	free(instances);
	return STATUS_OK;
}

static enum status run_swap(const struct call *call)
{
	struct conlist_ioc_instance maps[2];
	struct conlist_ioc_swap swap;
	int error;

	for (int i = 0; i < 2; i++)
		instance_find(&maps[i], call->operands[i], KIND_MAP);
	swap = (struct conlist_ioc_swap){ .handle = maps[0].handle, .other = maps[1].handle };
	error = device_call(CONLIST_IOC_SWAP, &swap);
	if (error)
		errx(error == -EINVAL ? STATUS_USAGE : STATUS_FAILED, "%s", device_why(error));
	return STATUS_OK;
}

static enum status run_list(const struct call *call)
{
	static const struct column columns[] = {
		{ "name", COLUMN_TEXT },
		{ "kind", COLUMN_TEXT },
		{ "algo", COLUMN_TEXT },
		{ "entries", COLUMN_NUMBER },
		{ "bytes", COLUMN_NUMBER },
	};
	struct table *table = table_new("instances", columns, ARRAY_SIZE(columns));
	struct conlist_ioc_instance instance = { };
	unsigned int version = kernel_limits().version;
	int error;

	instance.header.flags = (version >= 2 ? CONLIST_NEXT_RANGES : 0) |
				(version >= 3 ? CONLIST_NEXT_PREFIXES : 0);
	while (!(error = device_call(CONLIST_IOC_NEXT, &instance))) {
		struct conlist_ioc_stats stats = { .handle = instance.handle };

		error = device_call(CONLIST_IOC_STATS, &stats);
		if (error == -ENODEV)
			continue;	/* destroyed meanwhile */
		if (error)
			break;
		table_text(table, instance.name);
		table_text(table, kind_name(instance.kind));
		table_text(table, instance.algo);
		table_u64(table, stats.entries);
		table_u64(table, stats.bytes);
	}
	if (error != -ENOENT)
		errx(STATUS_FAILED, "cannot list the instances: %s", device_why(error));
	table_print(table);
	return STATUS_OK;
}

#define IRQ_SAFE_OPTION	{ "irq-safe", NULL, "take locks with interrupts off" }

static const struct command_option create_options[] = {
	{ "algo", "ALGO", "the algorithm, as an option" },
	{ "node-keys", "K", "entries in a node, where nodes hold several" },
	{ "stats", NULL, "count hops, restarts and other events, for 'stats'" },
	IRQ_SAFE_OPTION,
	{ }
};

const struct command instance_commands[] = {
	{
		.name = "algorithms",
		.summary = "show the algorithms",
		.details = "The first of each kind is the default. --json and --csv add the\n"
			   "features and node sizes.",
		.run = run_algorithms,
	}, {
		.name = "create",
		.operands = "NAME [ALGO]",
		.summary = "make a list",
		.details = "NAME has up to 32 letters, digits, '-' or '_'. ALGO is indexed unless\n"
			   "given; 'conlistctl algorithms' shows the others.",
		.options = create_options,
		.run = run_create,
		.variant = CONLIST_KIND_LIST,
	}, {
		.name = "create-queue",
		.operands = "NAME [ALGO]",
		.summary = "make a queue",
		.details = "As 'create'. ALGO is segmented unless given.",
		.options = create_options,
		.run = run_create,
		.variant = CONLIST_KIND_QUEUE,
	}, {
		.name = "create-ranges",
		.operands = "NAME",
		.summary = "make a range map",
		.details = "Its entries are FIRST LAST VALUE, with both ends included, and never\n"
			   "overlap. It takes the commands of a list but cmpxchg.",
		.options = (const struct command_option[]){ IRQ_SAFE_OPTION, { } },
		.run = run_create,
		.variant = CONLIST_KIND_RANGES,
	}, {
		.name = "create-prefixes",
		.operands = "NAME ipv4|ipv6",
		.summary = "make a prefix map",
		.details = "Its entries are PREFIX/LENGTH VALUE, and may nest. It takes insert,\n"
			   "store and remove, and 'lookup' finds an address's longest match.",
		.options = (const struct command_option[]){ IRQ_SAFE_OPTION, { } },
		.run = run_create,
		.variant = CONLIST_KIND_PREFIXES,
	}, {
		.name = "swap",
		.operands = "NAME NAME",
		.summary = "exchange the contents of two maps of one kind",
		.details = "Both change at one instant, and BPF programs keep their handles. The\n"
			   "algorithm and options go with the contents. To reload a table:\n"
			   "  conlistctl create-prefixes new ipv4\n"
			   "  conlistctl load new FILE && conlistctl swap blocked new\n"
			   "  conlistctl destroy new",
		.run = run_swap,
	}, {
		.name = "destroy",
		.operands = "NAME...",
		.summary = "free instances, and their entries",
		.run = run_destroy,
	}, {
		.name = "list",
		.summary = "show the maps and queues",
		.run = run_list,
	}, { }
};
