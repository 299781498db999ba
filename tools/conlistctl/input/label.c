// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "label.h"
#include "number.h"

bool label_pack(const char *text, uint64_t *value)
{
	size_t length = strlen(text);

	if (length == LABEL_RAW_SIZE - 1 && !strncmp(text, "0x", 2))
		return !number_parse(text, 0, value);
	if (length > LABEL_MAX)
		return false;
	for (*value = 0; length--;)
		*value = *value << 8 | (unsigned char)text[length];
	return true;
}

/* The length of the character at @c, or 0 if it is malformed or cannot be seen. */
static size_t visible_length(const unsigned char *c)
{
	static const uint32_t least[] = { [2] = 0xa1, [3] = 0x800, [4] = 0x10000 };
	size_t length = *c < 0xc0 ? 1 : *c < 0xe0 ? 2 : *c < 0xf0 ? 3 : 4;
	uint32_t point = *c & 0xff >> length;

	if (length == 1)
		return *c >= ' ' && *c <= '~';
	for (size_t i = 1; i < length; i++) {
		if ((c[i] & 0xc0) != 0x80)
			return 0;
		point = point << 6 | (c[i] & 0x3f);
	}
	/* Surrogates, odd blanks and marks of direction, and the byte-order mark. */
	if ((point >= 0xd800 && point <= 0xdfff) || (point >= 0x2000 && point <= 0x200f) ||
	    (point >= 0x2028 && point <= 0x202f) || point == 0xfeff)
		return 0;
	return point >= least[length] && point <= 0x10ffff ? length : 0;
}

bool label_unpack(uint64_t value, char text[LABEL_MAX + 1])
{
	size_t length = 0, step;

	if (value >> 8 * LABEL_MAX)
		return false;
	for (; value; value >>= 8)
		text[length++] = value;
	text[length] = '\0';
	for (size_t at = 0; at < length; at += step) {
		step = visible_length((unsigned char *)text + at);
		if (!step)
			return false;
	}
	return !length || (text[0] != ' ' && text[length - 1] != ' ');
}
