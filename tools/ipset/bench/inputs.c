// SPDX-License-Identifier: GPL-2.0
/*
 * inputs 4|6 prefixes|ranges|members|random: turn the lines "first,last" of Tor's geoip
 * data into prefixes, or into ranges for nft. Or, from lines of prefixes, make addresses in
 * binary: each in a prefix chosen at random, or from all that are routable.
 */
#include <arpa/inet.h>
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NR_ADDRESSES	(1024 * 1024)
#define MAX_PREFIXES	4000000

static int family, bits;

static __uint128_t host_part(int len)
{
	return len == bits ? 0 : ~(__uint128_t)0 >> (128 - bits + len);
}

static __uint128_t parse(const char *text)
{
	unsigned char bytes[16];
	__uint128_t number = 0;

	if (!text)
		errx(1, "a line is cut short");
	if (!strpbrk(text, ".:"))
		return strtoul(text, NULL, 10);
	if (inet_pton(family, text, bytes) != 1)
		errx(1, "'%s' is no address", text);
	for (int i = 0; i < bits / 8; i++)
		number = number << 8 | bytes[i];
	return number;
}

static void to_bytes(unsigned char *bytes, __uint128_t number)
{
	for (int i = bits / 8; i--; number >>= 8)
		bytes[i] = number;
}

static void print(__uint128_t number)
{
	char text[INET6_ADDRSTRLEN];
	unsigned char bytes[16];

	to_bytes(bytes, number);
	fputs(inet_ntop(family, bytes, text, sizeof(text)), stdout);
}

static void print_prefixes(__uint128_t first, __uint128_t last)
{
	for (;; first++) {
		int len = 1;

		while ((first & host_part(len)) || (first | host_part(len)) > last)
			len++;
		print(first);
		printf("/%d\n", len);
		first |= host_part(len);
		if (first == last)
			return;
	}
}

static void print_range(__uint128_t first, __uint128_t last)
{
	print(first);
	putchar('-');
	print(last);
	putchar('\n');
}

static void convert(void (*output)(__uint128_t first, __uint128_t last))
{
	char line[128];

	while (fgets(line, sizeof(line), stdin)) {
		__uint128_t first = parse(strtok(line, ","));

		output(first, parse(strtok(NULL, "\n")));
	}
}

static struct prefix {
	__uint128_t first;
	int len;
} prefixes[MAX_PREFIXES];

static size_t read_prefixes(void)
{
	char line[128], *len;
	size_t nr;

	for (nr = 0; nr < MAX_PREFIXES && fgets(line, sizeof(line), stdin); nr++) {
		prefixes[nr].first = parse(strtok(line, "/\n"));
		len = strtok(NULL, "\n");
		prefixes[nr].len = len ? atoi(len) : bits;
	}
	if (!nr || nr == MAX_PREFIXES)
		errx(1, "no prefixes, or too many");
	return nr;
}

static void write_addresses(const struct prefix *among, size_t nr)
{
	for (int i = 0; i < NR_ADDRESSES; i++) {
		const struct prefix *prefix = &among[random() % nr];
		unsigned char bytes[16];
		__uint128_t noise = 0;

		for (int j = 0; j < 5; j++)
			noise = noise << 31 | random();
		to_bytes(bytes, prefix->first | (noise & host_part(prefix->len)));
		fwrite(bytes, bits / 8, 1, stdout);
	}
}

int main(int argc, char **argv)
{
	const char *job = argc == 3 ? argv[2] : "";
	struct prefix routable = {};

	family = argc == 3 && !strcmp(argv[1], "6") ? AF_INET6 : AF_INET;
	bits = family == AF_INET6 ? 128 : 32;
	if (family == AF_INET6)
		routable = (struct prefix){ parse("2000::"), 3 };

	if (!strcmp(job, "prefixes"))
		convert(print_prefixes);
	else if (!strcmp(job, "ranges"))
		convert(print_range);
	else if (!strcmp(job, "members"))
		write_addresses(prefixes, read_prefixes());
	else if (!strcmp(job, "random"))
		write_addresses(&routable, 1);
	else
		errx(2, "usage: inputs 4|6 prefixes|ranges|members|random");
	return fflush(stdout) ? 1 : 0;
}
