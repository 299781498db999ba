// SPDX-License-Identifier: GPL-2.0
/* The entry points that make, empty and free a list. */

#include <linux/err.h>
#include <linux/export.h>
#include <linux/kernel.h>

#include "lists/ops.h"
#include "indexed/as_list.h"

/**
 * conlist_create() - make an empty list
 * @params: Its algorithm and options, or NULL for the defaults.
 * @gfp: How to allocate. With %__GFP_ACCOUNT, all later nodes are charged too,
 *	each to the task that allocates it, and in an interrupt to nobody.
 *
 * Context: Any context that @gfp suits.
 * Return: The list, or an ERR_PTR(): -EINVAL for an unknown algorithm or flag or
 * a node size that the algorithm does not have, or -ENOMEM.
 */
struct conlist *conlist_create(const struct conlist_params *params, gfp_t gfp)
{
	const struct conlist_ops *ops = conlist_find_ops(params ? params->algo : NULL);
	unsigned int valid_flags = CONLIST_IRQ_SAFE | CONLIST_STATS;
	bool indexed = ops == &conlist_indexed_ops;
	struct conlist_reserve reserve;
	struct conlist_impl *impl;
	struct conlist_base *base;
	int err;

	if (!ops)
		return ERR_PTR(-EINVAL);
	if (indexed)
		valid_flags |= CONLIST_CALLER_LOCKS;
	base = conlist_base_create(&ops->algo, ops->size, params, valid_flags, gfp);
	if (IS_ERR(base))
		return ERR_CAST(base);

	impl = container_of(base, struct conlist_impl, base);
	impl->ops = ops;
	impl->head.map.flags = base->flags | CONLIST_CREATED | (indexed ? 0 : CONLIST_BY_OPS);
	reserve = CONLIST_RESERVE(base, gfp);
	do {
		err = ops->init(impl, &reserve);
	} while (err && conlist_reserve_refill(&reserve));
	conlist_reserve_release(&reserve);
	if (err) {
		conlist_base_free(base);
		return ERR_PTR(err);
	}
	return &impl->head;
}
EXPORT_SYMBOL_GPL(conlist_create);

static void release_nothing(u64 key, void *value, void *arg)
{
}

/**
 * conlist_destroy() - free a list that conlist_create() made
 * @list: The list. NULL and error pointers are ignored.
 * @release: Called for each entry, in rising order, or NULL. It may sleep, and
 *	must not use @list.
 * @arg: For @release.
 *
 * All other calls on @list, walks included, must have ended.
 *
 * Context: Process context; may sleep. Only "doubly" and the lists with cursors
 * wait for a grace period.
 */
void conlist_destroy(struct conlist *list, conlist_release_fn *release, void *arg)
{
	struct conlist_impl *impl;

	might_sleep();
	if (IS_ERR_OR_NULL(list) || WARN_ON_ONCE(!conlist_is_created(list)))
		return;

	impl = conlist_impl(list);
	if (!release && conlist_by_ops(list))
		release = release_nothing;
	impl->ops->destroy(impl, release, arg);
	conlist_base_free(&impl->base);
}
EXPORT_SYMBOL_GPL(conlist_destroy);

/**
 * conlist_clear() - empty a list
 * @list: The list.
 * @release: Called for each entry, in rising order, or NULL. It runs in the
 *	caller's context with nothing held. Readers may still hold the value.
 * @arg: For @release.
 *
 * An embedded list is left usable and owns nothing. No RCU callback touches it,
 * so the object round it may be freed as soon as its own readers have gone.
 *
 * Context: As conlist_remove(), but "indexed" takes no lock, so it needs no flag to
 * run in an interrupt or with interrupts off. Readers may overlap it, but updates
 * may not.
 */
void conlist_clear(struct conlist *list, conlist_release_fn *release, void *arg)
{
	if (conlist_by_ops(list))
		conlist_remove_range(list, 0, U64_MAX, release, arg);
	else
		conlist_indexed_clear(list, release, arg);
}
EXPORT_SYMBOL_GPL(conlist_clear);
