/* SPDX-License-Identifier: GPL-2.0 */
/* The ioctls on the debugfs file of conlist_timing.ko. */
#ifndef TIMING_H
#define TIMING_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define TIMING_FILE	"conlist_timing"

#define TIMING_PASS	_IO('t', 0)	/* takes the structure below */
#define TIMING_SETTLE	_IO('t', 1)	/* let RCU finish its freeing */
#define TIMING_REFILL	_IO('t', 2)	/* let the trie's allocator fill its cache */

struct timing_pass {
	__u64 keys;	/* the address of @count keys of the trie, 4 + @size bytes each */
	__u32 count;
	__u32 size;
	__u32 handle;	/* of a prefix map, or 0 for the trie */
	__s32 trie;	/* its file descriptor */
	__u64 ns;	/* out */
	__u64 sum;	/* out: of the answers */
};

#endif /* TIMING_H */
