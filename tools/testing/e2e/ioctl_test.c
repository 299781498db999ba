// SPDX-License-Identifier: GPL-2.0
// cflags: -Wno-unused-parameter
/* The ioctls, one caller at a time. */

#include <sys/param.h>

#include "ioctl_test.h"

#define NONE	CONLIST_NO_VALUE
#define PAGE	4096

static void test_instances(char **args)
{
	struct conlist_ioc_instance instance = { .name = "b" };
	struct conlist_ioc_version version = {};
	struct conlist_ioc_algo algo = {};
	__u32 a, b, gone;

	EXPECT(!CALL(VERSION, &version) && version.version == CONLIST_ABI_VERSION);
	EXPECT(version.max_instances == 1024 && version.max_entries == 1 << 26);
	EXPECT(version.max_value == INT64_MAX);

	EXPECT(!CALL(ALGO, &algo) && !strcmp(algo.name, "indexed"));
	EXPECT(!strcmp(algo.reads, "wait-free") && algo.features & CONLIST_FEATURE_LOG_TIME);
	algo.kind = CONLIST_KIND_QUEUE;
	EXPECT(!CALL(ALGO, &algo) && !strcmp(algo.name, "segmented"));
	algo.index = UINT32_MAX;
	EXPECT(CALL(ALGO, &algo) == ENOENT);
	algo.kind = 2;
	EXPECT(CALL(ALGO, &algo) == EINVAL);

	a = create("a", CONLIST_KIND_LIST, "", 8);
	gone = create("gone", CONLIST_KIND_LIST, "", 0);
	b = create("b", CONLIST_KIND_QUEUE, "locked", 0);
	destroy(gone);
	EXPECT(CALL(CREATE, &instance) == EEXIST && strstr(why, "queue named 'b'"));
	EXPECT(!CALL(FIND, &instance) && instance.handle == b && !why[0]);
	EXPECT(instance.kind == CONLIST_KIND_QUEUE && instance.options == CONLIST_OPTION_STATS);

	instance.handle = 0;
	EXPECT(!CALL(NEXT, &instance) && instance.handle == a && instance.node_keys == 8);
	EXPECT(!strcmp(instance.name, "a") && !strcmp(instance.algo, "indexed"));
	EXPECT(!CALL(NEXT, &instance) && instance.handle == b);
	EXPECT(CALL(NEXT, &instance) == ENOENT);
	instance.handle = UINT32_MAX;
	EXPECT(CALL(NEXT, &instance) == ENOENT);

	instance = (struct conlist_ioc_instance){ .name = "gone", .options = 4 };
	EXPECT(CALL(FIND, &instance) == ENOENT);
	EXPECT(CALL(CREATE, &instance) == EINVAL && strstr(why, "options"));
	memset(instance.algo, 'x', sizeof(instance.algo));
	EXPECT(CALL(CREATE, &instance) == EINVAL && strstr(why, "algorithm"));
	memset(instance.name, 'x', sizeof(instance.name));
	EXPECT(CALL(CREATE, &instance) == EINVAL && strstr(why, "1 to 32"));
	EXPECT(CALL(FIND, &instance) == EINVAL);
}

struct step {
	__u16 code;
	__u64 in[3];		/* key, value, arg */
	int err;
	__u64 out[3];		/* if it succeeds */
};

static void run_steps(__u32 handle, const struct step *step, size_t count)
{
	for (; count; step++, count--) {
		const __u64 *out = step->err ? step->in : step->out;
		struct conlist_op op = { step->code, 0, 1, step->in[0], step->in[1], step->in[2] };

		if (run_ops(handle, &op, 1) != step->err || op.result != -step->err ||
		    op.key != out[0] || op.value != out[1] || op.arg != out[2] ||
		    !why[0] != !step->err)
			errx(1, "operation %u on %llu gave %d: %llu %llu %llu '%s'", step->code,
			     step->in[0], op.result, op.key, op.value, op.arg, why);
	}
}

