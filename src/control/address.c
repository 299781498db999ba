// SPDX-License-Identifier: GPL-2.0
/*
 * Addresses and prefixes in their usual notation. in4_pton() and in6_pton() exist only
 * with CONFIG_NET, and take 010 for ten where other programs take it for eight.
 */

#include <linux/bits.h>
#include <linux/ctype.h>
#include <linux/string.h>

#include "control/address.h"

static unsigned int hex_digit(char c)
{
	return isdigit(c) ? c - '0' : tolower(c) - 'a' + 10;
}

/* Each of these returns where its part of @text ends, or NULL if that is malformed. */
static const char *parse_decimal(const char *text, unsigned int *number)
{
	const char *end = text;

	for (*number = 0; isdigit(*end) && end < text + 3; end++)
		*number = *number * 10 + *end - '0';
	return end == text || (*text == '0' && end > text + 1) ? NULL : end;
}

static const char *parse_ipv4(const char *text, u8 *addr)
{
	unsigned int i, part;

	for (i = 0; i < 4; i++) {
		if (i && *text++ != '.')
			return NULL;
		text = parse_decimal(text, &part);
		if (!text || part > U8_MAX)
			return NULL;
		addr[i] = part;
	}
	return text;
}

/* One or more groups with single colons between them. Adds their bytes to *@size. */
static const char *parse_groups(const char *text, u8 *addr, unsigned int *size)
{
	for (;;) {
		unsigned int group = 0, digits;

		for (digits = 0; digits < 4 && isxdigit(text[digits]); digits++)
			group = group << 4 | hex_digit(text[digits]);
		if (text[digits] == '.' && *size <= 12) {
			*size += 4;
			return parse_ipv4(text, addr + *size - 4);
		}
		if (!digits || *size == 16)
			return NULL;
		addr[(*size)++] = group >> 8;
		addr[(*size)++] = group;
		text += digits;
		if (text[0] != ':' || text[1] == ':')
			return text;
		text++;
	}
}

/* @addr is zero. */
static const char *parse_ipv6(const char *text, u8 *addr)
{
	unsigned int size = 0, tail_size = 0;
	const char *gap = strstr(text, "::");
	u8 tail[16];

	if (!gap) {
		text = parse_groups(text, addr, &size);
		return size == 16 ? text : NULL;
	}
	/* Only the end of an address may be dotted. */
	if (text != gap &&
	    (memchr(text, '.', gap - text) || parse_groups(text, addr, &size) != gap))
		return NULL;
	text = gap + 2;
	if (isxdigit(*text))
		text = parse_groups(text, tail, &tail_size);
	if (!text || size + tail_size >= 16)
		return NULL;
	memcpy(addr + 16 - tail_size, tail, tail_size);
	return text;
}

/* ADDRESS/LENGTH, or an ADDRESS, which has the full length. It is not checked yet. */
int conlist_parse_prefix(const char *word, unsigned int size, struct conlist_prefix *prefix,
			 struct conlist_why *why)
{
	const char *end;

	*prefix = (struct conlist_prefix){ .len = size * BITS_PER_BYTE };
	end = size == 4 ? parse_ipv4(word, prefix->addr) : parse_ipv6(word, prefix->addr);
	if (end && *end == '/')
		end = parse_decimal(end + 1, &prefix->len);
	if (!end || *end)
		return conlist_refuse(why, -EINVAL, "'%.60s' is not an IPv%c address or prefix",
				      word, size == 4 ? '4' : '6');
	return 0;
}

/* The library would ignore bits beyond the length, but they may well be a slip of the pen. */
int conlist_check_prefix(const struct conlist_prefix *prefix, unsigned int size,
			 struct conlist_why *why)
{
	unsigned int i, whole = prefix->len / BITS_PER_BYTE;
	struct conlist_prefix_text text;

	if (prefix->reserved)
		return conlist_refuse(why, -EINVAL, "the reserved field is not 0");
	if (prefix->len > size * BITS_PER_BYTE)
		return conlist_refuse(why, -ERANGE, "length %u is outside the limits, 0 to %u",
				      prefix->len, size * BITS_PER_BYTE);
	for (i = whole; i < sizeof(prefix->addr); i++)
		if (prefix->addr[i] & (U8_MAX >> (i == whole ? prefix->len % BITS_PER_BYTE : 0)))
			return conlist_refuse(why, -EINVAL, "%s has bits set beyond its length",
					      conlist_format_prefix(prefix, size, &text));
	return 0;
}

/* Returns @to's text. */
const char *conlist_format_prefix(const struct conlist_prefix *prefix, unsigned int size,
				  struct conlist_prefix_text *to)
{
	if (size == 4)
		snprintf(to->text, sizeof(to->text), "%pI4/%u", prefix->addr, prefix->len);
	else
		snprintf(to->text, sizeof(to->text), "%pI6c/%u", prefix->addr, prefix->len);
	return to->text;
}
