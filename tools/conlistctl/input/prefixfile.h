/* SPDX-License-Identifier: GPL-2.0 */
/* Files of blocks of addresses, which may nest, and of ranges, which are cut into blocks. */
#ifndef CONLISTCTL_PREFIXFILE_H
#define CONLISTCTL_PREFIXFILE_H

#include "key.h"
#include "options.h"

struct prefixfile_entry {
	struct key address;
	uint64_t value;
	unsigned int line;
	uint8_t length;
	uint8_t bits;		/* 32 or 128 */
	/* private: */
	bool numbered;		/* see struct span */
	bool dropped;
};

struct prefixfile {
	const char *name;	/* for messages */
	struct prefixfile_entry *entries;
	size_t count;		/* may be 0 */
};

/*
 * As keyfile_read(). The blocks come out in the file's order, and no two are the
 * same. The caller frees @file->entries.
 */
void prefixfile_read(struct prefixfile *file, const char *path,
		     const struct input_options *options);

/* Puts them in the order of a dump: by address, then by length. */
void prefixfile_sort(struct prefixfile *file);

/* Writes "PREFIX/LENGTH", and returns @text. */
char *prefixfile_format(char text[RANGE_TEXT_SIZE], const struct prefixfile_entry *entry);

#endif
