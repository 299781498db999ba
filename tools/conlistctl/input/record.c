// SPDX-License-Identifier: GPL-2.0
/* An entry's keys: from one cell or two, in the base that the file or the user has shown. */

#include <limits.h>
#include <string.h>

#include "doubt.h"
#include "number.h"

#define ONLY_ADVICE	"to skip rows without an address, give --only ipv4"

static void check_family(const struct reader *reader, const char *what, const char *cell,
			 struct key key, struct notation notation)
{
	unsigned int bits = reader->kind == INPUT_IPV6 ? 128 : reader->options->bits;

	if (notation.form == KEY_IPV6 && reader->kind != INPUT_PREFIXES && !bits)
		reader_fail(reader, "%s '%.60s' is an IPv6 address, which needs %s", what, cell,
			    "a prefix map or --prefixes; --only ipv4 skips such rows");
	if (bits && notation_bits(notation) != bits)
		reader_fail(reader,
			    "%s '%.60s' is not an IPv%d address; --only ipv%d skips such rows",
			    what, cell, bits == 32 ? 4 : 6, bits == 32 ? 4 : 6);
	if (reader->kind == INPUT_PREFIXES && notation.form != KEY_IPV6 && key.low > UINT32_MAX)
		reader_fail(reader, "%s '%.60s' is too large for an IPv4 address", what, cell);
}

static struct key read_key(struct reader *reader, const char *what, const char *cell,
			   bool literal, struct notation *notation)
{
	unsigned int base = reader->options->base ?: reader->hex_keys ? 16 : 10;
	unsigned int forms = (base == 16 ? NUMBER_HEX : 0) | (literal ? NUMBER_LITERAL : 0);
	const char *cause;
	struct key key;

	if (!*cell)
		reader_fail(reader, "the %s is missing%s", what, reader->advice ?: "");
	cause = key_parse(cell, forms | NUMBER_REAL, &key, notation);
	if (cause && reader->options->columns.count && reader_wants_ranges(reader) &&
	    !strpbrk(cell, DIGITS ".:"))
		reader_fail(reader, "%s '%.60s' %s; " ONLY_ADVICE, what, cell, cause);
	if (cause)
		reader_fail(reader, "%s '%.60s' %s%s", what, cell, cause, reader->advice ?: "");
	check_family(reader, what, cell, key, *notation);
	if (notation->form == KEY_BARE_HEX && !reader->options->base)
		doubt_base(reader, cell);
	reader->forms |= 1 << notation->form;
	/* As in a registry's file, whose numbers are those of autonomous systems. */
	if (reader->forms & 1 << KEY_IPV4 && reader->forms & 1 << KEY_DECIMAL &&
	    (reader->kind == INPUT_PREFIXES ||
	     (reader->kind == INPUT_RANGES && reader->options->columns.count)))
		reader_fail(reader, "with '%.60s', keys mix numbers and addresses; " ONLY_ADVICE,
			    cell);
	return key;
}

static void read_last(struct reader *reader, const struct record *record, const char *first,
		      const char *last, struct span *span)
{
	char columns[LAYOUT_TEXT_SIZE];
	struct notation notation;

	span->last = read_key(reader, "last key", last, record->literal[PART_EXTENT], &notation);
	span->notation.capitals |= notation.capitals;
	if (notation_bits(notation) != notation_bits(span->notation))
		reader_fail(reader, "'%.60s' and '%.60s' are not of one family", first, last);
	if (key_compare(span->first, span->last) <= 0)
		return;
	if (notation_is_address(notation) || !record->layout.parts[PART_EXTENT].role)
		reader_fail(reader, "the range %.60s to %.60s runs backwards", first, last);
	reader_fail(reader, "the range %.60s to %.60s runs backwards; %s --columns %s", first, last,
		    "for a start and a size, give",
		    record_advise(columns, record, PART_EXTENT, ROLE_SIZE));
}

static void read_length(struct reader *reader, const char *address, const char *cell,
			struct span *span)
{
	unsigned int bits = notation_bits(span->notation);
	int length = key_parse_length(cell, bits);
	char block[KEY_TEXT_SIZE];
	struct key first;

	if (length < 0 || (bits == 32 && span->first.low > UINT32_MAX))
		reader_fail(reader,
			    "'%.60s/%.40s' is not an IPv%d address and a length to %u, or a mask",
			    address, cell, bits == 32 ? 4 : 6, bits);
	first = key_clear(span->first, bits - length);
	if (key_compare(first, span->first))
		reader_fail(reader, "'%.60s/%.40s' has bits set beyond its prefix; %s %s", address,
			    cell, "the block starts at", key_format(block, first, span->notation));
	span->last = key_fill(first, bits - length);
	span->notation.block = true;
}

static void read_size(struct reader *reader, const struct record *record, struct span *span)
{
	const char *start = record->cells[PART_START], *cell = record->cells[PART_EXTENT], *cause;
	bool hex = reader->options->base == 16 || span->notation.form == KEY_BARE_HEX;
	bool address = notation_is_address(span->notation) || reader->kind == INPUT_PREFIXES;
	unsigned int forms = record->literal[PART_EXTENT] ? NUMBER_LITERAL : 0;
	uint64_t size;

	cause = number_parse(cell, forms | NUMBER_REAL | (hex ? NUMBER_HEX : 0), &size);
	if (cause || !size)
		reader_fail(reader, "size '%.60s' %s", cell, cause ?: "leaves the range empty");
	if (address && record->layout.parts[PART_EXTENT].role == ROLE_SIZE_OR_LENGTH)
		doubt_size(reader, record, size, notation_bits(span->notation));
	span->last = key_add(span->first, size - 1);
	if (key_compare(span->last, span->first) < 0 ||
	    key_compare(span->last, key_fill((struct key){ },
					     address ? notation_bits(span->notation) : 64)) > 0)
		reader_fail(reader, "%.60s keys from %.60s go past the last there is", cell, start);
}

