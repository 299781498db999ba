/* SPDX-License-Identifier: GPL-2.0 */
/* Putting a file's entries into an instance. A map gets all or none, unless it replaces. */
#ifndef CONLISTCTL_LOAD_H
#define CONLISTCTL_LOAD_H

#include <linux/conlist.h>

#include "input/prefixfile.h"

struct load_options {
	struct input_options file;
	bool replace;		/* overwrite what is present */
	bool dry_run;		/* stop after the checks */
};

/* Returns the number of entries in the file. Exits if they cannot be loaded. */
size_t load_file(const char *name, const char *path, struct load_options options);

/* A file's block as the kernel takes it. */
struct conlist_prefix load_prefix(const struct prefixfile_entry *entry);

#endif
