/* SPDX-License-Identifier: GPL-2.0 */
/* IPv4 and IPv6 prefixes on the command line and in the output. */
#ifndef CONLISTCTL_PREFIX_H
#define CONLISTCTL_PREFIX_H

#include <arpa/inet.h>
#include <linux/conlist.h>

#include "util.h"

#define PREFIX_TEXT_SIZE	(INET6_ADDRSTRLEN + sizeof("/128"))

/* Whether @text can be nothing but a prefix or an IPv6 address, and so is no key. */
bool prefix_only(const char *text);

/* ADDRESS/LENGTH, or an ADDRESS, which has the full length. Exits if it is neither. */
struct conlist_prefix prefix_argument(const char *text, bool ipv6);

/* Writes ADDRESS/LENGTH, and returns @text. */
char *prefix_format(const struct conlist_prefix *prefix, bool ipv6, char text[PREFIX_TEXT_SIZE]);

/* The least length that a prefix with this address can have. */
unsigned int prefix_shortest(const struct conlist_prefix *prefix);

/* As memcmp(), in the order of a dump: by address, and then by length. */
int prefix_compare(const struct conlist_prefix *a, const struct conlist_prefix *b);

#endif
