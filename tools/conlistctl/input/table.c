// SPDX-License-Identifier: GPL-2.0
/* Tables: a line is a comment, a heading or an entry, and is cut into cells. */

#include <string.h>

#include "formats.h"
#include "heading.h"
#include "number.h"
#include "shape.h"

#define MAX_HEADINGS	20

struct line {
	unsigned long number;	/* 0: there is none */
	char text[TEXT_LINE_MAX + 1];
	struct row row;
};

struct table {
	struct reader *reader;
	struct line now;
	struct line header;
	struct line suspect;

	char separator;		/* 0: find it on each line */
	bool named;		/* the header names the columns */
	bool started;		/* an entry has been met */
	bool fixed;		/* every row has this layout, and not that of its own shape: */
	struct layout layout;

	/* What the rows so far have had between their cells. */
	bool comma_pairs, other_rows, tab_pairs;
	unsigned long indented;	/* a tab and one cell: no key, if there are tab pairs */
};

static void keep(struct line *kept, const struct line *line)
{
	kept->number = line->number;
	memcpy(kept->text, line->text, strlen(line->text) + 1);
	kept->row = line->row;
	for (int i = 0; i < line->row.count; i++)
		kept->row.cells[i] = kept->row.store + (line->row.cells[i] - line->row.store);
}

static bool starts_with_tab(const struct line *line)
{
	return line->text[strspn(line->text, " ")] == '\t';
}

/* What is between the header's cells; 0 unless it has several. */
static char header_separator(const struct table *table)
{
	const struct row *row = &table->header.row;

	return row->count > 1 && (table->named || row->separator != ' ') ? row->separator : 0;
}

/* A run of tabs only lines things up, unless something shows that it has empty cells in it. */
static bool tabs_mark_cells(const struct table *table)
{
	const struct row *row = &table->now.row;
	uint64_t found;

	if (row->separator != '\t' && row->count > 1)
		return false;
	if (table->reader->options->columns.count)
		return row->separator == '\t';
	if (!starts_with_tab(&table->now))
		return false;
	return (!table->started && header_names_columns(table->reader, row, &found)) ||
	       (row->count == 1 && header_separator(table) == '\t');
}

static void split(struct table *table)
{
	row_split(&table->now.row, table->now.text, table->separator);
	if (!table->separator && tabs_mark_cells(table))
		row_split(&table->now.row, table->now.text, '\t');
}

/* A semicolon starts a comment, except where it may follow an empty cell. */
static bool is_comment(const struct table *table)
{
	const char *text = table->now.text + strspn(table->now.text, " \t");
	const struct reader *reader = table->reader;
	const struct row *row = &table->now.row;
	const char *second = row_cell(row, 1);
	uint64_t found;

	if (*text != ';')
		return false;
	if (header_separator(table) == ';' || (table->fixed && row->separator == ';' &&
					       table->layout.parts[PART_START].cell))
		return false;
	if (!table->started && text[1] != ' ' && header_names_columns(reader, row, &found))
		return false;
	return !shape_is_key(reader, second) || key_find_join(second);
}

static struct record current_record(const struct table *table)
{
	const struct reader *reader = table->reader;
	const struct row *row = &table->now.row;
	struct layout layout;
	bool label_first;

	if (table->fixed)
		return record_of_row(&table->layout, row);
	/* No title is cut at a colon by chance, so there a name may come before its range. */
	label_first = table->separator == ':' && row->count == 2 && reader_wants_ranges(reader) &&
		      key_find_join(row->cells[1]) && key_address_within(row->cells[1]);
	layout = shape_layout(reader, row, label_first);
	if (label_first)
		layout.parts[PART_VALUE] = (struct source){ ROLE_LABEL, .rank = RANK_GIVEN };
	return record_of_row(&layout, row);
}

/* Could the cell at @at and the next be one number with a thousands separator? */
static bool looks_grouped(const struct table *table, int at)
{
	const struct row *row = &table->now.row;
	const char *high = row_cell(row, at), *low = row_cell(row, at + 1);
	char joined[8];

	if (row->quoted || !strchr(", ", row->separator) || !*high || *high == '0' ||
	    strlen(high) > 3 || high[strspn(high, DIGITS)] || strlen(low) != 3 ||
	    low[strspn(low, DIGITS)])
		return false;
	snprintf(joined, sizeof(joined), "%.3s%c%.3s", high, row->separator, low);
	return strstr(table->now.text, joined);
}

