// SPDX-License-Identifier: GPL-2.0
/*
 * irqs-off [LOG2_ENTRIES]: the longest time for which each update of a CONLIST_IRQ_SAFE map
 * keeps interrupts off. It has one thread, so no time goes on waiting for a lock.
 *
 * User space cannot really turn them off, so the host's interrupts land in some sections.
 * The same calls therefore run several times, and each call counts with its quickest run.
 */

#include <linux/conlist.h>
#include <linux/conlist_prefixes.h>
#include <linux/conlist_ranges.h>
#include <linux/conlist_wide.h>
#include <time.h>

#include "native/hosted.h"
#include "shim/random.h"

#define RUNS	5
#define VALUE	((void *)1)
#define WORDS	CONLIST_WIDE_MAX_WORDS

static DEFINE_CONLIST(list, CONLIST_IRQ_SAFE);
static DEFINE_CONLIST_RANGES(ranges, CONLIST_IRQ_SAFE);
static DEFINE_CONLIST_WIDE(wide, WORDS, CONLIST_IRQ_SAFE);
static DEFINE_CONLIST_PREFIXES(prefixes, 128, CONLIST_IRQ_SAFE);

static unsigned int nesting;
static u64 off_since, longest;
static u64 entries = 1 << 20, rng;

static u64 now(void)
{
	struct timespec t;

	clock_gettime(CLOCK_MONOTONIC, &t);
	return t.tv_sec * 1000000000ULL + t.tv_nsec;
}

void local_irq_disable(void)
{
	if (!nesting++)
		off_since = now();
}

void local_irq_enable(void)
{
	u64 time = --nesting ? 0 : now() - off_since;

	longest = max(longest, time);
}

/* One of twice as many keys as a full map has entries, 16 apart. */
static u64 key(void)
{
	return 16 * (u64)random_below(&rng, 2 * entries);
}

/* As far as a 256th of the way through the keys: many leaves, under several index nodes. */
static u64 span(void)
{
	return key() / 256;
}

/* Keys that tie until their last word take longest to compare. */
#define WIDE_KEY(last) ((const u64[WORDS]) { [WORDS - 1] = (last) })

/* An IPv6 address. The keys are spread over all of its first 32 bits. */
#define ADDRESS(k) ((const __be32[4]) { htobe32((k) * (BIT_ULL(27) / entries)) })

/* Add a prefix round many others, and take it out again. */
static void enclose(u64 k, unsigned int len)
{
	conlist_prefixes_store(&prefixes, ADDRESS(k), len, VALUE, NULL, GFP_KERNEL);
	conlist_prefixes_remove(&prefixes, ADDRESS(k), len);
}

static const struct conlist_fit *fit(void)
{
	static struct conlist_fit fit = { .size = 8, .align = 8, .max = U64_MAX };

	fit.min = key();
	return &fit;
}

/* A map that takes its own locks ignores the finger. */
static void store_near(u64 first, u64 last)
{
	struct conlist_range range = { first, last, VALUE };
	struct conlist_finger finger = {};

	conlist_ranges_store_near(&ranges, &range, &finger, NULL, GFP_KERNEL);
}

#define WITH_PREALLOC(call, ...) ({					\
	struct conlist_prealloc *prealloc = conlist_prealloc(GFP_KERNEL);	\
									\
	call(__VA_ARGS__, prealloc);					\
	conlist_prealloc_free(prealloc);				\
})

