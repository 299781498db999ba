// SPDX-License-Identifier: GPL-2.0
/* Looks for overlaps among a file's ranges. */

#include <limits.h>
#include <string.h>

#include "rangefile.h"
#include "reader.h"

static int compare_ranges(const void *left, const void *right)
{
	const struct rangefile_entry *a = left, *b = right;

	if (a->first != b->first)
		return a->first < b->first ? -1 : 1;
	return a->line < b->line ? -1 : a->line > b->line;
}

/*
 * Among the entries up to line @last, the first that does not lie wholly above the
 * one before it, which goes to *@before; or NULL.
 */
static const struct rangefile_entry *find_disorder(const struct rangefile *file, unsigned int last,
						   const struct rangefile_entry **before)
{
	*before = NULL;
	for (size_t i = 0; i < file->count; i++) {
		const struct rangefile_entry *entry = &file->entries[i];

		if (entry->line > last)
			continue;
		if (*before && entry->first <= (*before)->last)
			return entry;
		*before = entry;
	}
	return NULL;
}

static bool is_rising(const struct rangefile *file)
{
	const struct rangefile_entry *before;

	return !find_disorder(file, UINT_MAX, &before);
}

void rangefile_sort(struct rangefile *file)
{
	if (!is_rising(file))
		qsort(file->entries, file->count, sizeof(*file->entries), compare_ranges);
}

char *rangefile_format(char text[RANGE_TEXT_SIZE], const struct rangefile_entry *entry)
{
	return key_format_range(text, (struct key){ .low = entry->first },
				(struct key){ .low = entry->last }, entry->notation);
}

/* Bisects for the first line of the file that overlaps an earlier one. */
static void __noreturn refuse_overlap(const struct text *text, const struct rangefile *sorted)
{
	char late_text[RANGE_TEXT_SIZE], early_text[RANGE_TEXT_SIZE];
	const struct rangefile_entry *low, *high, *early, *late;
	unsigned int good = 0, bad = UINT_MAX;
	bool blocks;

	while (bad - good > 1) {
		unsigned int middle = good + (bad - good) / 2;

		*(find_disorder(sorted, middle, &low) ? &bad : &good) = middle;
	}
	high = find_disorder(sorted, bad, &low);
	late = high->line < low->line ? low : high;
	early = late == high ? low : high;
	blocks = late->notation.form == KEY_IPV4 &&
		 (high->last <= low->last || high->first == low->first);
	text_fail(text, late->line, "the range %s on line %u overlaps %s on line %u%s",
		  rangefile_format(late_text, late), late->line,
		  rangefile_format(early_text, early), early->line,
		  blocks ? "; blocks may nest in a prefix map, and with --prefixes" : "");
}

static int compare_lines(const void *left, const void *right)
{
	const struct rangefile_entry *a = left, *b = right;

	return a->line < b->line ? -1 : a->line > b->line;
}

/* Several symbols often name one address. Leaves the rest in @file too, in its order. */
static void drop_aliases(struct reader *reader, struct rangefile *file, struct rangefile *sorted)
{
	struct rangefile_entry *entries = sorted->entries;
	unsigned int line = UINT_MAX;
	size_t kept = 1;

	for (size_t i = 1; i < sorted->count; i++) {
		if (entries[i].first != entries[kept - 1].first)
			entries[kept++] = entries[i];
		else if (entries[i].line < line)
			line = entries[i].line;
	}
	if (kept == sorted->count)
		return;
	reader_note(reader, ALIASES_NOTE, sorted->count - kept, line);
	sorted->count = kept;
	file->count = kept;
	memcpy(file->entries, entries, kept * sizeof(*entries));
	qsort(file->entries, kept, sizeof(*entries), compare_lines);
}

static void add(struct reader *reader, const struct span *span)
{
	struct rangefile_entry *entry = reader_append(reader, sizeof(*entry), 1);

	*entry = (struct rangefile_entry){
		span->first.low, span->last.low, span->value, span->line, span->notation,
	};
}

void rangefile_read(struct rangefile *file, const char *path, const struct input_options *options)
{
	struct reader reader = { .kind = INPUT_RANGES, .options = options, .add = add };

	reader_read(&reader, path);
	*file = (struct rangefile){ reader.text->name, reader.entries, reader.count };
	if (!is_rising(file)) {
		struct rangefile sorted = *file;

		sorted.entries = must(calloc(file->count, sizeof(*file->entries)));
		memcpy(sorted.entries, file->entries, file->count * sizeof(*file->entries));
		rangefile_sort(&sorted);
		if (reader.aliases)
			drop_aliases(&reader, file, &sorted);
		if (!is_rising(&sorted))
			refuse_overlap(reader.text, &sorted);
		free(sorted.entries);
	}
	reader_finish(&reader);
}
