// SPDX-License-Identifier: GPL-2.0
/* Finding algorithms by name and by number. */

#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "lists/table.h"
#include "lists/ops.h"
#include "queues/ops.h"

#define ROW(name) &conlist_##name##_ops.algo,

static const struct conlist_algo * const lists[] = { CONLIST_LISTS(ROW) NULL };
static const struct conlist_algo * const queues[] = { CONLIST_QUEUES(ROW) NULL };

static const struct conlist_algo *find(const struct conlist_algo * const *row, const char *name)
{
	while (name && *row && strcmp((*row)->name, name))
		row++;
	return *row;
}

const struct conlist_ops *conlist_find_ops(const char *name)
{
	const struct conlist_algo *algo = find(lists, name);

	return algo ? container_of(algo, struct conlist_ops, algo) : NULL;
}

const struct conlist_queue_ops *conlist_queue_find_ops(const char *name)
{
	const struct conlist_algo *algo = find(queues, name);

	return algo ? container_of(algo, struct conlist_queue_ops, algo) : NULL;
}

/**
 * conlist_algo_at() - enumerate the list algorithms
 * @index: 0 for the default. The order of the others may change.
 *
 * Context: Any context.
 * Return: The algorithm, or NULL past the last.
 */
const struct conlist_algo *conlist_algo_at(unsigned int index)
{
	return index < ARRAY_SIZE(lists) ? lists[index] : NULL;
}
EXPORT_SYMBOL_GPL(conlist_algo_at);

/**
 * conlist_queue_algo_at() - enumerate the queue algorithms
 * @index: 0 for the default. The order of the others may change.
 *
 * Context: Any context.
 * Return: The algorithm, or NULL past the last.
 */
const struct conlist_algo *conlist_queue_algo_at(unsigned int index)
{
	return index < ARRAY_SIZE(queues) ? queues[index] : NULL;
}
EXPORT_SYMBOL_GPL(conlist_queue_algo_at);
