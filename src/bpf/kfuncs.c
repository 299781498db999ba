// SPDX-License-Identifier: GPL-2.0
/*
 * The calls that BPF programs make.
 *
 * Each enters RCU itself, as a sleepable program has not. The verifier vouches for the
 * size of what a pointer leads to, but not that it is aligned, that it holds still,
 * or, on all kernels, that the pointer is not NULL. It knows nothing of handles.
 */

#include <linux/btf.h>
#include <linux/cleanup.h>
#include <linux/nospec.h>
#include <linux/rcupdate.h>
#include <linux/unaligned.h>

#include "bpf/kfuncs.h"
#include "control/ops.h"
#include "prefixes/filter.h"

static s64 answer(void *word)
{
	return word ? conlist_from_word(word) : -ENOENT;
}

/* 0 if a program may read @map by key. */
static int check_keys(const struct conlist_contents *map)
{
	if (!map || map->prefixes)
		return -EBADF;
	return map->reads_anywhere ? 0 : -EOPNOTSUPP;
}

static s64 find(u32 handle, u64 *key, bool down)
{
	struct conlist_contents *map;
	struct conlist_range range;
	void *word;
	u64 found;
	int err;

	guard(rcu)();
	map = conlist_directory_find(handle);
	err = key ? check_keys(map) : -EINVAL;
	if (err)
		return err;

	found = get_unaligned(key);
	if (map->list)
		word = down ? conlist_find_le(map->list, &found) :
			      conlist_find_ge(map->list, &found);
	else
		word = down ? conlist_ranges_find_le(map->ranges, found, &range) :
			      conlist_ranges_find_ge(map->ranges, found, &range);
	if (word)
		put_unaligned(map->list ? found : range.first, key);
	return answer(word);
}

static int update(u32 handle, struct conlist_op *op)
{
	struct conlist_contents *map;

	guard(rcu)();
	map = conlist_directory_find(handle);
	return map && map->list ? conlist_run_atomic_op(map, op) : -EBADF;
}

__bpf_kfunc_start_defs();

/**
 * bpf_conlist_open() - get the handle of a named map
 * @name__str: Its name, as a constant string.
 *
 * The handle holds nothing, and needs no closing. It stays with the name through
 * swaps, and never stands for another map. The search passes every map there is.
 *
 * Context: Any program.
 * Return: The handle, from 1 to 2^31 - 1, or -EBADF if no map has that name.
 */
__bpf_kfunc s64 bpf_conlist_open(const char *name__str)
{
	s64 handle;

	guard(rcu)();
	handle = conlist_directory_handle(name__str);
	return handle ?: -EBADF;
}

/**
 * bpf_conlist_lookup() - find a key's value
 * @handle: A list or a range map.
 * @key: The key.
 *
 * Context: Any program.
 * Return: The value, -ENOENT, -EBADF, or -EOPNOTSUPP for a list that is not "indexed".
 */
__bpf_kfunc s64 bpf_conlist_lookup(u32 handle, u64 key)
{
	struct conlist_contents *map;

	guard(rcu)();
	map = conlist_directory_find(handle);
	return check_keys(map) ?: answer(map->list ? conlist_lookup(map->list, key) :
						     conlist_ranges_lookup(map->ranges, key, NULL));
}

/**
 * bpf_conlist_find_ge() - find the first entry at or above a key
 * @handle: A list or a range map.
 * @key: Where to start. On a hit, gets the entry's key, or the range's first key,
 *	which is lower if the range has @key.
 *
 * Context: Any program.
 * Return: As bpf_conlist_lookup(), or -EINVAL if @key is NULL.
 */
__bpf_kfunc s64 bpf_conlist_find_ge(u32 handle, u64 *key)
{
	return find(handle, key, false);
}

/**
 * bpf_conlist_find_le() - find the last entry at or below a key
 * @handle: A list or a range map.
 * @key: Where to start. On a hit, gets the entry's key, or the range's first key.
 *
 * Context: Any program.
 * Return: As bpf_conlist_find_ge().
 */
__bpf_kfunc s64 bpf_conlist_find_le(u32 handle, u64 *key)
{
	return find(handle, key, true);
}

/**
 * bpf_conlist_match() - find the longest prefix that covers an address
 * @handle: A prefix map.
 * @addr: The address, in network order.
 * @addr__sz: Its size: 4 for a map of IPv4, and 16 for one of IPv6.
 *
 * Context: Any program.
 * Return: The prefix's value, -ENOENT, -EBADF, or -EINVAL for the wrong size.
 */
__bpf_kfunc s64 bpf_conlist_match(u32 handle, const void *addr, u32 addr__sz)
{
	struct conlist_contents *map;
	unsigned long size;

	guard(rcu)();
	map = conlist_directory_find(handle);
	if (!map || !map->prefixes)
		return -EBADF;
	size = map->addr_size;
	if (addr__sz != size || !addr)
		return -EINVAL;
	/* A CPU that guesses past that test must not search for bytes beyond the program's. */
	addr = (void *)((unsigned long)addr & array_index_mask_nospec(size - 1, addr__sz));
	/* This settles most packets, in less time than a call takes. */
	if (filter_excludes(map->prefixes, get_unaligned_be16(addr)))
		return -ENOENT;
	return answer(conlist_prefixes_match(map->prefixes, addr, size * BITS_PER_BYTE, NULL));
}

/**
 * bpf_conlist_store() - add an entry, or replace its value
 * @handle: A list.
 * @key: The key.
 * @value: From 0 to the kernel's LONG_MAX.
 *
 * Context: An XDP, tc or syscall program.
 * Return: 0, -ERANGE for a larger value, -ENOSPC at the limit on entries, -ENOMEM,
 * -EBADF, -EOPNOTSUPP unless the list is "indexed" and irq-safe, or -EBUSY while
 * root checks or inspects it.
 */
__bpf_kfunc s64 bpf_conlist_store(u32 handle, u64 key, u64 value)
{
	struct conlist_op op = { .code = CONLIST_OP_STORE, .key = key, .value = value };

	return value > LONG_MAX ? -ERANGE : update(handle, &op);
}

/**
 * bpf_conlist_remove() - take an entry out
 * @handle: A list.
 * @key: The key.
 *
 * Context: An XDP, tc or syscall program.
 * Return: The value, -ENOENT, or -EBADF, -EOPNOTSUPP or -EBUSY as for bpf_conlist_store().
 */
__bpf_kfunc s64 bpf_conlist_remove(u32 handle, u64 key)
{
	struct conlist_op op = { .code = CONLIST_OP_REMOVE, .key = key };
	s64 err = update(handle, &op);

	return err ?: op.value;
}

/**
 * bpf_conlist_pop_first() - take out the entry with the smallest key
 * @handle: A list.
 * @key: Gets the entry's key, if there is one.
 *
 * Context: An XDP, tc or syscall program.
 * Return: As bpf_conlist_remove(), or -EINVAL if @key is NULL.
 */
__bpf_kfunc s64 bpf_conlist_pop_first(u32 handle, u64 *key)
{
	struct conlist_op op = { .code = CONLIST_OP_POP_FIRST };
	int err = key ? update(handle, &op) : -EINVAL;

	if (err)
		return err;
	put_unaligned(op.key, key);
	return op.value;
}

__bpf_kfunc_end_defs();
