// SPDX-License-Identifier: GPL-2.0
/* Programs on every CPU, while maps are edited, swapped, checked and destroyed. */

#include <pthread.h>
#include <sched.h>

#include "bpf_test.h"
#include "races.h"
#include "races.skel.h"

#define MAX_THREADS	64
#define REPEAT		16

static struct races_bpf *skeleton;
static struct race *race;

/* A thread that repeats one step until it is told to stop. */
static struct worker {
	pthread_t thread;
	void (*step)(void);
	int cpu;	/* or -1 */
} workers[MAX_THREADS];
static unsigned int nr_workers;
static bool stop;

#define latest(field)	__atomic_load_n(&(field), __ATOMIC_RELAXED)

static void *work(void *arg)
{
	struct worker *worker = arg;
	cpu_set_t cpus;

	if (worker->cpu >= 0) {
		CPU_ZERO(&cpus);
		CPU_SET(worker->cpu, &cpus);
		EXPECT(!sched_setaffinity(0, sizeof(cpus), &cpus));
	}
	while (!latest(stop))
		worker->step();
	return NULL;
}

static void start_on(int cpu, void (*step)(void))
{
	struct worker *worker = &workers[nr_workers++];

	EXPECT(nr_workers <= MAX_THREADS);
	*worker = (struct worker){ .step = step, .cpu = cpu };
	EXPECT(!pthread_create(&worker->thread, NULL, work, worker));
}

static void start_everywhere(void (*step)(void))
{
	for (int cpu = 0; cpu < sysconf(_SC_NPROCESSORS_ONLN); cpu++)
		start_on(cpu, step);
}

static void expect_no_failure(void)
{
	if (latest(race->failed_line))
		errx(1, "races.bpf.c:%u: failed with %lld", race->failed_line, race->failed_with);
}

static void stop_all(void)
{
	__atomic_store_n(&stop, true, __ATOMIC_RELAXED);
	while (nr_workers)
		EXPECT(!pthread_join(workers[--nr_workers].thread, NULL));
	expect_no_failure();
}

static void load(void)
{
	skeleton = races_bpf__open_and_load();
	EXPECT(skeleton);
	race = &skeleton->bss->race;
}

static void check(__u32 map)
{
	struct conlist_ioc_handle arg = { .handle = map };

	EXPECT(!CALL(CHECK, &arg));
}

static struct conlist_prefix ipv4(__u32 addr, unsigned int len)
{
	struct conlist_prefix prefix = { .len = len };

	memcpy(prefix.addr, &(__be32){ htonl(addr & ~(UINT32_MAX >> len)) }, 4);
	return prefix;
}

static __u32 create_keys(const char *name, __u32 kind, __u64 tag)
{
	__u32 map = create_map(name, kind, CONLIST_OPTION_IRQ_SAFE);
	struct conlist_op ops[KEYS];

	for (int i = 0; i < KEYS; i++)
		ops[i] = (struct conlist_op){
			.code = CONLIST_OP_INSERT,
			.key = STEADY_KEY(i),
			.arg = STEADY_KEY(i),
			.value = tag ?: map,
		};
	EXPECT(!run_ops(map, ops, KEYS));
	return map;
}

static void create_maps(void)
{
	for (int side = 0; side < 2; side++) {
		__u32 prefixes = create_map(side ? "p1" : "p0", CONLIST_KIND_PREFIXES, 0);

		race->pairs[LISTS][side] =
			create_keys(side ? "l1" : "l0", CONLIST_KIND_LIST, side + 1);
		race->pairs[RANGES][side] =
			create_keys(side ? "r1" : "r0", CONLIST_KIND_RANGES, side + 1);
		race->pairs[PREFIXES][side] = prefixes;
		for (int i = 0; i < KEYS; i++)
			store_prefix(prefixes, ipv4(STEADY_NET(i), 24), side + 1);
	}
	/* The programs try the handle before too, so that has to be a doomed one's. */
	destroy(create_keys("doomed", CONLIST_KIND_LIST, 0));
	race->doomed = create_keys("doomed", CONLIST_KIND_LIST, 0);
}

static void run_programs(void)
{
	run_program(skeleton->progs.in_xdp, REPEAT);
	run_program(skeleton->progs.in_syscall, REPEAT);
}

static void edit_maps(void)
{
	__u16 code = rand() % 2 ? CONLIST_OP_STORE : CONLIST_OP_REMOVE;
	__u32 i = rand() % KEYS, side = rand() % 2, net = STEADY_NET(i);
	struct conlist_op op = { .code = code, .key = STEADY_KEY(i) + 1, .arg = STEADY_KEY(i) + 1 };
	struct conlist_prefix_op prefix_op = {
		.code = code,
		.prefix = rand() % 2 ? ipv4(net | 128, 25 + rand() % 7) : ipv4(net, rand() % 24),
	};

	run_ops(race->pairs[rand() % 2 ? LISTS : RANGES][side], &op, 1);
	run_prefix_ops(race->pairs[PREFIXES][side], &prefix_op, 1);
	EXPECT(!op.result || op.result == -ENOENT);
	EXPECT(!prefix_op.result || prefix_op.result == -ENOENT);
}

static void send_nmi(void)
{
	write_number("/sys/module/conlist_nmi/parameters/send", 1);
	usleep(1000);
}

