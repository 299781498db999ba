// SPDX-License-Identifier: GPL-2.0
/* Every kfunc and each of its errors, from each type of program that can be run by hand. */

#include "bpf_test.h"
#include "calls.h"
#include "calls.skel.h"

static struct bpf_program *program;
static struct request *request;

static __s64 call(enum call code, __u32 handle, __u64 key, __u64 value)
{
	request->call = code;
	request->handle = handle;
	request->key = key;
	request->value = value;
	request->result = INT64_MIN;
	run_program(program, 1);
	return request->result;
}

static __s64 match(__u32 handle, const char *address, __u32 size)
{
	memcpy(request->addr + 1, to_prefix(address).addr, 16);
	request->size = size;
	return call(MATCH, handle, 0, 0);
}

static bool may_update(void)
{
	return bpf_program__type(program) != BPF_PROG_TYPE_RAW_TRACEPOINT;
}

static __u32 create_open_list(const char *name)
{
	return create_map(name, CONLIST_KIND_LIST, CONLIST_OPTION_IRQ_SAFE);
}

static void names(void)
{
	__u32 longest = create_map(LONGEST_NAME, CONLIST_KIND_LIST, 0), last = 0;

	EXPECT(call(OPEN, 0, 0, 0) == -EBADF && call(OPEN_EMPTY, 0, 0, 0) == -EBADF);
	EXPECT(call(OPEN_LONGER, 0, 0, 0) == -EBADF);
	for (__u32 kind = CONLIST_KIND_LIST; kind <= CONLIST_KIND_PREFIXES; kind++) {
		__u32 map = create_map("map", kind, 0);

		EXPECT(map != last && map <= INT32_MAX);
		EXPECT(call(OPEN, 0, 0, 0) == (kind == CONLIST_KIND_QUEUE ? -EBADF : (__s64)map));
		destroy(map);
		EXPECT(call(OPEN, 0, 0, 0) == -EBADF);
		last = map;
	}
	destroy(longest);
}

static void lists(void)
{
	__u32 list = create_map("list", CONLIST_KIND_LIST, CONLIST_OPTION_STATS);

	EXPECT(call(FIND_GE, list, 5, 0) == -ENOENT && request->key == 5);
	store_range(list, 10, 0, 0);
	store_range(list, UINT64_MAX, 0, INT64_MAX);
	EXPECT(call(LOOKUP, list, 10, 0) == 0 && call(LOOKUP, list, 11, 0) == -ENOENT);
	EXPECT(call(FIND_GE, list, 11, 0) == INT64_MAX && request->key == UINT64_MAX);
	EXPECT(call(FIND_LE, list, 11, 0) == 0 && request->key == 10);
	EXPECT(call(FIND_LE, list, 9, 0) == -ENOENT && request->key == 9);
	EXPECT(call(FIND_NULL, list, 0, 0) == -EINVAL);
	EXPECT(match(list, "10.0.0.0", 4) == -EBADF);
	destroy(list);
}

static void ranges(void)
{
	__u32 map = create_map("ranges", CONLIST_KIND_RANGES, CONLIST_OPTION_IRQ_SAFE);

	store_range(map, 10, 19, 1);
	store_range(map, 30, 39, 2);
	EXPECT(call(LOOKUP, map, 19, 0) == 1 && call(LOOKUP, map, 20, 0) == -ENOENT);
	EXPECT(call(FIND_GE, map, 15, 0) == 1 && request->key == 10);
	EXPECT(call(FIND_GE, map, 20, 0) == 2 && request->key == 30);
	EXPECT(call(FIND_LE, map, 29, 0) == 1 && request->key == 10);
	EXPECT(call(FIND_GE, map, 40, 0) == -ENOENT && call(FIND_LE, map, 9, 0) == -ENOENT);
	EXPECT(match(map, "10.0.0.0", 4) == -EBADF);
	for (enum call code = STORE; may_update() && code <= POP_FIRST; code++)
		EXPECT(call(code, map, 10, 0) == -EBADF);
	destroy(map);
}

