/* SPDX-License-Identifier: GPL-2.0 */
/* What older kernels lack. Only core/slab_compat.h tests the kernel's version too. */
#ifndef CONLIST_COMPAT_H
#define CONLIST_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/rcupdate.h>
#include <linux/slab.h>
#include <linux/version.h>

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 7, 0)
#define CONLIST_HAVE_LWQ
#endif

/* 6.1 has no mtree_dup(), and its mtree_alloc_range() crashes in a fragmented space. */
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 8, 0)
#define CONLIST_HAVE_MTREE_ALLOC_AND_DUP
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(7, 3, 0)
#define CONLIST_HAVE_RHASHTABLE_IRQ_WORK
#endif

/* Whether this is the stable series @major.@minor, at @patch or later. */
#define CONLIST_STABLE_FROM(major, minor, patch)			\
	(LINUX_VERSION_CODE >= KERNEL_VERSION(major, minor, patch) &&	\
	 LINUX_VERSION_CODE < KERNEL_VERSION(major, minor + 1, 0))

/*
 * Until these releases, the maple tree's mt_free_walk() crashes on a subtree of several
 * levels. A destroy or a store over many ranges leads there, unless the tree has left
 * RCU mode.
 */
#if !CONLIST_STABLE_FROM(6, 1, 194) && !CONLIST_STABLE_FROM(6, 12, 119) && \
	LINUX_VERSION_CODE < KERNEL_VERSION(7, 3, 8)
#define CONLIST_MAPLE_RCU_CUT_CRASHES
#endif

/*
 * Wait for what was handed to RCU, also by kfree_rcu(), which rcu_barrier() passes over.
 * Before 6.12 there is no way to wait for that. 7.3 does not export kvfree_rcu_barrier(),
 * but destroying any cache waits for all except each CPU's unfilled sheaf.
 */
static inline void conlist_wait_for_frees(void)
{
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 13, 0)
	kmem_cache_destroy(kmem_cache_create("conlist_barrier", sizeof(long), 0, 0, NULL));
#elif LINUX_VERSION_CODE >= KERNEL_VERSION(6, 12, 0)
	kvfree_rcu_barrier();
#endif
	rcu_barrier();
}

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
/* Under another name, in case a distribution has backported the real one. */
static inline void conlist_hrtimer_setup(struct hrtimer *timer,
					 enum hrtimer_restart (*function)(struct hrtimer *timer),
					 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}

#define hrtimer_setup conlist_hrtimer_setup
#endif

#endif /* CONLIST_COMPAT_H */