/* Swaps and destroys, for at least @rounds and until @place has had as many runs. */
static void storm(unsigned long rounds, enum place place)
{
	unsigned long round;

	start_everywhere(run_programs);
	start_on(-1, edit_maps);
	for (round = 0; round < rounds || latest(race->runs[place]) < rounds; round++) {
		const __u32 *pair = race->pairs[round % NR_PAIRS];

		EXPECT(!swap_maps(pair[0], pair[1]));
		check(pair[round % 2]);
		destroy(race->doomed);
		__atomic_store_n(&race->doomed, create_keys("doomed", CONLIST_KIND_LIST, 0),
				 __ATOMIC_RELEASE);
		expect_no_failure();
	}
	stop_all();
	EXPECT(race->doomed_hits && race->doomed_misses && race->runs[IN_SYSCALL]);
	printf("%lu rounds; runs: %llu XDP, %llu syscall, %llu probe, %llu tracepoint, %llu NMI\n",
	       round, race->runs[IN_XDP], race->runs[IN_SYSCALL], race->runs[IN_PROBE],
	       race->runs[IN_TRACEPOINT], race->runs[IN_NMI]);
}

/* The argument of these three is the number of rounds. */
static void test_storm(char **args)
{
	load();
	create_maps();
	storm(atol(args[0]), IN_XDP);
}

static void test_nmi(char **args)
{
	load();
	create_maps();
	EXPECT(bpf_program__attach(skeleton->progs.in_nmi));
	start_everywhere(send_nmi);
	storm(atol(args[0]), IN_NMI);
}

/* Further arguments are the functions to probe, one after the other. */
static void test_probes(char **args)
{
	load();
	create_maps();
	EXPECT(bpf_program__attach(skeleton->progs.in_tracepoint));
	for (char **function = args + 1; *function; function++) {
		struct bpf_link *link =
			bpf_program__attach_kprobe(skeleton->progs.in_probe, false, *function);

		EXPECT(link);
		race->runs[IN_PROBE] = 0;
		stop = false;
		printf("%s: ", *function);
		storm(atol(args[0]), IN_PROBE);
		bpf_link__destroy(link);
	}
	EXPECT(race->runs[IN_TRACEPOINT]);
}

static void watch_swaps(void)
{
	run_program(skeleton->progs.watch_swaps, 64 * REPEAT);
}

/* The argument is how many swaps have to fall between a program's reads. */
static void test_instant(char **args)
{
	unsigned long swaps = 0;

	load();
	create_maps();
	start_everywhere(watch_swaps);
	for (; latest(race->swaps_seen) < strtoul(args[0], NULL, 10); swaps++) {
		EXPECT(!swap_maps(race->pairs[PREFIXES][0], race->pairs[PREFIXES][1]));
		expect_no_failure();
	}
	stop_all();
	printf("%llu of %lu swaps fell between a program's reads\n", race->swaps_seen, swaps);
}

static void store_items(void)
{
	run_program(skeleton->progs.store_item, REPEAT);
}

/* Fewer than are stored, so that the lists grow. */
static void store_and_pop_items(void)
{
	store_items();
	run_program(skeleton->progs.pop_item, REPEAT * 3 / 4);
}

static void create_queues(void)
{
	load();
	race->queues[0] = create_map("q0", CONLIST_KIND_LIST, CONLIST_OPTION_IRQ_SAFE);
	race->queues[1] = create_map("q1", CONLIST_KIND_LIST, CONLIST_OPTION_IRQ_SAFE);
}

/* The argument is how many items at least. */
static void test_items(char **args)
{
	unsigned long items = atol(args[0]), round = 0;

	create_queues();
	start_everywhere(store_and_pop_items);
	for (; latest(race->offered) < items || !latest(race->busy); round++) {
		EXPECT(latest(race->offered) < MAX_ITEMS || latest(race->busy));
		check(race->queues[round % 2]);
		EXPECT(!swap_maps(race->queues[0], race->queues[1]));
	}
	stop_all();
	while (count_of(race->queues[0]) || count_of(race->queues[1]))
		run_program(skeleton->progs.pop_item, REPEAT);
	expect_no_failure();
	for (int item = 0; item < MAX_ITEMS; item++)
		EXPECT(race->popped[item] == race->stored[item]);
	EXPECT(race->accepted > items / 4);
	printf("%llu items, %llu refused during checks, %lu swaps\n", race->accepted, race->busy,
	       round);

	/* No place is still counted as taken, in either list. */
	write_number(MAX_ENTRIES_FILE, 1);
	for (int side = 0; side < 2; side++) {
		EXPECT(!run_op(race->queues[side], CONLIST_OP_INSERT, 1));
		EXPECT(run_op(race->queues[side], CONLIST_OP_INSERT, 2) == ENOSPC);
	}
}

static void test_limit(char **args)
{
	create_queues();
	write_number(MAX_ENTRIES_FILE, 1000);
	start_everywhere(store_items);
	while (latest(race->offered) < 8000)
		EXPECT(count_of(race->queues[0]) <= 1000);
	stop_all();
	EXPECT(count_of(race->queues[0]) == 1000 && count_of(race->queues[1]) == 1000);
	EXPECT(race->accepted == 2000);
}

int main(int argc, char **argv)
{
	static const struct test tests[] = {
		{ "storm", test_storm },
		{ "nmi", test_nmi },
		{ "probes", test_probes },
		{ "instant", test_instant },
		{ "items", test_items },
		{ "limit", test_limit },
	};

	return run_test(tests, ARRAY_SIZE(tests), argv);
}
