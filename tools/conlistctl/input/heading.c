// SPDX-License-Identifier: GPL-2.0

#include <ctype.h>
#include <string.h>

#include "heading.h"
#include "number.h"
#include "shape.h"

struct census {
	int words;
	int others;
	int numbers;		/* whole cells */
	int initials;		/* others such as "x1" */
	bool word_first;
};

/* "col1" is a word. "beef", "l23", "NaN" and wide digits are more likely numbers gone wrong. */
static bool is_word(const char *token, size_t length)
{
	size_t letters = 0;

	if (cell_is_gap(token, length) ||
	    (strncmp(token, "\uff10", 3) >= 0 && strncmp(token, "\uff19", 3) <= 0))
		return false;
	if (strcspn(token, DIGITS) >= length)
		return strspn(token, HEX_DIGITS) < length;
	/* A digit ends this within the token. */
	while (isalpha((unsigned char)token[letters]) || token[letters] == '_')
		letters++;
	return letters > 1 && strspn(token, HEX_DIGITS) < letters;
}

static struct census take_census(const struct reader *reader, const struct row *row)
{
	struct census census = { };

	for (int i = 0; i < row->count; i++) {
		census.numbers += shape_is_key(reader, row->cells[i]);
		for (const char *c = row->cells[i]; *c; c += strspn(c, " \t")) {
			size_t length = strcspn(c, " \t");

			if (is_word(c, length)) {
				census.word_first |= !census.others;
				census.words++;
			} else {
				census.others++;
				census.initials += length == 2 && isalpha((unsigned char)*c) &&
						   *c == *row->cells[0];
			}
			c += length;
		}
	}
	return census;
}

static bool reads_as_entry(const struct reader *reader, const struct record *record)
{
	const struct source *parts = record->layout.parts;
	const char *value = record->cells[PART_VALUE];

	for (enum part part = PART_START; part < PART_VALUE; part++)
		if (parts[part].role && !shape_is_key(reader, record->cells[part]))
			return false;
	if (parts[PART_START].role && (!*value || reader_wants_ranges(reader)))
		return true;
	return reader->options->labels || parts[PART_VALUE].role == ROLE_LABEL ||
	       shape_is_key(reader, value);
}

static void gather(const struct reader *reader, const struct row *header, struct claims *claims,
		   uint64_t *found)
{
	*claims = (struct claims){ };
	for (int i = 0; i < header->count; i++) {
		struct source source;

		source = columns_identify(&reader->options->columns, header->cells[i], found);
		source.cell = i;
		claims_add(claims, source);
	}
}

/* The best rank with which @row names the column that no entry can do without. */
static enum rank rank_of_name(const struct reader *reader, const struct row *row)
{
	uint64_t found = 0;
	struct claims claims;

	gather(reader, row, &claims, &found);
	if (found)
		return RANK_GIVEN;
	return record_layout(reader, &claims, row)
		.parts[reader->kind == INPUT_VALUES ? PART_VALUE : PART_START].rank;
}

enum verdict heading_judge(const struct reader *reader, const char *line, const struct row *row,
			   const struct record *record)
{
	struct census census = take_census(reader, row);
	enum rank rank = rank_of_name(reader, row);
	bool prose = row->separator == ' ' && census.words > 1;

	if (key_address_within(line))
		return VERDICT_ENTRY;
	if (rank && !census.numbers)
		return VERDICT_HEADER;
	if (reads_as_entry(reader, record))
		return VERDICT_ENTRY;
	/* "V1,V2" */
	if (census.initials > 1 && census.initials == census.others)
		return VERDICT_HEADER;
	if (!census.words)
		return VERDICT_ENTRY;
	if (!census.others || rank > RANK_SYNONYM)
		return VERDICT_HEADER;
	/* Words around a number are a title, unless an entry could have them as its label. */
	if (reader_wants_ranges(reader) || reader->options->columns.count)
		prose = false;
	return !census.word_first || (census.numbers && !prose) ? VERDICT_SUSPECT : VERDICT_TITLE;
}

