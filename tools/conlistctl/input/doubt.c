// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "doubt.h"
#include "number.h"

#define FIRST_MULTICAST	0xe0000000

/* A letter shows that a listing is in hex, and so does the padding that such listings have. */
void doubt_base(struct reader *reader, const char *cell)
{
	if (reader->forms & 1 << KEY_DECIMAL)
		reader_fail(reader, "'%.60s' may be hex, unlike the keys above; %s", cell,
			    "give --decimal or --hex");
	if (cell[strspn(cell, DIGITS)] || (cell[0] == '0' && strlen(cell) >= 4))
		reader->doubts[DOUBT_BASE].settled = true;
	else
		reader_doubt(reader, DOUBT_BASE, "nothing shows the base of '%.60s'; %s", cell,
			     "give --decimal or --hex");
}

void doubt_mask(struct reader *reader, const struct record *record, const struct span *span)
{
	const char *cell = record->cells[PART_EXTENT];
	char as_mask[LAYOUT_TEXT_SIZE], as_last[LAYOUT_TEXT_SIZE];
	struct doubt *doubt = &reader->doubts[DOUBT_MASK];
	int length = span->last.low >> 31 ? key_parse_length(cell, 32) : -1;
	struct record network = *record;

	if (length < 0) {
		doubt->settled = true;
		return;
	}
	/* No host has such an address, so none has a mask after it. */
	if (span->first.low >= FIRST_MULTICAST || (length == 32 && !span->first.low))
		return;
	network.layout.parts[PART_START].role = ROLE_NETWORK;
	if (doubt->settled)
		doubt->line = 0;
	reader_doubt(reader, DOUBT_MASK,
		     "'%.60s' may be a mask or the last address; give --columns %s or %s", cell,
		     record_advise(as_mask, &network, PART_EXTENT, ROLE_MASK),
		     record_advise(as_last, record, PART_EXTENT, ROLE_LAST));
	/* Of the masks, only 255.255.255.255 ends ranges in real tables, and only one of them. */
	if (length < 31 && span->first.low != span->last.low)
		text_fail(reader->text, doubt->line, "%s", doubt->message);
}

/* After a lone key, a cell that nothing names as the value may tell how far the range goes. */
static void watch_extent(struct reader *reader, const struct record *record,
			 const struct span *span)
{
	const struct source *start = &record->layout.parts[PART_START];
	char as_extent[LAYOUT_TEXT_SIZE], as_value[LAYOUT_TEXT_SIZE];
	const char *cell = record->cells[PART_VALUE];
	int length = key_parse_length(cell, notation_bits(span->notation));
	bool address = key_is_address(cell), label = cell_is_label(reader, cell);
	struct record other = *record;

	if (!*cell || start->role == ROLE_KEY || (label && !address && length < 0))
		return;
	if (start->role == ROLE_NETWORK && start->name && length < 0 && !address) {
		reader->doubts[DOUBT_EXTENT].settled = true;
		return;
	}
	other.layout.parts[PART_EXTENT] = other.layout.parts[PART_VALUE];
	other.layout.parts[PART_VALUE].role = ROLE_NONE;
	other.layout.parts[PART_START].role = ROLE_FIRST;
	if (!notation_is_address(span->notation)) {
		record_advise(as_extent, &other, PART_EXTENT, ROLE_LAST);
	} else if (length < 0) {
		record_advise(as_extent, &other, PART_EXTENT, address ? ROLE_LAST : ROLE_SIZE);
	} else {
		other.layout.parts[PART_START].role = ROLE_NETWORK;
		record_advise(as_extent, &other, PART_EXTENT, address ? ROLE_MASK : ROLE_LENGTH);
	}
	reader_doubt(reader, DOUBT_EXTENT,
		     "'%.60s' may be a value or tell how far %.60s goes; give --columns %s or %s",
		     cell, record->cells[PART_START], as_extent,
		     record_advise(as_value, record, PART_START, ROLE_KEY));
}

void doubt_lone_key(struct reader *reader, const struct record *record, const struct span *span)
{
	const struct source *parts = record->layout.parts;
	const char *value = record->cells[PART_VALUE];
	char columns[LAYOUT_TEXT_SIZE];
	bool watched = parts[PART_VALUE].role == ROLE_VALUE_OR_LABEL;

	if (parts[PART_START].role == ROLE_FIRST && !notation_is_address(span->notation) &&
	    !(watched && *value && !cell_is_label(reader, value)))
		reader_fail(reader, "the last key is missing; for single keys, give --columns %s",
			    record_advise(columns, record, PART_START, ROLE_KEY));
	if (watched)
		watch_extent(reader, record, span);
}

void doubt_size(struct reader *reader, const struct record *record, uint64_t size,
		unsigned int bits)
{
	char as_size[LAYOUT_TEXT_SIZE], as_length[LAYOUT_TEXT_SIZE];

	if (size > bits)
		reader->doubts[DOUBT_EXTENT].settled = true;
	else
		reader_doubt(reader, DOUBT_EXTENT,
			     "'%.60s' may be a prefix length or a size; give --columns %s or %s",
			     record->cells[PART_EXTENT],
			     record_advise(as_length, record, PART_EXTENT, ROLE_LENGTH),
			     record_advise(as_size, record, PART_EXTENT, ROLE_SIZE));
}
