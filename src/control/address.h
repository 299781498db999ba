/* SPDX-License-Identifier: GPL-2.0 */
/* Addresses and prefixes in their usual notation. @size is 4 for IPv4, and 16 for IPv6. */
#ifndef CONLIST_ADDRESS_H
#define CONLIST_ADDRESS_H

#include "control/refusal.h"

struct conlist_prefix_text {
	char text[sizeof("ffff:ffff:ffff:ffff:ffff:ffff:255.255.255.255/128")];
};

int conlist_parse_prefix(const char *word, unsigned int size, struct conlist_prefix *prefix,
			 struct conlist_why *why);
int conlist_check_prefix(const struct conlist_prefix *prefix, unsigned int size,
			 struct conlist_why *why);
const char *conlist_format_prefix(const struct conlist_prefix *prefix, unsigned int size,
				  struct conlist_prefix_text *to);

#endif /* CONLIST_ADDRESS_H */
