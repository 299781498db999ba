// SPDX-License-Identifier: GPL-2.0
/* The way into the benchmark, and its ioctls. */

#include <linux/mm.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <linux/workqueue.h>

#include "bench/bench.h"
#include "control/bench.h"
#include "control/memory.h"

/* Two runs at once would spoil each other's figures. */
static DEFINE_MUTEX(run_lock);

/* How long a map waits on the shelf for another run. */
#define SHELF_LIFE	(3 * HZ)

static void expire(struct work_struct *work)
{
	conlist_bench_clear_shelf();
}

/* A run cancels it first, so the two never touch the shelf together. */
static DECLARE_DELAYED_WORK(expiry, expire);

void conlist_bench_exit(void)
{
	flush_delayed_work(&expiry);
}

static int copy_keys(const struct conlist_ioc_bench *job, u64 **keys, struct conlist_why *why)
{
	size_t size = conlist_bench_file_words(job) * sizeof(u64);

	if (!job->range || job->range > CONLIST_BENCH_MAX_PREFILL)
		return conlist_refuse(why, -ERANGE, "the number of keys is limited to 1 to %u",
				      CONLIST_BENCH_MAX_PREFILL);
	if ((long)(job->range / (PAGE_SIZE / size)) > conlist_memory_spare_pages() / 2)
		return -ENOMEM;
	*keys = kvmalloc_array(job->range, size, BENCH_GFP);
	if (!*keys)
		return -ENOMEM;
	return copy_from_user(*keys, u64_to_user_ptr(job->keys), job->range * size) ? -EFAULT : 0;
}

int conlist_bench_submit(struct conlist_ioc_bench *job, struct conlist_why *why)
{
	u64 *keys = NULL;
	bool shelved;
	int err = 0;

	if (!mutex_trylock(&run_lock))
		return conlist_refuse(why, -EBUSY, "another benchmark is running");
	shelved = cancel_delayed_work_sync(&expiry);
	if (job->keys)
		err = copy_keys(job, &keys, why);
	if (!err) {
		err = conlist_bench_run(job, keys, why->text);
		conlist_make_printable(why->text, strlen(why->text));
	}
	kvfree(keys);
	if (shelved || (job->header.flags & CONLIST_BENCH_F_REUSE))
		queue_delayed_work(system_long_wq, &expiry, SHELF_LIFE);
	mutex_unlock(&run_lock);
	return err;
}

static int ioctl_bench(void *job, struct conlist_why *why)
{
	return conlist_bench_submit(job, why);
}

static int ioctl_bench_algo(void *algo, struct conlist_why *why)
{
	return conlist_bench_describe(algo);
}

const struct conlist_ioctl conlist_bench_ioctls[] = {
	CONLIST_IOCTL(BENCH_ALGO, struct conlist_ioc_bench_algo, ioctl_bench_algo,
		      .enumerates = true),
	CONLIST_IOCTL(BENCH, struct conlist_ioc_bench, ioctl_bench,
		      .least_size = offsetof(struct conlist_ioc_bench, slab_bytes),
		      .flags = CONLIST_BENCH_F_ROLES | CONLIST_BENCH_F_LATENCY |
			       CONLIST_BENCH_F_COUNTERS | CONLIST_BENCH_F_DRY_RUN |
			       CONLIST_BENCH_F_FIND_GE | CONLIST_BENCH_F_FIND_LE |
			       CONLIST_BENCH_F_REUSE | CONLIST_BENCH_F_WORDS(15)),
	{}
};
