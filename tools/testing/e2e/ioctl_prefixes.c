// SPDX-License-Identifier: GPL-2.0
/* The ioctls on prefix maps, and swap. */
// cflags: -Wno-unused-parameter

#include <pthread.h>

#include "ioctl_test.h"

#define ENTRIES	1000
#define SWAPS	300

static struct conlist_prefix block(unsigned int i)
{
	return (struct conlist_prefix){ .addr = { 10, i / 256, i % 256 }, .len = 24 };
}

static int run_one(__u32 map, __u16 code, struct conlist_prefix prefix,
		   struct conlist_prefix_op *op)
{
	*op = (struct conlist_prefix_op){ .code = code, .prefix = prefix, .value = 7 };
	return run_prefix_ops(map, op, 1);
}

static __u32 create_filled(const char *name, __u64 value)
{
	static struct conlist_prefix_op ops[ENTRIES];
	__u32 map = create_map(name, CONLIST_KIND_PREFIXES, 0);

	for (unsigned int i = 0; i < ENTRIES; i++)
		ops[i] = (struct conlist_prefix_op){
			.code = CONLIST_OP_INSERT, .prefix = block(i), .value = value,
		};
	EXPECT(!run_prefix_ops(map, ops, ENTRIES));
	return map;
}

static void expect_pages(__u32 map)
{
	struct conlist_prefix_entry page[7];
	struct conlist_ioc_prefixes dump = {
		.handle = map,
		.room = ARRAY_SIZE(page),
		.entries = (uintptr_t)page,
		.first = block(100),
	};
	unsigned int next = 100;

	do {
		EXPECT(!CALL(DUMP_PREFIXES, &dump));
		for (__u32 i = 0; i < dump.count; i++) {
			struct conlist_prefix wanted = block(next++);

			EXPECT(!memcmp(&page[i].prefix, &wanted, sizeof(wanted)));
		}
	} while (dump.more);
	EXPECT(next == ENTRIES && !dump.generation);

	dump.first.len = 33;
	EXPECT(CALL(DUMP_PREFIXES, &dump) == ERANGE);
	dump.first = block(0);
	dump.entries = 0;
	EXPECT(CALL(DUMP_PREFIXES, &dump) == EFAULT && !dump.count && !dump.first.addr[2]);
}

static void test_calls(char **args)
{
	__u32 list = create_map("list", CONLIST_KIND_LIST, 0), map = create_filled("map", 1);
	struct conlist_ioc_instance next = { .header.flags = CONLIST_NEXT_RANGES, .handle = list };
	struct conlist_prefix host = { .addr = { 10, 0, 5, 9 }, .len = 32 }, five = block(5);
	struct conlist_prefix_op op;

	/* A program for version 2 does not know the kind. */
	EXPECT(CALL(NEXT, &next) == ENOENT);
	next.header.flags = CONLIST_NEXT_PREFIXES;
	next.handle = map - 1;
	EXPECT(!CALL(NEXT, &next) && next.handle == map && next.kind == CONLIST_KIND_PREFIXES);
	EXPECT(run_op(map, CONLIST_OP_INSERT, 0) == EINVAL && strstr(why, "BATCH_PREFIXES"));
	EXPECT(run_one(list, CONLIST_OP_INSERT, host, &op) == EINVAL && strstr(why, "is a list"));

	EXPECT(!run_one(map, CONLIST_OP_LOOKUP, host, &op) && op.value == 1);
	EXPECT(!memcmp(&op.prefix, &five, sizeof(five)));
	EXPECT(run_one(map, CONLIST_OP_INSERT, five, &op) == EEXIST && op.result == -EEXIST);
	EXPECT(!run_one(map, CONLIST_OP_STORE, five, &op) && op.old == 1);
	EXPECT(!run_one(map, CONLIST_OP_STORE, host, &op) && op.old == CONLIST_NO_VALUE);
	EXPECT(!run_one(map, CONLIST_OP_REMOVE, host, &op) && op.value == 7);
	EXPECT(!run_one(map, CONLIST_OP_COUNT, host, &op) && op.value == ENTRIES);
	EXPECT(run_one(map, CONLIST_OP_POP, host, &op) == EINVAL);
	host.addr[15] = 1;
	EXPECT(run_one(map, CONLIST_OP_INSERT, host, &op) == EINVAL && strstr(why, "beyond"));
	five.reserved = 1;
	EXPECT(run_one(map, CONLIST_OP_LOOKUP, five, &op) == EINVAL && strstr(why, "reserved"));
	expect_pages(map);
	EXPECT(count_of(map) == ENTRIES);
}

