/* SPDX-License-Identifier: GPL-2.0 */
/* How programs in the kernel find named maps: under RCU alone, in any context. */
#ifndef CONLIST_DIRECTORY_H
#define CONLIST_DIRECTORY_H

#include <linux/hash.h>
#include <linux/rculist.h>
#include <linux/types.h>

#define HANDLE_BITS	10

struct conlist_contents;

/* A map's place in the directory. */
struct conlist_listing {
	struct hlist_node by_handle;
	u32 handle;
	struct conlist_contents *sides[2];	/* the same, except during a swap */
	struct hlist_node by_name;
	const char *name;
};

struct conlist_handles {
	bool side;		/* which of a listing's two counts */
	struct hlist_head chains[1 << HANDLE_BITS];
};

extern struct conlist_handles conlist_handles;

/* Any number picks a chain within the table, even speculatively. */
static inline struct hlist_head *conlist_handle_chain(u32 handle)
{
	return &conlist_handles.chains[hash_32(handle, HANDLE_BITS)];
}

/* What the map @handle holds, or NULL. It lasts until the caller's rcu_read_unlock(). */
static inline struct conlist_contents *conlist_directory_find(u32 handle)
{
	struct conlist_listing *listing;

	hlist_for_each_entry_rcu(listing, conlist_handle_chain(handle), by_handle)
		if (likely(listing->handle == handle))
			/* Pairs with conlist_directory_swap(). Litmus: directory-swap. */
			return listing->sides[smp_load_acquire(&conlist_handles.side)];
	return NULL;
}

/* For conlist_bpf.ko. */
void conlist_directory_open(void);
u32 conlist_directory_handle(const char *name);

/* For the registry of instances. */
void conlist_directory_add(struct conlist_listing *listing, const char *name, u32 handle,
			   struct conlist_contents *contents);
void conlist_directory_remove(struct conlist_listing *listing);
void conlist_directory_swap(struct conlist_listing *a, struct conlist_listing *b);
void conlist_directory_wait(void);

#endif /* CONLIST_DIRECTORY_H */
