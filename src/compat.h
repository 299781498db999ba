/* SPDX-License-Identifier: GPL-2.0 */
/* What older kernels lack. No other file in src tests the kernel's version. */
#ifndef CONLIST_COMPAT_H
#define CONLIST_COMPAT_H

#include <linux/hrtimer.h>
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

/* 7.3.4 crashes when it frees a subtree of several levels through RCU. 6.12 does not. */
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 13, 0)
#define CONLIST_MAPLE_RCU_CUT_CRASHES
#endif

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
