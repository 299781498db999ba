// SPDX-License-Identifier: GPL-2.0

#include <linux/conlist_map.h>
#include <linux/module.h>

#include "core/memory.h"
#include "core/prealloc.h"

/**
 * conlist_early_init() - make conlist usable before the initcalls
 *
 * Only code that is built in and runs inside start_kernel() needs this. A second
 * call does nothing.
 *
 * Context: Boot, once the slab allocator works.
 * Return: 0 or -ENOMEM.
 */
int __init conlist_early_init(void)
{
	return conlist_memory_init();
}

static void __exit conlist_exit(void)
{
	conlist_base_exit();
	conlist_prealloc_exit();
	conlist_memory_exit();
}

/* Early enough for drivers, when built in. */
core_initcall(conlist_early_init);
module_exit(conlist_exit);

MODULE_DESCRIPTION("Concurrent ordered lists and queues");
MODULE_LICENSE("GPL");
