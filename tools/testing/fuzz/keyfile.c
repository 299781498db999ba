// SPDX-License-Identifier: GPL-2.0
/*
 * Fuzzes conlistctl's readers of files. The input's length picks the options.
 * A reader exits at the first fault, so the Makefile points its calls to exit(),
 * and to what it would then leak, at the functions here.
 */

#include <iconv.h>
#include <setjmp.h>
#include <stdio.h>
#include <string.h>
#include <yajl/yajl_parse.h>

#include "input/ipv6file.h"
#include "input/label.h"
#include "input/prefixfile.h"
#include "input/rangefile.h"

#define MAX_BLOCKS	12

static jmp_buf exited;
static FILE *input;
static void *blocks[MAX_BLOCKS];
static iconv_t decoder;
static yajl_handle parser;
static bool complained, limited;

static void require(bool condition)
{
	if (!condition)
		abort();
}

FILE *fuzz_fopen(const char *path, const char *mode)
{
	return input;
}

int fuzz_fclose(FILE *file)
{
	return 0;
}

static void *exchange(void *old, void *new)
{
	for (int i = 0; i < MAX_BLOCKS; i++) {
		if (blocks[i] == old) {
			blocks[i] = new;
			break;
		}
	}
	return new;
}

void *fuzz_calloc(size_t n, size_t size)
{
	return exchange(NULL, calloc(n, size));
}

void *fuzz_reallocarray(void *block, size_t n, size_t size)
{
	return exchange(block, reallocarray(block, n, size));
}

void fuzz_free(void *block)
{
	exchange(block, NULL);
	free(block);
}

iconv_t fuzz_iconv_open(const char *to, const char *from)
{
	decoder = iconv_open(to, from);
	return decoder;
}

int fuzz_iconv_close(iconv_t closed)
{
	decoder = NULL;
	return iconv_close(closed);
}

yajl_handle fuzz_yajl_alloc(const yajl_callbacks *callbacks, yajl_alloc_funcs *funcs, void *data)
{
	parser = yajl_alloc(callbacks, funcs, data);
	return parser;
}

void fuzz_yajl_free(yajl_handle freed)
{
	parser = NULL;
	yajl_free(freed);
}

void fuzz_warnx(const char *format, ...)
{
	complained = true;
}

void fuzz_exit(int status)
{
	require((status == STATUS_USAGE || (status == STATUS_FAILED && limited)) && complained);
	longjmp(exited, 1);
}

/* Options are made below, and not taken from a command line. */
const char *call_option(const struct call *call, const char *name)
{
	return NULL;
}

static void read_keys(const struct input_options *options)
{
	struct keyfile file;

	keyfile_read(&file, "input", options);
	for (size_t i = 0; i < file.count; i++) {
		require(file.entries[i].value <= INT64_MAX && file.entries[i].line);
		require(options->queue || !i || file.entries[i - 1].key < file.entries[i].key);
	}
}

static void read_ranges(const struct input_options *options)
{
	char label[LABEL_MAX + 1];
	struct rangefile file;
	uint64_t value;

	rangefile_read(&file, "input", options);
	rangefile_sort(&file);
	for (size_t i = 0; i < file.count; i++) {
		const struct rangefile_entry *entry = &file.entries[i];

		require(entry->value <= INT64_MAX && entry->line && entry->first <= entry->last);
		require(!i || entry[-1].last < entry->first);
		if (label_unpack(entry->value, label))
			require(label_pack(label, &value) && value == entry->value);
	}
}

static void read_addresses(const struct input_options *options)
{
	struct ipv6file file;

	ipv6file_read(&file, "input", options);
	for (size_t i = 1; i < file.count; i++) {
		const uint64_t *low = file.entries[i - 1].key, *high = file.entries[i].key;

		require(low[0] < high[0] || (low[0] == high[0] && low[1] < high[1]));
	}
}

static void read_prefixes(const struct input_options *options)
{
	struct prefixfile file;

	prefixfile_read(&file, "input", options);
	require(!limited || file.count <= options->max_entries);
	prefixfile_sort(&file);
	for (size_t i = 0; i < file.count; i++) {
		const struct prefixfile_entry *entry = &file.entries[i];
		struct key first = entry->address;

		require(entry->value <= INT64_MAX && entry->line && entry->length <= entry->bits);
		require(entry->bits == 128 || (!first.high && first.low <= UINT32_MAX));
		require(!key_compare(key_clear(first, entry->bits - entry->length), first));
		require(!i || entry[-1].bits != entry->bits || entry[-1].length != entry->length ||
			key_compare(entry[-1].address, first));
	}
}

static const char *pick_columns(bool ranges, bool queue, size_t choice)
{
	static const char * const for_queues[] = { "-,value", "v=label" };
	static const char * const for_keys[] = { "value,-,key", "label,key", "a=key,v=value" };
	static const char * const for_ranges[] = {
		"first,size,label", "network,length,value", "-,network,mask", "last,label,first",
		"a=network,b=network,v=label", "a=first,b=size", "v=value",
	};

	if (queue)
		return for_queues[choice % ARRAY_SIZE(for_queues)];
	return ranges ? for_ranges[choice % ARRAY_SIZE(for_ranges)] :
			for_keys[choice % ARRAY_SIZE(for_keys)];
}

static void try(void (*read)(const struct input_options *options), const uint8_t *data,
		size_t size)
{
	bool ranges = read == read_ranges || read == read_prefixes;
	struct input_options options = {
		.base = size % 11 == 10 ? 16 : size % 11 == 9 ? 10 : 0,
		.queue = read == read_keys && size % 5 == 4,
		.separator = size % 13 == 12 ? ",; \t:"[size % 5] : 0,
		.labels = size % 7 == 6,
		.only = ranges && size % 17 == 16 ? 32 : 0,
		.max_entries = 3,
		.too_many = size % 19 == 18 ? "too many" : NULL,
	};

	if (size % 3 == 2)
		columns_parse(&options.columns, pick_columns(ranges, options.queue, size / 3));
	limited = options.too_many;
	complained = false;
	input = must(fmemopen((void *)data, size, "r"));
	if (!setjmp(exited))
		read(&options);

	fclose(input);
	for (int i = 0; i < MAX_BLOCKS; i++)
		fuzz_free(blocks[i]);
	if (decoder)
		fuzz_iconv_close(decoder);
	if (parser)
		fuzz_yajl_free(parser);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	try(read_keys, data, size);
	try(read_ranges, data, size);
	try(read_prefixes, data, size);
	if (memchr(data, ':', size))
		try(read_addresses, data, size);
	return 0;
}
