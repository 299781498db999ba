/* SPDX-License-Identifier: GPL-2.0 */
/* Allocating on behalf of user space without waking the OOM killer. */
#ifndef CONLIST_CONTROL_MEMORY_H
#define CONLIST_CONTROL_MEMORY_H

#include <linux/gfp.h>
#include <linux/types.h>

#define CONLIST_CTL_GFP	(GFP_KERNEL | __GFP_RETRY_MAYFAIL | __GFP_NOWARN)

long conlist_memory_spare_pages(void);
bool conlist_memory_is_low(void);

#endif /* CONLIST_CONTROL_MEMORY_H */
