// SPDX-License-Identifier: GPL-2.0
/* Each run asks a prefix map and an LPM trie about the next address, until they differ. */

#include "tries.bpf.h"
#include <linux/conlist_bpf.h>

#define BATCH	4096

__u8 addrs[BATCH][16] __attribute__((aligned(8)));
__u32 handle, size, next;
__s64 ours, theirs;
__u64 hits;

SEC("xdp")
int compare(void *ctx)
{
	__u32 i = next;

	if (i >= BATCH || ours != theirs)
		return XDP_PASS;
	ours = bpf_conlist_match(handle, addrs[i], size == 4 ? 4 : 16);
	theirs = trie_match(addrs[i], size);
	hits += ours >= 0;
	next = i + 1;
	return XDP_PASS;
}

char program_license[] SEC("license") = "GPL";
