/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The ioctls of /dev/conlist: named maps and queues that hold numbers.
 *
 * Every ioctl takes a pointer to a structure that starts with a
 * struct conlist_ioc_header. Zero the structure, set header.size to its size,
 * and fill in the fields marked "in". Structures grow at the end: a larger one
 * than the kernel knows works if the rest is zero, and fails with E2BIG if not.
 * The layouts are the same for 32-bit and 64-bit callers.
 *
 * An ioctl returns 0, or -1 with errno set. The "out" fields are written back in
 * both cases, unless the structure itself was refused.
 */
#ifndef _UAPI_LINUX_CONLIST_H
#define _UAPI_LINUX_CONLIST_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define CONLIST_DEVICE		"/dev/conlist"

/* Rises when something is added. Nothing is ever changed or taken away. */
#define CONLIST_ABI_VERSION	3

/* A name has 1 to CONLIST_NAME_MAX letters, digits, '-' or '_', then a NUL. */
#define CONLIST_NAME_MAX	32
#define CONLIST_NAME_SIZE	40
#define CONLIST_WHY_SIZE	160

/* Values run from 0 to the kernel's LONG_MAX. This stands for an absent key. */
#define CONLIST_NO_VALUE	(~(__u64)0)

#define CONLIST_KIND_LIST	0
#define CONLIST_KIND_QUEUE	1
#define CONLIST_KIND_RANGES	2	/* from version 2 */
#define CONLIST_KIND_PREFIXES	3	/* from version 3 */

/**
 * struct conlist_ioc_header - the start of every ioctl's argument
 * @size: In: the size of the whole structure.
 * @flags: In: the ioctl's own flags. Unknown ones fail with EINVAL.
 * @why: In: 0, or the address of %CONLIST_WHY_SIZE bytes. They get a string that
 *	tells a person the cause of a failure, or an empty string.
 */
struct conlist_ioc_header {
	__u32 size;
	__u32 flags;
	__aligned_u64 why;
};

/**
 * struct conlist_ioc_version - for %CONLIST_IOC_VERSION
 * @header: No flags.
 * @version: Out: the kernel's %CONLIST_ABI_VERSION.
 * @max_instances: Out: how many instances there may be in all.
 * @max_entries: Out: how many entries each may hold.
 * @max_value: Out: the largest value.
 */
struct conlist_ioc_version {
	struct conlist_ioc_header header;
	__u32 version;
	__u32 max_instances;
	__aligned_u64 max_entries;
	__aligned_u64 max_value;
};

#define CONLIST_FEATURE_REPLACE		(1U << 0)	/* store and cmpxchg work */
#define CONLIST_FEATURE_NMI_READS	(1U << 1)
#define CONLIST_FEATURE_LOG_TIME	(1U << 2)

/**
 * struct conlist_ioc_algo - for %CONLIST_IOC_ALGO, which fails with ENOENT past
 *	the last algorithm of a kind
 * @header: No flags.
 * @kind: In: %CONLIST_KIND_LIST or %CONLIST_KIND_QUEUE.
 * @index: In: 0 for the default, then 1, 2 and so on.
 * @features: Out: a mask of ``CONLIST_FEATURE_*`` flags.
 * @min_node_keys: Out: smallest node size; 0 if there is no choice.
 * @max_node_keys: Out: largest node size; 0 if there is no choice.
 * @default_node_keys: Out: what a node size of 0 stands for.
 * @name: Out: its name.
 * @reads: Out: the progress class of reads, such as "wait-free".
 * @updates: Out: the progress class of updates.
 * @summary: Out: one line for people.
 */
struct conlist_ioc_algo {
	struct conlist_ioc_header header;
	__u32 kind;
	__u32 index;
	__u32 features;
	__u32 min_node_keys;
	__u32 max_node_keys;
	__u32 default_node_keys;
	char name[CONLIST_NAME_SIZE];
	char reads[16];
	char updates[16];
	char summary[128];
};

