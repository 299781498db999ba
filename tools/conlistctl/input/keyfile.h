/* SPDX-License-Identifier: GPL-2.0 */
/* Files of keys with their values. */
#ifndef CONLISTCTL_KEYFILE_H
#define CONLISTCTL_KEYFILE_H

#include "key.h"
#include "options.h"

struct keyfile_entry {
	uint64_t key;		/* 0 for a queue */
	uint64_t value;		/* 0 if the line has none */
	unsigned int line;
	struct notation notation;
};

struct keyfile {
	const char *name;	/* for messages */
	struct keyfile_entry *entries;
	size_t count;		/* may be 0 */
};

/*
 * Reads and checks all of @path ("-": standard input). A list's entries come
 * out in rising order of key. At the first fault it names the file, line and
 * cause, and exits. The caller frees @file->entries.
 */
void keyfile_read(struct keyfile *file, const char *path, const struct input_options *options);

#endif
