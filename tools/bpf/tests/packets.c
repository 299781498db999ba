// SPDX-License-Identifier: GPL-2.0
/* The example's XDP program, on frames that ping cannot make. */

#include "bpf_test.h"

static struct bpf_program *program;

static bool drops_part(const char *source, unsigned int tags, __u32 size)
{
	__u8 packet[PACKET_SIZE];
	__u32 verdict;

	make_packet(packet, to_prefix(source).addr, strchr(source, ':'), tags);
	verdict = run_on_packet(program, packet, size, 1, NULL);
	EXPECT(verdict == XDP_DROP || verdict == XDP_PASS);
	return verdict == XDP_DROP;
}

static bool drops(const char *source, unsigned int tags)
{
	return drops_part(source, tags, PACKET_SIZE);
}

static void test_example(char **args)
{
	__u32 v4, v6;

	program = bpf_object__next_program(load_object(args[0]), NULL);
	EXPECT(!drops("192.0.2.1", 0) && !drops("2001:db8::1", 0));

	v4 = create_map("blocked4", CONLIST_KIND_PREFIXES, 0);
	v6 = create_map("blocked6", CONLIST_KIND_PREFIXES, CONLIST_OPTION_IPV6);
	store_prefix(v4, to_prefix("192.0.2.0/25"), 0);
	store_prefix(v6, to_prefix("2001:db8::/127"), 0);
	for (unsigned int tags = 0; tags <= 2; tags++) {
		EXPECT(drops("192.0.2.127", tags) && !drops("192.0.2.128", tags));
		EXPECT(drops("2001:db8::1", tags) && !drops("2001:db8::2", tags));
	}
	EXPECT(drops("192.0.2.127", 3));
	EXPECT(drops_part("192.0.2.1", 0, ETH_HLEN + 20));
	EXPECT(!drops_part("192.0.2.1", 0, ETH_HLEN + 19));
	EXPECT(drops_part("2001:db8::", 0, ETH_HLEN + 40));
	EXPECT(!drops_part("2001:db8::", 1, ETH_HLEN));

	destroy(v4);
	EXPECT(!drops("192.0.2.1", 0));
	store_prefix(create_map("blocked4", CONLIST_KIND_PREFIXES, 0), to_prefix("0.0.0.0/0"), 0);
	EXPECT(drops("198.51.100.1", 0));
}

int main(int argc, char **argv)
{
	static const struct test tests[] = { { "example", test_example } };

	return run_test(tests, ARRAY_SIZE(tests), argv);
}
