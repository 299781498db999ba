// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "ipv6file.h"
#include "reader.h"

static int compare_entries(const void *left, const void *right)
{
	const struct ipv6file_entry *a = left, *b = right;

	for (size_t i = 0; i < ARRAY_SIZE(a->key); i++)
		if (a->key[i] != b->key[i])
			return a->key[i] < b->key[i] ? -1 : 1;
	return a->line < b->line ? -1 : a->line > b->line;
}

static void add(struct reader *reader, const struct span *span)
{
	struct ipv6file_entry *entry = reader_append(reader, sizeof(*entry), 1);

	*entry = (struct ipv6file_entry){ { span->first.high, span->first.low }, span->line };
}

void ipv6file_read(struct ipv6file *file, const char *path, const struct input_options *options)
{
	struct reader reader = { .kind = INPUT_IPV6, .options = options, .add = add };

	reader_read(&reader, path);
	*file = (struct ipv6file){ reader.text->name, reader.entries, reader.count };
	if (file->count)
		qsort(file->entries, file->count, sizeof(*file->entries), compare_entries);
	for (size_t i = 1; i < file->count; i++) {
		const struct ipv6file_entry *entry = &file->entries[i];

		if (!memcmp(entry->key, entry[-1].key, sizeof(entry->key)))
			text_fail(reader.text, entry->line,
				  "the address is repeated; it is also on line %lu",
				  entry[-1].line);
	}
	reader_finish(&reader);
}
