/* SPDX-License-Identifier: GPL-2.0 */
/* One call that calls.c asks of calls.bpf.c. */
#ifndef CALLS_H
#define CALLS_H

enum call {
	OPEN,		/* "map" */
	OPEN_EMPTY,	/* "" */
	OPEN_LONGER,	/* a name that starts with the longest there can be */
	LOOKUP,
	FIND_GE,
	FIND_LE,
	FIND_NULL,
	MATCH,
	MATCH_NULL,
	LABEL,
	STORE,
	REMOVE,
	POP_FIRST,
	POP_NULL,
};

#define LONGEST_NAME	"abcdefghijklmnopqrstuvwxyz012345"

struct request {
	__u32 call;
	__u32 handle;
	__u64 key;	/* in and out */
	__u64 value;
	__s64 result;
	__u32 size;
	__u8 addr[32];	/* from its second byte, so that it is not aligned */
};

#endif /* CALLS_H */