static void test_stale(char **args)
{
	__u32 a = create_map("a", CONLIST_KIND_LIST, 0), b = create_map("b", CONLIST_KIND_LIST, 0);
	struct conlist_entry entry;
	struct conlist_ioc_dump dump = {
		.handle = a, .room = 1, .entries = (uintptr_t)&entry, .last = UINT64_MAX,
	};

	fill(a, 5);
	fill(b, 5);
	EXPECT(!CALL(DUMP, &dump) && dump.more && !swap_maps(b, a));
	EXPECT(CALL(DUMP, &dump) == ESTALE && !dump.count && strstr(why, "swapped"));

	/* The structure of version 2 ends before the generation, which is left alone. */
	dump.generation = 99;
	EXPECT(!call_sized(CONLIST_IOC_DUMP, &dump, offsetof(struct conlist_ioc_dump, generation)));
	EXPECT(entry.key == 1 && dump.generation == 99);

	destroy(b);
	EXPECT(swap_maps(a, b) == ENODEV && swap_maps(b, a) == ENODEV && count_of(a) == 5);
}

static __u32 maps[3];
static int swappers = ARRAY_SIZE(maps);

/* Each pair is locked from both ends. */
static void *swap_round(void *arg)
{
	uintptr_t i = (uintptr_t)arg;

	for (int round = 0; round < SWAPS; round++)
		EXPECT(!swap_maps(maps[i], maps[(i + 1 + round % 2) % ARRAY_SIZE(maps)]));
	__atomic_fetch_sub(&swappers, 1, __ATOMIC_RELEASE);
	return NULL;
}

/* The value that all entries have, or 0 if a swap came in between. */
static __u64 dump_whole(__u32 map)
{
	struct conlist_prefix_entry page[300];
	struct conlist_ioc_prefixes dump = {
		.handle = map, .room = ARRAY_SIZE(page), .entries = (uintptr_t)page,
	};
	__u64 value = 0, seen = 0;

	do {
		int err = CALL(DUMP_PREFIXES, &dump);

		EXPECT(!err || err == ESTALE);
		if (err)
			return 0;
		value = value ?: page[0].value;
		for (__u32 i = 0; i < dump.count; i++, seen++)
			EXPECT(page[i].value == value);
	} while (dump.more);
	EXPECT(seen == ENTRIES);
	return value;
}

static void test_race(char **args)
{
	pthread_t threads[ARRAY_SIZE(maps)];

	for (size_t i = 0; i < ARRAY_SIZE(maps); i++)
		maps[i] = create_filled((char []){ 'a' + i, '\0' }, 1 << i);
	for (uintptr_t i = 0; i < ARRAY_SIZE(threads); i++)
		EXPECT(!pthread_create(&threads[i], NULL, swap_round, (void *)i));
	while (__atomic_load_n(&swappers, __ATOMIC_ACQUIRE))
		dump_whole(maps[0]);
	for (size_t i = 0; i < ARRAY_SIZE(threads); i++)
		EXPECT(!pthread_join(threads[i], NULL));
	EXPECT((dump_whole(maps[0]) | dump_whole(maps[1]) | dump_whole(maps[2])) == 7);
}

int main(int argc, char **argv)
{
	static const struct test tests[] = {
		{ "calls", test_calls },
		{ "stale", test_stale },
		{ "race", test_race },
	};

	return run_test(tests, ARRAY_SIZE(tests), argv);
}
