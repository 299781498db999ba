// SPDX-License-Identifier: GPL-2.0
/*
 * Makes each ioctl of a release as a program built for that release would. Its
 * structures end where the release's did, at a page that cannot be touched.
 * "run" defines RELEASED_name, the size of each, from the recorded layouts.
 */

#include <err.h>
#include <fcntl.h>
#include <linux/conlist_bench.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#define EXPECT(cond)	({ if (!(cond)) errx(1, "not so: %s", #cond); })

/* Gives a pointer to the answer, which lasts until the next call. */
#define CALL(name, type, ...)						\
	((struct conlist_ioc_##type *)call(#name, CONLIST_IOC_##name,	\
		&(struct conlist_ioc_##type){ __VA_ARGS__ }, RELEASED_conlist_ioc_##type))

static char *edge;
static int device;

static void *call(const char *name, unsigned long number, const void *argument, size_t size)
{
	struct conlist_ioc_header *header = memcpy(edge - size, argument, size);

	header->size = size;
	if (ioctl(device, number, header))
		err(1, "CONLIST_IOC_%s", name);
	return header;
}

static void use_list(__u32 handle)
{
	struct conlist_op ops[] = {
		{ CONLIST_OP_INSERT, .key = 42, .value = 7 },
		{ CONLIST_OP_INSERT, .key = ~0ULL, .value = 9 },
		{ CONLIST_OP_FIND_LE, .key = 100 },
	};
	struct conlist_entry entries[3];
	struct conlist_ioc_node nodes[4];

	EXPECT(CALL(BATCH, batch, .handle = handle, .count = 3, .ops = (size_t)ops)->done == 3);
	EXPECT(ops[2].key == 42 && ops[2].value == 7);
	EXPECT(CALL(DUMP, dump, .handle = handle, .room = 3, .entries = (size_t)entries,
		    .last = ~0ULL)->count == 2);
	EXPECT(entries[1].key == ~0ULL && entries[1].value == 9);
	EXPECT(CALL(STATS, stats, .handle = handle)->entries == 2);
	EXPECT(CALL(INSPECT, inspect, .handle = handle, .room = 4, .nodes = (size_t)nodes)->count);
	EXPECT(nodes[0].entries);
	CALL(CHECK, handle, .handle = handle);
}

#ifdef RELEASED_conlist_ioc_fit
static void use_interface_2(void)
{
	__u32 map = CALL(CREATE, instance, .name = "map", .kind = CONLIST_KIND_RANGES)->handle;
	__u32 queue = CALL(CREATE, instance, .name = "queue", .kind = CONLIST_KIND_QUEUE)->handle;
	struct conlist_op insert = { CONLIST_OP_INSERT, .key = 0, .arg = 9, .value = 7 };
	struct conlist_op push = { CONLIST_OP_PUSH, .value = 5 }, pop = { CONLIST_OP_POP_LAST };
	struct conlist_range_entry ranges[3];
	__u64 values[2];

	EXPECT(CALL(VERSION, version)->version >= 2);
	EXPECT(CALL(NEXT, instance, .header.flags = CONLIST_NEXT_RANGES,
		    .handle = map - 1)->handle == map);
	CALL(BATCH, batch, .handle = map, .count = 1, .ops = (size_t)&insert);
	EXPECT(CALL(FIT, fit, .handle = map, .code = CONLIST_OP_FIND_GAP, .size = 4, .max = 99,
		    .place = CONLIST_PLACE_HIGHEST)->first == 96);
	EXPECT(CALL(FIT, fit, .handle = map, .code = CONLIST_OP_ALLOC, .size = 4, .align = 8,
		    .max = 99, .value = 3)->first == 16);
	EXPECT(CALL(DUMP_RANGES, dump, .header.flags = CONLIST_DUMP_REVERSE, .handle = map,
		    .room = 3, .entries = (size_t)ranges, .last = ~0ULL)->count == 2);
	EXPECT(ranges[0].first == 16 && ranges[0].last == 19 && ranges[1].value == 7);
	CALL(BATCH, batch, .handle = map, .count = 1, .ops = (size_t)&pop);
	EXPECT(pop.key == 16 && pop.arg == 19 && pop.value == 3);

	CALL(BATCH, batch, .handle = queue, .count = 1, .ops = (size_t)&push);
	EXPECT(CALL(DUMP_QUEUE, values, .handle = queue, .room = 2,
		    .values = (size_t)values)->total == 1 && values[0] == 5);
	CALL(DESTROY, handle, .handle = map);
	CALL(DESTROY, handle, .handle = queue);
}
#else
static void use_interface_2(void) { }
#endif

int main(void)
{
	size_t page = getpagesize();
	__u32 handle;

	edge = mmap(NULL, 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	if (edge == MAP_FAILED || mprotect(edge, page, PROT_READ | PROT_WRITE))
		err(1, "mmap");
	edge += page;
	device = open(CONLIST_DEVICE, O_RDWR);
	if (device < 0)
		err(1, CONLIST_DEVICE);

	EXPECT(CALL(VERSION, version)->version >= 1);
	EXPECT(!strcmp(CALL(ALGO, algo, .kind = CONLIST_KIND_QUEUE)->name, "segmented"));
	handle = CALL(CREATE, instance, .name = "released")->handle;
	EXPECT(CALL(FIND, instance, .name = "released")->handle == handle);
	EXPECT(!strcmp(CALL(NEXT, instance, .handle = handle - 1)->algo, "indexed"));
	use_list(handle);
	CALL(DESTROY, handle, .handle = handle);
	use_interface_2();

	EXPECT(!strcmp(CALL(BENCH_ALGO, bench_algo)->name, "indexed"));
	EXPECT(CALL(BENCH, bench, .range = 64, .prefill = 32, .mix = { 100 },
		    .ops = 50)->done[0] == 50);
	return 0;
}
