// SPDX-License-Identifier: GPL-2.0
/* Sorts a key file's entries and looks for repeats. */

#include "keyfile.h"
#include "reader.h"

static int compare_entries(const void *left, const void *right)
{
	const struct keyfile_entry *a = left, *b = right;

	if (a->key != b->key)
		return a->key < b->key ? -1 : 1;
	return a->line < b->line ? -1 : a->line > b->line;
}

/* Returns the earliest entry that repeats a key, which follows the first with it; or NULL. */
static struct keyfile_entry *sort(struct keyfile_entry *entries, size_t count)
{
	struct keyfile_entry *repeat = NULL;
	size_t rising = 1;

	while (rising < count && entries[rising - 1].key < entries[rising].key)
		rising++;
	if (rising >= count)
		return NULL;

	qsort(entries, count, sizeof(*entries), compare_entries);
	for (struct keyfile_entry *entry = entries + 1; entry < entries + count; entry++)
		if (entry->key == entry[-1].key && (!repeat || entry->line < repeat->line))
			repeat = entry;
	return repeat;
}

/* Several symbols often name one address. */
static void drop_aliases(struct reader *reader, const struct keyfile_entry *repeat)
{
	struct keyfile_entry *entries = reader->entries;
	unsigned int line = repeat->line;
	size_t kept = 1;

	if (!entries[reader->count - 1].key)
		text_fail(reader->text, line, "every address is 0; only root sees the real ones");
	for (size_t i = 1; i < reader->count; i++)
		if (entries[i].key != entries[kept - 1].key)
			entries[kept++] = entries[i];
	reader_note(reader, ALIASES_NOTE, reader->count - kept, line);
	reader->count = kept;
}

static void add(struct reader *reader, const struct span *span)
{
	struct keyfile_entry *entry = reader_append(reader, sizeof(*entry), 1);

	*entry = (struct keyfile_entry){ span->first.low, span->value, span->line, span->notation };
}

void keyfile_read(struct keyfile *file, const char *path, const struct input_options *options)
{
	struct reader reader = {
		.kind = options->queue ? INPUT_VALUES : INPUT_KEYS,
		.options = options,
		.add = add,
	};
	const struct keyfile_entry *repeat;
	char key[KEY_TEXT_SIZE];

	reader_read(&reader, path);
	repeat = options->queue ? NULL : sort(reader.entries, reader.count);
	if (repeat && !reader.aliases)
		text_fail(reader.text, repeat->line, "key %s is repeated; it is also on line %u",
			  key_format(key, (struct key){ .low = repeat->key }, repeat->notation),
			  repeat[-1].line);
	if (repeat)
		drop_aliases(&reader, repeat);
	*file = (struct keyfile){ reader.text->name, reader.entries, reader.count };
	reader_finish(&reader);
}
