// SPDX-License-Identifier: GPL-2.0
/* What programs print, known by its first line. Each is a table whose columns are fixed. */

#include <ctype.h>
#include <string.h>

#include "formats.h"
#include "number.h"
#include "record.h"

#define BLANKS		" \t"
#define UPPER_HEX	DIGITS "ABCDEF"

struct scan {
	struct reader *reader;
	const char *line;	/* without its indentation */
	size_t indent, top_indent;
	struct row row;
	struct record record;
	bool given;		/* the layout is that of --columns */
	char kept[TEXT_LINE_MAX + 1];	/* from an earlier line, for take() */
	unsigned long kept_line;
};

struct listing {
	const char *name;
	const char *form;
	/* The @first line must be more like it than the others, since it decides. */
	bool (*matches)(const struct reader *reader, const char *line, bool first);
	void (*take)(struct scan *scan);
	char separator;
	struct layout layout;
	bool hex;		/* by custom */
	bool unmistakable;	/* no table in decimal looks like it */
};

/* Each skips what it looks for. */

static bool skip_hex(const char **c, const char *digits, size_t least, size_t most)
{
	size_t length = strspn(*c, digits);

	*c += length;
	return length >= least && length <= most;
}

static bool skip_mark(const char **c, const char *mark)
{
	const char *at = *c + strspn(*c, BLANKS);

	if (strncmp(at, mark, strlen(mark)))
		return false;
	at += strlen(mark);
	*c = at + strspn(at, BLANKS);
	return true;
}

static bool skip_blanks(const char **c)
{
	return strspn(*c, BLANKS) && skip_mark(c, "");
}

static bool skip_addresses(const char **c, bool first)
{
	return skip_hex(c, HEX_DIGITS, first ? 4 : 1, 20) && *(*c)++ == '-' &&
	       skip_hex(c, HEX_DIGITS, first ? 4 : 1, 20) && skip_blanks(c);
}

static bool is_maps(const struct reader *reader, const char *c, bool first)
{
	static const char * const permissions[] = { "r-", "w-", "x-", "ps" };

	if (reader->kind != INPUT_RANGES || !skip_addresses(&c, first))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(permissions); i++, c++)
		if (!*c || !strchr(permissions[i], *c))
			return false;
	return strchr(BLANKS, *c);
}

static void take_maps(struct scan *scan)
{
	scan->reader->exclusive = true;
	record_add(scan->reader, &scan->record);
}

static bool is_iomem(const struct reader *reader, const char *c, bool first)
{
	return reader->kind == INPUT_RANGES && skip_addresses(&c, first) && *c == ':';
}

static void take_iomem(struct scan *scan)
{
	const char *range = scan->row.cells[0];
	struct reader *reader = scan->reader;

	if (scan->indent > scan->top_indent)
		reader_tally(reader, &reader->skipped, "indented");
	else if (reader->count && !range[strspn(range, "0-")])
		reader_fail(reader, "the addresses are 0; only root sees the real ones");
	else
		record_add(reader, &scan->record);
}

static bool is_unicode(const struct reader *reader, const char *c, bool first)
{
	size_t least = first ? 4 : 1, most = first ? 6 : 20;
	bool range;

	if (reader->kind != INPUT_RANGES || !skip_hex(&c, UPPER_HEX, least, most))
		return false;
	range = skip_mark(&c, "..");
	if ((range && !skip_hex(&c, UPPER_HEX, least, most)) || !skip_mark(&c, ";"))
		return false;
	/* "1000;2000" is a row of a table, and "0020; Common" is not. */
	return range || !first ||
	       !(strchr(DIGITS "\"", *c) || strchr(";", c[strspn(c, HEX_DIGITS BLANKS)]));
}

static void __noreturn refuse_unpaired(const struct scan *scan)
{
	text_fail(scan->reader->text, scan->kept_line ?: scan->reader->line,
		  "a line with ', First>' and the next with ', Last>' must come as a pair");
}

static void take_unicode(struct scan *scan)
{
	const char *name = row_cell(&scan->row, 1);
	struct record *record = &scan->record;

	if (!scan->given && !name[strspn(name, DIGITS)])
		record->layout.parts[PART_VALUE].role = ROLE_VALUE;
	if (!scan->kept_line != !strstr(name, ", Last>"))
		refuse_unpaired(scan);
	if (strstr(name, ", First>")) {
		snprintf(scan->kept, sizeof(scan->kept), "%s", scan->row.cells[0]);
		scan->kept_line = scan->reader->line;
		return;
	}
	if (scan->kept_line) {
		size_t used = strlen(scan->kept);

		snprintf(scan->kept + used, sizeof(scan->kept) - used, "..%s", scan->row.cells[0]);
		record->cells[PART_START] = scan->kept;
		scan->reader->line = scan->kept_line;
		scan->kept_line = 0;
	}
	record_add(scan->reader, record);
}

static bool has_type_and_name(const char *c)
{
	return (isalpha((unsigned char)*c) || *c == '?') && (c++, skip_blanks(&c)) && *c;
}

/* "ADDRESS TYPE NAME", or from nm -S "ADDRESS SIZE TYPE NAME". An undefined one has no address. */
static bool is_symbol(const struct reader *reader, const char *line, bool first)
{
	size_t digits = strspn(line, HEX_DIGITS);
	const char *c = line;

	if (reader->kind != INPUT_KEYS && reader->kind != INPUT_RANGES)
		return false;
	if (*c && strchr("Uvw", *c) && has_type_and_name(c))
		return !first || !strpbrk(c + 2, BLANKS);
	if (!skip_hex(&c, HEX_DIGITS, 8, 16) || !skip_blanks(&c))
		return false;
	return has_type_and_name(c) || (*c == '0' && skip_hex(&c, HEX_DIGITS, digits, digits) &&
					skip_blanks(&c) && has_type_and_name(c));
}

