// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "number.h"
#include "row.h"

/* The length of the blank at @c, if it is one. */
static size_t blank(const char *c)
{
	/* Pasting and joining files leave these: no-break and zero-width spaces, and marks. */
	static const char * const invisible[] = { "\u00a0", "\u200b", "\u202f", "\ufeff" };

	/* 0x1a ends a DOS file. */
	if (!(*c & 0x80))
		return *c == ' ' || *c == '\t' || *c == '\f' || *c == 0x1a;
	for (size_t i = 0; i < ARRAY_SIZE(invisible); i++)
		if (!strncmp(c, invisible[i], strlen(invisible[i])))
			return strlen(invisible[i]);
	return 0;
}

static const char *skip_blanks(const char *c, char stop)
{
	size_t length;

	while (*c != stop && (length = blank(c)))
		c += length;
	return c;
}

/* A spreadsheet's error value is a bad cell, not a comment. */
static bool is_comment(const char *c)
{
	static const char * const errors[] = {
		"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!",
	};

	if (*c != '#')
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(errors); i++)
		if (!strncmp(c, errors[i], strlen(errors[i])))
			return false;
	return true;
}

static bool ends_line(const char *c)
{
	return !*c || is_comment(c);
}

/* Points at the strongest separator, or is NULL. A comma may be part of a number, so it is weak. */
static const char *find_mark(const char *first)
{
	const char *comma = NULL, *tab = NULL;
	bool quoted = false;

	for (const char *c = first; quoted ? *c : !ends_line(c); c++) {
		if (*c == '"')
			quoted = !quoted;
		else if (quoted)
			continue;
		else if (*c == ';' || *c == '|')
			return c;
		else if (*c == ',')
			comma = comma ?: c;
		else if (*c == '\t' && !tab && c[-1] != ',' && c[-1] != '\t' &&
			 *skip_blanks(c, 0) != ',' && !ends_line(skip_blanks(c, 0)))
			tab = c;
	}
	return tab ?: comma;
}

static char find_separator(const char *line)
{
	const char *first = skip_blanks(line, 0), *mark = find_mark(first), *next;
	size_t length = strspn(first, HEX_DIGITS "xX.:/-");

	if (!mark)
		return ' ';
	/* A label may have any mark in it, so what follows a key at the start counts for more. */
	next = skip_blanks(first + length, 0);
	if (strcspn(first, DIGITS) >= length || first + strspn(first, DIGITS ".,' E+-") >= mark)
		return *mark;
	if (strchr(",;|", *next))
		return *next;
	if (next == first + length)
		return *mark;
	return first[length] == '\t' || next[-1] == '\t' ? '\t' : ' ';
}

static bool ends_cell(const struct row *row, const char *c)
{
	return ends_line(c) || *c == row->separator || (row->separator == ' ' && *c == '\t');
}

/* Copies the cell at @c to *@out, and returns where it ended. */
static const char *copy_cell(struct row *row, const char *c, char **out)
{
	char *start = *out, *to = start, *end = start;
	bool quoted = *c == '"' || (*c == '\'' && strchr(c + 1, '\''));
	char quote = quoted ? *c++ : 0;

	row->quoted |= quoted;
	while (quote ? *c : !ends_cell(row, c)) {
		size_t length = blank(c);

		if (*c == quote && *++c != quote) {
			quote = 0;
		} else if (length) {
			if (to != start)
				to = mempcpy(to, c, length);
			c += length;
		} else {
			row->after_quote |= quoted && !quote;
			*to++ = *c++;
			end = to;
		}
	}
	row->open_quote = quote;
	*end = '\0';
	*out = end + 1;
	return c;
}

void row_split(struct row *row, const char *line, char separator)
{
	const char *c = line;
	char *out = row->store;
	int index = 0;

	row->separator = separator ?: find_separator(line);
	row->quoted = false;
	row->after_quote = false;
	row->count = 0;
	if (*c != '#' && text_is_remark(c))
		c = "";
	/* Unless tabs are known to mark the columns, a run of them only lines things up. */
	do {
		row->cells[index] = out;
		c = copy_cell(row, skip_blanks(c, separator == '\t' ? '\t' : 0), &out);
		if (*row->cells[index++])
			row->count = index;
	} while (!ends_line(c++));
}

void row_complete(struct row *row, struct text *text, char line[TEXT_LINE_MAX + 1], char separator)
{
	unsigned long first = text->line;
	char next[TEXT_LINE_MAX + 1];

	while (row->open_quote == '"') {
		size_t length = strlen(line);

		if (!text_getline(text, next))
			text_fail(text, first, "a quote is not closed");
		if (length + strlen(next) >= TEXT_LINE_MAX)
			text_fail(text, first, "a quote is not closed within %d bytes",
				  TEXT_LINE_MAX);
		line[length] = ' ';
		memcpy(line + length + 1, next, strlen(next) + 1);
		row_split(row, line, separator);
		/* Or a stray quote would swallow the rows up to the next quoted cell. */
		if (row->after_quote)
			text_fail(text, first, "a quote is not closed");
	}
}

const char *row_cell(const struct row *row, int index)
{
	return index >= 0 && index < row->count ? row->cells[index] : "";
}
