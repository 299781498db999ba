/* SPDX-License-Identifier: GPL-2.0 */
/* Putting a file's entries into an instance. A map gets all or none, unless it replaces. */
#ifndef CONLISTCTL_LOAD_H
#define CONLISTCTL_LOAD_H

#include "input/keyfile.h"

struct load_options {
	struct keyfile_options file;
	bool replace;		/* overwrite what is present */
	bool dry_run;		/* stop after the checks */
};

/* Returns the number of entries in the file. Exits if they cannot be loaded. */
size_t load_file(const char *name, const char *path, struct load_options options);

#endif
