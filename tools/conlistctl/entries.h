/* SPDX-License-Identifier: GPL-2.0 */
/* Entries on standard output. */
#ifndef CONLISTCTL_ENTRIES_H
#define CONLISTCTL_ENTRIES_H

#include "command.h"
#include "prefix.h"

#define PRINT_KEYS_OPTION   { "print-keys", "FORM", "print keys as 'decimal', 'hex' or 'address'" }
#define PRINT_LABELS_OPTION { "labels", NULL, "print values as the labels that they hold" }

/* Takes those two options from @call, for every entry that is printed afterwards. */
void entries_choose_notation(const struct call *call);

/*
 * Entries go out as they come, since a table would hold them all in memory.
 * The table format has their numbers with spaces between, and no heading.
 */
enum entry_form {
	ENTRY_VALUE = 1,	/* each is the count of its numbers */
	ENTRY_KEY_VALUE = 2,
	ENTRY_RANGE = 3,	/* first, last and value */
	ENTRY_PREFIX = 4,	/* a struct conlist_prefix_entry, for entries_put_prefix() */
};

struct entry_stream {
	enum entry_form form;
	bool any;
};

void entries_begin(struct entry_stream *stream, enum entry_form form);
void entries_put(struct entry_stream *stream, const uint64_t *numbers);
void entries_put_prefix(struct entry_stream *stream, const struct conlist_prefix_entry *entry,
			bool ipv6);
void entries_end(struct entry_stream *stream);

#endif