#define CONLIST_OPTION_IRQ_SAFE	(1U << 0)
#define CONLIST_OPTION_STATS	(1U << 1)	/* keep the counters */
#define CONLIST_OPTION_IPV6	(1U << 2)	/* a prefix map of IPv6, not IPv4 */

/* Find these kinds too. Without them, %CONLIST_IOC_NEXT finds the kinds of version 1. */
#define CONLIST_NEXT_RANGES	(1U << 0)
#define CONLIST_NEXT_PREFIXES	(1U << 1)

/**
 * struct conlist_ioc_instance - a list, a range map, a prefix map or a queue
 * @header: For %CONLIST_IOC_NEXT, may have ``CONLIST_NEXT_*`` flags.
 * @handle: Stands for the instance in other ioctls, on any open file, and in BPF
 *	programs. It is a new list's id in tracepoints. Never 0, and never given
 *	twice: once the instance is destroyed, it fails with ENODEV.
 * @kind: A ``CONLIST_KIND_*``. A map of ranges or prefixes has no choice of
 *	@node_keys or @algo, and no %CONLIST_OPTION_STATS.
 * @node_keys: Entries in a node. In: 0 for the default.
 * @options: A mask of ``CONLIST_OPTION_*`` flags.
 * @name: Its name. All kinds share one set of names.
 * @algo: Its algorithm. In: empty for the default.
 *
 * %CONLIST_IOC_CREATE reads all but @handle. %CONLIST_IOC_FIND reads @name.
 * %CONLIST_IOC_NEXT reads @handle, and finds the instance with the next higher
 * one: start from 0, and stop at ENOENT. On success, each fills in every field.
 */
struct conlist_ioc_instance {
	struct conlist_ioc_header header;
	__u32 handle;
	__u32 kind;
	__u32 node_keys;
	__u32 options;
	char name[CONLIST_NAME_SIZE];
	char algo[CONLIST_NAME_SIZE];
};

/**
 * struct conlist_ioc_handle - for %CONLIST_IOC_DESTROY and %CONLIST_IOC_CHECK
 * @header: No flags.
 * @handle: In: the instance.
 * @reserved: In: 0.
 *
 * A check of a damaged list fails with EUCLEAN, and the cause names the fault.
 */
struct conlist_ioc_handle {
	struct conlist_ioc_header header;
	__u32 handle;
	__u32 reserved;
};

/**
 * struct conlist_ioc_swap - for %CONLIST_IOC_SWAP: two maps of one kind exchange
 *	their contents, at one instant
 * @header: No flags.
 * @handle: In: one map.
 * @other: In: the other. Two prefix maps must be of one family.
 *
 * Handles stay with the names. The algorithm, node size and options go with the
 * contents.
 */
struct conlist_ioc_swap {
	struct conlist_ioc_header header;
	__u32 handle;
	__u32 other;
};

