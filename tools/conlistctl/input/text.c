// SPDX-License-Identifier: GPL-2.0

#include <errno.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "progress.h"
#include "text.h"

#define BYTE_ORDER_MARK	"\ufeff"

static void report(const struct text *text, unsigned long line, const char *format, va_list args)
{
	char message[TEXT_MESSAGE_SIZE];

	vsnprintf(message, sizeof(message), format, args);
	/* The message quotes the file, which must not drive the terminal. */
	for (char *c = message; *c; c++)
		if ((unsigned char)*c < ' ')
			*c = *c == '\t' ? ' ' : '?';
	progress_clear();
	if (line)
		warnx("%s:%lu: %s", text->name, line, message);
	else
		warnx("%s: %s", text->name, message);
}

void text_note(const struct text *text, unsigned long line, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(text, line, format, args);
	va_end(args);
}

void text_fail(const struct text *text, unsigned long line, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(text, line, format, args);
	va_end(args);
	exit(STATUS_USAGE);
}

/* Keeps what is left of a character. */
static bool read_raw(struct text *text)
{
	size_t kept = text->raw_end - text->raw_at, got = 0;

	memmove(text->raw, text->raw + text->raw_at, kept);
	if (!feof(text->file))
		got = fread(text->raw + kept, 1, sizeof(text->raw) - kept, text->file);
	if (ferror(text->file))
		err(STATUS_USAGE, "cannot read %s", text->name);
	text->raw_at = 0;
	text->raw_end = kept + got;
	text->offset += got;
	progress_show("reading", text->offset, text->size);
	return got;
}

/*
 * The C library has UCS-2 and UCS-4 built in, whereas UTF-16 needs a plug-in that
 * an initramfs lacks. What UCS-2 leaves out can only be in titles and labels.
 */
static void open_decoder(struct text *text, unsigned int unit, bool big_endian)
{
	const char *name = unit == 2 ? (big_endian ? "UCS-2BE" : "UCS-2LE") :
				       (big_endian ? "UCS-4BE" : "UCS-4LE");

	text->unit = unit;
	if (unit == 1)
		return;
	text->decoder = iconv_open("UTF-8", name);
	if (text->decoder == (iconv_t)-1)
		err(STATUS_FAILED, "cannot decode %s from %s", text->name, name);
}

/* Moves the raw bytes to the block, as UTF-8. Returns its length. */
static size_t decode(struct text *text)
{
	size_t left = text->raw_end - text->raw_at, room = sizeof(text->block) - 1;
	char *from = text->raw + text->raw_at, *to = text->block;

	if (text->unit == 1) {
		text->raw_at = text->raw_end;
		memcpy(to, from, left);
		return left;
	}
	while (iconv(text->decoder, &from, &left, &to, &room) == (size_t)-1 && errno == EILSEQ) {
		*to++ = '?';
		room--;
		from += text->unit;
		left -= text->unit;
	}
	text->raw_at = text->raw_end - left;
	return to - text->block;
}

/* Turns CRLF and CR into LF. Returns the new length. */
static size_t unify_line_ends(struct text *text, size_t length)
{
	char *to = text->block;

	if (!text->after_cr && !memchr(text->block, '\r', length))
		return length;
	for (const char *c = text->block; c < text->block + length; c++) {
		bool skip = *c == '\n' && text->after_cr;

		text->after_cr = *c == '\r';
		if (!skip)
			*to++ = text->after_cr ? '\n' : *c;
	}
	return to - text->block;
}

static bool refill(struct text *text)
{
	text->at = 0;
	do {
		text->end = unify_line_ends(text, decode(text));
	} while (!text->end && read_raw(text));
	text->block[text->end] = '\0';
	if (!text->end && text->raw_end)
		text_fail(text, text->line, "the file ends inside a UTF-%u character",
			  8 * text->unit);
	return text->end;
}

static bool starts_with(const struct text *text, const char *mark, size_t length)
{
	return text->raw_end >= length && !memcmp(text->raw, mark, length);
}

