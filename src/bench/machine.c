// SPDX-License-Identifier: GPL-2.0
/* The kernel as the benchmark's host: time, signals and memory. */

#include <linux/mm.h>
#include <linux/sched/signal.h>
#include <linux/timekeeping.h>
#include <linux/vmstat.h>

#include "bench/bench.h"
#include "compat.h"
#include "control/memory.h"

u64 conlist_bench_now(void)
{
	return ktime_get_ns();
}

bool conlist_bench_interrupted(void)
{
	return signal_pending(current);
}

void conlist_bench_wait_for_frees(void)
{
	conlist_wait_for_frees();
}

long conlist_bench_memory_used(void)
{
	return (global_node_page_state_pages(NR_SLAB_RECLAIMABLE_B) +
		global_node_page_state_pages(NR_SLAB_UNRECLAIMABLE_B)) * PAGE_SIZE;
}

bool conlist_bench_memory_low(void)
{
	return conlist_memory_is_low();
}
