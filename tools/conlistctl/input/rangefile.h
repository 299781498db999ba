/* SPDX-License-Identifier: GPL-2.0 */
/* Files of ranges that do not overlap. */
#ifndef CONLISTCTL_RANGEFILE_H
#define CONLISTCTL_RANGEFILE_H

#include "keyfile.h"

struct rangefile_entry {
	uint64_t first, last;	/* both included */
	uint64_t value;
	unsigned int line;
	struct notation notation;
};

struct rangefile {
	const char *name;	/* for messages */
	struct rangefile_entry *entries;
	size_t count;		/* may be 0 */
};

/*
 * As keyfile_read(). The ranges come out in the file's order, and no two
 * overlap. The caller frees @file->entries.
 */
void rangefile_read(struct rangefile *file, const char *path, const struct input_options *options);

/* Puts the ranges in rising order. */
void rangefile_sort(struct rangefile *file);

/* Writes @entry's keys as the file had them, and returns @text. */
char *rangefile_format(char text[RANGE_TEXT_SIZE], const struct rangefile_entry *entry);

#endif
