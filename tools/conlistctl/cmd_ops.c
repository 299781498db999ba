// SPDX-License-Identifier: GPL-2.0
/* Single operations on an instance. A command's variant is its operation code. */

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "command.h"
#include "instance.h"
#include "number.h"
#include "output.h"

static uint64_t key_at(const struct call *call, int index)
{
	return key_argument("key", call->operands[index]);
}

static uint64_t value_at(const struct call *call, int index)
{
	if (index >= call->count)
		return 0;
	if (call->command->variant == CONLIST_OP_CMPXCHG && !strcmp(call->operands[index], "none"))
		return CONLIST_NO_VALUE;
	return number_argument("value", call->operands[index], INT64_MAX);
}

static void read_bounds(const struct call *call, struct conlist_op *op)
{
	op->key = key_at(call, 1);
	op->arg = key_at(call, 2);
	if (op->key > op->arg)
		errx(STATUS_USAGE, "FIRST is above LAST");
}

/* A key is checked before the kernel is asked. A prefix has to wait for its map's family. */
static void find_map(const struct call *call, struct conlist_ioc_instance *map, unsigned int kind)
{
	if (call->count > 1 && !prefix_only(call->operands[1]))
		key_at(call, 1);
	instance_find(map, call->operands[0], kind);
}

static bool ask(const struct call *call, unsigned int kind, struct conlist_op *op)
{
	struct conlist_ioc_instance instance;

	op->code = call->command->variant;
	instance_find(&instance, call->operands[0], kind);
	return instance_ask(&instance, op);
}

/* Programs that asked for JSON or CSV get it even when there is no entry. */
static void print_entry(const struct conlist_op *op, unsigned int kind, bool found)
{
	uint64_t numbers[] = { op->key, op->arg, op->value };
	struct entry_stream stream;

	if (kind == CONLIST_KIND_LIST)
		numbers[1] = op->key;
	entries_begin(&stream, kind_form(kind));
	if (found)
		entries_put(&stream, numbers + ARRAY_SIZE(numbers) - kind_form(kind));
	entries_end(&stream);
}

static void print_count(const char *name, uint64_t count)
{
	struct column column = { name, COLUMN_NUMBER };
	struct table *table;

	if (output_format == OUTPUT_TABLE) {
		printf("%" PRIu64 "\n", count);
		return;
	}
	table = table_new("result", &column, 1);
	table_u64(table, count);
	table_print(table);
}

/* insert, store, lookup and remove on a prefix map. */
static enum status run_on_prefixes(const struct call *call, const struct conlist_ioc_instance *map)
{
	struct conlist_prefix_op op = {
		.code = call->command->variant,
		.prefix = prefix_argument(call->operands[1], instance_is_ipv6(map)),
	};
	struct conlist_prefix_entry entry;
	struct entry_stream stream;
	bool found;

	call_check_operands(call, call->command->operands);
	op.value = value_at(call, 2);
	found = instance_ask_prefix(map, &op);
	if (op.code == CONLIST_OP_INSERT && !found)
		errx(STATUS_NO, "%s: %s; 'store' replaces a value", map->name,
		     device_why(op.result));
	if (op.code == CONLIST_OP_INSERT)
		return STATUS_OK;

	entry.prefix = op.prefix;
	entry.value = op.code == CONLIST_OP_STORE ? op.old : op.value;
	entries_begin(&stream, ENTRY_PREFIX);
	if (found && entry.value != CONLIST_NO_VALUE)
		entries_put_prefix(&stream, &entry, instance_is_ipv6(map));
	entries_end(&stream);
	if (!found)
		warnx("%s: %s", map->name, device_why(op.result));
	return found ? STATUS_OK : STATUS_NO;
}

/* insert and store, whose operands depend on the kind of map. */
static enum status run_add(const struct call *call)
{
	const struct command *command = call->command;
	struct conlist_op op = { .code = command->variant };
	struct conlist_ioc_instance map;
	bool ranges;

	find_map(call, &map, KIND_MAP);
	if (map.kind == CONLIST_KIND_PREFIXES)
		return run_on_prefixes(call, &map);
	op.key = key_at(call, 1);
	ranges = map.kind == CONLIST_KIND_RANGES;
	call_check_operands(call, ranges ? command->range_operands : command->operands);
	if (ranges)
		read_bounds(call, &op);
	op.value = value_at(call, 2 + ranges);