/**
 * enum conlist_op_code - what a &struct conlist_op does
 * @CONLIST_OP_INSERT: Add key with value. EEXIST if the key is present.
 * @CONLIST_OP_STORE: Add key with value, or replace its value. Out: arg is the
 *	value replaced, or %CONLIST_NO_VALUE.
 * @CONLIST_OP_CMPXCHG: Give key the value if it has the value arg, else EAGAIN.
 *	Either may be %CONLIST_NO_VALUE.
 * @CONLIST_OP_REMOVE: Take key out. Out: value.
 * @CONLIST_OP_LOOKUP: Find key. Out: value.
 * @CONLIST_OP_FIND_GE: Find the first entry at or above key. Out: key and value.
 * @CONLIST_OP_FIND_LE: Find the last entry at or below key. Out: key and value.
 * @CONLIST_OP_POP_FIRST: Take the first entry out. Out: key and value.
 * @CONLIST_OP_REMOVE_RANGE: Take out the keys from key to arg, inclusive. Out:
 *	value is how many.
 * @CONLIST_OP_COUNT: For every kind. Out: value is the number of entries.
 * @CONLIST_OP_PUSH: Add value at the back of a queue.
 * @CONLIST_OP_POP: Take the oldest value out of a queue. Out: value.
 * @CONLIST_OP_PEEK: Look at the oldest value of a queue. Out: value.
 * @CONLIST_OP_CONTAINS: Succeed if value is in a queue.
 * @CONLIST_OP_FIND_GAP: Find free keys in a range map; only in &struct conlist_ioc_fit.
 * @CONLIST_OP_ALLOC: Likewise, and add them as a range with value.
 * @CONLIST_OP_POP_LAST: Take the last entry out. Out: key and value.
 *
 * An operation that finds nothing fails with ENOENT.
 *
 * A range map takes a list's operations but CMPXCHG. Its entries run from key to
 * arg, inclusive, both in and out. INSERT fails with EEXIST on any overlap. LOOKUP
 * and REMOVE find the range that has key; FIND_GE and FIND_LE that, or else the
 * next above or below. STORE and REMOVE_RANGE trim or split what they partly cover.
 * STORE has no output, and REMOVE_RANGE counts the ranges that it touched.
 */
enum conlist_op_code {
	CONLIST_OP_INSERT = 1,
	CONLIST_OP_STORE = 2,
	CONLIST_OP_CMPXCHG = 3,
	CONLIST_OP_REMOVE = 4,
	CONLIST_OP_LOOKUP = 5,
	CONLIST_OP_FIND_GE = 6,
	CONLIST_OP_FIND_LE = 7,
	CONLIST_OP_POP_FIRST = 8,
	CONLIST_OP_REMOVE_RANGE = 9,
	CONLIST_OP_COUNT = 10,
	CONLIST_OP_PUSH = 11,
	CONLIST_OP_POP = 12,
	CONLIST_OP_PEEK = 13,
	CONLIST_OP_CONTAINS = 14,
	/* From version 2: */
	CONLIST_OP_FIND_GAP = 15,
	CONLIST_OP_ALLOC = 16,
	CONLIST_OP_POP_LAST = 17,
};

/**
 * struct conlist_op - one operation of a batch, and its answer
 * @code: In: an &enum conlist_op_code.
 * @flags: In: 0.
 * @result: Out: 0, or a negative errno. A failure leaves the other fields alone.
 * @key: As @code says.
 * @value: As @code says.
 * @arg: As @code says.
 */
struct conlist_op {
	__u16 code;
	__u16 flags;
	__s32 result;
	__aligned_u64 key;
	__aligned_u64 value;
	__aligned_u64 arg;
};

/**
 * struct conlist_prefix - an IPv4 or IPv6 prefix
 * @addr: The address, in network order. Every bit beyond @len is 0, so IPv4 uses
 *	the first four bytes.
 * @len: How many bits count, up to 32 or 128. An address has them all.
 * @reserved: 0.
 */
struct conlist_prefix {
	__u8 addr[16];
	__u32 len;
	__u32 reserved;
};

/**
 * struct conlist_prefix_op - one operation on a prefix map, and its answer
 * @code: In: INSERT, STORE, REMOVE, LOOKUP or COUNT of &enum conlist_op_code.
 * @flags: In: 0.
 * @result: Out: 0, or a negative errno. A failure leaves the other fields alone.
 * @prefix: In: it takes the place of the key. Out, for LOOKUP: the longest prefix
 *	in the map that covers all of it.
 * @value: As in &struct conlist_op.
 * @old: Out, for STORE: the value replaced, or %CONLIST_NO_VALUE.
 */
struct conlist_prefix_op {
	__u16 code;
	__u16 flags;
	__s32 result;
	struct conlist_prefix prefix;
	__aligned_u64 value;
	__aligned_u64 old;
};

