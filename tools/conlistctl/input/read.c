// SPDX-License-Identifier: GPL-2.0
/* The course of a reading. */

#include "formats.h"

static void check_options(const struct reader *reader)
{
	const struct input_options *options = reader->options;
	const struct columns *columns = &options->columns;
	bool start = columns_have(columns, PART_START), queue = reader->kind == INPUT_VALUES;

	if (options->only && queue)
		errx(STATUS_USAGE, "--only is for addresses, and a queue has none");
	if (options->only == 128 && reader->kind != INPUT_PREFIXES && reader->kind != INPUT_IPV6)
		errx(STATUS_USAGE, "--only ipv6 needs a prefix map, or --prefixes");
	if (options->only && options->bits && options->only != options->bits)
		errx(STATUS_USAGE, "--only names the family that this map is not for");
	if (!columns->count)
		return;
	if (columns_have(columns, PART_EXTENT) && !reader_wants_ranges(reader))
		errx(STATUS_USAGE, "--columns: last, size, length and mask are for %s",
		     "range maps and prefix maps, or --ranges and --prefixes");
	if (queue && (start || !columns_have(columns, PART_VALUE)))
		errx(STATUS_USAGE, "--columns: a queue takes a value or a label, and no key");
	if (!queue && !start && !columns->by_name)
		errx(STATUS_USAGE, "--columns needs key, first or network");
}

static void refuse_doubts(const struct reader *reader)
{
	const struct doubt *first = NULL;

	for (const struct doubt *at = reader->doubts; at < reader->doubts + NR_DOUBTS; at++)
		if (at->line && !at->settled && (!first || at->line < first->line))
			first = at;
	if (first)
		text_fail(reader->text, first->line, "%s", first->message);
}

void reader_read(struct reader *reader, const char *path)
{
	check_options(reader);
	reader->text = text_open(path);
	if (is_json(text_preview(reader->text)))
		read_json(reader);
	else
		read_table(reader);
	refuse_doubts(reader);
	if (reader->options->only && reader->skipped.count && !reader->count)
		text_fail(reader->text, reader->skipped.line,
			  "no row has an address of the family that --only names");
}
