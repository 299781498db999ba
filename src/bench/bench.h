/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The benchmark. A run drives one subject, a map or a queue, with one pattern.
 * Each worker makes up a chunk of operations, with code that all subjects share,
 * and hands it to the subject's own copy of the loop in map.h or queue.h.
 *
 * Only kthread.c, machine.c and peer*.c need a kernel. tools/bench builds the rest
 * in user space, with its own host and peers.
 */
#ifndef CONLIST_BENCH_H
#define CONLIST_BENCH_H

#include <linux/bits.h>
#include <linux/cache.h>
#include <linux/compiler.h>
#include <linux/conlist_bench.h>
#include <linux/conlist_types.h>
#include <linux/gfp.h>
#include <linux/types.h>

/* Fail rather than call the OOM killer. kvmalloc() does not take __GFP_NORETRY. */
#define BENCH_GFP	(GFP_KERNEL | __GFP_RETRY_MAYFAIL | __GFP_NOWARN)

#define BENCH_GOLDEN	0x9e3779b97f4a7c15ULL
#define BENCH_CHUNK	128
#define BENCH_POLL_MS	10
#define BENCH_MS	1000000ULL	/* in nanoseconds */

/* Beside the public features. */
#define BENCH_UNORDERED		BIT(16)
#define BENCH_LONG_KEYS		BIT(17)	/* keys are unsigned long */
#define BENCH_NO_WALK		BIT(18)
#define BENCH_NO_REMOVE		BIT(19)
#define BENCH_FIND_GE		BIT(20)
#define BENCH_FIND_LE		BIT(21)	/* and walks down */
#define BENCH_FINDS		(BENCH_FIND_GE | BENCH_FIND_LE)
#define BENCH_PUBLIC_FEATURES	0xffff

struct bench_run;
struct bench_scan;
struct bench_scene_calls;
struct bench_worker;

struct bench_op {
	u64 key;
	unsigned int type;
};

typedef void bench_apply_fn(struct bench_worker *w, const struct bench_op *op, unsigned int n);
typedef void bench_shape_fn(struct bench_worker *w, struct bench_op *op, unsigned int n);

/* What one operation of a pattern is, if not a single lookup, insert or remove. */
enum bench_round {
	BENCH_PLAIN,
	BENCH_TIMER,		/* pop the first entry, and insert it at any later place */
	BENCH_LOG,		/* the same, where that place is the end */
	BENCH_CUT,		/* remove all keys below U64_MAX, and wait until they are freed */
	BENCH_LIFETIME,		/* make another map, fill it and destroy it */
	BENCH_PREALLOC,		/* get a prealloc and free it */
	BENCH_STORE,		/* store a range over others */
	BENCH_FIT,		/* free a range and allocate another */
	BENCH_COPY,		/* copy the map, and destroy the copy */
	BENCH_SCENE,		/* see enum bench_act */
	BENCH_NR_ROUNDS
};

/* What one round of a scene does. */
enum bench_act {
	BENCH_CHAIN,		/* look up a key that depends on the last object found */
	BENCH_SMALL,		/* the same, in one of many maps */
	BENCH_BATCHES,		/* look up many keys at once */
	BENCH_CHURN,		/* look up, remove, and insert the same again */
	/* The cliffs. */
	BENCH_ALIGNED,		/* fill an empty map with aligned buffers */
	BENCH_MISALIGNED,	/* allocate and free one more, beyond holes that do not fit */
	BENCH_REMOVE_RUN,	/* remove neighbouring keys */
	BENCH_TOGGLE,		/* add one more at the top, and remove it */
	BENCH_GROW,		/* make a range one key longer */
};

static inline bool bench_is_cliff(enum bench_act act)
{
	return act >= BENCH_ALIGNED;
}

/* Where the entries of a scene lie. */
enum bench_layout {
	BENCH_SCATTERED,
	BENCH_PAGES,		/* ranges of a few pages that mostly touch */
	BENCH_CLUSTERS,		/* the same, in groups that lie far apart */
	BENCH_SPACED,		/* single keys at equal distances */
	BENCH_BUFFERS,		/* aligned ranges, each with a larger hole behind it */
};

/* Which hole BENCH_FIT asks for. */
enum bench_place {
	BENCH_LOWEST,
	BENCH_HIGHEST,
	BENCH_ANYWHERE,
};

