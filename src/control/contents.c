// SPDX-License-Identifier: GPL-2.0
/* Making, describing and freeing what an instance holds. */

#include <linux/err.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "control/contents.h"
#include "control/memory.h"

static int make(struct conlist_contents *contents, const struct conlist_ioc_instance *info)
{
	struct conlist_params params = {
		.algo = contents->algo->name,
		.node_keys = info->node_keys,
		.flags = (info->options & CONLIST_OPTION_IRQ_SAFE ? CONLIST_IRQ_SAFE : 0) |
			 (info->options & CONLIST_OPTION_STATS ? CONLIST_STATS : 0),
	};

	switch (info->kind) {
	case CONLIST_KIND_LIST:
		contents->list = conlist_create(&params, CONLIST_CTL_GFP);
		return PTR_ERR_OR_ZERO(contents->list);
	case CONLIST_KIND_QUEUE:
		contents->queue = conlist_queue_create(&params, CONLIST_CTL_GFP);
		return PTR_ERR_OR_ZERO(contents->queue);
	case CONLIST_KIND_RANGES:
		contents->ranges = kmalloc(sizeof(*contents->ranges), CONLIST_CTL_GFP);
		if (!contents->ranges)
			return -ENOMEM;
		conlist_ranges_init(contents->ranges, params.flags);
		return 0;
	case CONLIST_KIND_PREFIXES:
		contents->prefixes = kmalloc(sizeof(*contents->prefixes), CONLIST_CTL_GFP);
		if (!contents->prefixes)
			return -ENOMEM;
		contents->addr_size = info->options & CONLIST_OPTION_IPV6 ? 16 : 4;
		conlist_prefixes_init(contents->prefixes, contents->addr_size * BITS_PER_BYTE,
				      params.flags);
		return 0;
	}
	return -EINVAL;
}

/* @info has been checked. Returns an ERR_PTR() on failure. */
struct conlist_contents *conlist_contents_create(const struct conlist_ioc_instance *info,
						 const struct conlist_algo *algo)
{
	struct conlist_contents *contents = kzalloc(sizeof(*contents), CONLIST_CTL_GFP);
	int err;

	if (!contents)
		return ERR_PTR(-ENOMEM);
	init_rwsem(&contents->writers);
	contents->algo = algo;
	err = make(contents, info);
	if (err) {
		kfree(contents);
		return ERR_PTR(err);
	}
	contents->reads_anywhere = algo == conlist_algo_at(0);
	contents->updates_anywhere = contents->reads_anywhere && contents->list &&
				     info->options & CONLIST_OPTION_IRQ_SAFE;
	return contents;
}

static void yield_after_range(const struct conlist_range *range, void *arg)
{
	cond_resched();
}

static void yield_after_prefix(const void *addr, unsigned int len, void *value, void *arg)
{
	cond_resched();
}

void conlist_contents_destroy(struct conlist_contents *contents)
{
	conlist_destroy(contents->list, NULL, NULL);
	conlist_queue_destroy(contents->queue, NULL, NULL);
	if (contents->ranges)
		conlist_ranges_clear(contents->ranges, yield_after_range, NULL);
	if (contents->prefixes)
		conlist_prefixes_clear(contents->prefixes, yield_after_prefix, NULL);
	kfree(contents->ranges);
	kfree(contents->prefixes);
	kfree(contents);
}

void conlist_contents_stats(struct conlist_contents *contents, struct conlist_stats *stats)
{
	if (contents->list)
		conlist_get_stats(contents->list, stats);
	else if (contents->queue)
		conlist_queue_get_stats(contents->queue, stats);
	else if (contents->ranges)
		conlist_ranges_get_stats(contents->ranges, stats);
	else
		conlist_prefixes_get_stats(contents->prefixes, stats);
}

/* This and the next are for a map at rest. */
int conlist_contents_check(struct conlist_contents *contents, const char **fault)
{
	if (contents->list)
		return conlist_check(contents->list, fault);
	if (contents->ranges)
		return conlist_ranges_check(contents->ranges, fault);
	return conlist_prefixes_check(contents->prefixes, fault);
}

int conlist_contents_inspect(struct conlist_contents *contents, conlist_inspect_fn *visit,
			     void *arg)
{
	if (contents->list)
		return conlist_inspect(contents->list, visit, arg);
	if (contents->ranges)
		return conlist_ranges_inspect(contents->ranges, visit, arg);
	return conlist_prefixes_inspect(contents->prefixes, visit, arg);
}
