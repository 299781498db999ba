// SPDX-License-Identifier: GPL-2.0
/*
 * An XDP program that drops a packet if its source is in the prefix map "blocked4"
 * or "blocked6". While there is no such map, all packets of that family pass.
 */

#include <linux/bpf.h>
#include <linux/if_ether.h>
#include <linux/ip.h>
#include <linux/ipv6.h>
#include <bpf/bpf_endian.h>
#include <bpf/bpf_helpers.h>
#include <linux/conlist_bpf.h>

#define MAX_VLAN_TAGS	2
#define VLAN_TAG_SIZE	4

/* 0 is never a handle, so the first packet opens the map. */
static __u32 handle4, handle6;

static __always_inline int verdict(__u32 *handle, const char *name, void *addr, __u32 size)
{
	__s64 value = bpf_conlist_match(*handle, addr, size);

	/* A swap keeps the handle good, but the map may have been destroyed and made again. */
	if (value == -EBADF) {
		__s64 opened = bpf_conlist_open(name);

		if (opened < 0)
			return XDP_PASS;
		*handle = opened;
		value = bpf_conlist_match(opened, addr, size);
	}
	return value >= 0 ? XDP_DROP : XDP_PASS;
}

SEC("xdp")
int drop_blocked(struct xdp_md *ctx)
{
	void *at = (void *)(long)ctx->data + ETH_HLEN, *end = (void *)(long)ctx->data_end;
	struct ipv6hdr *ip6;
	struct iphdr *ip4;
	__be16 type;

	/* The Ethernet header and each tag end in the type of what follows. */
	for (int tags = 0;; tags++, at += VLAN_TAG_SIZE) {
		if (at > end)
			return XDP_PASS;
		type = ((__be16 *)at)[-1];
		if (type != bpf_htons(ETH_P_8021Q) && type != bpf_htons(ETH_P_8021AD))
			break;
		/* The kernel strips any number of tags of VLAN 0, which could hide a source. */
		if (tags == MAX_VLAN_TAGS)
			return XDP_DROP;
	}

	ip4 = at;
	ip6 = at;
	if (type == bpf_htons(ETH_P_IP) && (void *)(ip4 + 1) <= end)
		return verdict(&handle4, "blocked4", &ip4->saddr, sizeof(ip4->saddr));
	if (type == bpf_htons(ETH_P_IPV6) && (void *)(ip6 + 1) <= end)
		return verdict(&handle6, "blocked6", &ip6->saddr, sizeof(ip6->saddr));
	return XDP_PASS;
}

char program_license[] SEC("license") = "GPL";