	if (!instance_ask(&map, &op)) {
		if (ranges)
			errx(STATUS_NO, "%s: %s; 'store' overwrites", map.name,
			     device_why(op.result));
		errx(STATUS_NO, "%s: key %s exists; 'store' replaces a value", map.name,
		     call->operands[1]);
	}
	if (op.code == CONLIST_OP_STORE && !ranges) {
		op.value = op.arg;
		print_entry(&op, map.kind, op.arg != CONLIST_NO_VALUE);
	}
	return STATUS_OK;
}

static enum status run_cmpxchg(const struct call *call)
{
	struct conlist_op op = {
		.key = key_at(call, 1),
		.arg = value_at(call, 2),
		.value = value_at(call, 3),
	};

	if (!ask(call, CONLIST_KIND_LIST, &op))
		errx(STATUS_NO, "%s: the value of key %s is not %s", call->operands[0],
		     call->operands[1], call->operands[2]);
	return STATUS_OK;
}

/* remove, lookup, find-ge, find-le, pop-first and pop-last. */
static enum status run_find(const struct call *call)
{
	struct conlist_op op = { .code = call->command->variant };
	bool any_map = op.code == CONLIST_OP_LOOKUP || op.code == CONLIST_OP_REMOVE;
	const char *where = op.code == CONLIST_OP_FIND_GE ? "at or above " :
			    op.code == CONLIST_OP_FIND_LE ? "at or below " : "";
	struct conlist_ioc_instance map;
	bool found;

	entries_choose_notation(call);
	find_map(call, &map, any_map ? KIND_MAP : KIND_KEYS);
	if (map.kind == CONLIST_KIND_PREFIXES)
		return run_on_prefixes(call, &map);
	op.key = call->count > 1 ? key_at(call, 1) : 0;
	found = instance_ask(&map, &op);
	print_entry(&op, map.kind, found);
	if (!found && call->count > 1)
		warnx("%s: no %s %s%s", map.name,
		      map.kind == CONLIST_KIND_LIST ? "key" : "range has key", where,
		      call->operands[1]);
	else if (!found)
		warnx("%s: the %s is empty", map.name, kind_noun(map.kind));
	return found ? STATUS_OK : STATUS_NO;
}

static enum status run_remove_range(const struct call *call)
{
	struct conlist_op op = { };

	read_bounds(call, &op);
	ask(call, KIND_KEYS, &op);
	print_count("removed", op.value);
	return STATUS_OK;
}

static enum status run_count(const struct call *call)
{
	struct conlist_op op = { };

	ask(call, KIND_ANY, &op);
	print_count("entries", op.value);
	return STATUS_OK;
}

static enum status run_push(const struct call *call)
{
	struct conlist_ioc_instance queue;

	/* One bad value refuses them all. */
	for (int i = 1; i < call->count; i++)
		value_at(call, i);
	instance_find(&queue, call->operands[0], CONLIST_KIND_QUEUE);
	for (int i = 1; i < call->count; i++) {
		struct conlist_op op = { .code = CONLIST_OP_PUSH, .value = value_at(call, i) };
		int error;

		if (!instance_run(&queue, &op, 1, &error))
			errx(STATUS_FAILED, "%s: %s; %d of %d values went in", queue.name,
			     device_why(error), i - 1, call->count - 1);
	}
	return STATUS_OK;
}

/* pop and peek. */
static enum status run_front(const struct call *call)
{
	struct conlist_op op = { .code = call->command->variant };
	bool all = call_option(call, "all");
	struct conlist_ioc_instance queue;
	struct entry_stream stream;

	entries_choose_notation(call);
	instance_find(&queue, call->operands[0], CONLIST_KIND_QUEUE);
	entries_begin(&stream, ENTRY_VALUE);
	while ((all || !stream.any) && instance_ask(&queue, &op)) {
		entries_put(&stream, (uint64_t[]){ op.value });
		/* If the output fails, no further value may leave the queue. */
		output_flush();
	}
	entries_end(&stream);
	if (all || stream.any)
		return STATUS_OK;
	warnx("%s: the queue is empty", queue.name);
	return STATUS_NO;
}

static enum status run_contains(const struct call *call)
{
	struct conlist_op op = { .value = value_at(call, 1) };
	bool found = ask(call, CONLIST_KIND_QUEUE, &op);

