/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's own structures, as subjects. */
#ifndef CONLIST_BENCH_PEERS_H
#define CONLIST_BENCH_PEERS_H

#include "bench/bench.h"
#include "compat.h"

extern const struct bench_subject conlist_bench_maple;
extern const struct bench_subject conlist_bench_xarray;
extern const struct bench_subject conlist_bench_rbtree;
extern const struct bench_subject conlist_bench_rhashtable;
extern const struct bench_subject conlist_bench_ptr_ring;
extern const struct bench_subject conlist_bench_kfifo;
extern const struct bench_subject conlist_bench_lwq;

extern const struct bench_scene_calls conlist_bench_maple_scenes;
extern const struct bench_scene_calls conlist_bench_rbtree_scenes;

#endif /* CONLIST_BENCH_PEERS_H */
