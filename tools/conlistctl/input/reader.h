/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The one reader of keys, ranges and prefixes. A format (formats.h) finds cells, a
 * layout (columns.h) says what they hold, record.c makes an entry of them, and the
 * caller's add() keeps it. Each call exits on a fault.
 */
#ifndef CONLISTCTL_READER_H
#define CONLISTCTL_READER_H

#include "key.h"
#include "options.h"
#include "text.h"

enum input_kind {
	INPUT_VALUES,
	INPUT_KEYS,
	INPUT_IPV6,		/* the address that each entry starts with */
	INPUT_RANGES,
	INPUT_PREFIXES,
};

/* An entry of any kind. A key is a range of one. */
struct span {
	struct key first, last;
	uint64_t value;
	unsigned int line;
	struct notation notation;
	bool numbered;		/* the value is @line, for want of a number */
};

/* Something that is mentioned once, however often it happens. */
struct tally {
	unsigned long line;	/* of the first */
	size_t count;
	char text[41];		/* of the first */
};

/*
 * A row with two readings is read the likelier way for now. Unless another row
 * settles the doubt, the file is refused at its end.
 */
enum doubt_kind {
	DOUBT_BASE,		/* 1024..2047 */
	DOUBT_MASK,		/* 192.0.2.1 255.255.255.255 */
	DOUBT_EXTENT,		/* 192.0.2.0 24 */
	DOUBT_GROUPING,		/* 1,234 */
	DOUBT_GAP,		/* n/a, under "value" */
	NR_DOUBTS,
};

struct doubt {
	unsigned long line;	/* 0: it has not come up */
	bool settled;
	char message[TEXT_MESSAGE_SIZE];
};

struct reader {
	/* Set by the caller. */
	enum input_kind kind;
	const struct input_options *options;
	void (*add)(struct reader *reader, const struct span *span);

	struct text *text;
	void *entries;		/* all of one type */
	size_t count;
	size_t taken;		/* the sum of their weights */

	/* Set by the format. */
	const char *format;	/* its name */
	unsigned long line;	/* where the current entry starts */
	const char *advice;	/* options to name if a key of this entry is bad */
	bool hex_keys;		/* it is usual for them to be hex without 0x */
	bool exclusive;		/* FIRST-END stops one short of END */
	bool aliases;		/* of the entries that start at one key, the first stays */
	bool expects_values;	/* even a file with none at all deserves a note */
	bool unlike_dump;
	uint64_t names_found;	/* see columns_identify() */
	struct doubt doubts[NR_DOUBTS];
	struct tally headings, skipped, long_rows;

	/* private: */
	size_t room;
	unsigned int forms;	/* a bit for each enum key_form that was met */
	struct tally numbers, labels, empty_values;
	struct layout layout;	/* the latest */
	char layouts[2 * LAYOUT_TEXT_SIZE];
	char notes[TEXT_MESSAGE_SIZE];
};

static inline bool reader_wants_ranges(const struct reader *reader)
{
	return reader->kind == INPUT_RANGES || reader->kind == INPUT_PREFIXES;
}

/* Hands all of @path ("-": standard input) to add(). */
void reader_read(struct reader *reader, const char *path);

/* Says in one line how the file was read, unless it is a plain dump; and closes it. */
void reader_finish(struct reader *reader);

/* Room for one more entry of @size bytes, which stands for @weight entries of a map. */
void *reader_append(struct reader *reader, size_t size, size_t weight);

/* Adds a clause to what reader_finish() says. */
void reader_note(struct reader *reader, const char *format, ...) __printf(2, 3);

#define ALIASES_NOTE	"of the entries at one address the first stays (%zu dropped, from line %u)"

/* For the formats. All are about the current line. */

#define reader_fail(reader, ...)	text_fail((reader)->text, (reader)->line, __VA_ARGS__)

void reader_doubt(struct reader *reader, enum doubt_kind kind, const char *format, ...)
	__printf(3, 4);
void reader_tally(const struct reader *reader, struct tally *tally, const char *text);

/* Has reader_finish() name @layout among those taken. */
void reader_took(struct reader *reader, const struct layout *layout);

/* Exits unless every name in --columns has been met. @thing is what would bear one. */
void reader_require_names(const struct reader *reader, const char *thing);

/* The layout that @claims give to this kind of entry. @cells has the text for each role. */
struct layout reader_layout(const struct reader *reader, const struct claims *claims,
			    const char * const cells[NR_ROLES]);

#endif
