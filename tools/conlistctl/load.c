// SPDX-License-Identifier: GPL-2.0

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "input/rangefile.h"
#include "load.h"
#include "progress.h"
#include "walk.h"

struct load {
	struct conlist_ioc_instance instance;
	const char *name;	/* of the file */
	size_t count;
	struct keyfile keys;	/* one of these three; a map's are in rising order */
	struct rangefile ranges;
	struct prefixfile prefixes;
	bool backwards;		/* the file's entries go in from the last to the first */
	int error;		/* of the last apply() */
	char too_many[128];
};

static int interrupted;		/* the signal */

static void on_signal(int number)
{
	__atomic_store_n(&interrupted, number, __ATOMIC_RELAXED);
}

/* A key is a range of one. */
static struct rangefile_entry entry_at(const struct load *load, size_t index)
{
	const struct keyfile_entry *entry;

	if (load->ranges.entries)
		return load->ranges.entries[index];
	entry = &load->keys.entries[index];
	return (struct rangefile_entry){
		entry->key, entry->key, entry->value, entry->line, entry->notation,
	};
}

static unsigned int line_at(const struct load *load, size_t index)
{
	return load->prefixes.count ? load->prefixes.entries[index].line :
				      entry_at(load, index).line;
}

struct conlist_prefix load_prefix(const struct prefixfile_entry *entry)
{
	struct conlist_prefix prefix = { .len = entry->length };

	key_to_bytes(entry->address, entry->bits, prefix.addr);
	return prefix;
}

/* Both run @code on up to BATCH_SIZE entries, from the one at @from up or down. */

static size_t run_keys(struct load *load, enum conlist_op_code code, size_t from, bool down,
		       size_t count)
{
	static struct conlist_op ops[BATCH_SIZE];

	for (size_t i = 0; i < count; i++) {
		struct rangefile_entry entry = entry_at(load, down ? from - i : from + i);

		ops[i] = (struct conlist_op){
			.code = code,
			.key = entry.first,
			.arg = entry.last,
			.value = entry.value,
		};
	}
	return instance_run(&load->instance, ops, count, &load->error);
}

static size_t run_prefixes(struct load *load, enum conlist_op_code code, size_t from, bool down,
			   size_t count)
{
	const struct prefixfile_entry *first = &load->prefixes.entries[from];
	static struct conlist_prefix_op ops[BATCH_SIZE];

	for (size_t i = 0; i < count; i++) {
		const struct prefixfile_entry *entry = down ? first - i : first + i;

		ops[i] = (struct conlist_prefix_op){
			.code = code,
			.prefix = load_prefix(entry),
			.value = entry->value,
		};
	}
	return instance_run_prefixes(&load->instance, ops, count, &load->error);
}

/* Runs @code on @count entries, from the one at @from up or down. Returns how many took it. */
static size_t apply(struct load *load, enum conlist_op_code code, size_t from, bool down,
		    size_t count)
{
	size_t done = 0;

	for (load->error = 0; done < count && !load->error;) {
		size_t batch = count - done < BATCH_SIZE ? count - done : BATCH_SIZE;
		size_t at = down ? from - done : from + done;

		if (__atomic_exchange_n(&interrupted, 0, __ATOMIC_RELAXED))
			load->error = -EINTR;
		else if (load->prefixes.count)
			done += run_prefixes(load, code, at, down, batch);
		else
			done += run_keys(load, code, at, down, batch);
		progress_show(code == CONLIST_OP_REMOVE ? "undoing" : "loading", done, count);
	}
	progress_clear();
	return done;
}

#define NOT_REPLACED	"nothing was loaded (--replace overwrites)"

static void __noreturn refuse_present(const struct load *load, const struct rangefile_entry *entry,
				      const uint64_t *present)
{
	char text[RANGE_TEXT_SIZE], present_text[RANGE_TEXT_SIZE];
	struct rangefile_entry other = { .notation = entry->notation };

	rangefile_format(text, entry);
	if (load->instance.kind == CONLIST_KIND_LIST)
		errx(STATUS_NO, "%s:%u: key %s is already in '%s'; " NOT_REPLACED, load->name,
		     entry->line, text, load->instance.name);
	other.first = present[0];
	other.last = present[1];
	other.notation.block = false;
	errx(STATUS_NO, "%s:%u: %s overlaps %s in '%s'; " NOT_REPLACED, load->name, entry->line,
	     text, rangefile_format(present_text, &other), load->instance.name);
}

/*
 * The most entries that the map will have gained at any point of the load. It and
 * the file are both in rising order, so one pass finds where they meet.
 */
static size_t find_growth(const struct load *load, bool replace)
{
	unsigned int last = kind_form(load->instance.kind) - 2;
	int64_t growth = 0, most = 0;
	uint64_t *present;
	struct walk walk;

	walk_start(&walk, &load->instance, entry_at(load, 0).first,
		   entry_at(load, load->count - 1).last, false);
	present = walk_next(&walk);
	for (size_t i = 0; i < load->count; i++) {
		struct rangefile_entry entry = entry_at(load, i);

		growth++;
		for (; present && present[0] <= entry.last; present = walk_next(&walk)) {
			if (present[last] < entry.first)
				continue;
			if (!replace)
				refuse_present(load, &entry, present);
			/* It goes, but for what sticks out at either end. */
			growth += (present[0] < entry.first) + (present[last] > entry.last) - 1;
			if (present[last] > entry.last) {
				present[0] = entry.last + 1;
				break;
			}
		}
		most = growth > most ? growth : most;
	}
	walk_end(&walk);
	return most;
}

