// SPDX-License-Identifier: GPL-2.0
/* Makes the call in @request, from each type of program that can be run by hand. */

#include <linux/bpf.h>
#include <bpf/bpf_helpers.h>
#include <linux/conlist_bpf.h>

#include "calls.h"

struct request request;

static __always_inline __s64 read_map(void)
{
	__u32 size = request.size;

	switch (request.call) {
	case OPEN:
		return bpf_conlist_open("map");
	case OPEN_EMPTY:
		return bpf_conlist_open("");
	case OPEN_LONGER:
		return bpf_conlist_open(LONGEST_NAME "6789abcdefghijklmnop");
	case LOOKUP:
		return bpf_conlist_lookup(request.handle, request.key);
	case FIND_GE:
		return bpf_conlist_find_ge(request.handle, &request.key);
	case FIND_LE:
		return bpf_conlist_find_le(request.handle, &request.key);
	case FIND_NULL:
		return bpf_conlist_find_ge(request.handle, NULL);
	case MATCH:
		return bpf_conlist_match(request.handle, request.addr + 1, size & 31);
	case MATCH_NULL:
		return bpf_conlist_match(request.handle, NULL, 0);
	case LABEL:
		return size == 2 ? CONLIST_LABEL("CN") : CONLIST_LABEL("sev\xe9n__");
	}
	return -ENOSYS;
}

static __always_inline __s64 use_map(void)
{
	switch (request.call) {
	case STORE:
		return bpf_conlist_store(request.handle, request.key, request.value);
	case REMOVE:
		return bpf_conlist_remove(request.handle, request.key);
	case POP_FIRST:
		return bpf_conlist_pop_first(request.handle, &request.key);
	case POP_NULL:
		return bpf_conlist_pop_first(request.handle, NULL);
	}
	return read_map();
}

SEC("xdp")
int from_xdp(void *ctx)
{
	request.result = use_map();
	return XDP_PASS;
}

SEC("tc")
int from_tc(void *ctx)
{
	request.result = use_map();
	return 0;
}

/* This type may sleep, and so is not within RCU. */
SEC("syscall")
int from_syscall(void *ctx)
{
	request.result = use_map();
	return 0;
}

SEC("raw_tp")
int from_tracepoint(void *ctx)
{
	request.result = read_map();
	return 0;
}

char program_license[] SEC("license") = "GPL";
