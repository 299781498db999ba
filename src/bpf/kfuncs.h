/* SPDX-License-Identifier: GPL-2.0 */
/* The calls that BPF programs make. include/uapi/linux/conlist_bpf.h is their side of this. */
#ifndef CONLIST_KFUNCS_H
#define CONLIST_KFUNCS_H

#include <linux/types.h>

s64 bpf_conlist_open(const char *name__str);
s64 bpf_conlist_lookup(u32 handle, u64 key);
s64 bpf_conlist_find_ge(u32 handle, u64 *key);
s64 bpf_conlist_find_le(u32 handle, u64 *key);
s64 bpf_conlist_match(u32 handle, const void *addr, u32 addr__sz);
s64 bpf_conlist_store(u32 handle, u64 key, u64 value);
s64 bpf_conlist_remove(u32 handle, u64 key);
s64 bpf_conlist_pop_first(u32 handle, u64 *key);

#endif /* CONLIST_KFUNCS_H */
