// SPDX-License-Identifier: GPL-2.0

#include <arpa/inet.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "key.h"
#include "number.h"

struct key key_add(struct key key, uint64_t number)
{
	key.high += __builtin_add_overflow(key.low, number, &key.low);
	return key;
}

static uint64_t ones(unsigned int bits)
{
	return bits < 64 ? (1ULL << bits) - 1 : UINT64_MAX;
}

struct key key_fill(struct key key, unsigned int bits)
{
	return (struct key){ key.high | ones(bits > 64 ? bits - 64 : 0), key.low | ones(bits) };
}

struct key key_clear(struct key key, unsigned int bits)
{
	struct key mask = key_fill((struct key){ }, bits);

	return (struct key){ key.high & ~mask.high, key.low & ~mask.low };
}

static unsigned int trailing_zeros(struct key key)
{
	if (key.low)
		return __builtin_ctzll(key.low);
	return key.high ? 64 + __builtin_ctzll(key.high) : 128;
}

unsigned int key_block_order(struct key first, struct key last)
{
	unsigned int order = trailing_zeros(first);

	while (order && key_compare(key_fill(first, order), last) > 0)
		order--;
	return order;
}

void key_to_bytes(struct key key, unsigned int bits, uint8_t *bytes)
{
	for (; bits; bits -= 8)
		*bytes++ = bits > 64 ? key.high >> (bits - 72) : key.low >> (bits - 8);
}

struct key key_from_bytes(const uint8_t *bytes, unsigned int bits)
{
	struct key key = { };

	for (; bits; bits -= 8)
		key = (struct key){ key.high << 8 | key.low >> 56, key.low << 8 | *bytes++ };
	return key;
}

const char *key_parse(const char *text, unsigned int forms, struct key *key,
		      struct notation *notation)
{
	const char *digits = text + (*text == '+'), *cause;
	uint8_t bytes[16];

	*key = (struct key){ };
	*notation = (struct notation){ };
	cause = number_parse(text, forms, &key->low);
	if (cause && inet_pton(AF_INET6, text, bytes) == 1) {
		*key = key_from_bytes(bytes, 128);
		notation->form = KEY_IPV6;
	} else if (cause) {
		notation->form = KEY_IPV4;
		return number_parse(text, forms | NUMBER_ADDRESS, &key->low);
	} else if (digits[0] == '0' && (digits[1] == 'x' || digits[1] == 'X')) {
		notation->form = KEY_HEX;
		digits += 2;
	} else if (forms & NUMBER_HEX) {
		notation->form = KEY_BARE_HEX;
	}
	if (*digits == '0' && !notation_is_address(*notation))
		notation->digits = strnlen(digits, 32);
	notation->capitals = notation->form != KEY_DECIMAL && strpbrk(digits, "ABCDEF");
	return NULL;
}

bool key_is_address(const char *text)
{
	uint8_t bytes[16];

	return inet_pton(AF_INET, text, bytes) == 1 || inet_pton(AF_INET6, text, bytes) == 1;
}

/* Tries each longest run of characters from @set. */
static bool address_made_of(const char *text, const char *set)
{
	char run[INET6_ADDRSTRLEN];

	while (*(text += strcspn(text, set))) {
		size_t length = strspn(text, set);

		snprintf(run, sizeof(run), "%.*s", (int)length, text);
		if (strpbrk(run, DIGITS) && key_is_address(run))
			return true;
		text += length;
	}
	return false;
}

bool key_address_within(const char *text)
{
	const char *block = strstr(text, "::/");

	return address_made_of(text, DIGITS ".") || address_made_of(text, HEX_DIGITS ":") ||
	       (block && strspn(block + 3, DIGITS));
}

const char *key_find_join(const char *text)
{
	/* A hyphen at the start is a minus. */
	return strstr(text, "..") ?: *text ? strpbrk(text + 1, "/-") : NULL;
}

int key_parse_length(const char *text, unsigned int bits)
{
	struct notation notation;
	unsigned int hosts;
	struct key mask;

	if (key_parse(text + (*text == '/'), NUMBER_REAL, &mask, &notation))
		return -1;
	if (!notation_is_address(notation) && mask.low <= bits)
		return mask.low;
	hosts = mask.high || mask.low ? trailing_zeros(mask) : bits;
	if (notation_bits(notation) != bits ||
	    key_compare(key_fill(mask, hosts), key_fill((struct key){ }, bits)))
		return -1;
	return bits - hosts;
}

char *key_format(char text[KEY_TEXT_SIZE], struct key key, struct notation notation)
{
	uint8_t bytes[16];

	if (notation.form == KEY_IPV6 || (notation.form == KEY_IPV4 && key.low <= UINT32_MAX)) {
		key_to_bytes(key, notation_bits(notation), bytes);
		inet_ntop(notation.form == KEY_IPV6 ? AF_INET6 : AF_INET, bytes, text,
			  KEY_TEXT_SIZE);
	} else if (notation.form == KEY_HEX || notation.form == KEY_BARE_HEX) {
		snprintf(text, KEY_TEXT_SIZE, notation.capitals ? "%s%.*" PRIX64 : "%s%.*" PRIx64,
			 notation.form == KEY_HEX ? "0x" : "", notation.digits ?: 1, key.low);
	} else {
		snprintf(text, KEY_TEXT_SIZE, "%.*" PRIu64, notation.digits ?: 1, key.low);
	}
	return text;
}

char *key_format_range(char text[RANGE_TEXT_SIZE], struct key first, struct key last,
		       struct notation notation)
{
	char *end = strchr(key_format(text, first, notation), '\0');

	if (notation.block)
		snprintf(end, sizeof("/128"), "/%hhu",
			 (uint8_t)(notation_bits(notation) - key_block_order(first, last)));
	else if (key_compare(first, last))
		key_format(stpcpy(end, " to "), last, notation);
	return text;
}
