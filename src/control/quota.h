/* SPDX-License-Identifier: GPL-2.0 */
/* Keeping an instance within max_entries, and within the memory there is. */
#ifndef CONLIST_QUOTA_H
#define CONLIST_QUOTA_H

#include "control/instance.h"
#include "control/memory.h"

#define ADDS_PER_MEMORY_CHECK	64

/*
 * Hold places for @count more entries, so that racing writers cannot pass the limit.
 * Sleeps only if @gfp allows.
 */
static inline int quota_claim(struct conlist_contents *contents, unsigned int count, gfp_t gfp)
{
	long claimed = atomic_long_read(&contents->claimed);

	do {
		if ((unsigned long)claimed + count > READ_ONCE(conlist_max_entries))
			return -ENOSPC;
		if (claimed % ADDS_PER_MEMORY_CHECK < count &&
		    (gfpflags_allow_blocking(gfp) ? conlist_memory_is_low() :
						    conlist_memory_spare_pages() < 0))
			return -ENOMEM;
	} while (!atomic_long_try_cmpxchg(&contents->claimed, &claimed, claimed + count));
	return 0;
}

static inline void quota_return(struct conlist_contents *contents, unsigned long count)
{
	atomic_long_sub(count, &contents->claimed);
}

/* Give one place back if its addition failed with @err. */
static inline int quota_settle(struct conlist_contents *contents, int err)
{
	if (err)
		quota_return(contents, 1);
	return err;
}

/* As conlist_refuse_plainly(), for the failure of an operation that may add entries. */
static inline void quota_explain(int err, struct conlist_why *why)
{
	if (err == -ENOSPC)
		conlist_explain(why, "the limit is %lu entries an instance (max_entries)",
				READ_ONCE(conlist_max_entries));
	else
		conlist_refuse_plainly(why, err);
}

#endif /* CONLIST_QUOTA_H */
