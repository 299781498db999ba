// SPDX-License-Identifier: GPL-2.0
/*
 * stress [ROUNDS [SEED]]: every algorithm on real threads, in the optimised build
 * that benchmarks use. Unlike the explorer, it meets the compiler's and the
 * processor's reordering, and memory that is reused.
 */

#include <linux/conlist_queue.h>

#include "linearize.h"
#include "native/hosted.h"
#include "stress.h"
#include "time_limit.h"

#define CALLS		20000	/* by each thread, in a round */
#define QUEUE_CALLS	1000	/* the checker takes longer over those */
#define MAX_KEYS	400
#define CROSSINGS	2000
#define ROUND_SECONDS	100	/* of CPU time */

static struct {
	struct conlist_queue *queue;
	unsigned int keys, calls;
	atomic64_t clock;
	atomic_t arrived;
} test;

static struct clmap * const map = &this_round.map;

/* The threads' calls, and then those that empty the structure. */
static struct linearize_op history[THREADS * CALLS + MAX_KEYS];

static void call_list(struct linearize_op *op, void *value, u64 *rng)
{
	op->kind = random_below(rng, this_round.algo->features & CONLIST_ALGO_REPLACE ? 4 : 3);
	op->key = random_below(rng, test.keys);
	if (op->kind == LINEARIZE_LOOKUP) {
		op->old = clmap_lookup(map, op->key);
		return;
	}
	begin_update();
	if (op->kind == LINEARIZE_REMOVE) {
		op->old = clmap_remove(map, op->key);
	} else if (op->kind == LINEARIZE_INSERT) {
		op->value = value;
		op->failed = clmap_insert(map, op->key, value, GFP_KERNEL);
	} else {
		op->value = value;
		WARN_ON(clmap_store(map, op->key, value, &op->old, GFP_KERNEL));
	}
	end_update();
}

static void call_queue(struct linearize_op *op, void *value, u64 *rng)
{
	unsigned int dice = random_below(rng, 10);

	if (dice < 4) {
		op->kind = LINEARIZE_PUSH;
		op->value = value;
		WARN_ON(conlist_queue_push(test.queue, value, GFP_KERNEL));
	} else if (dice < 9) {
		op->kind = LINEARIZE_POP;
		op->old = conlist_queue_pop(test.queue);
	} else {
		op->kind = LINEARIZE_PEEK;
		op->old = conlist_queue_peek(test.queue);
	}
}

static void work(unsigned int id)
{
	struct linearize_op *ops = &history[id * test.calls];
	u64 rng = this_round.seed * ARRAY_SIZE(history) + (ops - history);

	for (struct linearize_op *op = ops; op < ops + test.calls; op++) {
		*op = (struct linearize_op){ .start = atomic64_inc_return(&test.clock) };
		(map->list || map->wide || map->ranges ? call_list : call_queue)(op, op, &rng);
		op->end = atomic64_inc_return(&test.clock);
		cond_resched();
	}
}

/* Returns the number of calls. */
static unsigned int make_history(unsigned int calls)
{
	test.calls = calls;
	run_threads(THREADS, work);
	return THREADS * calls;
}

static struct linearize_op at_rest(enum linearize_kind kind, u64 key, void *old)
{
	u64 now = atomic64_inc_return(&test.clock);

	return (struct linearize_op){ now, now, .kind = kind, .key = key, .old = old };
}

static const char *list_round(void)
{
	const char *fault;
	unsigned int n;
	u64 key;

	create_map();
	test.keys = this_round.seed % 2 ? 12 : MAX_KEYS;
	n = make_history(CALLS);

	fault = *clmap_fault(map) ? clmap_fault(map) : NULL;
	for (key = 0; key < test.keys; key++)
		history[n++] = at_rest(LINEARIZE_REMOVE, key, clmap_remove(map, key));
	map_destroy(map, NULL, NULL);
	return fault ?: linearize_map(history, n, &key) ? "not linearizable" : NULL;
}

