/* SPDX-License-Identifier: GPL-2.0 */
/* What races.c and races.bpf.c agree on. */
#ifndef RACES_H
#define RACES_H

/*
 * Each map of a pair has KEYS entries that stay, all with its own tag as their value. The
 * edits go to the odd keys between them, and to prefixes inside and around them.
 */
#define KEYS		512
#define STEADY_KEY(i)	(2 * (i))
#define STEADY_NET(i)	(10 << 24 | (i) << 8)	/* a /24, whose first address no edit covers */

enum pair { LISTS, RANGES, PREFIXES, NR_PAIRS };

#define MAX_ITEMS	(1 << 16)

/* Where a program has run. */
enum place { IN_XDP, IN_SYSCALL, IN_PROBE, IN_TRACEPOINT, IN_NMI, NR_PLACES };

struct race {
	__u32 pairs[NR_PAIRS][2];
	__u32 doomed;		/* the latest of lists that hold their own handle */
	__u32 queues[2];	/* lists that items pass through */

	__u64 runs[NR_PLACES];
	__u64 swaps_seen;	/* within one run of a program */
	__u64 doomed_hits, doomed_misses;
	__u64 busy;		/* updates refused during a check */
	__u64 offered, accepted;
	__u32 stored[MAX_ITEMS], popped[MAX_ITEMS];

	__u32 failed_line;	/* of races.bpf.c, or 0 */
	__s64 failed_with;
};

#endif /* RACES_H */
