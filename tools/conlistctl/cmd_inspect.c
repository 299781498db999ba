// SPDX-License-Identifier: GPL-2.0
/* Seeing inside: stats, check and graph. */

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "command.h"
#include "instance.h"
#include "number.h"
#include "output.h"

#define GRAPH_NODES	"200"
#define GRAPH_LEVELS	64

static const struct column stats_columns[] = {
	{ "name", COLUMN_TEXT },
	{ "kind", COLUMN_TEXT },
	{ "algo", COLUMN_TEXT },
	{ "id", COLUMN_NUMBER },
	{ "irq_safe", COLUMN_BOOL },
	{ "node_keys", COLUMN_NUMBER },
	{ "entries", COLUMN_NUMBER },
	{ "nodes", COLUMN_NUMBER },
	{ "slots", COLUMN_NUMBER },
	{ "fill_percent", COLUMN_NUMBER },
	{ "height", COLUMN_NUMBER },
	{ "bytes", COLUMN_NUMBER },
	{ "bytes_per_entry", COLUMN_NUMBER },
	{ "rcu_nodes", COLUMN_NUMBER },
	{ "rcu_bytes", COLUMN_NUMBER },
};

static enum status run_stats(const struct call *call)
{
	struct column columns[ARRAY_SIZE(stats_columns) + CONLIST_MAX_COUNTERS + 1];
	size_t width = ARRAY_SIZE(stats_columns);
	struct conlist_ioc_instance instance;
	struct conlist_ioc_stats stats = { };
	struct table *table;
	int error;

	instance_find(&instance, call->operands[0], KIND_ANY);
	stats.handle = instance.handle;
	error = device_call(CONLIST_IOC_STATS, &stats);
	if (error)
		instance_fail(&instance, error);

	memcpy(columns, stats_columns, sizeof(stats_columns));
	for (size_t i = 0; i < stats.nr_counters; i++)
		columns[width++] = (struct column){ stats.counters[i].name, COLUMN_NUMBER };
	if (stats.kind == CONLIST_KIND_PREFIXES)
		columns[width++] = (struct column){ "family", COLUMN_TEXT };
	table = table_new("stats", columns, width);
	table_text(table, instance.name);
	table_text(table, kind_name(stats.kind));
	table_text(table, stats.algo);
	table_u64(table, stats.handle);
	table_bool(table, stats.options & CONLIST_OPTION_IRQ_SAFE);
	table_u64(table, stats.node_keys);
	table_u64(table, stats.entries);
	table_u64(table, stats.nodes);
	table_u64(table, stats.slots);
	table_real(table, stats.slots ? 100.0 * stats.entries / stats.slots : 0, 1);
	table_u64(table, stats.height);
	table_u64(table, stats.bytes);
	table_real(table, (double)stats.bytes / stats.entries, 1);
	table_u64(table, stats.rcu_nodes);
	table_u64(table, stats.rcu_bytes);
	for (size_t i = 0; i < stats.nr_counters; i++) {
		if (stats.options & CONLIST_OPTION_STATS)
			table_u64(table, stats.counters[i].value);
		else
			table_null(table);
	}
	if (stats.kind == CONLIST_KIND_PREFIXES)
		table_text(table, instance_is_ipv6(&instance) ? "ipv6" : "ipv4");
	table_print_tall(table);
	return STATUS_OK;
}

static enum status run_check(const struct call *call)
{
	static const struct column columns[] = {
		{ "name", COLUMN_TEXT },
		{ "ok", COLUMN_BOOL },
		{ "fault", COLUMN_TEXT },
	};
	struct conlist_ioc_handle handle = { };
	struct conlist_ioc_instance list;
	struct table *table;
	int error;

	instance_find(&list, call->operands[0], KIND_MAP);
	handle.handle = list.handle;
	error = device_call(CONLIST_IOC_CHECK, &handle);
	if (error && error != -EUCLEAN)
		instance_fail(&list, error);

	if (output_format == OUTPUT_TABLE) {
		printf("%s: %s\n", list.name, error ? device_why(error) : "ok");
	} else {
		table = table_new("check", columns, ARRAY_SIZE(columns));
		table_text(table, list.name);
		table_bool(table, !error);
		table_text(table, error ? device_why(error) : NULL);
		table_print(table);
	}
	return error ? STATUS_NO : STATUS_OK;
}

