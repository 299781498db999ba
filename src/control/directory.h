/* SPDX-License-Identifier: GPL-2.0 */
/* How programs in the kernel find named maps: under RCU alone, in any context. */
#ifndef CONLIST_DIRECTORY_H
#define CONLIST_DIRECTORY_H

#include <linux/types.h>

struct conlist_contents;

/* A map's place in the directory. */
struct conlist_listing {
	struct hlist_node by_handle;
	u32 handle;
	struct conlist_contents *sides[2];	/* the same, except during a swap */
	struct hlist_node by_name;
	const char *name;
};

/* For conlist_bpf.ko. */
void conlist_directory_open(void);
u32 conlist_directory_handle(const char *name);
struct conlist_contents *conlist_directory_find(u32 handle);

/* For the registry of instances. */
void conlist_directory_add(struct conlist_listing *listing, const char *name, u32 handle,
			   struct conlist_contents *contents);
void conlist_directory_remove(struct conlist_listing *listing);
void conlist_directory_swap(struct conlist_listing *a, struct conlist_listing *b);
void conlist_directory_wait(void);

#endif /* CONLIST_DIRECTORY_H */
