// SPDX-License-Identifier: GPL-2.0

#include <ctype.h>
#include <inttypes.h>
#include <libsmartcols/libsmartcols.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "output.h"

enum output_format output_format;
bool output_headings = true;

struct table {
	const char *name;
	const struct column *columns;
	size_t width;
	char **cells;		/* row after row; NULL is null */
	size_t count;
};

struct table *table_new(const char *name, const struct column *columns, size_t count)
{
	struct table *table = must(malloc(sizeof(*table)));

	*table = (struct table){ .name = name, .columns = columns, .width = count };
	return table;
}

void table_text(struct table *table, const char *text)
{
	if (table->count % table->width == 0)
		table->cells = must(reallocarray(table->cells, table->count + table->width,
						 sizeof(*table->cells)));
	table->cells[table->count++] = text ? must(strdup(text)) : NULL;
}

void table_null(struct table *table)
{
	table_text(table, NULL);
}

void table_u64(struct table *table, uint64_t number)
{
	char text[24];

	snprintf(text, sizeof(text), "%" PRIu64, number);
	table_text(table, text);
}

void table_real(struct table *table, double number, int decimals)
{
	char text[400];

	/* LC_NUMERIC is never set, so the point is a point. */
	snprintf(text, sizeof(text), "%.*f", decimals, number);
	table_text(table, isfinite(number) ? text : NULL);
}

void table_bool(struct table *table, bool yes)
{
	table_text(table, yes ? "yes" : "no");
}

/* Text must not become a number, or a formula in a spreadsheet. */
static void print_csv_text(const char *text)
{
	if (isalpha((unsigned char)*text) && !strpbrk(text, ",;\"\t\r\n")) {
		fputs(text, stdout);
		return;
	}
	fputs(strspn(text, "=+-@\t\r") ? "\"'" : "\"", stdout);
	for (; *text; text++) {
		if (*text == '"')
			putchar('"');
		putchar(*text);
	}
	putchar('"');
}

static void print_csv(const struct table *table)
{
	for (size_t i = 0; output_headings && i < table->width; i++)
		printf("%s%c", table->columns[i].name, i + 1 < table->width ? ',' : '\n');

	for (size_t i = 0; i < table->count; i++) {
		if (table->cells[i] && table->columns[i % table->width].type == COLUMN_TEXT)
			print_csv_text(table->cells[i]);
		else if (table->cells[i])
			fputs(table->cells[i], stdout);
		putchar((i + 1) % table->width ? ',' : '\n');
	}
}

static void add_column(struct libscols_table *out, const struct column *column)
{
	static const int json_types[] = {
		[COLUMN_TEXT] = SCOLS_JSON_STRING,
		[COLUMN_NUMBER] = SCOLS_JSON_NUMBER,
		[COLUMN_BOOL] = SCOLS_JSON_BOOLEAN,
	};
	int flags = column->type == COLUMN_NUMBER ? SCOLS_FL_RIGHT : 0;
	char *heading = must(strdup(column->name));

	for (char *c = heading; output_format == OUTPUT_TABLE && *c; c++)
		*c = toupper(*c);
	scols_column_set_json_type(must(scols_table_new_column(out, heading, 0, flags)),
				   json_types[column->type]);
	free(heading);
}

static void print_smartcols(const struct table *table)
{
	struct libscols_table *out = must(scols_new_table());
	bool json = output_format == OUTPUT_JSON;
	struct libscols_line *line = NULL;

	scols_table_set_name(out, table->name);
	scols_table_enable_json(out, json);
	scols_table_enable_noheadings(out, !output_headings);
	/* To fit a narrow terminal, the library would cut cells short. */
	scols_table_set_termforce(out, SCOLS_TERMFORCE_NEVER);

	for (size_t i = 0; i < table->width; i++)
		add_column(out, &table->columns[i]);
	for (size_t i = 0; i < table->count; i++) {
		const char *cell = table->cells[i] ?: json ? NULL : "-";

		if (i % table->width == 0)
			line = must(scols_table_new_line(out, NULL));
		if (cell && scols_line_set_data(line, i % table->width, cell))
			must(NULL);
	}
	if (scols_print_table(out))
		errx(STATUS_FAILED, "cannot print the table");
	scols_unref_table(out);
}

static void table_free(struct table *table)
{
	for (size_t i = 0; i < table->count; i++)
		free(table->cells[i]);
	free(table->cells);
	free(table);
}

void table_print(struct table *table)
{
	if (output_format == OUTPUT_CSV)
		print_csv(table);
	else
		print_smartcols(table);
	table_free(table);
}

void table_print_tall(struct table *table)
{
	int width = 0;

	if (output_format != OUTPUT_TABLE) {
		table_print(table);
		return;
	}
	for (size_t i = 0; i < table->width; i++)
		width = fmax(width, strlen(table->columns[i].name));
	for (size_t i = 0; i < table->count; i++) {
		if (i && i % table->width == 0)
			putchar('\n');
		if (table->cells[i])
			printf("%-*s %s\n", width, table->columns[i % table->width].name,
			       table->cells[i]);
	}
	table_free(table);
}

void output_flush(void)
{
	if (fflush(stdout) || ferror(stdout))
		err(STATUS_FAILED, "cannot write the output");
}
