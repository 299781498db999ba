// SPDX-License-Identifier: GPL-2.0
/*
 * probe [-r] SOURCE...: send a UDP packet from each address to this guest's loopback
 * address, and print those that got through the firewall. With -r, go on until SIGTERM,
 * and print for each source how many were sent and how many got through.
 *
 * The firewall must let the loopback address itself through. A packet from there
 * follows each round, and shows that those before it have met their fate.
 */
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <err.h>
#include <netdb.h>
#include <sched.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PORT		"9"
#define MAX_SOURCES	64
#define FENCE		MAX_SOURCES

static volatile sig_atomic_t stop;

static void on_term(int signal)
{
	stop = signal;
}

static struct addrinfo *resolve(const char *address, const char *port)
{
	struct addrinfo *info, hints = { .ai_flags = AI_NUMERICHOST, .ai_socktype = SOCK_DGRAM };

	if (getaddrinfo(address, port, &hints, &info))
		errx(2, "'%s' is no address", address);
	return info;
}

/* A socket at an address that the guest need not have. */
static int open_at(const struct addrinfo *at)
{
	int fd = socket(at->ai_family, SOCK_DGRAM, 0), on = 1;

	if (fd < 0 || setsockopt(fd, SOL_IP, IP_TRANSPARENT, &on, sizeof(on)) ||
	    bind(fd, at->ai_addr, at->ai_addrlen))
		err(2, "socket");
	return fd;
}

static void send_number(int fd, const struct addrinfo *to, int number)
{
	if (sendto(fd, &number, sizeof(number), 0, to->ai_addr, to->ai_addrlen) < 0)
		err(2, "sendto");
}

static void count_arrivals(int sink, unsigned long *arrived)
{
	int number;

	do {
		if (recv(sink, &number, sizeof(number), 0) != sizeof(number))
			err(2, "the packet from the loopback address did not arrive");
		arrived[number]++;
	} while (number != FENCE);
}

/* Packets keep their order only within one CPU's backlog. */
static void stay_on_this_cpu(void)
{
	cpu_set_t cpus;

	CPU_ZERO(&cpus);
	CPU_SET(sched_getcpu(), &cpus);
	if (sched_setaffinity(0, sizeof(cpus), &cpus))
		err(2, "sched_setaffinity");
}

int main(int argc, char **argv)
{
	bool repeat = argc > 1 && !strcmp(argv[1], "-r");
	int nr = argc - 1 - repeat, fds[MAX_SOURCES], sink;
	unsigned long arrived[MAX_SOURCES + 1] = {};
	char **sources = argv + 1 + repeat;
	struct addrinfo *loopback;

	if (nr < 1 || nr > MAX_SOURCES)
		errx(2, "usage: probe [-r] SOURCE..., with up to %d of one family", MAX_SOURCES);
	signal(SIGTERM, on_term);
	stay_on_this_cpu();
	loopback = resolve(strchr(sources[0], ':') ? "::1" : "127.0.0.1", PORT);
	sink = open_at(loopback);
	for (int i = 0; i < nr; i++)
		fds[i] = open_at(resolve(sources[i], NULL));

	do {
		for (int i = 0; i < nr; i++)
			send_number(fds[i], loopback, i);
		send_number(sink, loopback, FENCE);
		count_arrivals(sink, arrived);
	} while (repeat && !stop);

	for (int i = 0; i < nr; i++) {
		if (repeat)
			printf("%s %lu %lu\n", sources[i], arrived[FENCE], arrived[i]);
		else if (arrived[i])
			puts(sources[i]);
	}
	return 0;
}
