// SPDX-License-Identifier: GPL-2.0
// cflags: -Wno-unused-parameter
/* The ioctls on range maps. */

#include <pthread.h>

#include "ioctl_test.h"

#define SPACE	20000
#define ROUNDS	4000

static int run_range_op(__u32 map, __u16 code, __u64 first, __u64 last)
{
	struct conlist_op op = { .code = code, .key = first, .arg = last, .value = first };

	return run_ops(map, &op, 1);
}

static void expect_fits(__u32 map)
{
	struct conlist_ioc_fit fit = {
		.handle = map, .code = CONLIST_OP_FIND_GAP, .size = 4, .align = 4, .max = 39,
	};
	struct conlist_op op = { .code = CONLIST_OP_LOOKUP, .key = 38 };

	EXPECT(!CALL(FIT, &fit) && fit.first == 16 && count_of(map) == 100);
	fit.code = CONLIST_OP_ALLOC;
	fit.place = CONLIST_PLACE_HIGHEST;
	fit.value = 9;
	EXPECT(!CALL(FIT, &fit) && fit.first == 36);
	EXPECT(!run_ops(map, &op, 1) && op.key == 36 && op.arg == 39 && op.value == 9);
	fit.size = 6;
	EXPECT(CALL(FIT, &fit) == EBUSY && strstr(why, "no gap"));
	fit.value = CONLIST_NO_VALUE;
	EXPECT(CALL(FIT, &fit) == ERANGE);
	fit.place = 3;
	EXPECT(CALL(FIT, &fit) == EINVAL && strstr(why, "place"));
	fit.code = CONLIST_OP_POP_FIRST;
	EXPECT(CALL(FIT, &fit) == EINVAL && count_of(map) == 101);
	EXPECT(run_op(map, CONLIST_OP_ALLOC, 1) == EINVAL && strstr(why, "CONLIST_IOC_FIT"));
}

static void expect_pages(__u32 map, bool reverse)
{
	struct conlist_range_entry page[7];
	struct conlist_ioc_dump dump = {
		.header.flags = reverse ? CONLIST_DUMP_REVERSE : 0,
		.handle = map,
		.room = ARRAY_SIZE(page),
		.entries = (uintptr_t)page,
		.first = 102,
		.last = 502,
	};
	__u64 seen = 0;

	do {
		EXPECT(!CALL(DUMP_RANGES, &dump));
		for (__u32 i = 0; i < dump.count; i++, seen++) {
			__u64 first = reverse ? 500 - 10 * seen : 100 + 10 * seen;

			EXPECT(page[i].first == first && page[i].last == first + 4);
			EXPECT(page[i].value == first);
		}
	} while (dump.more);
	EXPECT(seen == 41);
	EXPECT(CALL(DUMP, &dump) == EINVAL && strstr(why, "is a range map"));
}

static void test_calls(char **args)
{
	__u32 map = create_map("map", CONLIST_KIND_RANGES, 0);
	__u32 list = create("list", CONLIST_KIND_LIST, "", 0);
	struct conlist_ioc_instance next = { .handle = list };

	/* A program for version 1 would take them for lists. */
	EXPECT(CALL(NEXT, &next) == ENOENT && next.handle == list);
	next.header.flags = CONLIST_NEXT_RANGES;
	EXPECT(!CALL(NEXT, &next) && next.kind == CONLIST_KIND_RANGES && !strcmp(next.name, "r"));
	EXPECT(!CALL(NEXT, &next) && next.handle == map);

	for (__u64 first = 0; first < 1000; first += 10)
		EXPECT(!run_range_op(map, CONLIST_OP_INSERT, first, first + 4));
	EXPECT(run_range_op(map, CONLIST_OP_INSERT, 9, 10) == EEXIST);
	EXPECT(run_range_op(map, CONLIST_OP_STORE, 9, 8) == EINVAL);
	expect_pages(map, false);
	expect_pages(map, true);
	expect_fits(map);
	destroy(map);
	EXPECT(run_op(map, CONLIST_OP_LOOKUP, 0) == ENODEV);
}

static __u32 busy;
static int writers = 2;

static void *churn(void *arg)
{
	static const __u16 codes[] = {
		CONLIST_OP_STORE, CONLIST_OP_STORE, CONLIST_OP_INSERT, CONLIST_OP_INSERT,
		CONLIST_OP_REMOVE, CONLIST_OP_REMOVE_RANGE, CONLIST_OP_POP_LAST,
	};
	unsigned int seed = (uintptr_t)arg;

	for (int i = 0; i < ROUNDS; i++) {
		__u64 first = rand_r(&seed) % SPACE, last = first + rand_r(&seed) % 30;
		int err = run_range_op(busy, codes[i % ARRAY_SIZE(codes)], first, last);

		EXPECT(!err || err == EEXIST || err == ENOENT);
	}
	__atomic_fetch_sub(&writers, 1, __ATOMIC_RELEASE);
	return NULL;
}

/* With more room than the kernel reads at once. Returns the number of ranges. */
static __u32 expect_disjoint(bool reverse)
{
	static struct conlist_range_entry all[2 * SPACE];
	struct conlist_ioc_dump dump = {
		.header.flags = reverse ? CONLIST_DUMP_REVERSE : 0,
		.handle = busy,
		.room = ARRAY_SIZE(all),
		.entries = (uintptr_t)all,
		.last = UINT64_MAX,
	};

	EXPECT(!CALL(DUMP_RANGES, &dump) && !dump.more);
	for (__u32 i = 1; i < dump.count; i++)
		EXPECT(all[i - !reverse].last < all[i - reverse].first);
	return dump.count;
}

static void set_limit(__u64 entries)
{
	FILE *file = fopen("/sys/module/conlist_ctl/parameters/max_entries", "w");

	EXPECT(file && fprintf(file, "%llu\n", entries) > 0 && !fclose(file));
}

static void test_race(char **args)
{
	pthread_t threads[2];

	busy = create_map("busy", CONLIST_KIND_RANGES, 0);
	for (__u64 first = 0; first < SPACE; first += 10)
		EXPECT(!run_range_op(busy, CONLIST_OP_INSERT, first, first + 7));
	for (uintptr_t i = 0; i < ARRAY_SIZE(threads); i++)
		EXPECT(!pthread_create(&threads[i], NULL, churn, (void *)(i + 1)));
	for (bool down = false; __atomic_load_n(&writers, __ATOMIC_ACQUIRE); down = !down)
		expect_disjoint(down);
	for (size_t i = 0; i < ARRAY_SIZE(threads); i++)
		EXPECT(!pthread_join(threads[i], NULL));

	EXPECT(expect_disjoint(false) == count_of(busy));
	set_limit(count_of(busy) + 1);
	EXPECT(!run_range_op(busy, CONLIST_OP_INSERT, 2 * SPACE, 2 * SPACE));
	EXPECT(run_range_op(busy, CONLIST_OP_INSERT, 3 * SPACE, 3 * SPACE) == ENOSPC);
}

int main(int argc, char **argv)
{
	static const struct test tests[] = {
		{ "calls", test_calls },
		{ "race", test_race },
	};

	return run_test(tests, ARRAY_SIZE(tests), argv);
}
