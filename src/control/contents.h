/* SPDX-License-Identifier: GPL-2.0 */
/* What an instance holds. A swap moves it from one name to another. */
#ifndef CONLIST_CONTENTS_H
#define CONLIST_CONTENTS_H

#include <linux/atomic.h>
#include <linux/cache.h>
#include <linux/conlist.h>
#include <linux/conlist_prefixes.h>
#include <linux/conlist_queue.h>
#include <linux/conlist_ranges.h>
#include <linux/rwsem.h>
#include <uapi/linux/conlist.h>

struct conlist_contents {
	struct conlist *list;		/* one of these four */
	struct conlist_queue *queue;
	struct conlist_ranges *ranges;
	struct conlist_prefixes *prefixes;
	const struct conlist_algo *algo;
	unsigned int addr_size;		/* of a prefix map, in bytes */
	bool reads_anywhere;		/* a map whose reads wait for nobody, even in NMI */
	bool updates_anywhere;		/* such a list, which interrupts may update too */
	bool at_rest;			/* programs must not update it now */

	/* Updates write these, so they stay out of the readers' cache line. */
	atomic_long_t claimed ____cacheline_aligned_in_smp;	/* entries, and those under way */
	struct rw_semaphore writers;	/* of ranges or prefixes; keeps @claimed exact */
};

/* The library takes any word but NULL, and never follows it. */
static inline void *conlist_to_word(u64 value)
{
	return value == CONLIST_NO_VALUE ? NULL : (void *)((unsigned long)value + 1);
}

static inline u64 conlist_from_word(void *word)
{
	return word ? (unsigned long)word - 1 : CONLIST_NO_VALUE;
}

struct conlist_contents *conlist_contents_create(const struct conlist_ioc_instance *info,
						 const struct conlist_algo *algo);
void conlist_contents_destroy(struct conlist_contents *contents);
void conlist_contents_stats(struct conlist_contents *contents, struct conlist_stats *stats);
int conlist_contents_check(struct conlist_contents *contents, const char **fault);
int conlist_contents_inspect(struct conlist_contents *contents, conlist_inspect_fn *visit,
			     void *arg);

#endif /* CONLIST_CONTENTS_H */