static void print_node_table(const struct conlist_ioc_node *nodes, size_t count)
{
	static const struct column columns[] = {
		{ "level", COLUMN_NUMBER },
		{ "low", COLUMN_NUMBER },
		{ "entries", COLUMN_NUMBER },
		{ "slots", COLUMN_NUMBER },
	};
	struct table *table = table_new("nodes", columns, ARRAY_SIZE(columns));

	for (size_t i = 0; i < count; i++) {
		table_u64(table, nodes[i].level);
		table_u64(table, nodes[i].low);
		table_u64(table, nodes[i].entries);
		table_u64(table, nodes[i].slots);
	}
	table_print(table);
}

static void print_node(const struct conlist_ioc_node *node, size_t id)
{
	printf("\tn%zu [label=\"", id);
	if (node->slots > 1)
		printf("from %" PRIu64 "\\n%u of %u %s", (uint64_t)node->low, node->entries,
		       node->slots, node->level ? "children" : "slots");
	else
		printf("%" PRIu64, (uint64_t)node->low);
	printf("\"%s];\n", node->level ? ", fillcolor=lightblue" : "");
}

/* Nodes are numbered from 1. A parent comes before its children. */
static void print_graph(const struct conlist_ioc_instance *list,
			const struct conlist_ioc_node *nodes, size_t count)
{
	size_t latest[GRAPH_LEVELS + 1] = { };

	printf("digraph \"%s\" {\n\tlabel=\"%s (%s)\";\n\tlabelloc=t;\n", list->name, list->name,
	       list->algo);
	puts("\tnode [shape=box, style=filled, fillcolor=lightyellow];");
	for (size_t id = 1; id <= count; id++) {
		const struct conlist_ioc_node *node = &nodes[id - 1];

		print_node(node, id);
		if (node->level >= GRAPH_LEVELS)
			continue;
		if (latest[node->level + 1])
			printf("\tn%zu -> n%zu [style=dashed];\n", latest[node->level + 1], id);
		if (!node->level && latest[0])
			printf("\t{ rank=same; n%zu -> n%zu; }\n", latest[0], id);
		latest[node->level] = id;
	}
	puts("}");
}

static enum status run_graph(const struct call *call)
{
	const char *limit = call_option(call, "max-nodes") ?: GRAPH_NODES;
	struct conlist_ioc_inspect inspect = {
		.room = number_argument("--max-nodes", limit, 1 << 20),
	};
	struct conlist_ioc_node *nodes = must(calloc(inspect.room + 1, sizeof(*nodes)));
	struct conlist_ioc_instance list;
	int error;

	instance_find(&list, call->operands[0], KIND_MAP);
	inspect.handle = list.handle;
	inspect.nodes = (uintptr_t)nodes;
	error = device_call(CONLIST_IOC_INSPECT, &inspect);
	if (error)
		instance_fail(&list, error);
	if (inspect.more)
		errx(STATUS_FAILED, "%s: more than %u nodes; raise --max-nodes to draw them all",
		     list.name, inspect.room);

	if (output_format == OUTPUT_TABLE)
		print_graph(&list, nodes, inspect.count);
	else
		print_node_table(nodes, inspect.count);
	free(nodes);
	return STATUS_OK;
}

const struct command inspect_commands[] = {
	{
		.name = "stats",
		.operands = "NAME",
		.summary = "show size, fill, height and memory",
		.details = "rcu_nodes and rcu_bytes are waiting for a grace period. The event\n"
			   "counts appear for an instance that was created with --stats.",
		.run = run_stats,
	}, {
		.name = "check",
		.operands = "NAME",
		.summary = "validate a map's structure",
		.details = "Other users of the list wait meanwhile. Exits with status 1, and\n"
			   "names the fault, if the list is damaged.",
		.run = run_check,
	}, {
		.name = "graph",
		.operands = "NAME",
		.summary = "draw a small map, for Graphviz",
		.details = "--json and --csv list the nodes instead. Example:\n"
			   "  conlistctl graph demo | dot -Tsvg >demo.svg",
		.options = (const struct command_option[]){
			{ "max-nodes", "N", "refuse a list with more nodes (" GRAPH_NODES ")" },
			{ }
		},
		.run = run_graph,
	}, { }
};