/* What a map holds. */
enum bench_family {
	BENCH_POINTS,		/* queues count as these */
	BENCH_RANGES,
	BENCH_WIDE,
};

struct bench_ops {
	/* Returns an ERR_PTR() on failure. */
	void *(*create)(const struct conlist_ioc_bench *job);
	void (*destroy)(void *object);
	bench_apply_fn *apply;
	/* At rest: the memory that holds @entries. */
	u64 (*bytes)(void *object, u64 entries);
	/* At rest, for maps: pass each entry to conlist_bench_visit(). */
	void (*scan)(void *object, struct bench_scan *scan);
	/* Optional, at rest: wait for work that the structure has deferred. */
	void (*settle)(void *object);
	/* Optional, at any time. */
	void (*stats)(void *object, struct conlist_stats *stats);
	/* Optional, as are the patterns that need them. */
	bench_apply_fn *rounds[BENCH_NR_ROUNDS];
	/* For BENCH_COPY: as @create, with the entries of @object. */
	void *(*copy)(void *object);
};

struct bench_subject {
	const char *name;
	const char *summary;
	unsigned int kind;
	unsigned int features;
	const struct bench_ops *ops;
	const struct conlist_algo *algo;	/* NULL for a peer or an embedded map */
	const struct bench_ops *range_ops;	/* optional */
	const struct bench_ops *wide_ops;	/* optional */
	const struct bench_scene_calls *scenes[BENCH_RANGES + 1];	/* optional */
};

enum bench_order {
	BENCH_FIXED,		/* choose from a fixed set of keys */
	BENCH_STREAM,		/* each insertion brings a new key */
	BENCH_SCRIPT,		/* nothing is left to chance */
};

struct bench_pattern {
	const char *name;
	unsigned int kind;
	enum bench_order order;
	bool long_keys;		/* needs more than 32 bits for a key */
	bench_shape_fn *generate;
	u64 (*key)(const struct bench_run *run, u64 index);
	enum bench_round round;
	enum bench_family family;
	bool file;		/* takes its keys from the caller */
	/* For ranges and wide keys: turn indexes into keys and operands. */
	bench_shape_fn *shape;
	/* Optional: what to do after the filling, and what more to check after the scan. */
	int (*prepare)(struct bench_run *run);
	int (*check)(struct bench_run *run, struct bench_scan *scan);
	enum bench_place place;
	enum bench_act act;
	enum bench_layout layout;
};

struct bench_tally {
	u64 done[CONLIST_BENCH_NR_OPS];
	u64 hits[CONLIST_BENCH_NR_OPS];
	u64 sum;		/* of what went in, less what came out */
	u64 wrong;		/* answers that cannot be right */
	u64 reached;		/* sum of the keys at which finds and walks ended */
};

/* 16 buckets for each power of two. */
#define BENCH_BUCKETS	(16 * 40)

struct bench_worker {
	struct bench_run *run;
	void *object;
	unsigned int id;
	unsigned int walk;
	unsigned int find;	/* 0, CONLIST_BENCH_F_FIND_GE or CONLIST_BENCH_F_FIND_LE */
	int error;
	u32 lookup_below;	/* 31 random bits choose an operation */
	u32 insert_below;
	u64 random;
	u64 oldest;		/* its own keys, by position in its stream or script */
	u64 next;
	unsigned long *seen;	/* queues: the last value popped from each producer */
	unsigned int until_sample;
	u64 end_ns;
	u64 untimed_ns;		/* spent on setting the next round up */
	long peak_bytes;
	unsigned long peak_rcu_bytes;
	struct bench_tally tally;
	struct bench_op chunk[BENCH_CHUNK];
	u64 operands[BENCH_CHUNK * CONLIST_BENCH_MAX_WORDS];
	u64 latency[BENCH_BUCKETS];
} ____cacheline_aligned;