static void prefixes(void)
{
	__u32 v4 = create_map("v4", CONLIST_KIND_PREFIXES, CONLIST_OPTION_IRQ_SAFE);
	__u32 v6 = create_map("v6", CONLIST_KIND_PREFIXES, CONLIST_OPTION_IPV6);

	store_prefix(v4, to_prefix("10.0.0.0/8"), 0);
	store_prefix(v4, to_prefix("10.1.2.3"), 2);
	store_prefix(v6, to_prefix("2001:db8::/32"), 3);
	store_prefix(v6, to_prefix("2001:db8::1"), INT64_MAX);
	EXPECT(match(v4, "10.1.2.3", 4) == 2 && match(v4, "10.1.2.4", 4) == 0);
	EXPECT(match(v6, "2001:db8::1", 16) == INT64_MAX && match(v6, "2001:db8::2", 16) == 3);
	EXPECT(match(v4, "11.0.0.0", 4) == -ENOENT && match(v6, "::", 16) == -ENOENT);
	for (__u32 size = 0; size < 32; size++) {
		EXPECT(size == 4 || match(v4, "10.1.2.3", size) == -EINVAL);
		EXPECT(size == 16 || match(v6, "2001:db8::1", size) == -EINVAL);
	}
	EXPECT(call(MATCH_NULL, v4, 0, 0) == -EINVAL);
	for (enum call code = LOOKUP; code <= FIND_LE; code++)
		EXPECT(call(code, v4, 0, 0) == -EBADF);
	for (enum call code = STORE; may_update() && code <= POP_FIRST; code++)
		EXPECT(call(code, v4, 0, 0) == -EBADF);
	destroy(v4);
	destroy(v6);

	request->size = 2;
	EXPECT(call(LABEL, 0, 0, 0) == 'C' + ('N' << 8));
	request->size = 7;
	EXPECT(call(LABEL, 0, 0, 0) == 0x5f5f6ee9766573);
}

static void updates(void)
{
	__u32 list = create_open_list("list");

	EXPECT(call(POP_FIRST, list, 9, 0) == -ENOENT && request->key == 9);
	EXPECT(!call(STORE, list, 5, 1) && !call(STORE, list, 5, INT64_MAX));
	EXPECT(!call(STORE, list, 0, 0) && !call(STORE, list, UINT64_MAX, 3));
	EXPECT(call(STORE, list, 5, INT64_MAX + 1ULL) == -ERANGE);
	EXPECT(call(STORE, list, 5, CONLIST_NO_VALUE) == -ERANGE);
	EXPECT(call(POP_NULL, list, 0, 0) == -EINVAL && count_of(list) == 3);

	write_number(MAX_ENTRIES_FILE, 3);
	EXPECT(call(STORE, list, 6, 1) == -ENOSPC && !call(STORE, list, UINT64_MAX, 4));
	EXPECT(call(REMOVE, list, 5, 0) == INT64_MAX && call(REMOVE, list, 5, 0) == -ENOENT);
	EXPECT(call(POP_FIRST, list, 9, 0) == 0 && request->key == 0);
	/* Programs and the controls draw on one allowance. */
	EXPECT(!run_op(list, CONLIST_OP_INSERT, 1) && !call(STORE, list, 2, 2));
	EXPECT(run_op(list, CONLIST_OP_INSERT, 3) == ENOSPC);
	write_number(MAX_ENTRIES_FILE, 1 << 26);
	destroy(list);
}

static void unfit_lists(void)
{
	__u32 plain = create_map("plain", CONLIST_KIND_LIST, 0);
	struct conlist_ioc_algo algo = { .kind = CONLIST_KIND_LIST };

	for (enum call code = STORE; may_update() && code <= POP_FIRST; code++)
		EXPECT(call(code, plain, 0, 0) == -EOPNOTSUPP);
	destroy(plain);

	for (algo.index = 1; !CALL(ALGO, &algo); algo.index++) {
		struct conlist_ioc_instance list = {
			.name = "list", .options = CONLIST_OPTION_IRQ_SAFE,
		};

		memcpy(list.algo, algo.name, sizeof(list.algo));
		EXPECT(!CALL(CREATE, &list));
		for (enum call code = LOOKUP; code <= FIND_LE; code++)
			EXPECT(call(code, list.handle, 0, 0) == -EOPNOTSUPP);
		for (enum call code = STORE; may_update() && code <= POP_FIRST; code++)
			EXPECT(call(code, list.handle, 0, 0) == -EOPNOTSUPP);
		destroy(list.handle);
	}
	EXPECT(algo.index > 1);
}

