// SPDX-License-Identifier: GPL-2.0
/*
 * Fuzzes the ioctls, with instances of each kind in place. The input is records of an
 * ioctl's number, the length of its argument, and the length of an array for it
 * to point at, followed by the bytes of those two.
 */

#include "control/instance.h"
#include "control/ioctl.h"
#include "control/ops.h"
#include "control/prefix_ops.h"

#define ARRAY_ADDRESS	2048

/* In the number. Without help, few inputs would get past the header. */
#define FILL_HEADER	0x80
#define FILL_HANDLE	0x40	/* take it for one of those instances */
#define FILL_POINTER	0x20	/* count it from the array */

#define NR_INSTANCES	7

static void add_entry(struct conlist_instance *instance, u64 i)
{
	struct conlist_op op = {
		.code = CONLIST_OP_INSERT, .key = 8 * i, .arg = 8 * i + i % 7, .value = i,
	};
	struct conlist_prefix_op prefix_op = {
		.code = CONLIST_OP_INSERT, .prefix = { { i / 3 }, 8 + i % 3 }, .value = i,
	};

	if (instance->contents->prefixes)
		WARN_ON(conlist_run_prefix_op(instance, &prefix_op, NULL));
	else if (!instance->contents->queue)
		WARN_ON(conlist_run_op(instance, &op, NULL, NULL));
}

static u32 create(u32 kind, const char *name, u32 options)
{
	struct conlist_ioc_instance info = { .kind = kind, .options = options };
	struct conlist_instance *instance;

	if (conlist_kind_has_algos(kind))
		info.node_keys = conlist_kind_algo_at(kind, 0)->min_node_keys;
	strscpy(info.name, name, sizeof(info.name));
	WARN_ON(conlist_instance_create(&info, NULL));

	instance = conlist_instance_by_handle(info.handle, NULL);
	if (instance->contents->ranges)
		instance->contents->ranges->map.node_keys = 4;
	for (u64 i = 0; i < 12; i++)
		add_entry(instance, i);
	conlist_instance_put(instance);
	return info.handle;
}

static void call(u8 number, const u32 *handles)
{
	/* Every argument with a handle or an array has them where a batch does. */
	struct conlist_ioc_batch *arg = (void *)&user_memory[USER_START];
	struct conlist_ioc_swap *swap = (void *)arg;
	unsigned int cmd = _IO(CONLIST_IOC_TYPE, number % FILL_POINTER);
	long err;

	if (number & FILL_HEADER) {
		arg->header.size = ARRAY_ADDRESS - USER_START;
		arg->header.why = USER_READ_ONLY - CONLIST_WHY_SIZE;
	}
	if (number & FILL_HANDLE)
		arg->handle = handles[arg->handle % NR_INSTANCES];
	if (number & FILL_HANDLE && cmd == CONLIST_IOC_SWAP)
		swap->other = handles[swap->other % NR_INSTANCES];
	if (number & FILL_POINTER)
		arg->ops += ARRAY_ADDRESS;
	err = conlist_ioctl(cmd, (void *)USER_START);
	WARN_ON(err > 0 || err < -MAX_ERRNO);
}

static const u8 *take(unsigned int address, const u8 *data, size_t length, const u8 *end)
{
	length = min_t(size_t, length, end - data);
	memcpy(&user_memory[address], data, length);
	return data + length;
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	const u32 handles[NR_INSTANCES] = {
		create(CONLIST_KIND_LIST, "l", 0),
		create(CONLIST_KIND_QUEUE, "q", 0),
		create(CONLIST_KIND_RANGES, "r", 0),
		create(CONLIST_KIND_PREFIXES, "p4", 0),
		create(CONLIST_KIND_PREFIXES, "p6", CONLIST_OPTION_IPV6),
		create(CONLIST_KIND_PREFIXES, "other4", CONLIST_OPTION_IRQ_SAFE),
		create(CONLIST_KIND_LIST, "other", CONLIST_OPTION_IRQ_SAFE),
	};
	const u8 *end = data + size;

	while (end - data >= 3) {
		const u8 *record = data;

		memset(user_memory, 0, sizeof(user_memory));
		data = take(USER_START, record + 3, record[1], end);
		data = take(ARRAY_ADDRESS, data, record[2], end);
		call(record[0], handles);
	}
	fuzz_check_and_clear();
	return 0;
}
