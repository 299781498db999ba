/* SPDX-License-Identifier: GPL-2.0 */
/* Labels of up to seven bytes as values, with the first byte in the lowest eight bits. */
#ifndef CONLISTCTL_LABEL_H
#define CONLISTCTL_LABEL_H

#include "util.h"

#define LABEL_MAX	7

/* A value that is no label is written thus, which is too long to be taken for one. */
#define LABEL_RAW_SIZE	sizeof("0x0123456789abcdef")

/* Takes a label, or a value in the raw form. Returns false if @text is too long. */
bool label_pack(const char *text, uint64_t *value);

/* Returns false unless @value is printable UTF-8 with no blank at either end. 0 is "". */
bool label_unpack(uint64_t value, char text[LABEL_MAX + 1]);

#endif
