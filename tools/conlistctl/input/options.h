/* SPDX-License-Identifier: GPL-2.0 */
/* What the user says about a file. Every command that reads one has these options. */
#ifndef CONLISTCTL_OPTIONS_H
#define CONLISTCTL_OPTIONS_H

#include "columns.h"
#include "command.h"

struct input_options {
	unsigned int base;	/* of digits without 0x: 10, 16, or 0 to go by the file */
	char separator;		/* between cells; 0: find it on each line */
	struct columns columns;
	bool labels;		/* pack labels into the values */
	unsigned int only;	/* 32 or 128: skip all but addresses of so many bits */

	/* What the entries are for. */
	bool queue;		/* one value a line, in file order; values may repeat */
	unsigned int bits;	/* of a prefix map's addresses; 0: either */
	uint64_t max_value;	/* 0: INT64_MAX */
	uint64_t max_entries;	/* reading stops at one more, if @too_many is set */
	const char *too_many;	/* the message for that */
};

#define INPUT_OPTIONS								\
	{ "columns", "LIST", "what the cells hold: ROLE,... or NAME=ROLE,..." },\
	{ "hex", NULL, "read digits without 0x as hex, in keys and values" },	\
	{ "decimal", NULL, "read digits without 0x as decimal" },		\
	{ "separator", "CHAR", "what is between cells: , ; | : = tab or space" },\
	{ "only", "FAMILY", "take only the addresses of ipv4, or of ipv6" }

/* Decodes those, and --labels. Returns whether any was given. */
bool input_options_read(struct input_options *options, const struct call *call);

#endif