/* In the order in which they run: a name, how many calls for 1024 entries, and the call at k. */
#define UPDATES(X)										\
	X(insert, 1024, conlist_insert(&list, k, VALUE, GFP_KERNEL))				\
	X(insert_or_get, 128, conlist_insert_or_get(&list, k, VALUE, &old, GFP_KERNEL))		\
	X(insert_prealloc, 128, WITH_PREALLOC(conlist_insert_prealloc, &list, k, VALUE))	\
	X(store, 128, conlist_store(&list, k, VALUE, &old, GFP_KERNEL))				\
	X(cmpxchg, 128, conlist_cmpxchg(&list, k, NULL, VALUE, GFP_KERNEL))			\
	X(remove_range, 0, conlist_remove_range(&list, k, k + span(), NULL, NULL))		\
	X(pop_first, 128, conlist_pop_first(&list, NULL))					\
	X(pop_last, 128, conlist_pop_last(&list, NULL))						\
	X(remove, 4096, conlist_remove(&list, k))						\
	X(clear, 0, conlist_clear(&list, NULL, NULL))						\
	X(ranges_insert, 1024, conlist_ranges_insert(&ranges, k, k + 11, VALUE, GFP_KERNEL))	\
	X(ranges_alloc, 128, conlist_ranges_alloc(&ranges, fit(), VALUE, &k, GFP_KERNEL))	\
	X(ranges_alloc_cyclic, 128,								\
	  conlist_ranges_alloc_cyclic(&ranges, fit(), VALUE, &first, &k, GFP_KERNEL))		\
	X(ranges_store, 256,									\
	  conlist_ranges_store(&ranges, k + 2, k + 2 + key() % 48, VALUE, NULL, NULL, GFP_KERNEL)) \
	X(ranges_store_prealloc, 128,								\
	  WITH_PREALLOC(conlist_ranges_store_prealloc, &ranges, k + 4, k + 5, VALUE, NULL, NULL)) \
	X(ranges_store_near, 128, store_near(k + 6, k + 7))					\
	X(ranges_store_long, 0,									\
	  conlist_ranges_store(&ranges, k + 2, k + 2 + span(), NULL, NULL, NULL, GFP_KERNEL))	\
	X(ranges_remove, 4096, conlist_ranges_remove(&ranges, k + 4, NULL))			\
	X(ranges_clear, 0, conlist_ranges_clear(&ranges, NULL, NULL))				\
	X(wide_insert, 1024, conlist_wide_insert(&wide, WIDE_KEY(k), VALUE, GFP_KERNEL))	\
	X(wide_insert_or_get, 128,								\
	  conlist_wide_insert_or_get(&wide, WIDE_KEY(k), VALUE, &old, GFP_KERNEL))		\
	X(wide_insert_prealloc, 128,								\
	  WITH_PREALLOC(conlist_wide_insert_prealloc, &wide, WIDE_KEY(k), VALUE))		\
	X(wide_store, 128, conlist_wide_store(&wide, WIDE_KEY(k), VALUE, &old, GFP_KERNEL))	\
	X(wide_cmpxchg, 128, conlist_wide_cmpxchg(&wide, WIDE_KEY(k), NULL, VALUE, GFP_KERNEL))	\
	X(wide_remove_range, 0,									\
	  conlist_wide_remove_range(&wide, WIDE_KEY(k), WIDE_KEY(k + span()), NULL, NULL))	\
	X(wide_pop_first, 128, conlist_wide_pop_first(&wide, NULL))				\
	X(wide_pop_last, 128, conlist_wide_pop_last(&wide, NULL))				\
	X(wide_remove, 4096, conlist_wide_remove(&wide, WIDE_KEY(k)))				\
	X(wide_clear, 0, conlist_wide_clear(&wide, NULL, NULL))				\
	X(prefixes_insert, 1024,								\
	  conlist_prefixes_insert(&prefixes, ADDRESS(k), 48, VALUE, GFP_KERNEL))		\
	X(prefixes_enclose, 16, enclose(k, k / 16 % 32))					\
	X(prefixes_remove, 4096, conlist_prefixes_remove(&prefixes, ADDRESS(k), 48))		\
	X(prefixes_clear, 0, conlist_prefixes_clear(&prefixes, NULL, NULL))

static void *old;
static u64 first;

#define FUNCTION(name, share, call) static void run_##name(u64 k) { call; }
UPDATES(FUNCTION)

#define ROW(name, share, call) { #name, share, run_##name },

static struct update {
	const char *name;
	unsigned int share;	/* 0: 128 calls */
	void (*run)(u64 k);
	size_t calls;
	u64 *times;		/* of each call, the least over the runs */
	u64 disturbed;		/* the longest in any run */
} updates[] = { UPDATES(ROW) };

static void measure(struct update *u, bool again)
{
	if (!again) {
		u->calls = u->share ? entries / 1024 * u->share : 128;
		u->times = calloc(u->calls, sizeof(*u->times));
		if (!u->times) {
			perror("irqs-off");
			exit(1);
		}
	}
	for (size_t i = 0; i < u->calls; i++) {
		longest = 0;
		u->run(key());
		u->times[i] = again ? min(u->times[i], longest) : longest;
		u->disturbed = max(u->disturbed, longest);
		cond_resched();
	}
}

static int compare(const void *a, const void *b)
{
	return (*(u64 *)a > *(u64 *)b) - (*(u64 *)a < *(u64 *)b);
}

static void report(struct update *u)
{
	u64 *t = u->times;

	qsort(t, u->calls, sizeof(*t), compare);
	printf("%-22s %8zu %7llu %7llu %7llu %7llu %10llu\n", u->name, u->calls, t[u->calls / 2],
	       t[u->calls * 99 / 100], t[u->calls * 9999 / 10000], t[u->calls - 1], u->disturbed);
	free(t);
}

int main(int argc, char **argv)
{
	char *end = "";
	long log2 = argc > 1 ? strtol(argv[1], &end, 10) : 20;

	if (argc > 2 || *end || log2 < 10 || log2 > 22) {
		fprintf(stderr, "usage: irqs-off [LOG2_ENTRIES], from 10 to 22 (20)\n");
		return 2;
	}
	entries = 1ULL << log2;

	hosted_init(1);
	hosted_cpu_online();
	for (int run = 0; run < RUNS; run++) {
		rng = 1;
		for (size_t i = 0; i < ARRAY_SIZE(updates); i++)
			measure(&updates[i], run);
	}
	hosted_cpu_offline();
	hosted_exit();

	printf("Nanoseconds of a call's longest section with interrupts off, one clock reading\n");
	printf("included, at about 2^%ld entries; wide keys have %d words.\n", log2, WORDS);
	printf("DISTURBED is the longest in any of %d runs, host interrupts and all.\n", RUNS);
	printf("%-22s %8s %7s %7s %7s %7s %10s\n", "CALL", "CALLS", "MEDIAN", "99%", "99.99%",
	       "MAX", "DISTURBED");
	for (size_t i = 0; i < ARRAY_SIZE(updates); i++)
		report(&updates[i]);
	return 0;
}
