/* SPDX-License-Identifier: GPL-2.0 */
/* The lines above a table's first entry: titles, and a header that names the columns. */
#ifndef CONLISTCTL_HEADING_H
#define CONLISTCTL_HEADING_H

#include "record.h"

enum verdict {
	VERDICT_ENTRY,
	VERDICT_SUSPECT,	/* an entry with a typo, unless a header follows */
	VERDICT_TITLE,
	VERDICT_HEADER,
};

/* What @row is, which was cut from @line, and would be read as @record if it were an entry. */
enum verdict heading_judge(const struct reader *reader, const char *line, const struct row *row,
			   const struct record *record);

/* Whether @row names enough columns to be read by. If so, *@found has those of --columns. */
bool header_names_columns(const struct reader *reader, const struct row *row, uint64_t *found);

/* Whether one of @header's words is the name of no role. */
bool header_has_strangers(const struct reader *reader, const struct row *header);

/* The layout that such a @header, of line @line, gives to a table that starts with @row. */
struct layout header_layout(const struct reader *reader, const struct row *header,
			    unsigned long line, const struct row *row);

/* Exits if a @header with no known start hints that the order of a dump would be wrong. */
void header_check_order(const struct reader *reader, const struct row *header, unsigned long line,
			const struct record *record);

#endif
