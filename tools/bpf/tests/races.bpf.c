// SPDX-License-Identifier: GPL-2.0
/* Programs that check their own answers while the maps change under them. */

#include <linux/bpf.h>
#include <bpf/bpf_endian.h>
#include <bpf/bpf_helpers.h>
#include <linux/conlist_bpf.h>

#include "races.h"

struct race race;

#define count(counter)	__sync_fetch_and_add(&(counter), 1)
#define latest(field)	(*(volatile typeof(field) *)&(field))

#define CHECK(condition, result)			\
	do {						\
		if (!(condition)) {			\
			race.failed_line = __LINE__;	\
			race.failed_with = (result);	\
		}					\
	} while (0)

static __always_inline __s64 read_tag(enum pair pair, int side, __u32 i)
{
	__u32 map = race.pairs[pair][side], addr = bpf_htonl(STEADY_NET(i));
	__u64 key = STEADY_KEY(i);
	__s64 tag;

	if (pair == PREFIXES)
		tag = bpf_conlist_match(map, &addr, sizeof(addr));
	else if (i % 3 == 0)
		tag = bpf_conlist_lookup(map, key);
	else if (i % 3 == 1)
		tag = bpf_conlist_find_ge(map, &key);
	else
		tag = bpf_conlist_find_le(map, &key);
	CHECK((tag == 1 || tag == 2) && key == STEADY_KEY(i), tag);
	return tag;
}

/*
 * A swap waits for a grace period, so a program that stays within RCU can see only one.
 * If a name gives the same tag before and after, the other name has the other in between.
 */
static __always_inline void read_pair(enum pair pair, int within_rcu)
{
	__u32 random = bpf_get_prandom_u32(), i = random % KEYS;
	int side = random >> 31;
	__s64 before = read_tag(pair, side, i), other = read_tag(pair, !side, i);

	if (read_tag(pair, side, i) != before)
		count(race.swaps_seen);
	else if (within_rcu)
		CHECK(other != before, other);
}

static __always_inline void read_doomed(void)
{
	__u32 map = latest(race.doomed) - bpf_get_prandom_u32() % 2;
	__s64 value = bpf_conlist_lookup(map, STEADY_KEY(bpf_get_prandom_u32() % KEYS));
	__s64 opened = bpf_conlist_open("doomed");

	CHECK(value == map || value == -EBADF, value);
	CHECK(opened >= map || opened == -EBADF, opened);
	if (value == map)
		count(race.doomed_hits);
	else
		count(race.doomed_misses);
}

/* From the whole range, or near the handles that exist. */
static __always_inline __u32 made_up_handle(void)
{
	__u32 random = bpf_get_prandom_u32();

	return random % 2 ? bpf_get_prandom_u32() : random & 0xc000001e;
}

static __always_inline void read_made_up(void)
{
	__u64 key[2] = { (__u64)bpf_get_prandom_u32() << 32 | bpf_get_prandom_u32(), 0 };
	__u32 map = made_up_handle();
	__s64 results[] = {
		bpf_conlist_lookup(map, key[0]),
		bpf_conlist_match(map, key, bpf_get_prandom_u32() % 2 ? 4 : 16),
		bpf_conlist_find_le(map, key),
		bpf_conlist_find_ge(map, key),
	};

	for (int i = 0; i < 4; i++)
		CHECK(results[i] >= 0 || results[i] == -ENOENT || results[i] == -EBADF ||
		      results[i] == -EINVAL, results[i]);
}

static __always_inline int read_all(enum place place)
{
	read_pair(LISTS, place != IN_SYSCALL);
	read_pair(RANGES, place != IN_SYSCALL);
	read_pair(PREFIXES, place != IN_SYSCALL);
	read_doomed();
	read_made_up();
	count(race.runs[place]);
	return 0;
}

/* Adds or removes a key between the steady ones, in a list that may be swapped or destroyed. */
static __always_inline void edit(void)
{
	__u32 random = bpf_get_prandom_u32(), key = STEADY_KEY(random % KEYS) + 1;
	__u32 map = random >> 31 ? latest(race.doomed) : race.pairs[LISTS][random >> 30 & 1];
	__s64 result = random & 1 << 29 ? bpf_conlist_store(map, key, 0) :
					  bpf_conlist_remove(map, key);

	CHECK(!result || result == -ENOENT || result == -EBUSY || result == -ENOMEM ||
	      (result == -EBADF && random >> 31), result);
}

SEC("xdp")
int in_xdp(void *ctx)
{
	edit();
	return read_all(IN_XDP);
}

SEC("syscall")
int in_syscall(void *ctx)
{
	edit();
	return read_all(IN_SYSCALL);
}

/* Much of its time lies between two reads, so that a swap often falls there. */
SEC("xdp")
int watch_swaps(void *ctx)
{
	read_pair(PREFIXES, 1);
	return 0;
}

SEC("kprobe")
int in_probe(void *ctx)
{
	return read_all(IN_PROBE);
}

/* Not raw tracepoints: Linux 6.12.122 fails an assertion of its own as it detaches one. */
SEC("tp/conlist/conlist_split")
int in_tracepoint(void *ctx)
{
	return read_all(IN_TRACEPOINT);
}

SEC("tp/nmi/nmi_handler")
int in_nmi(void *ctx)
{
	return read_all(IN_NMI);
}

/* Items go in all over the list, so that its leaves split and merge. */
#define ITEM_KEY(item)	((item) * 0x9e3779b97f4a7c15ULL)

SEC("xdp")
int store_item(void *ctx)
{
	__u64 item = count(race.offered);
	__s64 err;

	if (item >= MAX_ITEMS)
		return 0;
	err = bpf_conlist_store(race.queues[item % 2], ITEM_KEY(item), item);
	CHECK(!err || err == -EBUSY || err == -ENOSPC || err == -ENOMEM, err);
	if (err == -EBUSY)
		count(race.busy);
	if (!err) {
		race.stored[item] = 1;
		count(race.accepted);
	}
	return 0;
}

SEC("tc")
int pop_item(void *ctx)
{
	__u64 key = 0;
	__s64 item = bpf_conlist_pop_first(race.queues[bpf_get_prandom_u32() % 2], &key);

	if (item >= 0 && item < MAX_ITEMS) {
		CHECK(key == ITEM_KEY(item), item);
		count(race.popped[item]);
	} else {
		CHECK(item == -ENOENT || item == -EBUSY, item);
	}
	return 0;
}

char program_license[] SEC("license") = "GPL";
