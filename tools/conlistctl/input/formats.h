/* SPDX-License-Identifier: GPL-2.0 */
/* The formats of files. Each read_*() hands the entries in all of a file to record_add(). */
#ifndef CONLISTCTL_FORMATS_H
#define CONLISTCTL_FORMATS_H

#include "reader.h"

/* Judges by text_preview(). */
bool is_json(const char *start);
void read_json(struct reader *reader);

void read_table(struct reader *reader);

/* Returns false, and reads nothing, unless @line is the first of a listing. */
bool read_listing(struct reader *reader, char line[TEXT_LINE_MAX + 1]);

#endif