static const char *queue_round(void)
{
	struct conlist_params params = { this_round.algo->name, this_round.node_keys };
	unsigned long count;
	unsigned int n;

	test.queue = conlist_queue_create(&params, GFP_KERNEL);
	WARN_ON(IS_ERR(test.queue));
	n = make_history(QUEUE_CALLS);

	count = conlist_queue_count(test.queue);
	do {
		history[n] = at_rest(LINEARIZE_POP, 0, conlist_queue_pop(test.queue));
	} while (history[n++].old && n < ARRAY_SIZE(history));
	conlist_queue_destroy(test.queue, NULL, NULL);

	if (n - 1 != THREADS * QUEUE_CALLS + count)
		return "the count is wrong";
	return linearize_queue(history, n) ? "not linearizable" : NULL;
}

/*
 * Two threads each insert a key and then look for the other's. In any order of
 * the four calls, one finds it. The histories above cannot show a breach of that:
 * their clock is a full barrier. The keys are far apart, to share no lock.
 */
static bool crossing_missed[2][CROSSINGS];

static void meet(int *times)
{
	*times += 2;
	atomic_inc(&test.arrived);
	while (atomic_read_acquire(&test.arrived) < *times)
		cpu_relax();
}

static void cross(unsigned int side)
{
	u64 mine = side ? U64_MAX : 0, rng = 2 * this_round.seed + side;
	int times = 0;

	for (int i = 0; i < CROSSINGS; i++) {
		/* With both nodes cached, the load is quick and the store is slow. */
		meet(&times);
		clmap_lookup(map, ~mine);
		meet(&times);
		for (unsigned int skew = random_below(&rng, 512); skew; skew--)
			barrier();
		WARN_ON(clmap_insert(map, mine, &test, GFP_KERNEL));
		crossing_missed[side][i] = !clmap_lookup(map, ~mine);
		meet(&times);
		clmap_remove(map, mine);
		cond_resched();
	}
}

static const char *crossing_round(void)
{
	create_map();
	for (u64 key = 1; key <= 12; key++)
		WARN_ON(clmap_insert(map, key, &test, GFP_KERNEL));

	atomic_set(&test.arrived, 0);
	run_threads(2, cross);
	map_destroy(map, NULL, NULL);

	for (int i = 0; i < CROSSINGS; i++) {
		if (crossing_missed[0][i] && crossing_missed[1][i])
			return "each of two threads missed the other's insert";
	}
	return NULL;
}

static const char *map_rounds(void)
{
	const struct conlist_algo *algo = this_round.algo;
	const char *fault;

	if (map_kind_of(algo) == MAP_RANGES)
		return store_round() ?: alloc_round();
	fault = list_round();
	if (!fault && (algo->features & CONLIST_ALGO_LOG_TIME))
		fault = order_round();
	/* With CONLIST_CALLER_LOCKS, an update is only a release. */
	return fault || map_needs_callers_lock(algo) ? fault : crossing_round();
}

static unsigned int passed, failed;

static void run_rounds(const struct conlist_algo *algo, unsigned int rounds, u64 seed,
		       const char *(*round)(void))
{
	const char *fault = NULL;

	this_round.algo = algo;
	for (unsigned int i = 0; i < rounds && !fault; i++) {
		this_round.node_keys = (seed + i) % 4 < 3 ? algo->min_node_keys : 0;
		this_round.seed = seed + i;
		time_limit(ROUND_SECONDS, "%s stress, with seed %llu", algo->name, seed + i);
		fault = round();
	}
	if (fault)
		printf("%s stress: %s, with seed %llu\n", algo->name, fault, this_round.seed);
	else
		printf("ok %s stress\n", algo->name);
	fflush(stdout);
	++*(fault ? &failed : &passed);
}

int main(int argc, char **argv)
{
	int rounds = argc > 1 ? atoi(argv[1]) : 4;
	u64 seed = argc > 2 ? strtoull(argv[2], NULL, 0) : 1;

	if (rounds < 1 || argc > 3) {
		fputs("usage: stress [ROUNDS [SEED]]\n", stderr);
		return 2;
	}
	hosted_init(THREADS);
	hosted_cpu_online();
	for (unsigned int i = 0; map_algo_at(i); i++)
		run_rounds(map_algo_at(i), rounds, seed, map_rounds);
	for (unsigned int i = 0; conlist_queue_algo_at(i); i++)
		run_rounds(conlist_queue_algo_at(i), rounds, seed, queue_round);
	hosted_cpu_offline();
	hosted_exit();

	printf("%u passed, %u failed\n", passed, failed);
	return !!failed;
}
