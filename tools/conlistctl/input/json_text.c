// SPDX-License-Identifier: GPL-2.0
/*
 * YAJL keeps an unfinished token, and scans it afresh with each piece of the file.
 * It also lets a comment run on to the end. So tokens are measured here, and
 * comments never reach it.
 */

#include <string.h>

#include "json_text.h"

enum place {
	OUTSIDE,
	IN_STRING,
	AFTER_BACKSLASH,
	AFTER_SLASH,
	IN_LINE_COMMENT,
	IN_COMMENT,
	AFTER_STAR,
};

struct lexer {
	struct text *text;
	enum place place;
	size_t token;		/* its bytes so far */
	unsigned long comment_line;
	char piece[2 * TEXT_BLOCK];
};

static enum place step(const struct lexer *lexer, char c)
{
	switch (lexer->place) {
	case OUTSIDE:
		return c == '"' ? IN_STRING : c == '/' ? AFTER_SLASH : OUTSIDE;
	case IN_STRING:
		return c == '"' ? OUTSIDE : c == '\\' ? AFTER_BACKSLASH : IN_STRING;
	case AFTER_BACKSLASH:
		return IN_STRING;
	case AFTER_SLASH:
		if (c != '/' && c != '*')
			text_fail(lexer->text, lexer->text->line, "bad JSON: a stray '/'");
		return c == '/' ? IN_LINE_COMMENT : IN_COMMENT;
	case IN_LINE_COMMENT:
		return c == '\n' ? OUTSIDE : IN_LINE_COMMENT;
	default:
		if (c == '/' && lexer->place == AFTER_STAR)
			return OUTSIDE;
		return c == '*' ? AFTER_STAR : IN_COMMENT;
	}
}

static bool is_boundary(char c)
{
	return strchr("\"{}[],: \t\n", c);
}

/* Copies @piece, with blanks for its comments. */
static void screen(struct lexer *lexer, const char *piece, size_t length)
{
	for (size_t i = 0; i < length; i++) {
		enum place before = lexer->place, after = step(lexer, piece[i]);
		bool comment = before >= AFTER_SLASH || after >= AFTER_SLASH;

		if (after == AFTER_SLASH)
			lexer->comment_line = lexer->text->line;
		if (comment || (before != OUTSIDE ? after == OUTSIDE : is_boundary(piece[i])))
			lexer->token = 0;
		else if (++lexer->token > JSON_TOKEN_MAX)
			text_fail(lexer->text, lexer->text->line,
				  "a JSON string or number is longer than the limit of %d bytes",
				  JSON_TOKEN_MAX);
		lexer->piece[i] = comment ? ' ' : piece[i];
		lexer->place = after;
	}
}

/* Quotes the @piece of a line in which @parser stopped. */
static void __noreturn refuse(struct text *text, yajl_handle parser, const char *piece,
			      size_t length)
{
	unsigned char *error = must(yajl_get_error(parser, 0, NULL, 0));
	size_t at = yajl_get_bytes_consumed(parser), from = at > 30 ? at - 30 : 0;
	char cause[128];

	snprintf(cause, sizeof(cause), "%.*s", (int)strcspn((char *)error, ".\n"), error);
	yajl_free_error(parser, error);
	from += strspn(piece + from, " \t");
	length -= piece[length - 1] == '\n';
	length = from > length ? 0 : length - from;
	text_fail(text, text->line, "bad JSON at '%.*s': %s%s", length < 50 ? (int)length : 50,
		  piece + from, cause,
		  at && strchr("]}", piece[at - 1]) ? "; is there a comma too many?" : "");
}

void json_parse(struct text *text, const yajl_callbacks *callbacks, void *data)
{
	yajl_handle parser = must(yajl_alloc(callbacks, NULL, data));
	struct lexer *lexer = must(calloc(1, sizeof(*lexer)));
	bool line_start = true;
	const char *piece;
	size_t length;

	lexer->text = text;
	yajl_config(parser, yajl_allow_multiple_values, 1);
	/* Names and labels may be in any code page. */
	yajl_config(parser, yajl_dont_validate_strings, 1);
	while ((length = text_read(text, &piece))) {
		if (line_start && lexer->place == OUTSIDE && text_is_remark(piece))
			lexer->place = IN_LINE_COMMENT;
		line_start = piece[length - 1] == '\n';
		screen(lexer, piece, length);
		if (yajl_parse(parser, (const void *)lexer->piece, length) != yajl_status_ok)
			refuse(text, parser, piece, length);
	}
	if (lexer->place >= AFTER_SLASH && lexer->place != IN_LINE_COMMENT)
		text_fail(text, lexer->comment_line, "a comment is not closed");
	if (lexer->place == IN_STRING || lexer->place == AFTER_BACKSLASH ||
	    yajl_complete_parse(parser) != yajl_status_ok)
		text_fail(text, text->line, "the JSON is cut short");
	yajl_free(parser);
	free(lexer);
}