static void test_operations(char **args)
{
	static const struct step list[] = {
		{ CONLIST_OP_POP_FIRST,	   {},			 ENOENT, {} },
		{ CONLIST_OP_INSERT,	   { 42, 7 },		 0,	 { 42, 7 } },
		{ CONLIST_OP_INSERT,	   { 42, 9 },		 EEXIST, {} },
		{ CONLIST_OP_INSERT,	   { 1, NONE },		 ERANGE, {} },
		{ CONLIST_OP_STORE,	   { 1, 1ULL << 63 },	 ERANGE, {} },
		{ CONLIST_OP_STORE,	   { 42, 8 },		 0,	 { 42, 8, 7 } },
		{ CONLIST_OP_STORE,	   { 0, 0 },		 0,	 { 0, 0, NONE } },
		{ CONLIST_OP_CMPXCHG,	   { 50, 1, NONE },	 0,	 { 50, 1, NONE } },
		{ CONLIST_OP_CMPXCHG,	   { 50, 2, 0 },	 EAGAIN, {} },
		{ CONLIST_OP_CMPXCHG,	   { 50, 2, NONE - 1 },	 ERANGE, {} },
		{ CONLIST_OP_CMPXCHG,	   { 50, NONE, NONE },	 EAGAIN, {} },
		{ CONLIST_OP_CMPXCHG,	   { 50, 2, 1 },	 0,	 { 50, 2, 1 } },
		{ CONLIST_OP_LOOKUP,	   { 50 },		 0,	 { 50, 2 } },
		{ CONLIST_OP_LOOKUP,	   { 51, 5, 6 },	 ENOENT, {} },
		{ CONLIST_OP_FIND_GE,	   { 1 },		 0,	 { 42, 8 } },
		{ CONLIST_OP_FIND_LE,	   { NONE },		 0,	 { 50, 2 } },
		{ CONLIST_OP_COUNT,	   {},			 0,	 { 0, 3 } },
		{ CONLIST_OP_POP_FIRST,	   { 9, 9 },		 0,	 { 0, 0 } },
		{ CONLIST_OP_INSERT,	   { NONE, 3 },		 0,	 { NONE, 3 } },
		{ CONLIST_OP_REMOVE,	   { NONE },		 0,	 { NONE, 3 } },
		{ CONLIST_OP_INSERT,	   { NONE, 4 },		 0,	 { NONE, 4 } },
		{ CONLIST_OP_POP_LAST,	   {},			 0,	 { NONE, 4 } },
		{ CONLIST_OP_REMOVE_RANGE, { 43, 9, NONE },	 0,	 { 43, 1, NONE } },
		{ CONLIST_OP_PUSH,	   {},			 EINVAL, {} },
		{ 0,			   {},			 EINVAL, {} },
		{ CONLIST_OP_FIND_GAP,	   {},			 EINVAL, {} },
		{ CONLIST_OP_POP_LAST + 1, {},			 EINVAL, {} },
	};
	static const struct step queue[] = {
		{ CONLIST_OP_PUSH,	   { 0, 5 },		 0,	 { 0, 5 } },
		{ CONLIST_OP_PUSH,	   { 0, NONE },		 ERANGE, {} },
		{ CONLIST_OP_CONTAINS,	   { 0, 5 },		 0,	 { 0, 5 } },
		{ CONLIST_OP_CONTAINS,	   { 0, 4 },		 ENOENT, {} },
		{ CONLIST_OP_COUNT,	   {},			 0,	 { 0, 1 } },
		{ CONLIST_OP_PEEK,	   {},			 0,	 { 0, 5 } },
		{ CONLIST_OP_POP,	   {},			 0,	 { 0, 5 } },
		{ CONLIST_OP_POP,	   {},			 ENOENT, {} },
		{ CONLIST_OP_LOOKUP,	   {},			 EINVAL, {} },
	};

	run_steps(create("demo", CONLIST_KIND_LIST, "", 0), list, ARRAY_SIZE(list));
	run_steps(create("q", CONLIST_KIND_QUEUE, "", 0), queue, ARRAY_SIZE(queue));
}

