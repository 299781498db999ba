// SPDX-License-Identifier: GPL-2.0
/* lazy: the lazy list with a spinlock in each node. */

#include "core/lock.h"
#include "lists/locked/lazy_list.h"
#include "lists/table.h"

static bool apply_under_spinlocks(struct conlist_impl *list, struct lazy_window window,
				  struct conlist_update *update, struct lazy_node **spare)
{
	unsigned long flags = conlist_lock(&list->base, &window.prev->lock);
	bool valid;

	if (window.curr) {
		conlist_lock_nested(&list->base, &window.curr->lock, SINGLE_DEPTH_NESTING);
		valid = conlist_lazy_apply(window, update, spare);
		spin_unlock(&window.curr->lock);
	} else {
		valid = conlist_lazy_apply(window, update, spare);
	}
	conlist_unlock(&list->base, &window.prev->lock, flags);
	return valid;
}

static int lazy_update(struct conlist_impl *list, struct conlist_update *update)
{
	return conlist_lazy_update(list, update, apply_under_spinlocks);
}

const struct conlist_ops conlist_lazy_ops = {
	.algo.name = "lazy",
	.algo.summary = "mark, validate, and a lock in each node",
	.size = sizeof(struct lazy_list),
	.init = conlist_lazy_init,
	.update = lazy_update,
	LAZY_OPS,
};
