// SPDX-License-Identifier: GPL-2.0

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "entries.h"
#include "input/key.h"
#include "input/label.h"
#include "output.h"

static enum key_form key_form;
static bool print_labels;

void entries_choose_notation(const struct call *call)
{
	const char *form = call_option(call, "print-keys") ?: "decimal";

	if (!strcmp(form, "hex"))
		key_form = KEY_HEX;
	else if (!strcmp(form, "address"))
		key_form = KEY_IPV4;
	else if (strcmp(form, "decimal"))
		errx(STATUS_USAGE, "--print-keys takes decimal, hex or address");
	print_labels = call_option(call, "labels");
}

static const char * const entry_fields[][ENTRY_RANGE + 1] = {
	[ENTRY_VALUE] = { "value" },
	[ENTRY_KEY_VALUE] = { "key", "value" },
	[ENTRY_RANGE] = { "first", "last", "value" },
	[ENTRY_PREFIX] = { "prefix", "value" },
};

void entries_begin(struct entry_stream *stream, enum entry_form form)
{
	const char * const *field = entry_fields[form];

	*stream = (struct entry_stream){ .form = form };
	if (output_format == OUTPUT_JSON)
		fputs("{\n   \"entries\": [", stdout);
	for (; output_format == OUTPUT_CSV && output_headings && *field; field++)
		printf("%s%c", *field, field[1] ? ',' : '\n');
}

/* printf() would take most of the time of a dump. */
static char *put_decimal(char *to, uint64_t number)
{
	char digits[20], *first = digits + sizeof(digits);

	do {
		*--first = '0' + number % 10;
		number /= 10;
	} while (number);
	return mempcpy(to, first, digits + sizeof(digits) - first);
}

/* JSON has no notation for these but a string. */
static char *put_word(char *to, const char *word)
{
	return to + sprintf(to, output_format == OUTPUT_JSON ? "\"%s\"" : "%s", word);
}

/* Both ends of a range go by its @last key, which may be too large for an address. */
static char *put_key(char *to, uint64_t key, uint64_t last)
{
	char text[KEY_TEXT_SIZE];

	if (key_form == KEY_DECIMAL || (key_form == KEY_IPV4 && last > UINT32_MAX))
		return put_decimal(to, key);
	return put_word(to, key_format(text, (struct key){ .low = key },
				       (struct notation){ .form = key_form }));
}

/* In such a way that "load --labels" gives the same value again. */
static char *put_label(char *to, uint64_t value)
{
	bool json = output_format == OUTPUT_JSON;
	char text[LABEL_RAW_SIZE];

	/* A spreadsheet would run some labels as formulas. */
	if (!label_unpack(value, text) || (output_format == OUTPUT_CSV && strspn(text, "=+-@"))) {
		snprintf(text, sizeof(text), "0x%016" PRIx64, value);
		return put_word(to, text);
	}
	if (!json && *text && !strpbrk(text, " \"'#,;|/`") && strcmp(text, "-"))
		return stpcpy(to, text);
	*to++ = '"';
	for (const char *c = text; *c; *to++ = *c++)
		if (*c == '"' || (json && *c == '\\'))
			*to++ = json ? '\\' : '"';
	*to++ = '"';
	return to;
}

/* @text, if there is one, is the first cell. */
static void put_cells(struct entry_stream *stream, const char *text, const uint64_t *numbers)
{
	const char *between = output_format == OUTPUT_CSV ? "," : " ";
	bool json = output_format == OUTPUT_JSON;
	char line[128], *to = line;

	if (json)
		to = stpcpy(to, stream->any ? ",\n      {" : "\n      {");
	for (unsigned int i = 0; entry_fields[stream->form][i]; i++) {
		if (i)
			to = stpcpy(to, json ? ", " : between);
		if (json) {
			*to++ = '"';
			to = stpcpy(stpcpy(to, entry_fields[stream->form][i]), "\": ");
		}
		if (text && !i)
			to = put_word(to, text);
		else if (entry_fields[stream->form][i + 1])
			to = put_key(to, numbers[i], numbers[stream->form == ENTRY_RANGE]);
		else if (print_labels)
			to = put_label(to, numbers[i - !!text]);
		else
			to = put_decimal(to, numbers[i - !!text]);
	}
	*to++ = json ? '}' : '\n';
	fwrite(line, 1, to - line, stdout);
	stream->any = true;
}

void entries_put(struct entry_stream *stream, const uint64_t *numbers)
{
	put_cells(stream, NULL, numbers);
}

void entries_put_prefix(struct entry_stream *stream, const struct conlist_prefix_entry *entry,
			bool ipv6)
{
	char text[PREFIX_TEXT_SIZE];

	put_cells(stream, prefix_format(&entry->prefix, ipv6, text), (uint64_t[]){ entry->value });
}

void entries_end(struct entry_stream *stream)
{
	if (output_format == OUTPUT_JSON)
		puts("\n   ]\n}");
}
