/* SPDX-License-Identifier: GPL-2.0 */
/* A line of a table, cut into cells. */
#ifndef CONLISTCTL_ROW_H
#define CONLISTCTL_ROW_H

#include "text.h"

struct row {
	char separator;		/* what the line was cut at; ' ' stands for any blanks */
	bool quoted;		/* some cell was in quotes */
	char open_quote;	/* the quote that one of them does not close, or 0 */
	bool after_quote;	/* one of them goes on after its closing quote */
	int count;		/* cells up to the last that is not empty */
	const char *cells[TEXT_LINE_MAX + 1];
	char store[2 * TEXT_LINE_MAX + 2];
};

/* Drops quotes, blanks round cells and a comment. A @separator of 0 means: find it. */
void row_split(struct row *row, const char *line, char separator);

/*
 * Appends lines of @text to @line, which @row was cut from, until its quotes are
 * closed. Exits if they never are.
 */
void row_complete(struct row *row, struct text *text, char line[TEXT_LINE_MAX + 1], char separator);

/* The cell at @index, or "" if there is none. */
const char *row_cell(const struct row *row, int index);

#endif
