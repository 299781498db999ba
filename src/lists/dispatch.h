/* SPDX-License-Identifier: GPL-2.0 */
/* The calls of a list, for every algorithm that is reached through its conlist_ops. */
#ifndef CONLIST_DISPATCH_H
#define CONLIST_DISPATCH_H

#include "lists/ops.h"

void *conlist_ops_lookup(struct conlist_impl *list, u64 key);
void *conlist_ops_find(struct conlist_impl *list, u64 *key, bool down);
int conlist_ops_update(struct conlist_impl *list, u64 key, struct conlist_update *update);
void *conlist_ops_pop(struct conlist_impl *list, u64 *key, bool down);
unsigned long conlist_ops_remove_range(struct conlist_impl *list, u64 first, u64 last,
				       conlist_release_fn *release, void *arg);

#endif /* CONLIST_DISPATCH_H */
