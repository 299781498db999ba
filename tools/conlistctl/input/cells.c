// SPDX-License-Identifier: GPL-2.0
/* Picking the cells of an entry, and telling what kind of text a cell has. */

#include <string.h>

#include "record.h"

static const char *cell_of(const struct row *row, const struct source *source)
{
	return source->role ? row_cell(row, source->cell) : "";
}

struct record record_of_row(const struct layout *layout, const struct row *row)
{
	struct record record = { .layout = *layout };

	for (enum part part = 0; part < NR_PARTS; part++)
		record.cells[part] = cell_of(row, &layout->parts[part]);
	return record;
}

struct layout record_layout(const struct reader *reader, const struct claims *claims,
			    const struct row *row)
{
	const char *cells[NR_ROLES];

	for (enum role role = 0; role < NR_ROLES; role++)
		cells[role] = cell_of(row, &claims->roles[role]);
	return reader_layout(reader, claims, cells);
}

struct layout record_given_layout(const struct reader *reader)
{
	const char *cells[NR_ROLES];
	struct claims claims = { };

	for (enum role role = 0; role < NR_ROLES; role++)
		cells[role] = "";
	columns_claim(&reader->options->columns, &claims);
	return reader_layout(reader, &claims, cells);
}

char *record_advise(char text[LAYOUT_TEXT_SIZE], const struct record *record, enum part part,
		    enum role role)
{
	struct layout layout = record->layout;
	struct source *value = &layout.parts[PART_VALUE];

	layout.parts[part].role = role;
	if (part != PART_VALUE && value->role == ROLE_VALUE_OR_LABEL) {
		const char *cell = record->cells[PART_VALUE];

		value->role = !*cell ? ROLE_NONE : cell[strspn(cell, DIGITS)] ? ROLE_LABEL :
									       ROLE_VALUE;
	}
	return layout_format(text, &layout);
}

bool cell_is_label(const struct reader *reader, const char *cell)
{
	uint64_t number;
	char *end;

	if (!*cell || !number_parse(cell, base_form(reader), &number))
		return false;
	if (!strpbrk(cell, DIGITS) || number_ipv4(cell, &number))
		return true;
	strtod(cell, &end);
	return *end && cell[strspn(cell, DIGITS ".,'_ +E\u00a0\u202f\u2019")];
}

bool cell_is_gap(const char *cell, size_t length)
{
	static const char * const gaps[] = { "#n/a", "inf", "n/a", "na", "nan", "none", "null" };

	for (size_t i = 0; i < ARRAY_SIZE(gaps); i++)
		if (length == strlen(gaps[i]) && !strncasecmp(cell, gaps[i], length))
			return true;
	return false;
}
