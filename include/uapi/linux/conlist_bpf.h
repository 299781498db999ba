/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * For BPF programs: the kfuncs of conlist_bpf.ko, which serve the named maps of
 * conlistctl. Include "vmlinux.h" or <linux/bpf.h> first. The program's licence
 * must be compatible with the GPL.
 *
 * A result of 0 or more is a value, and a negative one is an errno: -ENOENT for
 * no entry, and -EBADF for no such map or one of the wrong kind. The manual's
 * page on BPF has the others.
 */
#ifndef _UAPI_LINUX_CONLIST_BPF_H
#define _UAPI_LINUX_CONLIST_BPF_H

#include <asm-generic/errno.h>

#define __CONLIST_KFUNC	__attribute__((section(".ksyms")))

/* For every type of program. @name is a string constant. */
extern __s64 bpf_conlist_open(const char *name) __CONLIST_KFUNC;

/* On a list or a range map. A search that finds an entry sets *@key to its first key. */
extern __s64 bpf_conlist_lookup(__u32 handle, __u64 key) __CONLIST_KFUNC;
extern __s64 bpf_conlist_find_ge(__u32 handle, __u64 *key) __CONLIST_KFUNC;
extern __s64 bpf_conlist_find_le(__u32 handle, __u64 *key) __CONLIST_KFUNC;

/* On a prefix map: the longest match of 4 or 16 bytes in network order. */
extern __s64 bpf_conlist_match(__u32 handle, const void *addr, __u32 size) __CONLIST_KFUNC;

/* For XDP, tc and syscall programs, on an "indexed" list that was made irq-safe. */
extern __s64 bpf_conlist_store(__u32 handle, __u64 key, __u64 value) __CONLIST_KFUNC;
extern __s64 bpf_conlist_remove(__u32 handle, __u64 key) __CONLIST_KFUNC;
extern __s64 bpf_conlist_pop_first(__u32 handle, __u64 *key) __CONLIST_KFUNC;

#define __CONLIST_LABEL_BYTE(text, i) \
	((__s64)(__u8)(text "\0\0\0\0\0\0\0")[i] << 8 * (i))

/*
 * The value that "conlistctl load --labels" gives a label, as in CONLIST_LABEL("CN").
 * It takes a string constant of up to seven bytes, and a longer one does not compile.
 */
#define CONLIST_LABEL(text)								\
	(__CONLIST_LABEL_BYTE(text, 0) | __CONLIST_LABEL_BYTE(text, 1) |		\
	 __CONLIST_LABEL_BYTE(text, 2) | __CONLIST_LABEL_BYTE(text, 3) |		\
	 __CONLIST_LABEL_BYTE(text, 4) | __CONLIST_LABEL_BYTE(text, 5) |		\
	 __CONLIST_LABEL_BYTE(text, 6) | (__s64)(0 * sizeof(char[sizeof(text) <= 8 ? 1 : -1])))

#endif /* _UAPI_LINUX_CONLIST_BPF_H */