/* Likewise for a prefix map, where only the very same prefix is in the way. */
static size_t find_prefix_growth(const struct load *load, bool replace)
{
	struct conlist_prefix first = load_prefix(&load->prefixes.entries[0]);
	struct conlist_prefix last = load_prefix(&load->prefixes.entries[load->count - 1]);
	const struct conlist_prefix_entry *present;
	size_t growth = load->count;
	char text[RANGE_TEXT_SIZE];
	struct walk walk;

	walk_start_prefixes(&walk, &load->instance, &first, &last, false);
	present = walk_next_prefix(&walk);
	for (size_t i = 0; present && i < load->count; i++) {
		const struct prefixfile_entry *entry = &load->prefixes.entries[i];
		struct conlist_prefix prefix = load_prefix(entry);

		while (present && prefix_compare(&present->prefix, &prefix) < 0)
			present = walk_next_prefix(&walk);
		if (!present || prefix_compare(&present->prefix, &prefix))
			continue;
		if (!replace)
			errx(STATUS_NO, "%s:%u: %s is already in '%s'; " NOT_REPLACED, load->name,
			     entry->line, prefixfile_format(text, entry), load->instance.name);
		growth--;
	}
	walk_end(&walk);
	return growth;
}

static uint64_t count_present(const struct load *load)
{
	struct conlist_op present = { .code = CONLIST_OP_COUNT };

	instance_ask(&load->instance, &present);
	return present.value;
}

static bool has_feature(const struct conlist_ioc_instance *list, unsigned int feature)
{
	struct conlist_ioc_algo algo;

	for (unsigned int i = 0; algorithm_at(&algo, CONLIST_KIND_LIST, i); i++)
		if (!strcmp(algo.name, list->algo))
			return algo.features & feature;
	return false;
}

static void fill(struct load *load, enum conlist_op_code code)
{
	size_t done, undone = 0, count = load->count;
	bool down = load->backwards;

	signal(SIGINT, on_signal);
	signal(SIGTERM, on_signal);
	done = apply(load, code, down ? count - 1 : 0, down, count);
	signal(SIGINT, SIG_DFL);
	signal(SIGTERM, SIG_DFL);
	on_signal(0);
	if (done == count)
		return;

	warnx("%s:%u: %s", load->name, line_at(load, down ? count - 1 - done : done),
	      load->error == -EINTR ? "interrupted" : device_why(load->error));
	/* Upwards, since that starts nearest the head. */
	if (code == CONLIST_OP_INSERT)
		undone = apply(load, CONLIST_OP_REMOVE, down ? count - done : 0, false, done);
	if (undone == done)
		errx(STATUS_FAILED, "nothing was loaded");
	errx(STATUS_FAILED, "%zu of %zu entries were loaded", done - undone, count);
}

static void read_file(struct load *load, const char *path, const struct input_options *options)
{
	if (load->instance.kind == CONLIST_KIND_PREFIXES) {
		prefixfile_read(&load->prefixes, path, options);
		prefixfile_sort(&load->prefixes);
	} else if (load->instance.kind == CONLIST_KIND_RANGES) {
		rangefile_read(&load->ranges, path, options);
		rangefile_sort(&load->ranges);
	} else {
		keyfile_read(&load->keys, path, options);
	}
	load->name = load->prefixes.name ?: load->ranges.name ?: load->keys.name;
	load->count = load->prefixes.count + load->ranges.count + load->keys.count;
}

/* Tells the reader what the instance can hold. */
static void set_limits(struct load *load, struct input_options *options,
		       const struct conlist_ioc_version *limits)
{
	uint64_t present = count_present(load);

	snprintf(load->too_many, sizeof(load->too_many),
		 "'%s' would pass the limit of %" PRIu64 " entries; nothing was loaded",
		 load->instance.name, (uint64_t)limits->max_entries);
	options->too_many = load->too_many;
	/* What a map has above a limit that was lowered may still be replaced. */
	options->max_entries = present > limits->max_entries ? present : limits->max_entries;
	options->max_value = limits->max_value;
	options->queue = load->instance.kind == CONLIST_KIND_QUEUE;
	if (load->instance.kind == CONLIST_KIND_PREFIXES)
		options->bits = instance_is_ipv6(&load->instance) ? 128 : 32;
}

size_t load_file(const char *name, const char *path, struct load_options options)
{
	enum conlist_op_code code = options.replace ? CONLIST_OP_STORE : CONLIST_OP_INSERT;
	struct conlist_ioc_version limits = kernel_limits();
	struct load load = { };
	size_t growth;

	instance_find(&load.instance, name, options.replace ? KIND_MAP : KIND_ANY);
	if (options.replace && !has_feature(&load.instance, CONLIST_FEATURE_REPLACE))
		errx(STATUS_FAILED, "%s: %s has no store, which --replace needs; %s", name,
		     load.instance.algo, "nothing was loaded");
	set_limits(&load, &options.file, &limits);
	/* A list without an index searches from its head, so it fills fastest from the top. */
	if (options.file.queue)
		code = CONLIST_OP_PUSH;
	else
		load.backwards = !has_feature(&load.instance, CONLIST_FEATURE_LOG_TIME);

	read_file(&load, path, &options.file);
	growth = load.count;
	if (load.prefixes.count)
		growth = find_prefix_growth(&load, options.replace);
	else if (load.count && !options.file.queue)
		growth = find_growth(&load, options.replace);
	if (growth && count_present(&load) + growth > limits.max_entries)
		errx(STATUS_FAILED, "%s: %s", load.name, load.too_many);
	if (!options.dry_run)
		fill(&load, code);
	free(load.keys.entries);
	free(load.ranges.entries);
	free(load.prefixes.entries);
	return load.count;
}