bool header_names_columns(const struct reader *reader, const struct row *row, uint64_t *found)
{
	const struct columns *columns = &reader->options->columns;
	struct source start, extent, value;
	struct claims claims;
	struct layout layout;

	*found = 0;
	if (columns->count && !columns->by_name)
		return false;
	gather(reader, row, &claims, found);
	if (columns->by_name)
		return *found;
	layout = record_layout(reader, &claims, row);
	start = layout.parts[PART_START];
	extent = layout.parts[PART_EXTENT];
	value = layout.parts[PART_VALUE];
	/* Words with blanks between them may as well be a title: "Keys in use". */
	if (row->separator == ' ' && row->count > 1) {
		struct source other = extent.role ? extent : value;

		if (start.rank == RANK_WORD && other.rank == RANK_WORD)
			return true;
		return start.role && other.role && abs(start.cell - other.cell) == 1;
	}
	if (reader->kind == INPUT_VALUES)
		return value.role || start.rank > RANK_SYNONYM;
	if (reader->kind != INPUT_KEYS)
		return start.role;
	/* "id,address" is a key and its value. */
	return value.role || claims.roles[ROLE_KEY].role || (start.role && row->count > 2);
}

bool header_has_strangers(const struct reader *reader, const struct row *header)
{
	uint64_t found = 0;

	for (int i = 0; i < header->count; i++)
		if (!columns_identify(&reader->options->columns, header->cells[i], &found).role)
			return true;
	return false;
}

/* The first column that has a name, and no part in @layout. One without holds row numbers. */
static struct source find_other(const struct row *header, const struct layout *layout,
				enum role role)
{
	for (int i = 0; i < header->count; i++) {
		bool taken = !*header->cells[i] && role != ROLE_KEY;

		for (enum part part = 0; part < NR_PARTS; part++)
			taken |= layout->parts[part].role && layout->parts[part].cell == i;
		if (!taken)
			return (struct source){ role, RANK_NONE, i, header->cells[i] };
	}
	return (struct source){ };
}

struct layout header_layout(const struct reader *reader, const struct row *header,
			    unsigned long line, const struct row *row)
{
	struct source *start, *value;
	struct claims claims;
	struct layout layout;
	uint64_t found = 0;

	gather(reader, header, &claims, &found);
	layout = record_layout(reader, &claims, row);
	start = &layout.parts[PART_START];
	value = &layout.parts[PART_VALUE];
	if (reader->kind == INPUT_VALUES) {
		*start = (struct source){ };
		return value->role ? layout : shape_layout(reader, row, 0);
	}
	if (reader->kind == INPUT_KEYS && header->count == 2 && value->role &&
	    !claims.roles[ROLE_KEY].role)
		*start = (struct source){ };
	if (!start->role && reader->kind == INPUT_KEYS && header->count == 2)
		*start = find_other(header, &layout, ROLE_KEY);
	if (!start->role) {
		const char *role = reader_wants_ranges(reader) ? "network" : "key";

		text_fail(reader->text, line, "no column is named %s; give --columns NAME=%s", role,
			  role);
	}
	if (!value->role && start->rank < RANK_GIVEN &&
	    (reader_wants_ranges(reader) || (reader->kind == INPUT_KEYS && header->count == 2)))
		*value = find_other(header, &layout, ROLE_VALUE_OR_LABEL);
	return layout;
}

void header_check_order(const struct reader *reader, const struct row *header, unsigned long line,
			const struct record *record)
{
	static const char * const hints[] = { "size", "count", "len", "bytes", "pages", "mask" };
	const struct source *extent = &record->layout.parts[PART_EXTENT];
	char as_size[LAYOUT_TEXT_SIZE], as_last[LAYOUT_TEXT_SIZE];
	const char *name = row_cell(header, extent->cell);

	if (!extent->role || header->separator == ' ' || key_is_address(record->cells[PART_EXTENT]))
		return;
	for (size_t i = 0; i < ARRAY_SIZE(hints); i++)
		if (strcasestr(name, hints[i]))
			text_fail(reader->text, line,
				  "'%.60s' may be a size or the last key; give --columns %s or %s",
				  name, record_advise(as_size, record, PART_EXTENT, ROLE_SIZE),
				  record_advise(as_last, record, PART_EXTENT, ROLE_LAST));
}
