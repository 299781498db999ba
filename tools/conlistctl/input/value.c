// SPDX-License-Identifier: GPL-2.0
/* An entry's value: a number, a packed label, or the number of the label's line. */

#include <inttypes.h>
#include <string.h>

#include "label.h"
#include "number.h"
#include "shape.h"

#define NOT_A_NUMBER	"value '%.60s' is not a number; if the column has labels, give --columns %s"

/* A column of numbers or of labels is plain. In a mixture, one or the other is a slip. */
static void check_label(struct reader *reader, const struct record *record)
{
	const char *cell = record->cells[PART_VALUE];
	char columns[LAYOUT_TEXT_SIZE];

	if (reader->numbers.count)
		reader_fail(reader, NOT_A_NUMBER, cell,
			    record_advise(columns, record, PART_VALUE, ROLE_LABEL));
	if (record->layout.parts[PART_VALUE].role == ROLE_VALUE && cell_is_gap(cell, strlen(cell)))
		reader_doubt(reader, DOUBT_GAP, NOT_A_NUMBER, cell,
			     record_advise(columns, record, PART_VALUE, ROLE_LABEL));
	else
		reader->doubts[DOUBT_GAP].settled = true;
}

static void check_number(const struct reader *reader, const struct record *record)
{
	char columns[LAYOUT_TEXT_SIZE];

	if (reader->labels.count)
		text_fail(reader->text, reader->labels.line,
			  "value '%s' is not a number, as that on line %lu is; %s %s",
			  reader->labels.text, reader->line,
			  "if the column has labels, give --columns",
			  record_advise(columns, record, PART_VALUE, ROLE_LABEL));
}

/* A line with several blocks or addresses must not lose all but the first to a label. */
static void check_not_entry(const struct reader *reader, const struct record *record)
{
	const char *cell = record->cells[PART_VALUE];
	char columns[LAYOUT_TEXT_SIZE];

	if (record->layout.parts[PART_VALUE].name || !strpbrk(cell, ".:") ||
	    !key_address_within(cell) || !shape_is_key(reader, cell))
		return;
	if (record->layout.parts[PART_EXTENT].role ? key_is_address(cell) : !!key_find_join(cell))
		reader_fail(reader, "'%.60s' may be another entry, which needs its own line; %s %s",
			    cell, "for a label, give --columns",
			    record_advise(columns, record, PART_VALUE, ROLE_LABEL));
}

static enum role settle_role(struct reader *reader, const struct record *record)
{
	const struct source *source = &record->layout.parts[PART_VALUE];

	if (reader->options->labels)
		return ROLE_LABEL;
	if (source->rank == RANK_GIVEN)
		return source->role;
	if (!reader_wants_ranges(reader))
		return ROLE_VALUE;
	if (cell_is_label(reader, record->cells[PART_VALUE])) {
		check_not_entry(reader, record);
		check_label(reader, record);
		return ROLE_LABEL;
	}
	check_number(reader, record);
	return ROLE_VALUE;
}

static uint64_t read_number(struct reader *reader, const struct record *record)
{
	unsigned int forms = record->literal[PART_VALUE] ? NUMBER_LITERAL : 0;
	const char *cell = record->cells[PART_VALUE], *cause;
	char columns[LAYOUT_TEXT_SIZE];
	uint64_t value;

	cause = number_parse(cell, forms | NUMBER_REAL | base_form(reader), &value);
	if (cause && cell_is_label(reader, cell))
		reader_fail(reader, "value '%.60s' %s; if the column has labels, give --columns %s",
			    cell, cause, record_advise(columns, record, PART_VALUE, ROLE_LABEL));
	if (cause)
		reader_fail(reader, "value '%.60s' %s", cell, cause);
	if (cell[0] == '0' && (cell[1] == 'x' || cell[1] == 'X'))
		reader->forms |= 1 << KEY_HEX;
	return value;
}

void record_value(struct reader *reader, struct record *record, struct span *span)
{
	uint64_t max = reader->options->max_value ?: INT64_MAX;
	struct source *source = &record->layout.parts[PART_VALUE];
	const char *cell = record->cells[PART_VALUE];

	if (!*cell && reader->kind == INPUT_VALUES && !reader->options->labels)
		reader_fail(reader, "the value is missing");
	if (!*cell) {
		reader_tally(reader, &reader->empty_values, "");
		if (!source->name && source->rank != RANK_GIVEN)
			*source = (struct source){ };
		return;
	}
	source->role = settle_role(reader, record);
	reader_tally(reader, source->role == ROLE_LABEL ? &reader->labels : &reader->numbers, cell);
	span->numbered = source->role == ROLE_LABEL && !reader->options->labels;
	if (source->role == ROLE_VALUE)
		span->value = read_number(reader, record);
	else if (span->numbered)
		span->value = reader->line;
	else if (!label_pack(cell, &span->value))
		reader_fail(reader, "label '%.60s' is longer than %d bytes; %s", cell, LABEL_MAX,
			    "drop --labels, or pick another cell with --columns");
	if (span->value > max)
		reader_fail(reader, "value '%.60s' is above the limit of %" PRIu64, cell, max);
}
