/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of the stress test share. */
#ifndef HOSTED_STRESS_H
#define HOSTED_STRESS_H

#include "map_rows.h"
#include "shim/random.h"

#define THREADS		3

/* The round under way. */
struct round {
	const struct conlist_algo *algo;
	unsigned int node_keys;
	u64 seed;
	struct clmap map;
};

extern struct round this_round;

/* stress_threads.c */
void run_threads(unsigned int n, void (*work)(unsigned int id));
void create_map(void);

/* Round an update, for a map that leaves the locking to its caller. */
void begin_update(void);
void end_update(void);

/* stress_order.c. Each returns NULL, or what went wrong. */
const char *order_round(void);
const char *store_round(void);
const char *alloc_round(void);

#endif /* HOSTED_STRESS_H */
