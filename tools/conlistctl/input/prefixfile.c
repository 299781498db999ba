// SPDX-License-Identifier: GPL-2.0

#include "prefixfile.h"
#include "reader.h"

#define COMPARE(a, b)	(((a) > (b)) - ((a) < (b)))

/* Cuts @span into the fewest blocks, writes them to @to unless it is NULL, and counts them. */
static size_t cut(const struct span *span, struct prefixfile_entry *to)
{
	unsigned int bits = notation_bits(span->notation);
	struct key first = span->first;

	for (size_t count = 1; ; count++) {
		unsigned int order = key_block_order(first, span->last);
		struct key last = key_fill(first, order);

		if (to)
			*to++ = (struct prefixfile_entry){
				first, span->value, span->line, bits - order, bits,
				.numbered = span->numbered,
			};
		if (!key_compare(last, span->last))
			return count;
		first = key_add(last, 1);
	}
}

static void add(struct reader *reader, const struct span *span)
{
	*(struct span *)reader_append(reader, sizeof(*span), cut(span, NULL)) = *span;
}

/* One that holds another comes before it. */
static int compare_spans(const void *left, const void *right)
{
	const struct span *a = left, *b = right;

	return COMPARE(notation_bits(a->notation), notation_bits(b->notation)) ?:
	       key_compare(a->first, b->first) ?: key_compare(b->last, a->last) ?:
	       COMPARE(a->line, b->line);
}

static bool lies_below(const struct span *a, const struct span *b)
{
	return notation_bits(a->notation) == notation_bits(b->notation) ?
	       key_compare(a->last, b->first) < 0 : b->notation.form == KEY_IPV6;
}

static bool are_apart(const struct span *spans, size_t count)
{
	for (size_t i = 1; i < count; i++)
		if (!lies_below(&spans[i - 1], &spans[i]))
			return false;
	return true;
}

/* Then it does not matter which of two entries answers. Either line is the line of an entry. */
#define AGREE(a, b)	((a)->value == (b)->value || ((a)->numbered && (b)->numbered))

static bool all_agree(const struct span *spans, size_t count)
{
	for (size_t i = 1; i < count; i++)
		if (spans[i].numbered != spans->numbered || !AGREE(&spans[i], spans))
			return false;
	return true;
}

/* Where two ranges overlap and neither holds the other, no longest match says which is meant. */
static void refuse_crossing(const struct text *text, struct span *spans, size_t count)
{
	char late_text[RANGE_TEXT_SIZE], early_text[RANGE_TEXT_SIZE];
	size_t open = 0;	/* those that hold the current one are stacked at the front */

	qsort(spans, count, sizeof(*spans), compare_spans);
	for (size_t i = 0; i < count; i++) {
		const struct span *early, *late = &spans[i];

		while (open && lies_below(&spans[open - 1], late))
			open--;
		if (!open || key_compare(late->last, spans[open - 1].last) <= 0) {
			spans[open++] = *late;
			continue;
		}
		early = &spans[open - 1];
		if (early->line > late->line) {
			early = late;
			late = &spans[open - 1];
		}
		text_fail(text, late->line, "the range %s partly overlaps %s on line %u; %s",
			  key_format_range(late_text, late->first, late->last, late->notation),
			  key_format_range(early_text, early->first, early->last, early->notation),
			  early->line, "that is allowed only if --columns leaves out the values");
	}
}

static int compare_blocks(const struct prefixfile_entry *a, const struct prefixfile_entry *b)
{
	return COMPARE(a->bits, b->bits) ?: key_compare(a->address, b->address) ?:
	       COMPARE(a->length, b->length);
}

static int compare_entries(const void *left, const void *right)
{
	return compare_blocks(left, right);
}

static int compare_pointers(const void *left, const void *right)
{
	const struct prefixfile_entry * const *a = left, * const *b = right;

	return compare_blocks(*a, *b) ?: COMPARE(*a, *b);
}

void prefixfile_sort(struct prefixfile *file)
{
	size_t rising = 1;

	while (rising < file->count &&
	       compare_blocks(&file->entries[rising - 1], &file->entries[rising]) < 0)
		rising++;
	if (rising < file->count)
		qsort(file->entries, file->count, sizeof(*file->entries), compare_entries);
}

char *prefixfile_format(char text[RANGE_TEXT_SIZE], const struct prefixfile_entry *entry)
{
	struct notation notation = { entry->bits == 32 ? KEY_IPV4 : KEY_IPV6, .block = true };

	return key_format_range(text, entry->address,
				key_fill(entry->address, entry->bits - entry->length), notation);
}

/* Marks each block that repeats an earlier one, and exits if their values differ. */
static void mark_repeats(const struct text *text, struct prefixfile *file)
{
	struct prefixfile_entry **order = must(calloc(file->count, sizeof(*order)));
	const struct prefixfile_entry *original, *early = NULL, *late = NULL;
	char block[RANGE_TEXT_SIZE];

	for (size_t i = 0; i < file->count; i++)
		order[i] = &file->entries[i];
	qsort(order, file->count, sizeof(*order), compare_pointers);
	original = order[0];
	for (size_t i = 1; i < file->count; i++) {
		order[i]->dropped = !compare_blocks(order[i], original);
		if (!order[i]->dropped) {
			original = order[i];
		} else if (!AGREE(order[i], original) && (!late || order[i] < late)) {
			early = original;
			late = order[i];
		}
	}
	free(order);
	if (late)
		text_fail(text, late->line,
			  "%s is repeated, with another value than on line %u; %s",
			  prefixfile_format(block, late), early->line,
			  "that is allowed only if --columns leaves out the values");
}

static void drop_repeats(struct reader *reader, struct prefixfile *file)
{
	unsigned int line = 0;
	size_t kept = 0;

	mark_repeats(reader->text, file);
	for (size_t i = 0; i < file->count; i++) {
		if (!file->entries[i].dropped)
			file->entries[kept++] = file->entries[i];
		else if (!line)
			line = file->entries[i].line;
	}
	if (line)
		reader_note(reader, "a repeated block counts once (%zu dropped, from line %u)",
			    file->count - kept, line);
	file->count = kept;
}

void prefixfile_read(struct prefixfile *file, const char *path, const struct input_options *options)
{
	struct reader reader = { .kind = INPUT_PREFIXES, .options = options, .add = add };
	struct span *spans;

	reader_read(&reader, path);
	spans = reader.entries;
	*file = (struct prefixfile){ .name = reader.text->name };
	file->entries = must(calloc(reader.taken + 1, sizeof(*file->entries)));
	for (size_t i = 0; i < reader.count; i++)
		file->count += cut(&spans[i], file->entries + file->count);
	if (file->count > reader.count)
		reader_note(&reader, "the ranges are cut into %zu blocks", file->count);
	if (!are_apart(spans, reader.count)) {
		if (file->count > reader.count && !all_agree(spans, reader.count))
			refuse_crossing(reader.text, spans, reader.count);
		drop_repeats(&reader, file);
	}
	free(spans);
	reader_finish(&reader);
}
