/* SPDX-License-Identifier: GPL-2.0 */
/* Results on standard output: an aligned table, JSON or CSV. */
#ifndef CONLISTCTL_OUTPUT_H
#define CONLISTCTL_OUTPUT_H

#include "util.h"

enum output_format {
	OUTPUT_TABLE,
	OUTPUT_JSON,
	OUTPUT_CSV,
};

/* Set by command_run(), from the options that every command takes. */
extern enum output_format output_format;
extern bool output_headings;

enum column_type {
	COLUMN_TEXT,
	COLUMN_NUMBER,
	COLUMN_BOOL,
};

struct column {
	const char *name;	/* lower_case; a table's heading shows it in capitals */
	enum column_type type;
};

struct table;

/* JSON comes out as {"@name": [{column: cell, ...}, ...]}. @columns must outlive the table. */
struct table *table_new(const char *name, const struct column *columns, size_t count);

/* Each fills the next cell, left to right; after the last column a new row begins. */
void table_text(struct table *table, const char *text);
void table_u64(struct table *table, uint64_t number);
void table_real(struct table *table, double number, int decimals);	/* not finite: null */
void table_bool(struct table *table, bool yes);
void table_null(struct table *table);

/* Both print and free the table. The second shows people a line for each cell. */
void table_print(struct table *table);
void table_print_tall(struct table *table);

/* Exits if anything written so far did not reach standard output. */
void output_flush(void);

#endif