/* "1,234" is a key and its value only if the other rows are all pairs. */
static void watch_grouping(struct table *table)
{
	const struct row *row = &table->now.row;
	struct reader *reader = table->reader;
	bool comma_pair = row->separator == ',' && row->count == 2;
	struct doubt *doubt = &reader->doubts[DOUBT_GROUPING];
	bool suspect = row->count == 2 && !table->separator && !table->fixed &&
		       reader->options->base != 16 && row->separator != header_separator(table) &&
		       looks_grouped(table, 0);
	/* A value is not written 000, nor put under a header of one column. */
	bool sure = suspect && (*row->cells[1] == '0' || table->named);

	if (sure)
		doubt->line = 0;
	if (sure || (suspect && comma_pair))
		reader_doubt(reader, DOUBT_GROUPING, "'%.60s' is ambiguous. %s; %s",
			     table->now.text, "For one number, drop the thousands separator",
			     "for a key and a value, give --columns key,value");
	if (sure)
		reader_fail(reader, "%s", doubt->message);
	table->comma_pairs |= !suspect && comma_pair;
	table->other_rows |= !suspect && row->separator != ',';
	doubt->settled = table->comma_pairs && !table->other_rows;
}

static void watch_tabs(struct table *table)
{
	const struct row *row = &table->now.row;

	if (table->separator || header_separator(table) == '\t')
		return;
	if (!starts_with_tab(&table->now))
		table->tab_pairs |= row->separator == '\t';
	else if (row->count == 1 && !table->indented)
		table->indented = table->now.number;
	if (table->indented && table->tab_pairs)
		text_fail(table->reader->text, table->indented, "the key is missing");
}

/* Cells after the last that is needed are ignored, unless they hint at another reading. */
static void check_width(struct table *table, const struct record *record)
{
	const struct row *row = &table->now.row;
	struct reader *reader = table->reader;
	bool ranges = reader_wants_ranges(reader), grouped = false;
	char columns[LAYOUT_TEXT_SIZE];
	int width = 0;

	for (enum part part = 0; part < NR_PARTS; part++)
		if (record->layout.parts[part].role && record->layout.parts[part].cell >= width)
			width = record->layout.parts[part].cell + 1;
	if (header_separator(table) && (table->named || ranges) && table->header.row.count > width)
		width = table->header.row.count;
	if (row->count <= width || reader->kind == INPUT_IPV6 ||
	    (table->fixed && !table->named))
		return;
	if (reader->options->labels && row->separator == ' ')
		reader_fail(reader, "the label in '%.60s' may have blanks in it; %s %s",
			    table->now.text, "quote it, or give --columns",
			    record_advise(columns, record, PART_VALUE, ROLE_LABEL));
	reader_tally(reader, &reader->long_rows, row->cells[width]);
	if (cell_is_label(reader, record->cells[PART_VALUE]) ||
	    cell_is_label(reader, row->cells[width]))
		return;
	for (int i = 0; i < width; i++)
		grouped |= looks_grouped(table, i);
	/* Three numbers are as likely a range as a key, and two a key as a queue's value. */
	if (grouped || table->fixed || !ranges) {
		struct record placed = *record;

		for (enum part part = 0; part < NR_PARTS; part++)
			placed.layout.parts[part].name = NULL;
		reader_fail(reader, "'%.60s' has %d cells, not %d; %s --columns %s",
			    table->now.text, row->count, width,
			    "drop any thousands separators, or give",
			    record_advise(columns, &placed, PART_START,
					  placed.layout.parts[PART_START].role));
	}
}

static const char *format_name(char separator)
{
	switch (separator) {
	case ' ':
		return "a table with blanks";
	case '\t':
		return "a table with tabs";
	case ',':
		return "CSV";
	case ';':
		return "a table with semicolons";
	case '|':
		return "a table with bars";
	case ':':
		return "a table with colons";
	default:
		return "a table with equals signs";
	}
}

static void take_entry(struct table *table)
{
	struct record record = current_record(table);
	const struct row *row = &table->now.row;
	struct reader *reader = table->reader;

	if (row->open_quote)
		reader_fail(reader, "a quote is not closed");
	if (!reader_wants_ranges(reader)) {
		check_width(table, &record);
		watch_grouping(table);
		watch_tabs(table);
	}
	record_add(reader, &record);
	/* A bad key is the better clue here, so it comes first. */
	if (reader_wants_ranges(reader))
		check_width(table, &record);
	if (row->separator != ' ' && !reader->unlike_dump) {
		reader->format = format_name(row->separator);
		reader->unlike_dump = true;
	}
}

/* The header's names count from here on, when there is a row to hold them against. */
static void apply_header(struct table *table)
{
	const struct row *header = &table->header.row, *row = &table->now.row;
	struct reader *reader = table->reader;
	bool picked = reader->options->columns.by_name;

	/* Above rows with commas, "Network size report" is a title. */
	if (table->named && !picked && header->separator == ' ' &&
	    row->count > 1 && !strchr(" \t", row->separator) &&
	    header_has_strangers(reader, header))
		table->named = false;
	reader_require_names(reader, "column");
	reader->headings.count -= table->named;
	if (!table->named)
		return;
	/* One word does not say what a second cell is. */
	if (header->count == 1 && !picked && (row->count > 1 || !reader_wants_ranges(reader)))
		return;
	table->layout = header_layout(reader, header, table->header.number, row);
	table->fixed = true;
	reader->expects_values = table->layout.parts[PART_VALUE].role ||
				 (reader->kind == INPUT_KEYS && header->count > 2);
}

