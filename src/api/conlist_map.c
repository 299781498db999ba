// SPDX-License-Identifier: GPL-2.0
/* The calls of <linux/conlist_map.h>. */

#include <linux/bug.h>
#include <linux/conlist_map.h>
#include <linux/export.h>

#include "core/prealloc.h"

void __conlist_map_init(struct conlist_map *map, unsigned int words, unsigned int flags,
			const char *name, struct lock_class_key *classes)
{
	WARN_ON_ONCE(flags & ~__CONLIST_MAP_FLAGS);
	*map = (struct conlist_map){ .flags = flags & __CONLIST_MAP_FLAGS, .words = words };
#ifdef CONFIG_LOCKDEP
	map->class = classes;
	map->name = name;
#endif
}
EXPORT_SYMBOL_GPL(__conlist_map_init);

/**
 * conlist_prealloc() - set memory aside for one update
 * @gfp: How to allocate, if this CPU has none ready. With %__GFP_ACCOUNT, the update
 *	that gets it counts as having been given that flag. Only what it uses is charged.
 *
 * The result is enough for any one of the calls that take a prealloc, whatever other
 * writers do meanwhile. It belongs to no map and no CPU, and its holder may sleep. It
 * takes about 70 KiB, and each CPU that has freed one keeps it.
 *
 * Context: Any context that @gfp suits, but not NMI.
 * Return: The prealloc, or NULL if memory is out.
 */
struct conlist_prealloc *conlist_prealloc(gfp_t gfp)
{
	return conlist_prealloc_get(gfp);
}
EXPORT_SYMBOL_GPL(conlist_prealloc);

/**
 * conlist_prealloc_free() - give a prealloc back, whether it was used or not
 * @prealloc: The prealloc. NULL is ignored.
 *
 * Context: Any context in which kfree() works.
 */
void conlist_prealloc_free(struct conlist_prealloc *prealloc)
{
	conlist_prealloc_put(prealloc);
}
EXPORT_SYMBOL_GPL(conlist_prealloc_free);