/* Run every operation, and leave failures in their results only. */
#define CONLIST_BATCH_KEEP_GOING	(1U << 0)

/**
 * struct conlist_ioc_batch - for %CONLIST_IOC_BATCH and %CONLIST_IOC_BATCH_PREFIXES
 * @header: May have %CONLIST_BATCH_KEEP_GOING. The cause is that of the first
 *	operation to fail, even then.
 * @handle: In: the instance.
 * @count: In: the number of operations.
 * @ops: In: the address of that many &struct conlist_op, or
 *	&struct conlist_prefix_op.
 * @done: Out: how many have run and have a result, a failed one included.
 * @failed: Out: how many of those failed.
 *
 * The operations run in order, not atomically. The first to fail ends the batch,
 * and the ioctl fails with its errno; the earlier ones stand.
 */
struct conlist_ioc_batch {
	struct conlist_ioc_header header;
	__u32 handle;
	__u32 count;
	__aligned_u64 ops;
	__u32 done;
	__u32 failed;
};

#define CONLIST_PLACE_LOWEST	0
#define CONLIST_PLACE_HIGHEST	1
#define CONLIST_PLACE_ANYWHERE	2	/* sends CPUs to different gaps */

/**
 * struct conlist_ioc_fit - for %CONLIST_IOC_FIT, which fails with EBUSY if no gap fits
 * @header: No flags.
 * @handle: In: the range map.
 * @code: In: %CONLIST_OP_FIND_GAP or %CONLIST_OP_ALLOC.
 * @place: In: a ``CONLIST_PLACE_*``: which of the fits to take.
 * @size: In: how many keys in a row; at least 1.
 * @align: In: 0, or a power of two that divides the first of them.
 * @min: In: the smallest key that may be used.
 * @max: In: the largest; not below @min.
 * @value: In: the new range's value, for %CONLIST_OP_ALLOC.
 * @first: Out: the first of the keys.
 */
struct conlist_ioc_fit {
	struct conlist_ioc_header header;
	__u32 handle;
	__u16 code;
	__u16 place;
	__aligned_u64 size;
	__aligned_u64 align;
	__aligned_u64 min;
	__aligned_u64 max;
	__aligned_u64 value;
	__aligned_u64 first;
};

/**
 * struct conlist_entry - an entry of a list
 * @key: Its key.
 * @value: Its value.
 */
struct conlist_entry {
	__aligned_u64 key;
	__aligned_u64 value;
};

/**
 * struct conlist_range_entry - an entry of a range map
 * @first: Its smallest key.
 * @last: Its largest key.
 * @value: Its value.
 */
struct conlist_range_entry {
	__aligned_u64 first;
	__aligned_u64 last;
	__aligned_u64 value;
};

/**
 * struct conlist_prefix_entry - an entry of a prefix map
 * @prefix: Its prefix.
 * @value: Its value.
 */
struct conlist_prefix_entry {
	struct conlist_prefix prefix;
	__aligned_u64 value;
};

/* Go from last down to first. From version 2. */
#define CONLIST_DUMP_REVERSE	(1U << 0)

/**
 * struct conlist_ioc_dump - for %CONLIST_IOC_DUMP and %CONLIST_IOC_DUMP_RANGES: a
 *	page of a list's or a range map's entries
 * @header: May have %CONLIST_DUMP_REVERSE.
 * @handle: In: the list, or the range map.
 * @room: In: how many entries fit at @entries; at least 1.
 * @entries: In: the address of an array of &struct conlist_entry, or of
 *	&struct conlist_range_entry.
 * @first: In: the smallest key wanted. Out: where the next page starts.
 * @last: In: the largest key wanted; not below @first. Out, in reverse and in place
 *	of @first: where the next page starts.
 * @count: Out: how many entries were written, in rising order or in reverse.
 * @more: Out: 1 if the same structure should be passed again, 0 at the end.
 * @generation: In: 0 for the first page. Out: a number by which the next call
 *	knows of a swap in between, and fails with ESTALE; 0 at the end. From version 3.
 *
 * A range that has any key wanted comes whole. So one that is stored between two
 * calls may reach back into the page before.
 */