	print_entry(&op, CONLIST_KIND_QUEUE, found);
	if (!found)
		warnx("%s: no value %s", call->operands[0], call->operands[1]);
	return found ? STATUS_OK : STATUS_NO;
}

#define PRINTS_ENTRY	"Prints KEY VALUE, or exits with status 1 if there is none.\n" \
			"On a range map it takes the whole range, and prints FIRST LAST VALUE."
#define TAKES_PREFIX	"\nOn a prefix map, KEY is ADDRESS/LENGTH, or an ADDRESS for just that one."
#define PRINTS_VALUE	"Prints the value, or exits with status 1 if there is none."

static const struct command_option entry_options[] = {
	PRINT_KEYS_OPTION,
	PRINT_LABELS_OPTION,
	{ }
};

const struct command list_commands[] = {
	{ "insert", "NAME KEY [VALUE]", "add a key, or FIRST LAST, not there yet",
	  "VALUE is 0 unless given. Exits with status 1 if the key exists. The second\n"
	  "form is for a range map, where any overlap counts." TAKES_PREFIX,
	  NULL, run_add, CONLIST_OP_INSERT, "NAME FIRST LAST [VALUE]" },
	{ "store", "NAME KEY VALUE", "add or overwrite a key, or FIRST LAST",
	  "Prints the entry that was replaced, if there was one. The second form is for a\n"
	  "range map: it trims or splits the ranges that it partly covers, and prints nothing."
	  TAKES_PREFIX,
	  NULL, run_add, CONLIST_OP_STORE, "NAME FIRST LAST VALUE" },
	{ "cmpxchg", "NAME KEY OLD NEW", "replace a value if it is still OLD",
	  "OLD or NEW may be 'none', for an absent key. Exits with status 1 on a mismatch.",
	  NULL, run_cmpxchg, .variant = CONLIST_OP_CMPXCHG },
	{ "lookup", "NAME KEY", "find a key, or an address's longest match",
	  PRINTS_ENTRY "\nOn a prefix map, KEY is an address or ADDRESS/LENGTH, and it prints the\n"
	  "longest prefix that covers it, as PREFIX/LENGTH VALUE.",
	  entry_options, run_find, .variant = CONLIST_OP_LOOKUP },
	{ "find-ge", "NAME KEY", "find the first entry at or above a key",
	  PRINTS_ENTRY, entry_options, run_find, .variant = CONLIST_OP_FIND_GE },
	{ "find-le", "NAME KEY", "find the last entry at or below a key",
	  PRINTS_ENTRY, entry_options, run_find, .variant = CONLIST_OP_FIND_LE },
	{ "remove", "NAME KEY", "take a key out",
	  PRINTS_ENTRY TAKES_PREFIX, entry_options, run_find, .variant = CONLIST_OP_REMOVE },
	{ "pop-first", "NAME", "take the smallest key out",
	  PRINTS_ENTRY, entry_options, run_find, .variant = CONLIST_OP_POP_FIRST },
	{ "pop-last", "NAME", "take the largest key out",
	  PRINTS_ENTRY, entry_options, run_find, .variant = CONLIST_OP_POP_LAST },
	{ "remove-range", "NAME FIRST LAST", "take out the keys from FIRST to LAST",
	  "Both bounds are included. Prints how many entries were removed. A range that\n"
	  "is partly covered is trimmed or split, and counts as one.",
	  NULL, run_remove_range, .variant = CONLIST_OP_REMOVE_RANGE },
	{ "count", "NAME", "count the entries of any instance",
	  NULL, NULL, run_count, .variant = CONLIST_OP_COUNT },
	{ }
};

static const struct command_option pop_options[] = {
	{ "all", NULL, "go on until the queue is empty" },
	PRINT_LABELS_OPTION,
	{ }
};

const struct command queue_commands[] = {
	{ "push", "NAME VALUE...", "add values at the back",
	  NULL, NULL, run_push, .variant = CONLIST_OP_PUSH },
	{ "pop", "NAME", "take the oldest value out",
	  PRINTS_VALUE, pop_options, run_front, .variant = CONLIST_OP_POP },
	{ "peek", "NAME", "look at the oldest value",
	  PRINTS_VALUE, NULL, run_front, .variant = CONLIST_OP_PEEK },
	{ "contains", "NAME VALUE", "look for a value",
	  PRINTS_VALUE, NULL, run_contains, .variant = CONLIST_OP_CONTAINS },
	{ }
};
