// SPDX-License-Identifier: GPL-2.0
/* Ready-made experiments. Documentation/algorithms/references.rst cites the papers. */

#include "bench.h"

#define QUICK		" seconds=0.2 repeats=3 "
#define FULL		" seconds=1 repeats=9 "
#define MIXES		" mix=100/0/0,70/15/15,0/50/50 "
#define SIZES		" prefill=2^15,2^20 "

/* A steady-state experiment, which differs between the forms only in length. */
#define TIMED(options)	{ options, QUICK, FULL }

/* The same in many short runs, which share one filling. */
#define BRIEF		" seconds=0.1 warmup=0.02 repeats=3 reuse= "
#define SHORT(options)	{ options, BRIEF, " seconds=0.3 repeats=9 reuse= " }

/* The default algorithms of these patterns are embedded and its nearest peer. */
#define RANGE_SIZES	" prefill=64,2^15,2^20 "
#define ALL_PRESENT	" range=64,2^15,2^20 prefill=all mix=100/0/0 "
#define WIDE_ROWS(keys)	SHORT(keys " mix=100/0/0 find=eq,ge,le"), \
			SHORT(keys " mix=70/15/15"), SHORT(keys " mix=0/50/50 threads=2")

/* Points, and both kinds of ranges. */
#define KINDS(scene)	" pattern=" scene "," scene "-pages," scene "-clusters "

#define MEMORY		" algo=indexed,peers memory= repeats=1 "
#define BESIDE_CDS	" baseline=fastest threads=all "
#define TRAFF		" algo=michael,singly,doubly,singly-cursor,singly-fetch-or,doubly-cursor "

