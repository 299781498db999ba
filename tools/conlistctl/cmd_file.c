// SPDX-License-Identifier: GPL-2.0
/* load, parse and dump. */

#include <string.h>
#include <unistd.h>

#include "command.h"
#include "input/keyfile.h"
#include "input/prefixfile.h"
#include "input/rangefile.h"
#include "instance.h"
#include "load.h"
#include "number.h"
#include "output.h"
#include "progress.h"
#include "walk.h"

static void print_keys(const char *path, const struct input_options *options)
{
	struct entry_stream stream;
	struct keyfile file;

	keyfile_read(&file, path, options);
	entries_begin(&stream, options->queue ? ENTRY_VALUE : ENTRY_KEY_VALUE);
	for (size_t i = 0; i < file.count; i++) {
		uint64_t numbers[] = { file.entries[i].key, file.entries[i].value };

		entries_put(&stream, numbers + options->queue);
	}
	entries_end(&stream);
	free(file.entries);
}

static void print_ranges(const char *path, const struct input_options *options)
{
	struct entry_stream stream;
	struct rangefile file;

	rangefile_read(&file, path, options);
	entries_begin(&stream, ENTRY_RANGE);
	for (size_t i = 0; i < file.count; i++) {
		const struct rangefile_entry *entry = &file.entries[i];

		entries_put(&stream, (uint64_t[]){ entry->first, entry->last, entry->value });
	}
	entries_end(&stream);
	free(file.entries);
}

static void print_prefixes(const char *path, const struct input_options *options)
{
	struct entry_stream stream;
	struct prefixfile file;

	prefixfile_read(&file, path, options);
	entries_begin(&stream, ENTRY_PREFIX);
	for (size_t i = 0; i < file.count; i++) {
		const struct prefixfile_entry *block = &file.entries[i];
		struct conlist_prefix_entry entry = { load_prefix(block), block->value };

		entries_put_prefix(&stream, &entry, block->bits == 128);
	}
	entries_end(&stream);
	free(file.entries);
}

static enum status run_parse(const struct call *call)
{
	bool ranges = call_option(call, "ranges"), prefixes = call_option(call, "prefixes");
	const char *path = call->operands[0] ?: "-";
	struct input_options options;

	input_options_read(&options, call);
	entries_choose_notation(call);
	options.queue = call_option(call, "queue");
	if (ranges + prefixes + options.queue > 1)
		errx(STATUS_USAGE, "--ranges, --prefixes and --queue exclude each other");
	if (prefixes)
		print_prefixes(path, &options);
	else if (ranges)
		print_ranges(path, &options);
	else
		print_keys(path, &options);
	return STATUS_OK;
}

static enum status run_load(const struct call *call)
{
	struct load_options options = {
		.replace = call_option(call, "replace"),
		.dry_run = call_option(call, "dry-run"),
	};
	struct column column = { options.dry_run ? "loadable" : "loaded", COLUMN_NUMBER };
	struct table *table;
	size_t count;

	input_options_read(&options.file, call);
	count = load_file(call->operands[0], call->operands[1] ?: "-", options);
	table = table_new("result", &column, 1);
	table_u64(table, count);
	table_print_tall(table);
	return STATUS_OK;
}

static void start_keys(struct walk *walk, const struct conlist_ioc_instance *instance,
		       const char *first_text, const char *last_text, bool reverse)
{
	uint64_t first = first_text ? key_argument("--first", first_text) : 0;
	uint64_t last = last_text ? key_argument("--last", last_text) : UINT64_MAX;

	if (first > last)
		errx(STATUS_USAGE, "--first is above --last");
	if (instance->kind == CONLIST_KIND_QUEUE && (first_text || last_text || reverse))
		errx(STATUS_USAGE, "a queue goes oldest first, and is dumped whole");
	walk_start(walk, instance, first, last, reverse);
}

static void start_prefixes(struct walk *walk, const struct conlist_ioc_instance *instance,
			   const char *first_text, const char *last_text, bool reverse)
{
	struct conlist_prefix first = { }, last;

	if (first_text)
		first = prefix_argument(first_text, instance_is_ipv6(instance));
	/* An address stands for every prefix that starts there. */
	if (first_text && !strchr(first_text, '/'))
		first.len = prefix_shortest(&first);
	if (last_text)
		last = prefix_argument(last_text, instance_is_ipv6(instance));
	if (last_text && prefix_compare(&first, &last) > 0)
		errx(STATUS_USAGE, "--first is above --last");
	walk_start_prefixes(walk, instance, &first, last_text ? &last : NULL, reverse);
}

