// SPDX-License-Identifier: GPL-2.0
/* The table of all that the benchmark can drive. */

#include <linux/conlist.h>
#include <linux/conlist_queue.h>

#include "bench/own.h"

static struct bench_subject subject_of(const struct conlist_algo *algo, unsigned int kind)
{
	bool linear = kind == CONLIST_KIND_LIST && !(algo->features & CONLIST_ALGO_LOG_TIME);

	return (struct bench_subject){
		.name = algo->name,
		.summary = algo->summary,
		.kind = kind,
		.features = (algo->max_node_keys ? CONLIST_BENCH_NODE_KEYS : 0) |
			    (linear ? CONLIST_BENCH_LINEAR : 0) | BENCH_FINDS,
		.ops = kind == CONLIST_KIND_LIST ? &conlist_bench_list_ops :
						   &conlist_bench_queue_ops,
		.algo = algo,
	};
}

static const struct bench_subject embedded[] = {
	{
		.name = "embedded",
		.summary = "indexed, as conlist_init() makes it; also for ranges and wide keys",
		.kind = CONLIST_KIND_LIST,
		.features = BENCH_FINDS,
		.ops = &conlist_bench_embedded_ops,
		.range_ops = &conlist_bench_range_ops,
		.wide_ops = &conlist_bench_wide_ops,
	}, {
		.name = "caller-locks",
		.summary = "embedded, with CONLIST_CALLER_LOCKS and a spinlock round each update",
		.kind = CONLIST_KIND_LIST,
		.features = BENCH_FINDS,
		.ops = &conlist_bench_caller_locks_ops,
		.scenes = { &conlist_bench_point_scenes, &conlist_bench_range_scenes },
	}, {
		.name = "single-calls",
		.summary = "caller-locks, with a loop where a scene has one call for many keys",
		.kind = CONLIST_KIND_LIST,
		.features = BENCH_FINDS,
		.ops = &conlist_bench_caller_locks_ops,
		.scenes = {
			&conlist_bench_single_point_scenes, &conlist_bench_single_range_scenes,
		},
	},
};

/* The lists, the queues, the embedded maps, the host's peers. Returns false past the last. */
bool conlist_bench_subject_at(unsigned int index, struct bench_subject *subject)
{
	unsigned int i;

	for (i = 0; conlist_algo_at(i); i++) {
		if (!index--) {
			*subject = subject_of(conlist_algo_at(i), CONLIST_KIND_LIST);
			return true;
		}
	}
	for (i = 0; conlist_queue_algo_at(i); i++) {
		if (!index--) {
			*subject = subject_of(conlist_queue_algo_at(i), CONLIST_KIND_QUEUE);
			return true;
		}
	}
	if (index < ARRAY_SIZE(embedded)) {
		*subject = embedded[index];
		return true;
	}
	index -= ARRAY_SIZE(embedded);
	for (i = 0; conlist_bench_peers[i]; i++) {
		if (!index--) {
			*subject = *conlist_bench_peers[i];
			subject->features |= CONLIST_BENCH_PEER;
			return true;
		}
	}
	return false;
}
