// SPDX-License-Identifier: GPL-2.0
/*
 * Times a prefix map against the LPM trie, on one table. It prints conlist's figure and
 * then the trie's: nanoseconds for a random address, the same for a member, and bytes.
 * The two take turns, and each time is the median of ROUNDS.
 */

#include "table.h"
#include "timing.h"

#define ROUNDS		7
#define NATIVE_KEYS	(1 << 19)
#define PACKETS		1000
#define RUNS_PER_PACKET	100

enum side { CONLIST, TRIE };

typedef void pick_fn(__u8 *addr, const struct table *table);

static struct table table;
static __u32 map;
static int trie, timer;
static struct bpf_program *programs[2];

static int by_size(const void *a, const void *b)
{
	return (*(double *)a > *(double *)b) - (*(double *)a < *(double *)b);
}

/* @pass gives the time for each of @count keys, and a sum of the answers. */
static void compare(double (*pass)(enum side side, __u8 *keys, __u64 *sum), size_t count,
		    pick_fn *pick)
{
	size_t step = 4 + table.size;
	__u8 *keys = malloc(count * step + 16);
	double ns[2][ROUNDS];
	__u64 sums[2];

	EXPECT(keys);
	for (size_t i = 0; i < count; i++) {
		memcpy(keys + i * step, &(__u32){ 8 * table.size }, 4);
		pick(keys + i * step + 4, &table);
	}
	for (int round = 0; round < ROUNDS; round++) {
		for (enum side side = CONLIST; side <= TRIE; side++)
			ns[side][round] = pass(side, keys, &sums[side]);
		EXPECT(sums[CONLIST] == sums[TRIE]);
	}
	for (enum side side = CONLIST; side <= TRIE; side++) {
		qsort(ns[side], ROUNDS, sizeof(double), by_size);
		printf(" %.1f", ns[side][ROUNDS / 2]);
	}
	free(keys);
}

static double native_pass(enum side side, __u8 *keys, __u64 *sum)
{
	struct timing_pass pass = {
		.keys = (uintptr_t)keys,
		.count = NATIVE_KEYS,
		.size = table.size,
		.handle = side == CONLIST ? map : 0,
		.trie = trie,
	};

	EXPECT(!ioctl(timer, TIMING_PASS, &pass));
	*sum = pass.sum;
	return (double)pass.ns / pass.count;
}

static double xdp_pass(enum side side, __u8 *keys, __u64 *sum)
{
	__u8 packet[PACKET_SIZE];
	double total = 0;
	__u32 ns;

	*sum = 0;
	for (size_t i = 0; i < PACKETS; i++) {
		make_packet(packet, keys + i * (4 + table.size) + 4, table.size == 16, 0);
		*sum += i * run_on_packet(programs[side], packet, sizeof(packet), RUNS_PER_PACKET,
					  &ns);
		total += ns;
	}
	return total / PACKETS;
}

/* The trie's own figure leaves out its inner nodes, so both are weighed from outside. */
static long slab_bytes(void)
{
	FILE *file = fopen("/proc/meminfo", "r");
	long kib = -1;
	char line[80];

	EXPECT(file && !ioctl(timer, TIMING_SETTLE));
	while (fgets(line, sizeof(line), file) && sscanf(line, "Slab: %ld", &kib) != 1)
		;
	EXPECT(kib >= 0 && !fclose(file));
	return kib * 1024;
}

static void fill_map(const char *name)
{
	static struct conlist_prefix_op ops[1024];
	size_t count = 0;

	map = create_map(name, CONLIST_KIND_PREFIXES, table.size == 4 ? 0 : CONLIST_OPTION_IPV6);
	for (size_t i = 0; i < table.count; i++) {
		ops[count++] = (struct conlist_prefix_op){
			.code = CONLIST_OP_INSERT,
			.prefix = table.entries[i].prefix,
			.value = table.entries[i].value,
		};
		if (count == ARRAY_SIZE(ops) || i + 1 == table.count) {
			EXPECT(!run_prefix_ops(map, ops, count));
			count = 0;
		}
	}
}

/* The argument is the table. Both stay, lest their freeing spoil the next table's figures. */
static void time_native(char **args)
{
	LIBBPF_OPTS(bpf_map_create_opts, options, .map_flags = BPF_F_NO_PREALLOC);
	long bytes[3];
	char path[64];

	table = read_table(args[0]);
	timer = open("/sys/kernel/debug/" TIMING_FILE, O_RDWR);
	EXPECT(timer >= 0);

	bytes[0] = slab_bytes();
	fill_map(args[0]);
	bytes[1] = slab_bytes();
	trie = bpf_map_create(BPF_MAP_TYPE_LPM_TRIE, NULL, 4 + table.size, 8, table.count,
			      &options);
	snprintf(path, sizeof(path), "/sys/fs/bpf/%s", args[0]);
	EXPECT(trie >= 0 && !bpf_obj_pin(trie, path));
	for (size_t i = 0; i < table.count; i++) {
		trie_store(trie, &table.entries[i]);
		EXPECT(!ioctl(timer, TIMING_REFILL));
	}
	bytes[2] = slab_bytes();

	printf("%s %zu", args[0], table.count);
	compare(native_pass, NATIVE_KEYS, random_address);
	compare(native_pass, NATIVE_KEYS, random_member);
	printf(" %ld %ld\n", bytes[1] - bytes[0], bytes[2] - bytes[1]);
}

/* The arguments are the table, the example's program, and its twin. */
static void time_xdp(char **args)
{
	struct bpf_object *twin = load_object(args[2]);

	table = read_table(args[0]);
	programs[CONLIST] = bpf_object__next_program(load_object(args[1]), NULL);
	programs[TRIE] = bpf_object__next_program(twin, NULL);
	fill_map(table.size == 4 ? "blocked4" : "blocked6");
	trie_fill(bpf_object__find_map_fd_by_name(twin, table.size == 4 ? "trie4" : "trie6"),
		  &table);

	printf("%s %zu", args[0], table.count);
	compare(xdp_pass, PACKETS, random_address);
	compare(xdp_pass, PACKETS, random_member);
	putchar('\n');
	destroy(map);
}

int main(int argc, char **argv)
{
	static const struct test tests[] = { { "native", time_native }, { "xdp", time_xdp } };

	return run_test(tests, ARRAY_SIZE(tests), argv);
}