struct conlist_ioc_dump {
	struct conlist_ioc_header header;
	__u32 handle;
	__u32 room;
	__aligned_u64 entries;
	__aligned_u64 first;
	__aligned_u64 last;
	__u32 count;
	__u32 more;
	__aligned_u64 generation;
};

/**
 * struct conlist_ioc_prefixes - for %CONLIST_IOC_DUMP_PREFIXES: a page of a prefix
 *	map's entries, by address and then by length
 * @header: No flags.
 * @handle: In: the prefix map.
 * @room: In: how many entries fit at @entries; at least 1.
 * @entries: In: the address of an array of &struct conlist_prefix_entry.
 * @first: In: the first prefix wanted; zero for all. Out: where the next page starts.
 * @count: Out: how many entries were written.
 * @more: Out: 1 if the same structure should be passed again, 0 at the end.
 * @generation: As in &struct conlist_ioc_dump.
 */
struct conlist_ioc_prefixes {
	struct conlist_ioc_header header;
	__u32 handle;
	__u32 room;
	__aligned_u64 entries;
	struct conlist_prefix first;
	__u32 count;
	__u32 more;
	__aligned_u64 generation;
};

/**
 * struct conlist_ioc_values - for %CONLIST_IOC_DUMP_QUEUE: a queue's values at one
 *	moment, oldest first. They stay queued.
 * @header: No flags.
 * @handle: In: the queue.
 * @room: In: how many values fit at @values; may be 0.
 * @values: In: the address of an array of ``__u64``.
 * @count: Out: how many values were written.
 * @total: Out: how many the queue had.
 */
struct conlist_ioc_values {
	struct conlist_ioc_header header;
	__u32 handle;
	__u32 room;
	__aligned_u64 values;
	__u32 count;
	__u32 total;
};

#define CONLIST_MAX_COUNTERS	32

/**
 * struct conlist_ioc_counter - an event count
 * @name: Such as "lock_waits".
 * @value: The count; 0 without %CONLIST_OPTION_STATS.
 */
struct conlist_ioc_counter {
	char name[24];
	__aligned_u64 value;
};

/**
 * struct conlist_ioc_stats - for %CONLIST_IOC_STATS; exact at rest
 * @header: No flags.
 * @handle: In: the instance.
 * @kind: Out: as in &struct conlist_ioc_instance.
 * @node_keys: Out: likewise.
 * @options: Out: likewise.
 * @algo: Out: likewise.
 * @height: Out: levels of nodes.
 * @nr_counters: Out: how many of @counters are in use.
 * @entries: Out: entries present.
 * @nodes: Out: nodes in use, of every kind.
 * @slots: Out: entries those nodes have room for; the fill is @entries / @slots.
 * @bytes: Out: memory in use, apart from per-CPU data and @rcu_bytes.
 * @rcu_nodes: Out: nodes waiting for a grace period.
 * @rcu_bytes: Out: memory of those nodes.
 * @counters: Out: the event counts.
 */
struct conlist_ioc_stats {
	struct conlist_ioc_header header;
	__u32 handle;
	__u32 kind;
	__u32 node_keys;
	__u32 options;
	char algo[CONLIST_NAME_SIZE];
	__u32 height;
	__u32 nr_counters;
	__aligned_u64 entries;
	__aligned_u64 nodes;
	__aligned_u64 slots;
	__aligned_u64 bytes;
	__aligned_u64 rcu_nodes;
	__aligned_u64 rcu_bytes;
	struct conlist_ioc_counter counters[CONLIST_MAX_COUNTERS];
};