static bool put_next(struct entry_stream *stream, struct walk *walk)
{
	const void *entry = stream->form == ENTRY_PREFIX ? (void *)walk_next_prefix(walk) :
							   walk_next(walk);

	if (entry && stream->form == ENTRY_PREFIX)
		entries_put_prefix(stream, entry, instance_is_ipv6(walk->instance));
	else if (entry)
		entries_put(stream, entry);
	return entry;
}

static enum status run_dump(const struct call *call)
{
	const char *first = call_option(call, "first"), *last = call_option(call, "last");
	bool reverse = call_option(call, "reverse");
	struct conlist_op total = { .code = CONLIST_OP_COUNT };
	struct conlist_ioc_instance instance;
	struct entry_stream stream;
	struct walk walk;

	entries_choose_notation(call);
	instance_find(&instance, call->operands[0], KIND_ANY);
	if (instance.kind == CONLIST_KIND_PREFIXES)
		start_prefixes(&walk, &instance, first, last, reverse);
	else
		start_keys(&walk, &instance, first, last, reverse);
	instance_ask(&instance, &total);

	entries_begin(&stream, kind_form(instance.kind));
	for (uint64_t done = 1; put_next(&stream, &walk); done++) {
		if (done % BATCH_SIZE)
			continue;
		output_flush();
		if (!isatty(STDOUT_FILENO))
			progress_show("dumping", done, total.value);
	}
	progress_clear();
	entries_end(&stream);
	walk_end(&walk);
	return STATUS_OK;
}

#define LABELS_OPTION	{ "labels", NULL, "pack labels of up to 7 bytes into the values" }

const struct command file_commands[] = {
	{
		.name = "load",
		.operands = "NAME [FILE]",
		.summary = "add entries from a file or standard input",
		.details = "A line has a key and a value, or a queue's value. For a map of ranges\n"
			   "or prefixes it has FIRST LAST or a block, then a value or a label.\n"
			   "Tables, JSON, any dump, symbols, /proc/PID/maps, /proc/iomem, Unicode's\n"
			   "data and saved ipsets are understood. A line on standard error says how\n"
			   "the file was read, and one that can be read in two ways is refused.\n"
			   "A ROLE is key, first, last, size, network, length, mask, value, label,\n"
			   "or - to skip a cell. A NAME is that of a header's cell or a JSON field.\n"
			   "The whole file is checked first: a fault in it loads nothing.",
		.options = (const struct command_option[]){
			INPUT_OPTIONS,
			LABELS_OPTION,
			{ "replace", NULL, "overwrite the values of keys that are present" },
			{ "dry-run", NULL, "make every check, and load nothing" },
			{ }
		},
		.run = run_load,
	}, {
		.name = "parse",
		.operands = "[FILE]",
		.summary = "show the entries that 'load' finds in a file",
		.details = "Prints them as 'dump' would. Needs neither the module nor root.",
		.options = (const struct command_option[]){
			{ "ranges", NULL, "read ranges, and print them in the file's order" },
			{ "prefixes", NULL, "read blocks and ranges, and print blocks" },
			{ "queue", NULL, "read a queue's values" },
			INPUT_OPTIONS,
			LABELS_OPTION,
			PRINT_KEYS_OPTION,
			{ }
		},
		.run = run_parse,
	}, {
		.name = "dump",
		.operands = "NAME",
		.summary = "print the entries, for 'load' to restore",
		.details = "Prints KEY VALUE, or FIRST LAST VALUE, in decimal and rising order.\n"
			   "A prefix map gives PREFIX/LENGTH VALUE, by address and then by length.\n"
			   "An entry that is added or removed meanwhile may or may not appear.\n"
			   "A queue's values are of one moment, oldest first, and stay queued.",
		.options = (const struct command_option[]){
			{ "first", "KEY", "the smallest key to print" },
			{ "last", "KEY", "the largest key to print" },
			{ "reverse", NULL, "print in falling order" },
			PRINT_KEYS_OPTION,
			PRINT_LABELS_OPTION,
			{ }
		},
		.run = run_dump,
	}, { }
};
