// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "number.h"
#include "shape.h"

static bool is_number(const char *cell, unsigned int forms)
{
	struct notation notation;
	struct key key;

	return !key_parse(cell, forms | NUMBER_REAL, &key, &notation);
}

bool shape_is_key(const struct reader *reader, const char *cell)
{
	const char *join = reader->kind >= INPUT_IPV6 ? key_find_join(cell) : NULL;
	char start[KEY_TEXT_SIZE];

	if (!join)
		return is_number(cell, reader->options->base == 16 ? NUMBER_HEX : 0);
	snprintf(start, sizeof(start), "%.*s", (int)strcspn(cell, " "), cell);
	if (join - cell < KEY_TEXT_SIZE)
		start[join - cell] = '\0';
	join += 1 + (*join == '.');
	return is_number(start, NUMBER_HEX) && is_number(join + strspn(join, " "), NUMBER_HEX);
}

/* Lists of blocks leave out "/32". What is like a last address gone wrong is taken for one. */
static bool is_lone_address(const struct row *row, int at)
{
	const char *first = row_cell(row, at), *next = row_cell(row, at + 1);

	if (!strpbrk(first, ".:") || strpbrk(next, strchr(first, ':') ? ":" : "."))
		return false;
	if (row->count > at + 2 && (!*next || cell_is_gap(next, strlen(next))))
		return false;
	return key_is_address(first);
}

struct layout shape_layout(const struct reader *reader, const struct row *row, int from)
{
	struct source start = { ROLE_KEY, .cell = from }, extent = { };
	struct source value = { ROLE_VALUE_OR_LABEL, .cell = from + 1 };

	if (reader->kind == INPUT_VALUES) {
		start.role = ROLE_NONE;
		value.cell = from;
	} else if (reader->kind == INPUT_IPV6) {
		value.role = ROLE_NONE;
	} else if (reader_wants_ranges(reader)) {
		bool dash = !strcmp(row_cell(row, from + 1), "-");

		start.role = ROLE_NETWORK;
		if (!key_find_join(row_cell(row, from)) && (dash || !is_lone_address(row, from))) {
			start.role = ROLE_FIRST;
			extent = (struct source){ ROLE_LAST, .cell = from + 1 + dash };
			extent.rank = dash ? RANK_WORD : RANK_NONE;
			value.cell = extent.cell + 1;
		}
	}
	return (struct layout){ { start, extent, value } };
}

/* The first cell with an address, or else with any key; or -1. */
static int find_key(const struct reader *reader, const struct row *row)
{
	int found = -1;

	for (int i = 0; i < row->count && i < COLUMNS_MAX - NR_PARTS - 1; i++) {
		if (!shape_is_key(reader, row->cells[i]))
			continue;
		if (key_address_within(row->cells[i]))
			return i;
		found = found < 0 ? i : found;
	}
	return found;
}

/* The usual shape, moved along to the cell at @at. */
static char *advise_columns(char text[LAYOUT_TEXT_SIZE], const struct reader *reader,
			    const struct row *row, int at)
{
	struct layout layout = shape_layout(reader, row, at);
	struct source *start = &layout.parts[PART_START], *extent = &layout.parts[PART_EXTENT];
	struct record record = record_of_row(&layout, row);
	const char *next = row_cell(row, at + 1);
	uint64_t size;

	if (extent->role && !shape_is_key(reader, record.cells[PART_EXTENT])) {
		*start = (struct source){ ROLE_KEY, .cell = at };
		*extent = (struct source){ };
		layout.parts[PART_VALUE].cell = at + 1;
	} else if (start->role == ROLE_NETWORK && key_is_address(row->cells[at]) &&
		   !number_parse(next, 0, &size)) {
		bool length = key_parse_length(next, strchr(row->cells[at], ':') ? 128 : 32) >= 0;

		start->role = length ? ROLE_NETWORK : ROLE_FIRST;
		*extent = (struct source){ length ? ROLE_LENGTH : ROLE_SIZE, .cell = at + 1 };
		layout.parts[PART_VALUE].cell++;
	}
	record = record_of_row(&layout, row);
	return record_advise(text, &record, PART_START, start->role);
}

/* "NAME:FIRST-LAST", as in the blocklists of file sharers. */
static bool has_range_after_colon(const struct reader *reader, const struct row *row)
{
	const char *colon = strrchr(row_cell(row, row->count - 1), ':');

	return colon && key_address_within(colon + 1) && shape_is_key(reader, colon + 1);
}

char *shape_advise(char text[ADVICE_SIZE], const struct reader *reader, const struct row *row)
{
	const char *first = row_cell(row, 0), *second = row_cell(row, 1);
	int at = find_key(reader, row);
	char columns[LAYOUT_TEXT_SIZE];
	uint64_t start, size;

	*text = '\0';
	if (!reader->options->base && !number_parse(first, NUMBER_HEX, &start) &&
	    (row->count == 1 || !number_parse(second, NUMBER_HEX, &size))) {
		if (reader_wants_ranges(reader) && row->count > 1 && size < start)
			snprintf(text, ADVICE_SIZE, "; %s --hex --columns first,size%s",
				 "for a start and a size, give", row->count > 2 ? ",label" : "");
	} else if (has_range_after_colon(reader, row)) {
		snprintf(text, ADVICE_SIZE, "; for NAME:RANGE, give --separator :");
	} else if (!reader_wants_ranges(reader) && key_find_join(first) &&
		   key_address_within(first)) {
		snprintf(text, ADVICE_SIZE, "; it needs a map of ranges or prefixes, %s",
			 "or --ranges or --prefixes");
	} else if (!at && reader_wants_ranges(reader) &&
		   (row->count > 2 || strspn(second, DIGITS))) {
		/* Nothing points to one reading, and the second cell may be a typo. */
		if (row->count > 2)
			snprintf(text, ADVICE_SIZE, "; --columns names the cells");
	} else if (!at || (at > 0 && cell_is_label(reader, first) && !strpbrk(first, ".:"))) {
		snprintf(text, ADVICE_SIZE, "; name the cells, as with --columns %s",
			 advise_columns(columns, reader, row, at));
	} else if (row->count > 1 && strpbrk(first, " \t,;|") && !key_find_join(first)) {
		snprintf(text, ADVICE_SIZE, "; --separator says what is between the cells");
	}
	return text;
}
