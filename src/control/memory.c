// SPDX-License-Identifier: GPL-2.0
/* When the controls and the benchmark stop taking memory. */

#include <linux/minmax.h>
#include <linux/mm.h>
#include <linux/mmzone.h>
#include <linux/nodemask.h>
#include <linux/sizes.h>
#include <linux/vmstat.h>

#include "compat.h"
#include "control/memory.h"

/*
 * As si_mem_available() reckons it, but without reclaimable slabs. Those include
 * XArray's nodes, which nothing can reclaim.
 */
static long spare_in(struct zone *zone)
{
	long cache = zone_page_state(zone, NR_ZONE_ACTIVE_FILE) +
		     zone_page_state(zone, NR_ZONE_INACTIVE_FILE);
	long spare = zone_page_state(zone, NR_FREE_PAGES) + cache;

	spare -= min_t(long, cache / 2, low_wmark_pages(zone));
	spare -= zone_page_state(zone, NR_FREE_CMA_PAGES);
	spare -= high_wmark_pages(zone) + zone->lowmem_reserve[ZONE_NORMAL];
	return max(spare, 0L);
}

/*
 * The pages that slabs may still take; negative if they have had too many. High and
 * movable memory do not count, as no slab can lie there.
 */
long conlist_memory_spare_pages(void)
{
	long total = 0, spare = 0;
	int node, i;

	for_each_online_node(node) {
		for (i = 0; i <= ZONE_NORMAL; i++) {
			struct zone *zone = &NODE_DATA(node)->node_zones[i];

			total += zone_managed_pages(zone);
			spare += spare_in(zone);
		}
	}
	return spare - clamp_t(long, total / 16, SZ_8M / PAGE_SIZE, SZ_256M / PAGE_SIZE);
}

/*
 * It is not enough that our own allocations may fail. Had we taken the last
 * page, the next fork() would wake the OOM killer, perhaps in the very shell
 * that was about to destroy the list. So growth stops a little earlier.
 *
 * Sleeps, before it says yes, until what waits for RCU has been freed.
 */
bool conlist_memory_is_low(void)
{
	might_sleep();
	if (likely(conlist_memory_spare_pages() >= 0))
		return false;
	conlist_wait_for_frees();
	return conlist_memory_spare_pages() < 0;
}
