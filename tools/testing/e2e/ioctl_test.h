/* SPDX-License-Identifier: GPL-2.0 */
/* What the test programs for debugfs and the ioctls share. Each leaves its instances behind. */
#ifndef IOCTL_TEST_H
#define IOCTL_TEST_H

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <linux/conlist.h>

#define ROOT		"/sys/kernel/debug/conlist/"
#define ARRAY_SIZE(a)	(sizeof(a) / sizeof((a)[0]))

struct test {
	const char *name;
	void (*run)(char **args);
};

static int device;
static __thread char why[CONLIST_WHY_SIZE];

#define EXPECT(condition) expect(condition, #condition, __FILE__, __LINE__)

static inline void expect(bool ok, const char *text, const char *file, int line)
{
	if (!ok)
		errx(1, "%s:%d: expected %s (errno %d, cause '%s')", file, line, text, errno, why);
}

/* Returns 0 or the errno. */
static inline int call_raw(unsigned int cmd, void *arg)
{
	return ioctl(device, cmd, arg) ? errno : 0;
}

static inline int call_sized(unsigned int cmd, void *arg, size_t size)
{
	struct conlist_ioc_header *header = arg;

	header->size = size;
	header->why = (uintptr_t)why;
	return call_raw(cmd, arg);
}

#define CALL(name, arg) call_sized(CONLIST_IOC_##name, arg, sizeof(*(arg)))

static inline __u32 create(const char *name, __u32 kind, const char *algo, __u32 node_keys)
{
	struct conlist_ioc_instance arg = {
		.kind = kind,
		.node_keys = node_keys,
		.options = CONLIST_OPTION_STATS,
	};

	snprintf(arg.name, sizeof(arg.name), "%s", name);
	snprintf(arg.algo, sizeof(arg.algo), "%s", algo);
	EXPECT(!CALL(CREATE, &arg) && arg.handle);
	return arg.handle;
}

static inline __u32 create_map(const char *name, __u32 kind, __u32 options)
{
	struct conlist_ioc_instance arg = { .kind = kind, .options = options };

	snprintf(arg.name, sizeof(arg.name), "%s", name);
	EXPECT(!CALL(CREATE, &arg) && arg.handle);
	return arg.handle;
}

static inline int swap_maps(__u32 a, __u32 b)
{
	struct conlist_ioc_swap arg = { .handle = a, .other = b };

	return CALL(SWAP, &arg);
}

static inline int run_prefix_ops(__u32 handle, struct conlist_prefix_op *ops, __u32 count)
{
	struct conlist_ioc_batch arg = { .handle = handle, .count = count, .ops = (uintptr_t)ops };

	return CALL(BATCH_PREFIXES, &arg);
}

static inline void destroy(__u32 handle)
{
	struct conlist_ioc_handle arg = { .handle = handle };

	EXPECT(!CALL(DESTROY, &arg));
}

static inline int run_ops(__u32 handle, struct conlist_op *ops, __u32 count)
{
	struct conlist_ioc_batch arg = { .handle = handle, .count = count, .ops = (uintptr_t)ops };

	return CALL(BATCH, &arg);
}

static inline int run_op(__u32 handle, __u16 code, __u64 key)
{
	struct conlist_op op = { .code = code, .key = key, .value = key };

	return run_ops(handle, &op, 1);
}

/* Insert the keys below @count, each its own value. Falling keys cost any list O(1). */
static inline void fill(__u32 handle, __u64 count)
{
	struct conlist_op ops[256] = {};
	__u32 n;

	while (count) {
		for (n = 0; count && n < ARRAY_SIZE(ops); n++) {
			ops[n].code = CONLIST_OP_INSERT;
			ops[n].key = --count;
			ops[n].value = count;
		}
		EXPECT(!run_ops(handle, ops, n));
	}
}

static inline __u64 count_of(__u32 handle)
{
	struct conlist_op op = { .code = CONLIST_OP_COUNT };

	EXPECT(!run_ops(handle, &op, 1));
	return op.value;
}

static inline __u64 counter_of(__u32 handle, const char *name)
{
	struct conlist_ioc_stats stats = { .handle = handle };

	EXPECT(!CALL(STATS, &stats));
	for (unsigned int i = 0; i < stats.nr_counters; i++)
		if (!strcmp(stats.counters[i].name, name))
			return stats.counters[i].value;
	errx(1, "no counter '%s'", name);
}

static inline int run_test(const struct test *tests, size_t count, char **argv)
{
	device = open(CONLIST_DEVICE, O_RDWR);
	EXPECT(device >= 0);
	for (size_t i = 0; i < count && argv[1]; i++) {
		if (!strcmp(argv[1], tests[i].name)) {
			tests[i].run(argv + 2);
			return 0;
		}
	}
	errx(2, "no such test");
}

#endif /* IOCTL_TEST_H */
