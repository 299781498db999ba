// SPDX-License-Identifier: GPL-2.0
/* The example's XDP program, with LPM tries in place of its prefix maps. */

#include "tries.bpf.h"
#include <linux/conlist_bpf.h>

/* A trie cannot be missing, so the compiler drops all that has to do with handles. */
#define bpf_conlist_match(handle, addr, size)	(trie_match(addr, size) == -ENOENT ? -ENOENT : 0)
#define bpf_conlist_open(name)			(-EBADF)

#include "conlist_xdp.bpf.c"