struct bench_run {
	struct conlist_ioc_bench *job;
	struct bench_subject subject;
	const struct bench_pattern *pattern;
	void *object;
	bench_apply_fn *apply;	/* what is measured */
	const struct bench_scene_calls *scene_calls;
	const u64 *keys;
	unsigned int words;	/* in a key */
	unsigned int operands;	/* of an operation, beside its key */
	u64 *held;		/* BENCH_FIT: where each range starts */
	char *why;
	u64 salt;
	u32 range_log;		/* log2(range + 1), with 24 bits of fraction */
	unsigned int id_bits;	/* queues: the low bits of a value name its producer */
	/* One for each thread, then the keeper, which fills and empties the subject. */
	struct bench_worker *workers;
	struct bench_worker *keeper;
	struct bench_tally total;
	long memory_before;
	bool reused;		/* @object came filled */

	/* Of the current phase. */
	u64 phase_ns;		/* when it began */
	u64 start_ns;		/* when its threads were let go */
	u64 duration_ns;
	bool timing;
	int error;
};

/* A bijection that scatters its input: the finalizer of SplitMix64. */
static inline u64 bench_scatter(u64 x)
{
	x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9ULL;
	x = (x ^ x >> 27) * 0x94d049bb133111ebULL;
	return x ^ x >> 31;
}

static inline u64 bench_random(u64 *state)
{
	return bench_scatter(*state += BENCH_GOLDEN);
}

/* Uses the high half of @random. */
static inline u64 bench_below(u64 random, u32 n)
{
	return (random >> 32) * n >> 32;
}

/* The operands of @op, which is in the chunk of @w. */
static inline u64 *bench_operands(struct bench_worker *w, const struct bench_op *op)
{
	return &w->operands[(op - w->chunk) * w->run->operands];
}

/* A round counts as one insert. */
static inline void bench_note_round(struct bench_tally *tally, bool hit)
{
	tally->done[CONLIST_BENCH_INSERT]++;
	tally->hits[CONLIST_BENCH_INSERT] += hit;
}

/* run.c */
int conlist_bench_run(struct conlist_ioc_bench *job, const u64 *keys, char *why);

/* worker.c */
void conlist_bench_work(struct bench_worker *w);
void conlist_bench_poll(struct bench_run *run);
void conlist_bench_stop(struct bench_run *run, int error);
void conlist_bench_note_memory(struct bench_worker *w);
void conlist_bench_collect(struct bench_worker *w);
int conlist_bench_keep(struct bench_run *run, bench_apply_fn *apply, unsigned int from,
		       unsigned int n);
__printf(3, 4) int conlist_bench_fail(struct bench_run *run, int error, const char *fmt, ...);

/* params.c */
int conlist_bench_resolve(struct bench_run *run);
unsigned int conlist_bench_file_words(const struct conlist_ioc_bench *job);
int conlist_bench_describe(struct conlist_ioc_bench_algo *algo);

/* patterns.c */
const struct bench_pattern *conlist_bench_pattern(const char *name, bool wide);
void conlist_bench_seed(struct bench_run *run);

/* map.c, queue.c and scene.c */
u32 conlist_bench_shuffled(u32 i, u32 n, u64 salt);
int conlist_bench_map_fill(struct bench_run *run);
int conlist_bench_map_finish(struct bench_run *run);
int conlist_bench_queue_fill(struct bench_run *run);
int conlist_bench_queue_finish(struct bench_run *run);
int conlist_bench_scene_fill(struct bench_run *run);
int conlist_bench_scene_finish(struct bench_run *run);

/* shelf.c */
bool conlist_bench_unshelve(struct bench_run *run);
bool conlist_bench_shelve(struct bench_run *run);
void conlist_bench_clear_shelf(void);

/* subjects.c */
bool conlist_bench_subject_at(unsigned int index, struct bench_subject *subject);

/* The host provides the rest. */

/* Ends with NULL. */
extern const struct bench_subject * const conlist_bench_peers[];

/*
 * Set @run->start_ns and call conlist_bench_work() for every worker, all at once
 * and each on its own thread. Call conlist_bench_poll() until they have ended.
 */
void conlist_bench_run_threads(struct bench_run *run);
unsigned int conlist_bench_cpus(void);
u64 conlist_bench_now(void);
bool conlist_bench_interrupted(void);
bool conlist_bench_memory_low(void);
/* Until all that any subject has handed to RCU is freed. */
void conlist_bench_wait_for_frees(void);
/* Memory that the allocator holds, from any origin. */
long conlist_bench_memory_used(void);

#endif /* CONLIST_BENCH_H */
