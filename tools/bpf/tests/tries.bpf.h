/* SPDX-License-Identifier: GPL-2.0 */
/* An LPM trie for each family, searched as bpf_conlist_match() searches a prefix map. */
#ifndef TRIES_BPF_H
#define TRIES_BPF_H

#include <asm-generic/errno.h>
#include <linux/bpf.h>
#include <bpf/bpf_helpers.h>

#define DEFINE_TRIE(name, addr_size)				\
	struct {						\
		__uint(type, BPF_MAP_TYPE_LPM_TRIE);		\
		__uint(map_flags, BPF_F_NO_PREALLOC);		\
		__uint(max_entries, 1 << 24);			\
		__uint(key_size, 4 + (addr_size));		\
		__uint(value_size, 8);				\
	} name SEC(".maps")

DEFINE_TRIE(trie4, 4);
DEFINE_TRIE(trie6, 16);

static __always_inline __s64 trie_match(const void *addr, __u32 size)
{
	__u32 key[5];
	__s64 *value;

	key[0] = 8 * size;
	if (size == 4) {
		__builtin_memcpy(key + 1, __builtin_assume_aligned(addr, 4), 4);
		value = bpf_map_lookup_elem(&trie4, key);
	} else {
		__builtin_memcpy(key + 1, __builtin_assume_aligned(addr, 4), 16);
		value = bpf_map_lookup_elem(&trie6, key);
	}
	return value ? *value : -ENOENT;
}

#endif /* TRIES_BPF_H */