static void take_symbol(struct scan *scan)
{
	bool defined = scan->row.cells[0][1], sized = strlen(row_cell(&scan->row, 1)) > 1;
	struct layout layout = scan->record.layout;
	struct reader *reader = scan->reader;

	reader->aliases = true;
	if (!defined || (!sized && reader->kind == INPUT_RANGES)) {
		reader_tally(reader, &reader->skipped, reader->kind == INPUT_RANGES ?
			     "without a size" : "without an address");
		return;
	}
	if (!scan->given && reader->kind == INPUT_KEYS) {
		layout.parts[PART_START].role = ROLE_KEY;
		layout.parts[PART_EXTENT].role = ROLE_NONE;
		layout.parts[PART_VALUE].cell -= !sized;
		scan->record = record_of_row(&layout, &scan->row);
	}
	record_add(reader, &scan->record);
}

static bool is_saved_set(const struct reader *reader, const char *line, bool first)
{
	char command[8], name[64], rest[64];

	if (reader->kind == INPUT_VALUES ||
	    sscanf(line, "%7s %63s %63s", command, name, rest) != 3)
		return false;
	if (!strcmp(command, "create"))
		return !strncmp(rest, "hash:", 5) || !strncmp(rest, "bitmap:", 7);
	return !strcmp(command, "add") && (!first || key_address_within(rest));
}

static void take_saved_set(struct scan *scan)
{
	const struct row *row = &scan->row;
	struct reader *reader = scan->reader;
	const char *set = row_cell(row, 1);

	if (!*scan->kept)
		snprintf(scan->kept, sizeof(scan->kept), "%s", set);
	if (strcmp(set, scan->kept))
		reader_fail(reader, "'%.40s' is a second set; save one, with 'ipset save %.40s'",
			    set, scan->kept);
	/* These change what the entries mean. */
	for (int i = 3; i < row->count; i++) {
		const char *word = row->cells[i];

		if (!strcmp(word, "comment"))
			i++;
		else if (!strcmp(word, "nomatch") || !strcmp(word, "netmask") ||
			 !strcmp(word, "bitmask"))
			reader_fail(reader, "a map has nothing like ipset's '%s'; %s", word,
				    "write the blocks that it stands for");
	}
	if (!strcmp(row->cells[0], "add"))
		record_add(reader, &scan->record);
}

#define AT(role, cell)	{ ROLE_##role, RANK_GIVEN, cell, NULL }

static const struct listing listings[] = {
	{ "a process's maps", "START-END PERMISSIONS", is_maps, take_maps, ' ',
	  { { AT(NETWORK, 0), { }, AT(LABEL, 1) } }, .hex = true, .unmistakable = true },
	{ "a list of resources", "FIRST-LAST : NAME", is_iomem, take_iomem, ':',
	  { { AT(NETWORK, 0), { }, AT(LABEL, 1) } }, .hex = true },
	{ "Unicode's data", "FIRST..LAST; NAME", is_unicode, take_unicode, ';',
	  { { AT(NETWORK, 0), { }, AT(LABEL, 1) } }, .hex = true },
	{ "symbols", "ADDRESS TYPE NAME", is_symbol, take_symbol, ' ',
	  { { AT(FIRST, 0), AT(SIZE, 1), AT(LABEL, 3) } }, .hex = true, .unmistakable = true },
	{ "a saved ipset", "add SET ENTRY", is_saved_set, take_saved_set, ' ',
	  { { AT(NETWORK, 2) } }, .hex = false },
};

static void take_line(struct scan *scan, const struct listing *listing, const struct layout *layout,
		      const char *line)
{
	struct reader *reader = scan->reader;

	reader->line = reader->text->line;
	scan->indent = strspn(line, BLANKS);
	scan->line = line + scan->indent;
	if (!line[strspn(line, BLANKS ",;")] || text_is_remark(scan->line))
		return;
	if (!listing->matches(reader, scan->line, false))
		reader_fail(reader, "'%.60s' is not %s, as the lines above it are", line,
			    listing->form);
	row_split(&scan->row, scan->line, listing->separator);
	scan->record = record_of_row(layout, &scan->row);
	listing->take(scan);
}

bool read_listing(struct reader *reader, char line[TEXT_LINE_MAX + 1])
{
	const struct listing *listing = listings;
	size_t indent = strspn(line, BLANKS);
	struct layout layout;
	struct scan *scan;

	if (reader->options->columns.by_name)
		return false;
	while (!listing->matches(reader, line + indent, true))
		if (++listing == listings + ARRAY_SIZE(listings))
			return false;
	scan = must(calloc(1, sizeof(*scan)));
	scan->reader = reader;
	scan->top_indent = indent;
	scan->given = reader->options->columns.count;
	layout = scan->given ? record_given_layout(reader) : listing->layout;
	reader->format = listing->name;
	reader->unlike_dump = true;
	reader->hex_keys = listing->hex;
	reader->doubts[DOUBT_BASE].settled = listing->unmistakable;
	do
		take_line(scan, listing, &layout, line);
	while (text_getline(reader->text, line));

	if (scan->kept_line)
		refuse_unpaired(scan);
	if (reader->aliases && !reader->count)
		text_fail(reader->text, reader->skipped.line, "every symbol is %s%s",
			  reader->skipped.text,
			  reader->kind == INPUT_RANGES ? "; nm -S prints it" : "");
	free(scan);
	return true;
}
