/* SPDX-License-Identifier: GPL-2.0 */
/* What the maps of points, of ranges and of wide keys have in common. */
#ifndef _LINUX_CONLIST_MAP_H
#define _LINUX_CONLIST_MAP_H

#include <linux/compiler.h>
#include <linux/conlist_types.h>
#include <linux/lockdep_types.h>
#include <linux/types.h>

/* The head of a map. It is private, and here only so that maps can be embedded. */
struct conlist_map {
	void __rcu *root;	/* the top node plus its level; NULL if there is none */
	u8 flags;
	u8 words;		/* in a key; only wide maps set it */
	u8 node_keys;		/* a limit on the size of nodes, or 0 */
	bool appending;		/* a hint that new keys come above all others */
	atomic_t state;		/* what seldom happens to a map, and all its users must notice */
#ifdef CONFIG_LOCKDEP
	struct lock_class_key *class;	/* of its nodes' locks; NULL: a shared one */
	const char *name;
#endif
};

#define __CONLIST_MAP_FLAGS	(CONLIST_IRQ_SAFE | CONLIST_CALLER_LOCKS)

#define __CONLIST_MAP_INIT(nr_words, map_flags) \
	{ .map = { .flags = (map_flags) & __CONLIST_MAP_FLAGS, .words = (nr_words) } }

void __conlist_map_init(struct conlist_map *map, unsigned int words, unsigned int flags,
			const char *name, struct lock_class_key *classes);

/* Two classes, as one site may make maps both with and without CONLIST_IRQ_SAFE. */
#define __conlist_init(head, name, words, flags)				\
	do {									\
		static struct lock_class_key __classes[2];			\
										\
		__conlist_map_init(&(head)->map, words, flags, name, __classes);	\
	} while (0)

/* Where a walk stands. It is private, and holds only within one RCU read-side section. */
struct conlist_cursor {
	void *leaf;		/* NULL: the next step searches */
	const u64 *edge;	/* the bound at which the leaf ends; NULL if the map does */
	unsigned int slot;
	unsigned int state;	/* the leaf is out of reach once the map has another */
};

struct conlist_prealloc;

struct conlist_prealloc *conlist_prealloc(gfp_t gfp);
void conlist_prealloc_free(struct conlist_prealloc *prealloc);

int conlist_early_init(void);

#endif /* _LINUX_CONLIST_MAP_H */
