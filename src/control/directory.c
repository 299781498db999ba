// SPDX-License-Identifier: GPL-2.0
/*
 * How programs in the kernel find named maps.
 *
 * A program uses a map within one RCU read-side section, and takes no reference.
 * Listings are added only at the head of a chain, so a search passes no more of them
 * than there were when it began.
 *
 * Each listing has two pointers to its contents, and one word for all listings says
 * which counts. A swap crosses the idle pointers of its two maps, and then flips
 * that word. So a program that has seen one name change finds the other changed too.
 */

#include <linux/export.h>
#include <linux/mutex.h>
#include <linux/rculist.h>
#include <linux/string.h>

#include "control/directory.h"

/* Guards changes to all below. A swap holds it across a grace period. */
static DEFINE_MUTEX(directory_lock);
struct conlist_handles conlist_handles __read_mostly;
EXPORT_SYMBOL_GPL(conlist_handles);
static struct hlist_head names __read_mostly;
static bool has_readers;

/* Call it before the first search. Until then, nobody has to wait for grace periods. */
void conlist_directory_open(void)
{
	mutex_lock(&directory_lock);
	has_readers = true;
	mutex_unlock(&directory_lock);
}
EXPORT_SYMBOL_GPL(conlist_directory_open);

/* The handle of the map @name, or 0. The caller holds rcu_read_lock(). */
u32 conlist_directory_handle(const char *name)
{
	struct conlist_listing *listing;

	hlist_for_each_entry_rcu(listing, &names, by_name)
		if (!strcmp(listing->name, name))
			return listing->handle;
	return 0;
}
EXPORT_SYMBOL_GPL(conlist_directory_handle);

/* @name has to last as long as @listing. */
void conlist_directory_add(struct conlist_listing *listing, const char *name, u32 handle,
			   struct conlist_contents *contents)
{
	*listing = (struct conlist_listing){
		.handle = handle,
		.sides = { contents, contents },
		.name = name,
	};
	mutex_lock(&directory_lock);
	hlist_add_head_rcu(&listing->by_handle, conlist_handle_chain(handle));
	hlist_add_head_rcu(&listing->by_name, &names);
	mutex_unlock(&directory_lock);
}

/* Programs may use @listing and its contents until conlist_directory_wait() returns. */
void conlist_directory_remove(struct conlist_listing *listing)
{
	mutex_lock(&directory_lock);
	hlist_del_rcu(&listing->by_name);
	hlist_del_rcu(&listing->by_handle);
	mutex_unlock(&directory_lock);
}

/* When it returns, no program uses either contents through its former name. */
void conlist_directory_swap(struct conlist_listing *a, struct conlist_listing *b)
{
	bool old;

	mutex_lock(&directory_lock);
	old = conlist_handles.side;
	swap(a->sides[!old], b->sides[!old]);
	/* Pairs with conlist_directory_find(). Litmus: directory-swap. */
	smp_store_release(&conlist_handles.side, !old);
	if (has_readers)
		synchronize_rcu();
	swap(a->sides[old], b->sides[old]);
	mutex_unlock(&directory_lock);
}

/* Wait for the calls that programs have begun. Later ones see what the caller has written. */
void conlist_directory_wait(void)
{
	bool wait;

	mutex_lock(&directory_lock);
	wait = has_readers;
	mutex_unlock(&directory_lock);
	if (wait)
		synchronize_rcu();
}