static void take_first_entry(struct table *table)
{
	struct reader *reader = table->reader;
	char advice[ADVICE_SIZE];
	struct record record;

	table->started = true;
	if (!table->fixed) {
		record = current_record(table);
		if (table->header.number)
			header_check_order(reader, &table->header.row, table->header.number,
					   &record);
		reader->advice = shape_advise(advice, reader, &table->now.row);
	}
	if (table->now.row.count > 1)
		reader->format = format_name(table->now.row.separator);
	take_entry(table);
	reader->advice = NULL;
}

static void refuse_suspect(struct table *table)
{
	static const char * const entries[] = {
		[INPUT_VALUES] = "a value",
		[INPUT_KEYS] = "a key or a key and value",
		[INPUT_IPV6] = "an IPv6 address",
		[INPUT_RANGES] = "a range",
		[INPUT_PREFIXES] = "a block or a range",
	};
	struct reader *reader = table->reader;
	char advice[ADVICE_SIZE] = "";

	if (!table->suspect.number)
		return;
	keep(&table->now, &table->suspect);
	reader->line = table->now.number;
	/* If it starts as an entry does, reading it tells more. */
	if (strpbrk(table->now.text, DIGITS) == table->now.text || table->fixed)
		take_first_entry(table);
	else
		shape_advise(advice, reader, &table->now.row);
	reader_fail(reader, "'%.60s' is not %s; if it is a title, put # before it%s",
		    table->now.text, entries[reader->kind], advice);
}

static void take_header(struct table *table)
{
	struct reader *reader = table->reader;
	const struct row *row = &table->now.row;

	keep(&table->header, &table->now);
	table->suspect.number = 0;
	table->named = header_names_columns(reader, row, &reader->names_found);
	reader->unlike_dump = true;
}

/* Deals with a row above the first entry. Returns false if it must be an entry. */
static bool take_heading(struct table *table)
{
	struct record record = current_record(table);
	struct reader *reader = table->reader;
	const struct line *now = &table->now;
	enum verdict verdict = heading_judge(reader, now->text, &now->row, &record);
	uint64_t found;

	/* Under a header of several columns, all is an entry but "-----" or a better header. */
	if (table->named && header_separator(table) &&
	    !(verdict == VERDICT_HEADER && header_names_columns(reader, &now->row, &found) &&
	      now->row.count > 1 && !strpbrk(now->text, DIGITS)))
		return !now->text[strspn(now->text, "-=+|,; \t")];
	if (verdict == VERDICT_ENTRY || reader->headings.count == MAX_HEADINGS)
		return false;
	/* Rows without an address are to be skipped anyway. */
	if (verdict == VERDICT_SUSPECT && reader->options->only && table->fixed)
		return false;
	reader_tally(reader, &reader->headings, now->text);
	if (verdict == VERDICT_HEADER)
		take_header(table);
	else if (verdict == VERDICT_SUSPECT && !table->suspect.number)
		keep(&table->suspect, now);
	return true;
}

/* Where an empty cell would shift the others, every one of the header's separators counts. */
static void choose_separator(struct table *table)
{
	char separator = table->named ? header_separator(table) : 0;

	if (separator == ' ' || (table->reader->kind == INPUT_KEYS && table->header.row.count < 3))
		separator = 0;
	table->separator = table->reader->options->separator ?: separator;
}

static void take_line(struct table *table)
{
	struct line *now = &table->now;

	split(table);
	if (is_comment(table))
		return;
	row_complete(&now->row, table->reader->text, now->text, table->separator);
	/* Files joined with cat repeat their header. */
	if (!now->row.count || (table->header.number && !strcmp(now->text, table->header.text)))
		return;
	if (table->started) {
		take_entry(table);
	} else if (take_heading(table)) {
		choose_separator(table);
	} else {
		refuse_suspect(table);
		apply_header(table);
		take_first_entry(table);
	}
}

void read_table(struct reader *reader)
{
	struct table *table = must(calloc(1, sizeof(*table)));
	const struct columns *columns = &reader->options->columns;

	table->reader = reader;
	table->separator = reader->options->separator;
	table->fixed = columns->count && !columns->by_name;
	if (table->fixed)
		table->layout = record_given_layout(reader);
	reader->format = format_name(' ');
	while (text_getline(reader->text, table->now.text)) {
		reader->line = reader->text->line;
		table->now.number = reader->line;
		if (!table->started && !table->named && !table->suspect.number &&
		    read_listing(reader, table->now.text))
			table->started = true;
		else
			take_line(table);
	}
	if (!table->started) {
		refuse_suspect(table);
		reader_require_names(reader, "column");
		reader->headings.count -= table->named;
		if (reader->headings.count && !table->named)
			text_fail(reader->text, reader->headings.line,
				  "'%s' is not an entry, and none follows", reader->headings.text);
	}
	free(table);
}
