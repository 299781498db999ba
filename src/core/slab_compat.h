/* SPDX-License-Identifier: GPL-2.0 */
/* What the slab allocator of older kernels lacks. The user-space build has this too. */
#ifndef CONLIST_SLAB_COMPAT_H
#define CONLIST_SLAB_COMPAT_H

#include <linux/slab.h>
#include <linux/version.h>

#ifdef SLAB_NO_MERGE
#define CONLIST_SLAB_NO_MERGE		SLAB_NO_MERGE
#else
#define CONLIST_SLAB_NO_MERGE		0
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 12, 0)
#define CONLIST_CAN_CHARGE_LATER	true
#define conlist_charge_later		kmem_cache_charge
#else
#define CONLIST_CAN_CHARGE_LATER	false
static inline void conlist_charge_later(void *object, gfp_t gfp)
{
}
#endif

#endif /* CONLIST_SLAB_COMPAT_H */
