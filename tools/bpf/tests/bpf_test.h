/* SPDX-License-Identifier: GPL-2.0 */
/* What the programs that load and run BPF share. */
#ifndef BPF_TEST_H
#define BPF_TEST_H

#include <arpa/inet.h>
#include <bpf/bpf.h>
#include <bpf/libbpf.h>
#include <linux/if_ether.h>

#include "ioctl_test.h"

#define MAX_ENTRIES_FILE	"/sys/module/conlist_ctl/parameters/max_entries"
#define PACKET_SIZE		128

static inline void write_number(const char *path, __u64 number)
{
	FILE *file = fopen(path, "w");

	EXPECT(file && fprintf(file, "%llu\n", number) > 0 && !fclose(file));
}

/* Runs an XDP or tc program @repeat times. Returns its verdict, and the mean time in *@ns. */
static inline __u32 run_on_packet(const struct bpf_program *program, const void *packet,
				  __u32 size, int repeat, __u32 *ns)
{
	LIBBPF_OPTS(bpf_test_run_opts, run, .data_in = packet, .data_size_in = size,
		    .repeat = repeat);

	EXPECT(!bpf_prog_test_run_opts(bpf_program__fd(program), &run));
	if (ns)
		*ns = run.duration;
	return run.retval;
}

/* Runs any program that can be run by hand. It works on its global variables. */
static inline void run_program(const struct bpf_program *program, int repeat)
{
	static const char packet[PACKET_SIZE];
	enum bpf_prog_type type = bpf_program__type(program);

	if (type == BPF_PROG_TYPE_XDP || type == BPF_PROG_TYPE_SCHED_CLS)
		run_on_packet(program, packet, sizeof(packet), repeat, NULL);
	else
		while (repeat--)
			EXPECT(!bpf_prog_test_run_opts(bpf_program__fd(program), NULL));
}

static inline struct bpf_object *load_object(const char *path)
{
	struct bpf_object *object = bpf_object__open(path);

	EXPECT(object && !bpf_object__load(object));
	return object;
}

/* Fills PACKET_SIZE bytes with a frame from @source, behind @tags VLAN tags. */
static inline void make_packet(__u8 *packet, const __u8 *source, bool ipv6, unsigned int tags)
{
	__u8 *at = packet + 2 * ETH_ALEN;

	memset(packet, 0, PACKET_SIZE);
	for (; tags; tags--, at += 4)
		memcpy(at, &(__be16){ htons(tags % 2 ? ETH_P_8021Q : ETH_P_8021AD) }, 2);
	memcpy(at, &(__be16){ htons(ipv6 ? ETH_P_IPV6 : ETH_P_IP) }, 2);
	memcpy(at + 2 + (ipv6 ? 8 : 12), source, ipv6 ? 16 : 4);
}

/* Reads ADDRESS or ADDRESS/LENGTH of either family. */
static inline struct conlist_prefix to_prefix(const char *text)
{
	bool ipv6 = strchr(text, ':');
	struct conlist_prefix prefix = { .len = ipv6 ? 128 : 32 };
	char address[INET6_ADDRSTRLEN];

	EXPECT(sscanf(text, "%45[^/ ]/%u", address, &prefix.len) >= 1);
	EXPECT(inet_pton(ipv6 ? AF_INET6 : AF_INET, address, prefix.addr) == 1);
	return prefix;
}

static inline void store_prefix(__u32 map, struct conlist_prefix prefix, __u64 value)
{
	struct conlist_prefix_op op = {
		.code = CONLIST_OP_STORE, .prefix = prefix, .value = value,
	};

	EXPECT(!run_prefix_ops(map, &op, 1));
}

/* On a list, @last is ignored. */
static inline void store_range(__u32 map, __u64 first, __u64 last, __u64 value)
{
	struct conlist_op op = {
		.code = CONLIST_OP_STORE, .key = first, .arg = last, .value = value,
	};

	EXPECT(!run_ops(map, &op, 1));
}

#endif /* BPF_TEST_H */
