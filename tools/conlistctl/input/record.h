/* SPDX-License-Identifier: GPL-2.0 */
/* The cells of one entry, whatever format they came from. */
#ifndef CONLISTCTL_RECORD_H
#define CONLISTCTL_RECORD_H

#include "number.h"
#include "reader.h"
#include "row.h"

struct record {
	struct layout layout;
	const char *cells[NR_PARTS];	/* "" if absent */
	bool literal[NR_PARTS];		/* see NUMBER_LITERAL */
};

static inline unsigned int base_form(const struct reader *reader)
{
	return reader->options->base == 16 ? NUMBER_HEX : 0;
}

/* The cells of @row that @layout takes. */
struct record record_of_row(const struct layout *layout, const struct row *row);

/* The layout that @claims give to @row. */
struct layout record_layout(const struct reader *reader, const struct claims *claims,
			    const struct row *row);

/* The layout that --columns gives by place. */
struct layout record_given_layout(const struct reader *reader);

/* Makes an entry of @record, and hands it to the reader's add(). */
void record_add(struct reader *reader, struct record *record);

/* The value that @record has, or that stands for its label. It settles the cell's role. */
void record_value(struct reader *reader, struct record *record, struct span *span);

/* The argument for --columns that would give @record's @part the @role. */
char *record_advise(char text[LAYOUT_TEXT_SIZE], const struct record *record, enum part part,
		    enum role role);

/* Whether @cell is text. "-5", "1,000" and "2.5" are bad values instead. */
bool cell_is_label(const struct reader *reader, const char *cell);

/* Whether the @length bytes at @cell are what programs write for a missing number. */
bool cell_is_gap(const char *cell, size_t length);

#endif
