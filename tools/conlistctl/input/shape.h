/* SPDX-License-Identifier: GPL-2.0 */
/* What the cells of a row hold when nothing names them. */
#ifndef CONLISTCTL_SHAPE_H
#define CONLISTCTL_SHAPE_H

#include "record.h"

#define ADVICE_SIZE	(LAYOUT_TEXT_SIZE + 100)

/* The order of a dump: the key or the range, from the cell at @from, and then the value. */
struct layout shape_layout(const struct reader *reader, const struct row *row, int from);

/* Whether @cell is a key, or a whole range. */
bool shape_is_key(const struct reader *reader, const char *cell);

/* The end of a refusal of @row's keys: the options that would read it. Returns @text. */
char *shape_advise(char text[ADVICE_SIZE], const struct reader *reader, const struct row *row);

#endif