static void test_batches(char **args)
{
	struct conlist_op ops[100];
	struct conlist_ioc_batch batch = {
		.handle = create("demo", CONLIST_KIND_LIST, "", 0),
		.ops = (uintptr_t)ops,
	};

	EXPECT(!CALL(BATCH, &batch) && !batch.done);
	for (unsigned int i = 0; i < ARRAY_SIZE(ops); i++)
		ops[i] = (struct conlist_op){ .code = CONLIST_OP_INSERT, .result = 1, .key = i };
	ops[40].key = 3;
	batch.count = ARRAY_SIZE(ops);
	EXPECT(CALL(BATCH, &batch) == EEXIST && batch.done == 41 && batch.failed == 1);
	EXPECT(!ops[39].result && ops[40].result == -EEXIST && ops[41].result == 1);
	EXPECT(count_of(batch.handle) == 40);

	batch.header.flags = CONLIST_BATCH_KEEP_GOING;
	ops[99].flags = 1;
	EXPECT(!CALL(BATCH, &batch) && batch.done == 100 && batch.failed == 42);
	EXPECT(!strcmp(why, "key 0 is already present"));
	EXPECT(!ops[98].result && ops[99].result == -EINVAL && count_of(batch.handle) == 98);
}

static void expect_dump(__u32 handle, __u64 first, __u64 last, __u32 room)
{
	struct conlist_entry *entries = calloc(room, sizeof(*entries));
	struct conlist_ioc_dump dump = {
		.handle = handle,
		.room = room,
		.entries = (uintptr_t)entries,
		.first = first,
		.last = last,
	};
	__u64 lowest = first;

	do {
		EXPECT(!CALL(DUMP, &dump) && dump.count == MIN(room, last + 1 - first));
		for (__u32 i = 0; i < dump.count; i++, first++)
			EXPECT(entries[i].key == first && entries[i].value == first);
	} while (dump.more);
	EXPECT(first == last + 1);

	dump.header.flags = CONLIST_DUMP_REVERSE;
	dump.first = lowest;
	do {
		EXPECT(!CALL(DUMP, &dump) && dump.count == MIN(room, first - lowest));
		for (__u32 i = 0; i < dump.count; i++)
			EXPECT(entries[i].key == --first && entries[i].value == first);
	} while (dump.more);
	EXPECT(first == lowest);
	free(entries);
}

static void expect_views(const char *algo, __u32 node_keys)
{
	static struct conlist_ioc_node nodes[2000];
	__u32 handle = create(algo, CONLIST_KIND_LIST, algo, node_keys), entries = 0;
	struct conlist_ioc_inspect inspect = { .handle = handle, .nodes = (uintptr_t)nodes };
	struct conlist_ioc_handle check = { .handle = handle };
	struct conlist_ioc_stats stats = { .handle = handle };

	fill(handle, 1000);
	expect_dump(handle, 0, 999, 1000);
	expect_dump(handle, 0, 999, 333);
	expect_dump(handle, 500, 502, 1);
	EXPECT(!CALL(CHECK, &check));
	EXPECT(!CALL(STATS, &stats) && stats.entries == 1000 && !strcmp(stats.algo, algo));
	EXPECT(stats.slots >= 1000 && stats.bytes > 16000 && counter_of(handle, "adds") == 1000);

	inspect.room = 5;
	EXPECT(!CALL(INSPECT, &inspect) && inspect.count == 5 && inspect.more && !why[0]);
	inspect.room = ARRAY_SIZE(nodes);
	EXPECT(!CALL(INSPECT, &inspect) && !inspect.more && nodes[0].level == stats.height - 1);
	for (__u32 i = 0; i < inspect.count; i++)
		entries += nodes[i].level ? 0 : nodes[i].entries;
	EXPECT(entries == 1000);
}

static void expect_values(__u32 queue)
{
	__u64 got[3] = {};
	struct conlist_ioc_values values = { .handle = queue, .values = (uintptr_t)got };

	for (__u64 value = 5; value < 8; value++)
		EXPECT(!run_op(queue, CONLIST_OP_PUSH, value));
	EXPECT(!CALL(DUMP_QUEUE, &values) && !values.count && values.total == 3);
	values.room = 2;
	EXPECT(!CALL(DUMP_QUEUE, &values) && values.count == 2 && got[1] == 6 && !got[2]);
	values.room = UINT32_MAX;
	EXPECT(!CALL(DUMP_QUEUE, &values) && values.count == 3 && got[0] == 5 && got[2] == 7);
	values.values = 0;
	EXPECT(CALL(DUMP_QUEUE, &values) == EFAULT && !values.count && count_of(queue) == 3);
	values.handle = create("l", CONLIST_KIND_LIST, "", 0);
	EXPECT(CALL(DUMP_QUEUE, &values) == EINVAL && strstr(why, "is a list"));
}

