// SPDX-License-Identifier: GPL-2.0
/* The user's own keys, ranges and IPv6 addresses, for the benchmark. */

#include "bench.h"
#include "input/ipv6file.h"
#include "input/rangefile.h"

const char * const bench_file_options[BENCH_NR_FILES] = { "keys", "ranges", "ipv6" };

static void make_room(struct bench_file *file, const char *name, const char *what, size_t count,
		      size_t words)
{
	if (!count || count > CONLIST_BENCH_MAX_PREFILL)
		errx(STATUS_USAGE, "%s has %zu %s; it needs 1 to %u", name, count, what,
		     CONLIST_BENCH_MAX_PREFILL);
	file->count = count;
	file->words = must(calloc(count, words * sizeof(*file->words)));
}

static void read_keys(struct bench_file *file, const char *path,
		      const struct input_options *options)
{
	struct keyfile keys;

	keyfile_read(&keys, path, options);
	make_room(file, keys.name, "keys", keys.count, 1);
	for (size_t i = 0; i < keys.count; i++)
		file->words[i] = keys.entries[i].key;
	free(keys.entries);
}

static void read_ranges(struct bench_file *file, const char *path,
			const struct input_options *options)
{
	struct rangefile ranges;

	rangefile_read(&ranges, path, options);
	rangefile_sort(&ranges);
	make_room(file, ranges.name, "ranges", ranges.count, 2);
	for (size_t i = 0; i < ranges.count; i++) {
		file->words[2 * i] = ranges.entries[i].first;
		file->words[2 * i + 1] = ranges.entries[i].last;
	}
	free(ranges.entries);
}

static void read_ipv6(struct bench_file *file, const char *path,
		      const struct input_options *options)
{
	struct ipv6file addresses;

	ipv6file_read(&addresses, path, options);
	make_room(file, addresses.name, "addresses", addresses.count, 2);
	for (size_t i = 0; i < 2 * addresses.count; i++)
		file->words[i] = addresses.entries[i / 2].key[i % 2];
	free(addresses.entries);
}

void bench_files_read(struct bench_file *files, const struct call *call)
{
	const char *keys = call_option(call, "keys"), *ranges = call_option(call, "ranges");
	const char *ipv6 = call_option(call, "ipv6");
	struct input_options options;

	if (input_options_read(&options, call) && !keys && !ranges && !ipv6)
		errx(STATUS_USAGE, "the options for a file need --keys, --ranges or --ipv6");
	if (keys)
		read_keys(&files[BENCH_KEYS], keys, &options);
	if (ranges)
		read_ranges(&files[BENCH_RANGES], ranges, &options);
	if (ipv6)
		read_ipv6(&files[BENCH_IPV6], ipv6, &options);
}
