// SPDX-License-Identifier: GPL-2.0
/* The calls of <linux/conlist_types.h>. */

#include <linux/conlist_types.h>
#include <linux/export.h>
#include <linux/kernel.h>

/**
 * conlist_progress_name() - name a progress class
 * @progress: The class.
 *
 * Context: Any context.
 * Return: A name such as "wait-free", or NULL if there is no such class.
 */
const char *conlist_progress_name(enum conlist_progress progress)
{
	static const char * const names[] = {
		[CONLIST_BLOCKING] = "blocking",
		[CONLIST_LOCK_FREE] = "lock-free",
		[CONLIST_ONE_PASS] = "one-pass",
		[CONLIST_WAIT_FREE] = "wait-free",
	};

	return progress < ARRAY_SIZE(names) ? names[progress] : NULL;
}
EXPORT_SYMBOL_GPL(conlist_progress_name);

/**
 * conlist_counter_name() - name a counter
 * @counter: The counter.
 *
 * Context: Any context.
 * Return: A name such as "lock_waits", or NULL if there is no such counter.
 */
const char *conlist_counter_name(enum conlist_counter counter)
{
	static const char * const names[CONLIST_NR_COUNTERS] = {
		[CONLIST_ADDS] = "adds",
		[CONLIST_REMOVES] = "removes",
		[CONLIST_LOOKUP_HOPS] = "lookup_hops",
		[CONLIST_SEARCH_HOPS] = "search_hops",
		[CONLIST_CAS_FAILS] = "cas_fails",
		[CONLIST_RESTARTS] = "restarts",
		[CONLIST_LOCK_WAITS] = "lock_waits",
		[CONLIST_SPLITS] = "splits",
		[CONLIST_MERGES] = "merges",
	};

	return counter < ARRAY_SIZE(names) ? names[counter] : NULL;
}
EXPORT_SYMBOL_GPL(conlist_counter_name);