/* Copies what comes before @join, without the blanks at its end. */
static void copy_start(char to[TEXT_LINE_MAX + 1], const char *cell, const char *join)
{
	while (join > cell && join[-1] == ' ')
		join--;
	*(char *)mempcpy(to, cell, join - cell) = '\0';
}

/* ADDRESS/LENGTH, FIRST-LAST or FIRST..LAST. */
static void read_joined(struct reader *reader, const struct record *record, const char *join,
			struct span *span)
{
	const char *rest = join + 1 + (*join == '.');
	char start[TEXT_LINE_MAX + 1];

	copy_start(start, record->cells[PART_START], join);
	rest += strspn(rest, " ");
	reader->hex_keys |= *join == '.' && !key_is_address(start) && strncasecmp(start, "0x", 2);
	span->first = read_key(reader, *join == '/' ? "address" : "first key", start, false,
			       &span->notation);
	if (*join == '/') {
		/* "10/8" is short for a network, and never the block at key 10. */
		if (!notation_is_address(span->notation))
			reader_fail(reader, "'%.60s' is not an IPv4 address and a length",
				    record->cells[PART_START]);
		read_length(reader, start, rest, span);
		return;
	}
	/* As in the first column of /proc/PID/maps. */
	if (!reader->options->base && span->notation.form == KEY_DECIMAL &&
	    span->notation.digits > 1)
		reader_fail(reader, "'%.60s' may be hex; give --hex or --decimal", start);
	read_last(reader, record, start, rest, span);
	if (reader->exclusive && span->last.low-- == span->first.low)
		reader_fail(reader, "'%.60s' does not end above its start",
			    record->cells[PART_START]);
}

static void read_whole_range(struct reader *reader, const struct record *record, const char *join,
			     struct span *span)
{
	const char *extent = record->cells[PART_EXTENT], *value = record->cells[PART_VALUE];
	enum role role = record->layout.parts[PART_EXTENT].role;

	read_joined(reader, record, join, span);
	if (*extent && (*join != '/' || role == ROLE_LAST || role == ROLE_SIZE ||
			key_parse_length(extent, notation_bits(span->notation)) !=
			key_parse_length(join, notation_bits(span->notation))))
		reader_fail(reader, "'%.60s' is a whole range, at odds with '%.60s'; %s",
			    record->cells[PART_START], extent, "leave that out with --columns");
	if (*value && !role && !cell_is_label(reader, value))
		reader->doubts[DOUBT_EXTENT].settled = true;
}

static void read_range(struct reader *reader, const struct record *record, struct span *span)
{
	const char *start = record->cells[PART_START], *cell = record->cells[PART_EXTENT];
	const struct source *parts = record->layout.parts, *extent = &parts[PART_EXTENT];
	const char *join = record->literal[PART_START] ? NULL : key_find_join(start);

	if (join) {
		read_whole_range(reader, record, join, span);
		return;
	}
	span->first = read_key(reader, parts[PART_START].role == ROLE_FIRST ? "first key" : "key",
			       start, record->literal[PART_START], &span->notation);
	span->last = span->first;
	if (!extent->role) {
		doubt_lone_key(reader, record, span);
	} else if (extent->role == ROLE_LAST) {
		read_last(reader, record, start, cell, span);
		if (!extent->rank && span->notation.form == KEY_IPV4)
			doubt_mask(reader, record, span);
	} else if (!*cell) {
		reader_fail(reader, "the size, length or mask of '%.60s' is missing", start);
	} else if (extent->role == ROLE_LENGTH || extent->role == ROLE_MASK) {
		read_length(reader, start, cell, span);
	} else {
		read_size(reader, record, span);
	}
}

/* What merely looks like an address of the wanted family is kept, to be refused. */
static bool is_left_out(const struct reader *reader, const char *cell)
{
	unsigned int bits = strchr(cell, ':') ? 128 : strchr(cell, '.') ? 32 : 0;

	return reader->options->only && bits != reader->options->only &&
	       (bits != 128 || strchr(cell, ':') != strrchr(cell, ':'));
}

void record_add(struct reader *reader, struct record *record)
{
	const char *cell = record->cells[PART_START];
	struct span span = { .line = reader->line };
	char start[TEXT_LINE_MAX + 1];

	if (reader->line > UINT_MAX)
		reader_fail(reader, "the file has too many lines");
	if (is_left_out(reader, cell)) {
		reader_tally(reader, &reader->skipped, "that --only leaves out");
		return;
	}
	if (reader_wants_ranges(reader)) {
		read_range(reader, record, &span);
	} else if (reader->kind == INPUT_IPV6) {
		copy_start(start, cell, key_find_join(cell) ?: strchr(cell, '\0'));
		span.first = read_key(reader, "key", start, false, &span.notation);
	} else if (reader->kind == INPUT_KEYS) {
		span.first = read_key(reader, "key", cell, record->literal[PART_START],
				      &span.notation);
	} else if (*cell) {
		reader_fail(reader, "a queue takes values without keys; --columns picks the value");
	}
	record_value(reader, record, &span);
	reader->unlike_dump |= span.notation.block != (reader->kind == INPUT_PREFIXES) ||
			       (reader->kind == INPUT_RANGES &&
				!record->layout.parts[PART_EXTENT].role);
	reader_took(reader, &record->layout);
	reader->add(reader, &span);
}