/**
 * struct conlist_ioc_node - a node of a map
 * @low: Smallest key that the node stands for.
 * @level: 0 for a node with entries, and one more for each index level above.
 * @entries: Entries in the node; above level 0, its children.
 * @slots: How many of those it has room for.
 * @reserved: 0.
 */
struct conlist_ioc_node {
	__aligned_u64 low;
	__u32 level;
	__u32 entries;
	__u32 slots;
	__u32 reserved;
};

/**
 * struct conlist_ioc_inspect - for %CONLIST_IOC_INSPECT: the nodes at one
 *	moment, left to right, a parent before its children
 * @header: No flags.
 * @handle: In: the map.
 * @room: In: how many nodes fit at @nodes.
 * @nodes: In: the address of an array of &struct conlist_ioc_node.
 * @count: Out: how many nodes were written.
 * @more: Out: 1 if the list has more nodes than @room, else 0.
 */
struct conlist_ioc_inspect {
	struct conlist_ioc_header header;
	__u32 handle;
	__u32 room;
	__aligned_u64 nodes;
	__u32 count;
	__u32 more;
};

/* The numbers hold no size, since the structures may grow. */
#define CONLIST_IOC_TYPE	0xC7

#define CONLIST_IOC_VERSION	_IO(CONLIST_IOC_TYPE, 0x00)	/* conlist_ioc_version */
#define CONLIST_IOC_ALGO	_IO(CONLIST_IOC_TYPE, 0x01)	/* conlist_ioc_algo */
#define CONLIST_IOC_CREATE	_IO(CONLIST_IOC_TYPE, 0x02)	/* conlist_ioc_instance */
#define CONLIST_IOC_FIND	_IO(CONLIST_IOC_TYPE, 0x03)	/* conlist_ioc_instance */
#define CONLIST_IOC_NEXT	_IO(CONLIST_IOC_TYPE, 0x04)	/* conlist_ioc_instance */
#define CONLIST_IOC_DESTROY	_IO(CONLIST_IOC_TYPE, 0x05)	/* conlist_ioc_handle */
#define CONLIST_IOC_BATCH	_IO(CONLIST_IOC_TYPE, 0x06)	/* conlist_ioc_batch */
#define CONLIST_IOC_DUMP	_IO(CONLIST_IOC_TYPE, 0x07)	/* conlist_ioc_dump */
#define CONLIST_IOC_STATS	_IO(CONLIST_IOC_TYPE, 0x08)	/* conlist_ioc_stats */
#define CONLIST_IOC_CHECK	_IO(CONLIST_IOC_TYPE, 0x09)	/* conlist_ioc_handle */
#define CONLIST_IOC_INSPECT	_IO(CONLIST_IOC_TYPE, 0x0a)	/* conlist_ioc_inspect */
/* From version 2: */
#define CONLIST_IOC_DUMP_QUEUE	_IO(CONLIST_IOC_TYPE, 0x0b)	/* conlist_ioc_values */
#define CONLIST_IOC_DUMP_RANGES	_IO(CONLIST_IOC_TYPE, 0x0c)	/* conlist_ioc_dump */
#define CONLIST_IOC_FIT		_IO(CONLIST_IOC_TYPE, 0x0d)	/* conlist_ioc_fit */
/* From version 3: */
#define CONLIST_IOC_BATCH_PREFIXES _IO(CONLIST_IOC_TYPE, 0x0e)	/* conlist_ioc_batch */
#define CONLIST_IOC_DUMP_PREFIXES _IO(CONLIST_IOC_TYPE, 0x0f)	/* conlist_ioc_prefixes */
#define CONLIST_IOC_SWAP	_IO(CONLIST_IOC_TYPE, 0x10)	/* conlist_ioc_swap */
/* 0x40 to 0x4f belong to the benchmark: see <linux/conlist_bench.h>. */

#endif /* _UAPI_LINUX_CONLIST_H */