static void detect_encoding(struct text *text)
{
	static const struct {
		const char *mark;
		unsigned int length;
		unsigned int unit;
		bool big_endian;
	} marks[] = {
		{ "\xff\xfe\0\0", 4, 4, false },
		{ "\0\0\xfe\xff", 4, 4, true },
		{ "\xff\xfe", 2, 2, false },
		{ "\xfe\xff", 2, 2, true },
		{ "\xef\xbb\xbf", 3, 1, false },
	};
	size_t zeros[2] = { };
	bool big_endian;

	for (size_t i = 0; i < ARRAY_SIZE(marks); i++) {
		if (starts_with(text, marks[i].mark, marks[i].length)) {
			text->raw_at = marks[i].length;
			open_decoder(text, marks[i].unit, marks[i].big_endian);
			return;
		}
	}
	if (starts_with(text, "PK\3\4", 4) || starts_with(text, "\xd0\xcf\x11\xe0", 4))
		text_fail(text, 1, "this is a workbook or an archive; save the sheet as CSV");
	if (starts_with(text, "\x1f\x8b", 2))
		text_fail(text, 1, "this is compressed; pipe it through zcat");

	/* Without a mark, digits in UTF-16 still leave every other byte 0. */
	for (size_t i = 0; i < text->raw_end; i++)
		zeros[i % 2] += !text->raw[i];
	big_endian = zeros[0] > zeros[1];
	open_decoder(text, zeros[!big_endian] > text->raw_end / 4 ? 2 : 1, big_endian);
}

struct text *text_open(const char *path)
{
	struct text *text = must(calloc(1, sizeof(*text)));
	bool standard_input = !strcmp(path, "-");
	struct stat status;

	text->name = standard_input ? "standard input" : path;
	text->file = standard_input ? stdin : fopen(path, "re");
	if (!text->file)
		err(STATUS_USAGE, "cannot open %s", path);
	if (!fstat(fileno(text->file), &status) && S_ISREG(status.st_mode))
		text->size = status.st_size;
	if (isatty(fileno(text->file)))
		warnx("reading from the terminal; end with Ctrl-D");
	text->line = 1;
	read_raw(text);
	detect_encoding(text);
	refill(text);
	return text;
}

void text_close(struct text *text)
{
	progress_clear();
	if (text->unit != 1)
		iconv_close(text->decoder);
	if (text->file != stdin)
		fclose(text->file);
	free(text);
}

bool text_is_remark(const char *line)
{
	return *line == '#' || !strncmp(line, "//", 2) || !strncmp(line, "```", 3);
}

const char *text_preview(const struct text *text)
{
	const char *c = text->block;

	for (;;) {
		c += strspn(c, " \t\n");
		if (!text_is_remark(c))
			return c;
		c = strchrnul(c, '\n');
	}
}

size_t text_read(struct text *text, const char **piece)
{
	const char *start, *end;

	if (text->at == text->end && !refill(text))
		return 0;
	start = text->block + text->at;
	end = strchrnul(start, '\n');
	text->line += text->line_ended;
	if (!*end && end < text->block + text->end)
		text_fail(text, text->line, "a NUL byte: this is not text, or mixes encodings");

	/* Files joined with cat have a mark each. */
	if (text->line_ended && *start == *BYTE_ORDER_MARK && end - start > 3 &&
	    !memcmp(start, BYTE_ORDER_MARK, 3))
		start += 3;
	text->line_ended = *end;
	end += text->line_ended;
	text->at = end - text->block;
	*piece = start;
	return end - start;
}

bool text_getline(struct text *text, char line[TEXT_LINE_MAX + 1])
{
	size_t length = 0, more;
	const char *piece;

	while ((more = text_read(text, &piece))) {
		more -= text->line_ended;
		if (more > TEXT_LINE_MAX - length)
			text_fail(text, text->line, "the line is longer than %d bytes",
				  TEXT_LINE_MAX);
		memcpy(line + length, piece, more);
		length += more;
		line[length] = '\0';
		if (text->line_ended)
			return true;
	}
	return length;
}
