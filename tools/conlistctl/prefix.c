// SPDX-License-Identifier: GPL-2.0

#include <stdio.h>
#include <string.h>

#include "number.h"
#include "prefix.h"

bool prefix_only(const char *text)
{
	return strpbrk(text, ":/");
}

struct conlist_prefix prefix_argument(const char *text, bool ipv6)
{
	struct conlist_prefix prefix = { .len = ipv6 ? 128 : 32 }, whole;
	char *address = must(strdup(text)), *len = strchr(address, '/');
	char meant[PREFIX_TEXT_SIZE];

	if (len)
		*len++ = '\0';
	if (inet_pton(ipv6 ? AF_INET6 : AF_INET, address, prefix.addr) != 1 ||
	    (len && (!*len || len[strspn(len, DIGITS)])))
		errx(STATUS_USAGE, "'%s' is not an IPv%d address or prefix", text, ipv6 ? 6 : 4);
	if (len)
		prefix.len = number_argument("length", len, prefix.len);
	free(address);

	whole = prefix;
	for (unsigned int bit = prefix.len; bit < 128; bit++)
		prefix.addr[bit / 8] &= ~(0x80 >> bit % 8);
	if (prefix_compare(&prefix, &whole))
		errx(STATUS_USAGE, "%s has bits set beyond its length; the block round it is %s",
		     text, prefix_format(&prefix, ipv6, meant));
	return prefix;
}

char *prefix_format(const struct conlist_prefix *prefix, bool ipv6, char text[PREFIX_TEXT_SIZE])
{
	inet_ntop(ipv6 ? AF_INET6 : AF_INET, prefix->addr, text, INET6_ADDRSTRLEN);
	snprintf(text + strlen(text), sizeof("/128"), "/%hhu", (unsigned char)prefix->len);
	return text;
}

unsigned int prefix_shortest(const struct conlist_prefix *prefix)
{
	unsigned int len = 128;

	while (len && !(prefix->addr[(len - 1) / 8] & 0x80 >> (len - 1) % 8))
		len--;
	return len;
}

int prefix_compare(const struct conlist_prefix *a, const struct conlist_prefix *b)
{
	return memcmp(a->addr, b->addr, sizeof(a->addr)) ?: (int)a->len - (int)b->len;
}
