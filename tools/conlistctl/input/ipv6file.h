/* SPDX-License-Identifier: GPL-2.0 */
/* Files whose lines start with an IPv6 address or block, such as tor's geoip6. */
#ifndef CONLISTCTL_IPV6FILE_H
#define CONLISTCTL_IPV6FILE_H

#include "options.h"

struct ipv6file_entry {
	uint64_t key[2];	/* the most significant word first */
	unsigned long line;
};

struct ipv6file {
	const char *name;	/* for messages */
	struct ipv6file_entry *entries;
	size_t count;		/* may be 0 */
};

/*
 * As keyfile_read(): the first address of each line, in rising order and without
 * repeats. The caller frees @file->entries.
 */
void ipv6file_read(struct ipv6file *file, const char *path, const struct input_options *options);

#endif
