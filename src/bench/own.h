/* SPDX-License-Identifier: GPL-2.0 */
/* conlist's own structures, as subjects. They are called through their exports. */
#ifndef CONLIST_BENCH_OWN_H
#define CONLIST_BENCH_OWN_H

#include "bench/bench.h"

extern const struct bench_ops conlist_bench_list_ops;
extern const struct bench_ops conlist_bench_embedded_ops;
extern const struct bench_ops conlist_bench_caller_locks_ops;
extern const struct bench_ops conlist_bench_range_ops;
extern const struct bench_ops conlist_bench_wide_ops;
extern const struct bench_ops conlist_bench_queue_ops;

extern const struct bench_scene_calls conlist_bench_point_scenes;
extern const struct bench_scene_calls conlist_bench_range_scenes;
extern const struct bench_scene_calls conlist_bench_single_point_scenes;
extern const struct bench_scene_calls conlist_bench_single_range_scenes;

static inline struct conlist_params bench_params(const struct conlist_ioc_bench *job)
{
	return (struct conlist_params){
		.algo = job->algo,
		.node_keys = job->node_keys,
		.flags = job->header.flags & CONLIST_BENCH_F_COUNTERS ? CONLIST_STATS : 0,
	};
}

#endif /* CONLIST_BENCH_OWN_H */
