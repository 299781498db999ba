// SPDX-License-Identifier: GPL-2.0
/* Setting up the head of a map. */

#include <linux/export.h>
#include <linux/lockdep.h>

#include "core/lock.h"
#include "head.h"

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

#ifdef CONFIG_LOCKDEP
/* Maps that no init site has named share a class. No map is used under another's lock. */
void conlist_map_set_class(struct conlist_map *map, spinlock_t *lock)
{
	static struct conlist_lock_class shared;
	struct lock_class_key *classes = map->class ?: shared.key;
	const char *name = map->name ?: "conlist";

	lockdep_set_class_and_name(lock, &classes[!!(map->flags & CONLIST_IRQ_SAFE)], name);
}
#endif
