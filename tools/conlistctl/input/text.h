/* SPDX-License-Identifier: GPL-2.0 */
/* A text file as UTF-8 with '\n' after each line, however it was saved. */
#ifndef CONLISTCTL_TEXT_H
#define CONLISTCTL_TEXT_H

#include <iconv.h>
#include <stdio.h>

#include "util.h"

#define TEXT_LINE_MAX		4096
#define TEXT_MESSAGE_SIZE	1024

/* The fuzzer reads smaller blocks, so that its inputs straddle them. */
#ifndef TEXT_BLOCK
#define TEXT_BLOCK	65536
#endif

struct text {
	const char *name;
	unsigned long line;	/* of the last character read, from 1 */
	/* private: */
	FILE *file;
	uint64_t size;		/* 0 if unknown */
	uint64_t offset;
	unsigned int unit;	/* bytes in a code unit: 1, 2 or 4 */
	iconv_t decoder;	/* if @unit is not 1 */
	char raw[TEXT_BLOCK];
	size_t raw_at, raw_end;
	char block[2 * TEXT_BLOCK + 1];	/* decoded, then a NUL */
	size_t at, end;
	bool after_cr;
	bool line_ended;
};

struct text *text_open(const char *path);
void text_close(struct text *text);

/*
 * Before anything is read: the first line that is not blank or a remark, without
 * its indentation, and some of what follows.
 */
const char *text_preview(const struct text *text);

/* Whether @line is a comment, or the fence round a block of code in Markdown. */
bool text_is_remark(const char *line);

/* Points at more of the current line, with its '\n' if that is reached. Returns 0 at the end. */
size_t text_read(struct text *text, const char **piece);

/* The next line without its end, or false at the end of the file. */
bool text_getline(struct text *text, char line[TEXT_LINE_MAX + 1]);

/* Both print "FILE:LINE: message", without a @line of 0. text_fail() then exits. */
void text_note(const struct text *text, unsigned long line, const char *format, ...)
	__printf(3, 4);
void text_fail(const struct text *text, unsigned long line, const char *format, ...)
	__printf(3, 4) __noreturn;

#endif