static void test_views(char **args)
{
	__u32 queue = create("q", CONLIST_KIND_QUEUE, "", 0);
	struct conlist_ioc_dump dump = { .handle = queue, .room = 1 };
	struct conlist_ioc_inspect inspect = { .handle = queue };
	struct conlist_ioc_handle check = { .handle = queue };

	expect_views("indexed", 8);
	expect_views("michael", 0);
	EXPECT(CALL(DUMP, &dump) == EINVAL && strstr(why, "is a queue"));
	EXPECT(CALL(INSPECT, &inspect) == EINVAL && CALL(CHECK, &check) == EINVAL);
	expect_values(queue);
}

/* A page with no page after it. */
static char *map_page(void)
{
	char *page = mmap(NULL, 2 * PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS,
			  -1, 0);

	EXPECT(page != MAP_FAILED && !mprotect(page + PAGE, PAGE, PROT_NONE));
	return page;
}

static void expect_header_checks(unsigned int cmd, size_t size, bool has_handle)
{
	bool grew = cmd == CONLIST_IOC_DUMP || cmd == CONLIST_IOC_DUMP_RANGES;
	size_t least = grew ? offsetof(struct conlist_ioc_dump, generation) : size;
	char *page = map_page();
	struct conlist_ioc_handle *arg = (void *)page;

	EXPECT(call_raw(cmd, NULL) == EFAULT && call_raw(cmd, (void *)-PAGE) == EFAULT);
	EXPECT(call_sized(cmd, arg, 0) == EINVAL && call_sized(cmd, arg, least - 1) == EINVAL);
	EXPECT(call_sized(cmd, arg, UINT32_MAX) == E2BIG);
	EXPECT(call_sized(cmd, arg, PAGE + 8) == EFAULT);
	page[size + 7] = 1;
	EXPECT(call_sized(cmd, arg, size + 8) == E2BIG && strstr(why, "knows only"));
	arg->header.flags = 1U << 31;
	EXPECT(call_sized(cmd, arg, size) == EINVAL && strstr(why, "flags"));
	arg->header = (struct conlist_ioc_header){ .size = size, .why = (uintptr_t)page + PAGE };
	EXPECT(call_raw(cmd, arg) == EFAULT);
	if (!has_handle)
		return;

	EXPECT(call_sized(cmd, arg, size + 4) == ENODEV);
	arg->handle = create("stale", CONLIST_KIND_LIST, "", 0);
	destroy(arg->handle);
	EXPECT(call_sized(cmd, arg, size) == ENODEV && strstr(why, "destroyed"));
}

/* Nothing may happen whose answer cannot be delivered. */
static void expect_read_only_refused(__u32 list)
{
	struct conlist_ioc_instance *instance = (void *)map_page(), find = { .name = "never" };
	struct conlist_op *op = (void *)map_page();

	*instance = find;
	instance->header.size = sizeof(*instance);
	op->code = CONLIST_OP_POP_FIRST;
	EXPECT(!mprotect(instance, PAGE, PROT_READ) && !mprotect(op, PAGE, PROT_READ));
	EXPECT(call_raw(CONLIST_IOC_CREATE, instance) == EFAULT && CALL(FIND, &find) == ENOENT);
	EXPECT(run_ops(list, op, 1) == EFAULT && count_of(list) == 3);
}