static void expect_no_map(__u32 handle)
{
	for (enum call code = LOOKUP; code <= FIND_LE; code++)
		EXPECT(call(code, handle, 7, 0) == -EBADF && request->key == 7);
	EXPECT(match(handle, "10.0.0.0", 4) == -EBADF);
	for (enum call code = STORE; may_update() && code <= POP_FIRST; code++)
		EXPECT(call(code, handle, 7, 0) == -EBADF && request->key == 7);
}

static void handles(void)
{
	__u32 old = create_open_list("map"), other = create_open_list("other"), new;
	__u32 queue = create_map("queue", CONLIST_KIND_QUEUE, CONLIST_OPTION_IRQ_SAFE);

	store_range(old, 7, 0, 1);
	store_range(other, 7, 0, 2);
	EXPECT(!swap_maps(old, other) && call(OPEN, 0, 0, 0) == old);
	EXPECT(call(LOOKUP, old, 7, 0) == 2 && call(LOOKUP, other, 7, 0) == 1);

	destroy(old);
	new = create_open_list("map");
	store_range(new, 7, 0, 3);
	EXPECT(call(OPEN, 0, 0, 0) == new && call(LOOKUP, other, 7, 0) == 1);
	expect_no_map(old);
	expect_no_map(queue);
	expect_no_map(0);
	expect_no_map(-EBADF);
	expect_no_map(new | 1U << 31);
	destroy(new);
	destroy(other);
	destroy(queue);
}

static void start(struct calls_bpf **skeleton)
{
	*skeleton = calls_bpf__open_and_load();
	EXPECT(*skeleton);
	request = &(*skeleton)->bss->request;
	program = (*skeleton)->progs.from_xdp;
}

static void test_all(char **args)
{
	struct calls_bpf *skeleton;

	start(&skeleton);
	bpf_object__for_each_program(program, skeleton->obj) {
		puts(bpf_program__name(program));
		names();
		lists();
		ranges();
		prefixes();
		if (may_update())
			updates();
		unfit_lists();
		handles();
	}
}

/* The arguments are commands that make allocations fail, and work again. */
static void test_memory(char **args)
{
	__u32 list = create_open_list("list");
	struct conlist_ioc_handle check = { .handle = list };
	struct calls_bpf *skeleton;
	__u64 stored = 0;
	__s64 err;

	start(&skeleton);
	program = skeleton->progs.from_syscall;
	EXPECT(!system(args[0]));
	while (!(err = call(STORE, list, stored, stored)))
		stored++;
	EXPECT(err == -ENOMEM && call(LOOKUP, list, stored, 0) == -ENOENT);
	EXPECT(!stored || (call(POP_FIRST, list, 9, 0) == 0 && stored--));
	EXPECT(!system(args[1]));
	EXPECT(count_of(list) == stored && !CALL(CHECK, &check));

	/* The failure has given its place back. */
	write_number(MAX_ENTRIES_FILE, stored + 1);
	EXPECT(!call(STORE, list, UINT64_MAX, 0));
	EXPECT(call(STORE, list, UINT64_MAX - 1, 0) == -ENOSPC);
}

/* Loads the programs, and runs a command while they hold the module. */
static void test_hold(char **args)
{
	struct calls_bpf *skeleton;

	start(&skeleton);
	EXPECT(!system(args[0]));
	names();
}

int main(int argc, char **argv)
{
	static const struct test tests[] = {
		{ "all", test_all },
		{ "memory", test_memory },
		{ "hold", test_hold },
	};

	return run_test(tests, ARRAY_SIZE(tests), argv);
}
