/* SPDX-License-Identifier: GPL-2.0 */
/* Reading an instance's entries, which the kernel hands over a page at a time. */
#ifndef CONLISTCTL_WALK_H
#define CONLISTCTL_WALK_H

#include "instance.h"

struct walk {
	const struct conlist_ioc_instance *instance;
	struct conlist_ioc_dump dump;
	struct conlist_ioc_prefixes prefixes;	/* for a prefix map, besides @dump */
	struct conlist_prefix last;
	uint64_t *page;
	size_t next;
};

/* A queue ignores the bounds and @reverse. */
void walk_start(struct walk *walk, const struct conlist_ioc_instance *instance, uint64_t first,
		uint64_t last, bool reverse);

/* The numbers of the next entry, as kind_form() has them, or NULL at the end. */
uint64_t *walk_next(struct walk *walk);

/* The same for a prefix map. @first and @last are places in a dump's order, or NULL. */
void walk_start_prefixes(struct walk *walk, const struct conlist_ioc_instance *instance,
			 const struct conlist_prefix *first, const struct conlist_prefix *last,
			 bool reverse);
struct conlist_prefix_entry *walk_next_prefix(struct walk *walk);

void walk_end(struct walk *walk);

#endif
