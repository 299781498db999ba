// SPDX-License-Identifier: GPL-2.0
/* User space as the benchmark's host: time, signals and memory. */

#include <time.h>
#include <unistd.h>

#include "bench/bench.h"

u64 conlist_bench_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000000ULL + now.tv_nsec;
}

/* A run has a process to itself, which is killed to interrupt it. */
bool conlist_bench_interrupted(void)
{
	return false;
}

/* That process has a limit on its data, so allocations fail in good time. */
bool conlist_bench_memory_low(void)
{
	return false;
}

void conlist_bench_wait_for_frees(void)
{
	rcu_barrier();
}

long conlist_bench_memory_used(void)
{
	FILE *file = fopen("/proc/self/statm", "re");
	long resident, shared, pages = 0;

	if (!file)
		return 0;
	if (fscanf(file, "%*d %ld %ld", &resident, &shared) == 2)
		pages = resident - shared;
	fclose(file);
	return pages * sysconf(_SC_PAGESIZE);
}