const struct bench_preset bench_presets[] = {
	{ "maps", "indexed beside its peers: sparse keys, two sizes, three mixes", {
		TIMED("algo=indexed,peers" SIZES MIXES),
	} },
	{ "scenes", "as real code calls: chained lookups, small maps, batches and churn", {
		SHORT(KINDS("chain") "prefill=32,2^10,2^15,2^20"),
		SHORT(KINDS("small")),
		SHORT(KINDS("batch") SIZES),
		SHORT(KINDS("churn") "algo=caller-locks,rbtree prefill=2^10"),
		SHORT(KINDS("churn") "algo=caller-locks,maple" SIZES),
		{ "algo=embedded pattern=fit-any threads=1,2 reuse=" SIZES, "ops=2^16 repeats=3",
		  "ops=2^18 repeats=9" },
	} },
	{ "cliffs", "aligned allocation, removing runs, and the worst size and place", {
		SHORT("pattern=aligned,misaligned"),
		SHORT("pattern=remove-run walk=8,64,512 baseline=single-calls"),
		SHORT("pattern=toggle,toggle-pages,grow"),
	} },
	{ "order", "nearest keys, walks, updates, timers, a log, and a large removal", {
		SHORT("algo=embedded,maple mix=100/0/0 find=eq,ge,le" SIZES),
		SHORT("algo=embedded,maple mix=100/0/0 walk=100 find=ge,le" SIZES),
		SHORT("algo=embedded,maple mix=70/15/15" SIZES),
		SHORT("algo=embedded,maple mix=0/50/50 threads=1,2" SIZES),
		SHORT("algo=embedded,rbtree pattern=timers" SIZES),
		SHORT("algo=embedded,rbtree pattern=log threads=1,2" SIZES),
		{ "algo=embedded,maple pattern=cut prefill=2^20", "repeats=1", "repeats=5" },
	} },
	{ "embed", "small and short-lived maps, a caller's own lock, and preallocation", {
		{ "algo=embedded,maple memory= mix=100/0/0 ops=1000 repeats=1 prefill=0,1,8",
		  "", "" },
		SHORT("pattern=lifetime prefill=1,2,4,8,16,40,100"),
		SHORT("algo=indexed,maple pattern=lifetime prefill=40"),
		SHORT("algo=caller-locks,rbtree mix=0/50/50" SIZES),
		SHORT("pattern=prealloc"),
		{ "algo=embedded pattern=fresh mix=0/100/0 prefill=2^10 ops=2^15",
		  "repeats=3", "repeats=9" },
	} },
	{ "ranges", "lookups, updates, stores, fits, walks, copies; and those of --ranges", {
		SHORT("pattern=ranges walk=0,100" ALL_PRESENT),
		SHORT("pattern=ranges mix=0/50/50" RANGE_SIZES),
		SHORT("pattern=stores threads=1,2" RANGE_SIZES),
		/* A space changes as it is used, so both sides get the same amount of work. */
		{ "pattern=fit-low,fit-high reuse=" RANGE_SIZES, "ops=2^16 repeats=3",
		  "ops=2^18 repeats=9" },
		{ "pattern=fit-any threads=1,2 reuse=" RANGE_SIZES, "ops=2^16 repeats=3",
		  "ops=2^18 repeats=9" },
		SHORT("pattern=copy" RANGE_SIZES),
		SHORT("file=ranges prefill=all mix=100/0/0"),
	} },
	{ "wide", "keys of two and four words, beside an rbtree; and those of --ipv6", {
		WIDE_ROWS("pattern=sparse words=2" SIZES),
		WIDE_ROWS("pattern=sparse words=4" SIZES),
		WIDE_ROWS("pattern=prefix words=2" SIZES),
		WIDE_ROWS("pattern=prefix words=4" SIZES),
		WIDE_ROWS("file=ipv6"),
	} },
	{ "patterns", "rising keys, a sliding window, new random keys, Zipf, walks", {
		{ "algo=indexed,peers pattern=rising mix=0/100/0" SIZES,
		  "ops=2^17 repeats=3", "ops=2^20 repeats=9" },
		TIMED("algo=indexed,peers pattern=window,fresh mix=0/50/50,70/15/15" SIZES),
		TIMED("algo=indexed,peers pattern=zipf" SIZES),
		TIMED("algo=indexed,peers mix=100/0/0 walk=100" SIZES),
	} },
	{ "memory", "bytes a key: new, after churn, and after removing 90%", {
		{ MEMORY "pattern=sparse,dense,rising mix=100/0/0 ops=1000",
		  "prefill=2^17", "prefill=2^20" },
		{ MEMORY "pattern=sparse,fresh,window mix=0/50/50",
		  "prefill=2^17 ops=2^20", "prefill=2^20 ops=2^25" },
		{ MEMORY "mix=100/0/0 ops=1000 shrink=90",
		  "prefill=2^17", "prefill=2^20" },
		{ MEMORY "mix=100/0/0 ops=1000 prefill=0", "", "" },
	} },
	{ "growth", "speed from ten thousand to ten million entries", {
		{ "algo=indexed,peers mix=100/0/0,70/15/15",
		  "prefill=10000,100000,1000000" QUICK,
		  "prefill=10000,100000,1000000,10000000 seconds=1 repeats=6" },
	} },
	{ "latency", "percentiles of the time that one operation takes", {
		{ "algo=indexed,peers latency= mix=100/0/0,0/50/50",
		  "prefill=2^15" QUICK, SIZES FULL },
	} },
	{ "scaling", "speed from one thread up to one for each CPU", {
		TIMED("algo=indexed,peers threads=all prefill=2^20" MIXES),
	} },
	{ "contention", "lock waits, restarts and failed CAS from 2 to 64 threads", {
		TIMED("algo=indexed counters= threads=2,4,8,16,32,64 mix=0/50/50" SIZES),
		TIMED("algo=all counters= threads=2,4,8,16,32,64 pattern=mixed"),
	} },
	{ "queues", "every queue, on one thread up to one for each CPU", {
		TIMED("algo=all baseline=michael-scott pattern=pairs,mixed threads=all"),
	} },
	{ "libcds", "lazy, michael and segmented beside libcds (make bench-hosted)", {
		TIMED("algo=lazy,cds-lazy-rcu,cds-lazy-hp prefill=2^10" BESIDE_CDS MIXES),
		TIMED("algo=michael,cds-michael-rcu,cds-michael-hp prefill=2^10" BESIDE_CDS MIXES),
		TIMED("algo=segmented,michael-scott,cds-queue" BESIDE_CDS "pattern=pairs,mixed"),
	} },
	{ "platz", "Platz, Mittal and Venkatesan: three mixes, two node sizes", {
		{ "algo=lazy,michael,chunked,unrolled node-keys=8,512 pattern=dense range=65536 "
		  "prefill=10000 mix=0/50/50,70/20/10,90/9/1 warmup=0",
		  QUICK, "threads=1,2,4,8,12,16,20,24 seconds=8 repeats=6" },
	} },
	{ "cosentino", "Cosentino, Dorsaneo and Johnson: four threads with fixed roles", {
		{ "algo=lazy,mrlock pattern=dense range=1000 "
		  "roles=2/1/1,0/2/2,1/2/1,1/1/2,0/4/0,0/3/1,1/3/0",
		  "ops=10000 repeats=3", "ops=500000 repeats=9" },
	} },
	{ "lee-lists", "Lee, Chou and Lu: blocking and lock-free lists, four mixes", {
		{ "algo=coarse,harris pattern=dense range=2^20 prefill=0 "
		  "mix=0/100/0,0/75/25,0/50/50,50/30/20",
		  "total-ops=5000 threads=1,4 repeats=3",
		  "total-ops=5000,10000,20000,40000,80000 threads=1,2,4,8,16,32,64 repeats=6" },
	} },
	{ "lee-queues", "Lee, Chou and Lu: blocking and lock-free queues, three mixes", {
		{ "algo=locked,tail-swap,michael-scott prefill=0 mix=0/100/0,0/75/25,0/50/50",
		  "total-ops=250000 threads=1,4 repeats=3",
		  "total-ops=1000000,2000000,4000000,8000000,16000000 "
		  "threads=1,2,4,8,16,32,64 repeats=6" },
	} },
	{ "traff-sweep", "Träff and Pöter: deterministic, the same keys for all threads", {
		{ TRAFF "pattern=sweep counters= repeats=1",
		  "range=10000 threads=2", "range=100000 threads=64" },
	} },
	{ "traff-stripes", "Träff and Pöter: deterministic, each thread its own keys", {
		{ TRAFF "pattern=stripes counters= repeats=1",
		  "range=2000 threads=2", "range=10000 threads=64" },
	} },
	{ "traff-random", "Träff and Pöter: 80/10/10 on 10,000 keys", {
		{ TRAFF "pattern=dense range=10000 mix=80/10/10 counters= repeats=1",
		  "ops=20000 threads=2", "ops=1000000 threads=64" },
	} },
	{ "traff-scaling", "Träff and Pöter: 50/25/25 on 32,768 keys, by threads", {
		{ TRAFF "pattern=dense range=32768 mix=50/25/25",
		  "ops=2000 threads=1,2 repeats=1",
		  "ops=50000 threads=1,2,4,8,16,32,64 repeats=5" },
	} },
	{ "farook", "Farook and Graham: 20 threads, by list length and mix", {
		{ "algo=farook,valois,greenwald pattern=dense threads=20 counters= "
		  "mix=0/0/100,0/100/0,0/50/50",
		  "prefill=1000,4000 ops=25 repeats=3",
		  "prefill=1000,2000,5000,10000,20000,50000 ops=25 repeats=9" },
	} },
	{ }
};
