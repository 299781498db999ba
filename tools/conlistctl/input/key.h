/* SPDX-License-Identifier: GPL-2.0 */
/* Keys of up to 128 bits, and the ways in which they are written. */
#ifndef CONLISTCTL_KEY_H
#define CONLISTCTL_KEY_H

#include "util.h"

/* Room for the text of a key, and of a range. */
#define KEY_TEXT_SIZE	48
#define RANGE_TEXT_SIZE	(2 * KEY_TEXT_SIZE + 4)

struct key {
	uint64_t high, low;	/* only an IPv6 address needs @high */
};

enum key_form {
	KEY_DECIMAL,
	KEY_HEX,		/* after 0x */
	KEY_BARE_HEX,
	KEY_IPV4,
	KEY_IPV6,
};

/* Enough to print an entry as its file had it, long after the line has gone. */
struct notation {
	uint8_t form;		/* enum key_form */
	uint8_t digits;		/* with the leading zeros, if there are any */
	bool capitals;
	bool block;		/* ADDRESS/LENGTH */
};

static inline bool notation_is_address(struct notation notation)
{
	return notation.form == KEY_IPV4 || notation.form == KEY_IPV6;
}

/* The bits in an address. A plain number that stands for one is IPv4. */
static inline unsigned int notation_bits(struct notation notation)
{
	return notation.form == KEY_IPV6 ? 128 : 32;
}

static inline int key_compare(struct key a, struct key b)
{
	if (a.high != b.high)
		return a.high < b.high ? -1 : 1;
	return a.low < b.low ? -1 : a.low > b.low;
}

/* The sum wraps round at 2^128. */
struct key key_add(struct key key, uint64_t number);

/* @key with its lowest @bits set, or cleared. */
struct key key_fill(struct key key, unsigned int bits);
struct key key_clear(struct key key, unsigned int bits);

/* The largest block that starts at @first and ends by @last has 2^this keys. */
unsigned int key_block_order(struct key first, struct key last);

/* To and from an address of 32 or 128 @bits in network order. */
void key_to_bytes(struct key key, unsigned int bits, uint8_t *bytes);
struct key key_from_bytes(const uint8_t *bytes, unsigned int bits);

/* As number_parse(), but it also takes addresses of both families. */
const char *key_parse(const char *text, unsigned int forms, struct key *key,
		      struct notation *notation);

bool key_is_address(const char *text);

/* Whether there is an address anywhere in @text. */
bool key_address_within(const char *text);

/* Where the "/", "-" or ".." is in a text that has a whole range; or NULL. */
const char *key_find_join(const char *text);

/* The prefix length that "24", "/24" or "255.255.255.0" gives an address of @bits; or -1. */
int key_parse_length(const char *text, unsigned int bits);

/* Both return @text. */
char *key_format(char text[KEY_TEXT_SIZE], struct key key, struct notation notation);
char *key_format_range(char text[RANGE_TEXT_SIZE], struct key first, struct key last,
		       struct notation notation);

#endif