static void test_arguments(char **args)
{
	__u32 list = create("demo", CONLIST_KIND_LIST, "", 0);
	struct conlist_ioc_batch batch = { .handle = list, .count = UINT32_MAX, .done = 7 };
	struct conlist_ioc_inspect inspect = { .handle = list, .room = UINT32_MAX };
	struct conlist_ioc_handle handle = { .handle = list, .reserved = 1 };
	struct conlist_ioc_dump dump = { .handle = list };
	struct conlist_ioc_version larger[2] = {};

	expect_header_checks(CONLIST_IOC_VERSION, sizeof(struct conlist_ioc_version), false);
	expect_header_checks(CONLIST_IOC_ALGO, sizeof(struct conlist_ioc_algo), false);
	expect_header_checks(CONLIST_IOC_CREATE, sizeof(struct conlist_ioc_instance), false);
	expect_header_checks(CONLIST_IOC_FIND, sizeof(struct conlist_ioc_instance), false);
	expect_header_checks(CONLIST_IOC_NEXT, sizeof(struct conlist_ioc_instance), false);
	expect_header_checks(CONLIST_IOC_DESTROY, sizeof(handle), true);
	expect_header_checks(CONLIST_IOC_BATCH, sizeof(batch), true);
	expect_header_checks(CONLIST_IOC_DUMP, sizeof(dump), true);
	expect_header_checks(CONLIST_IOC_STATS, sizeof(struct conlist_ioc_stats), true);
	expect_header_checks(CONLIST_IOC_CHECK, sizeof(handle), true);
	expect_header_checks(CONLIST_IOC_INSPECT, sizeof(inspect), true);
	expect_header_checks(CONLIST_IOC_DUMP_QUEUE, sizeof(struct conlist_ioc_values), true);
	expect_header_checks(CONLIST_IOC_DUMP_RANGES, sizeof(dump), true);
	expect_header_checks(CONLIST_IOC_FIT, sizeof(struct conlist_ioc_fit), true);
	expect_header_checks(CONLIST_IOC_BATCH_PREFIXES, sizeof(batch), true);
	expect_header_checks(CONLIST_IOC_DUMP_PREFIXES, sizeof(struct conlist_ioc_prefixes), true);
	expect_header_checks(CONLIST_IOC_SWAP, sizeof(struct conlist_ioc_swap), true);
	EXPECT(!CALL(VERSION, &larger) && larger[0].version && !larger[1].header.size);
	EXPECT(call_raw(_IO(CONLIST_IOC_TYPE, 0x3f), larger) == ENOTTY);

	fill(list, 3);
	EXPECT(CALL(DESTROY, &handle) == EINVAL && CALL(CHECK, &handle) == EINVAL);
	EXPECT(CALL(BATCH, &batch) == EFAULT && !batch.done);
	EXPECT(CALL(INSPECT, &inspect) == EFAULT);
	EXPECT(CALL(DUMP, &dump) == EINVAL && strstr(why, "no room"));
	dump.room = UINT32_MAX;
	EXPECT(CALL(DUMP, &dump) == EFAULT && !dump.count);
	dump.first = 1;
	EXPECT(CALL(DUMP, &dump) == EINVAL && strstr(why, "backwards"));
	expect_read_only_refused(list);
}

/* The argument is how many MiB to take up first. */
static void test_exhaust(char **args)
{
	__u32 list = create("demo", CONLIST_KIND_LIST, "lazy", 0);
	static struct conlist_op ops[1024];
	struct conlist_ioc_batch batch = {
		.handle = list,
		.count = ARRAY_SIZE(ops),
		.ops = (uintptr_t)ops,
	};
	__u64 key = UINT64_MAX, added = 0;
	int err, status;

	EXPECT(mmap(NULL, atol(args[0]) << 20, PROT_READ | PROT_WRITE,
		    MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0) != MAP_FAILED);
	do {
		for (unsigned int i = 0; i < ARRAY_SIZE(ops); i++)
			ops[i] = (struct conlist_op){ .code = CONLIST_OP_INSERT, .key = key-- };
		err = CALL(BATCH, &batch);
		added += batch.done - batch.failed;
	} while (!err);
	EXPECT(err == ENOMEM && added && count_of(list) == added);

	/* Programs still start, and entries can still be taken out. */
	status = system("echo pop-first >" ROOT "lists/demo/ops");
	EXPECT(!status && count_of(list) == added - 1);
}

int main(int argc, char **argv)
{
	static const struct test tests[] = {
		{ "instances", test_instances },
		{ "operations", test_operations },
		{ "batches", test_batches },
		{ "views", test_views },
		{ "arguments", test_arguments },
		{ "exhaust", test_exhaust },
	};

	return run_test(tests, ARRAY_SIZE(tests), argv);
}
