// SPDX-License-Identifier: GPL-2.0
/* What a reading gathers, and what is said at its end. */

#include <stdarg.h>
#include <string.h>

#include "formats.h"

void *reader_append(struct reader *reader, size_t size, size_t weight)
{
	const struct input_options *options = reader->options;

	reader->taken += weight;
	if (options->too_many && reader->taken > options->max_entries) {
		text_note(reader->text, reader->line, "%s", options->too_many);
		exit(STATUS_FAILED);
	}
	if (reader->count == reader->room) {
		reader->room = 2 * reader->room ?: 1024;
		reader->entries = must(reallocarray(reader->entries, reader->room, size));
	}
	return (char *)reader->entries + size * reader->count++;
}

void reader_note(struct reader *reader, const char *format, ...)
{
	size_t used = strlen(reader->notes);
	char note[TEXT_MESSAGE_SIZE / 4];
	va_list args;

	va_start(args, format);
	vsnprintf(note, sizeof(note), format, args);
	va_end(args);
	snprintf(reader->notes + used, sizeof(reader->notes) - used, "; %s", note);
}

void reader_doubt(struct reader *reader, enum doubt_kind kind, const char *format, ...)
{
	struct doubt *doubt = &reader->doubts[kind];
	va_list args;

	if (doubt->line)
		return;
	doubt->line = reader->line;
	va_start(args, format);
	vsnprintf(doubt->message, sizeof(doubt->message), format, args);
	va_end(args);
}

void reader_tally(const struct reader *reader, struct tally *tally, const char *text)
{
	if (tally->count++)
		return;
	tally->line = reader->line;
	snprintf(tally->text, sizeof(tally->text), "%s", text);
}

void reader_took(struct reader *reader, const struct layout *layout)
{
	char text[LAYOUT_TEXT_SIZE], item[LAYOUT_TEXT_SIZE + 8];
	size_t used;
	bool same = true;

	for (enum part part = 0; part < NR_PARTS; part++)
		same &= layout->parts[part].role == reader->layout.parts[part].role &&
			layout->parts[part].cell == reader->layout.parts[part].cell;
	if (same)
		return;
	reader->layout = *layout;
	snprintf(item, sizeof(item), " or %s", layout_format(text, layout));
	used = strlen(reader->layouts);
	if (!strstr(reader->layouts, item))
		snprintf(reader->layouts + used, sizeof(reader->layouts) - used, "%s", item);
}

struct layout reader_layout(const struct reader *reader, const struct claims *claims,
			    const char * const cells[NR_ROLES])
{
	struct layout layout;

	if (reader->kind == INPUT_KEYS || reader->kind == INPUT_VALUES)
		return layout_of_key(claims, reader->options->labels);
	layout = layout_of_range(claims, cells, reader->options->labels);
	if (reader->kind == INPUT_IPV6)
		return (struct layout){ { layout.parts[PART_START] } };
	return layout;
}

void reader_require_names(const struct reader *reader, const char *thing)
{
	const struct columns *columns = &reader->options->columns;

	for (int i = 0; columns->by_name && i < columns->count; i++)
		if (!(reader->names_found & 1ULL << i))
			text_fail(reader->text, reader->headings.line ?: 1,
				  "no %s is named '%.*s', as --columns has it", thing,
				  columns->list[i].length, columns->list[i].name);
}

static void note_tallies(struct reader *reader)
{
	const struct tally *tally = &reader->headings;

	if (tally->count == 1)
		reader_note(reader, "line %lu, '%s', is a heading", tally->line, tally->text);
	else if (tally->count)
		reader_note(reader, "%zu lines are headings, from '%s' on line %lu", tally->count,
			    tally->text, tally->line);
	tally = &reader->skipped;
	if (tally->count)
		reader_note(reader, "skipped %zu %s, from line %lu", tally->count, tally->text,
			    tally->line);
	tally = &reader->long_rows;
	if (tally->count)
		reader_note(reader, "further cells are ignored, from '%s' on line %lu",
			    tally->text, tally->line);
	tally = &reader->empty_values;
	if (tally->count &&
	    (reader->expects_values || reader->numbers.count || reader->labels.count))
		reader_note(reader, "an empty value is 0 (%zu, from line %lu)", tally->count,
			    tally->line);
	tally = &reader->labels;
	if (tally->count && !reader->options->labels)
		reader_note(reader, "without --labels, a label such as '%s' gives its line number",
			    tally->text);
}

static const char *base_name(const struct reader *reader)
{
	if (reader->options->base == 16 || reader->forms & 1 << KEY_BARE_HEX)
		return "hex";
	return reader->forms & 1 << KEY_HEX ? "decimal and 0x hex" : "decimal";
}

static bool is_dump(const struct reader *reader)
{
	unsigned int forms = reader->kind == INPUT_PREFIXES ? 1 << KEY_IPV4 | 1 << KEY_IPV6 :
							      1 << KEY_DECIMAL;

	return !reader->unlike_dump && !*reader->notes && !(reader->forms & ~forms) &&
	       !reader->empty_values.count && !reader->labels.count &&
	       reader->options->base != 16 && !reader->options->columns.count;
}

void reader_finish(struct reader *reader)
{
	note_tallies(reader);
	if (!is_dump(reader))
		text_note(reader->text, 0, "read as %s, in %s, %s%s%s", reader->format,
			  base_name(reader), *reader->layouts ? "with columns" : "with no entries",
			  *reader->layouts ? reader->layouts + strlen(" or") : "", reader->notes);
	text_close(reader->text);
}
