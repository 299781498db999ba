// SPDX-License-Identifier: GPL-2.0
/* The ioctls on instances. */

#include <linux/err.h>
#include <linux/string.h>
#include <linux/uaccess.h>

#include "control/address.h"
#include "control/command.h"
#include "control/ioctl.h"
#include "control/ops.h"
#include "control/page.h"
#include "control/prefix_ops.h"

#define BYTES_PER_COPY	512

static int ioctl_version(void *data, struct conlist_why *why)
{
	struct conlist_ioc_version *arg = data;

	arg->version = CONLIST_ABI_VERSION;
	arg->max_instances = CONLIST_MAX_INSTANCES;
	arg->max_entries = READ_ONCE(conlist_max_entries);
	arg->max_value = LONG_MAX;
	return 0;
}

static int ioctl_algo(void *data, struct conlist_why *why)
{
	struct conlist_ioc_algo *arg = data;
	const struct conlist_algo *algo = conlist_kind_algo_at(arg->kind, arg->index);
	int err = conlist_check_kind(arg->kind, why);

	if (!err && !conlist_kind_has_algos(arg->kind))
		return conlist_refuse(why, -EINVAL, "a %s has no choice of algorithm",
				      conlist_kind_name(arg->kind));
	if (err || !algo)
		return err ?: -ENOENT;

	BUILD_BUG_ON(CONLIST_FEATURE_REPLACE != CONLIST_ALGO_REPLACE);
	BUILD_BUG_ON(CONLIST_FEATURE_NMI_READS != CONLIST_ALGO_NMI_READS);
	BUILD_BUG_ON(CONLIST_FEATURE_LOG_TIME != CONLIST_ALGO_LOG_TIME);
	arg->features = algo->features;
	arg->min_node_keys = algo->min_node_keys;
	arg->max_node_keys = algo->max_node_keys;
	arg->default_node_keys = algo->default_node_keys;
	strscpy_pad(arg->name, algo->name, sizeof(arg->name));
	strscpy_pad(arg->reads, conlist_progress_name(algo->reads), sizeof(arg->reads));
	strscpy_pad(arg->updates, conlist_progress_name(algo->updates), sizeof(arg->updates));
	strscpy_pad(arg->summary, algo->summary, sizeof(arg->summary));
	return 0;
}

static int ioctl_create(void *data, struct conlist_why *why)
{
	return conlist_instance_create(data, why);
}

static int describe(struct conlist_instance *instance, struct conlist_ioc_instance *arg)
{
	if (IS_ERR(instance))
		return PTR_ERR(instance);
	conlist_instance_describe(instance, arg);
	conlist_instance_put(instance);
	return 0;
}

static int ioctl_find(void *data, struct conlist_why *why)
{
	struct conlist_ioc_instance *arg = data;

	return describe(conlist_instance_by_name(arg->name, why), arg);
}

static int ioctl_next(void *data, struct conlist_why *why)
{
	struct conlist_ioc_instance *arg = data;
	bool prefixes = arg->header.flags & CONLIST_NEXT_PREFIXES;
	bool ranges = arg->header.flags & CONLIST_NEXT_RANGES;
	struct conlist_ioc_instance next = *arg;
	int err;

	do {
		err = describe(conlist_instance_after(next.handle), &next);
	} while (!err && ((!ranges && next.kind == CONLIST_KIND_RANGES) ||
			  (!prefixes && next.kind == CONLIST_KIND_PREFIXES)));
	if (!err)
		*arg = next;
	return err;
}

static int check_reserved(const struct conlist_ioc_handle *arg, struct conlist_why *why)
{
	return arg->reserved ? conlist_refuse(why, -EINVAL, "the reserved field is not 0") : 0;
}

static int check_kind(struct conlist_instance *instance, u32 kind, struct conlist_why *why)
{
	if (instance->info.kind != kind)
		return conlist_refuse(why, -EINVAL, "'%s' is a %s, and this works only on %ss",
				      instance->info.name, conlist_kind_name(instance->info.kind),
				      conlist_kind_name(kind));
	return 0;
}

static int check_map(struct conlist_instance *instance, struct conlist_why *why)
{
	if (instance->info.kind == CONLIST_KIND_QUEUE)
		return conlist_refuse(why, -EINVAL, "'%s' is a queue, and this works only on maps",
				      instance->info.name);
	return 0;
}

static int ioctl_destroy(struct conlist_instance *instance, void *data, struct conlist_why *why)
{
	return check_reserved(data, why) ?: conlist_instance_destroy(instance);
}

static int ioctl_swap(struct conlist_instance *instance, void *data, struct conlist_why *why)
{
	const struct conlist_ioc_swap *arg = data;
	struct conlist_instance *other = conlist_instance_by_handle(arg->other, why);
	int err;

	if (IS_ERR(other))
		return PTR_ERR(other);
	err = conlist_instance_swap(instance, other, why);
	conlist_instance_put(other);
	return err;
}

/* A part of a batch, in the kernel's memory. */
union some_ops {
	struct conlist_op plain[BYTES_PER_COPY / sizeof(struct conlist_op)];
	struct conlist_prefix_op prefix[BYTES_PER_COPY / sizeof(struct conlist_prefix_op)];
};

static int run_ops(struct conlist_instance *instance, struct conlist_ioc_batch *arg,
		   union some_ops *ops, bool prefixes, unsigned int count, struct conlist_why *why)
{
	bool keep_going = arg->header.flags & CONLIST_BATCH_KEEP_GOING;
	unsigned int i;
	int err;

	for (i = 0; i < count; i++) {
		if (arg->failed)
			why = NULL;
		err = prefixes ? conlist_run_prefix_op(instance, &ops->prefix[i], why) :
				 conlist_run_op(instance, &ops->plain[i], NULL, why);
		arg->done++;
		if (!err)
			continue;
		arg->failed++;
		if (!keep_going || err == -ENODEV || err == -EINTR)
			return err;
	}
	return 0;
}

static int batch(struct conlist_instance *instance, struct conlist_ioc_batch *arg, bool prefixes,
		 struct conlist_why *why)
{
	size_t each = prefixes ? sizeof(struct conlist_prefix_op) : sizeof(struct conlist_op);
	union some_ops ops;
	int err = 0;

	while (!err && arg->done < arg->count) {
		void __user *user = u64_to_user_ptr(arg->ops) + arg->done * each;
		unsigned int count = min_t(u32, arg->count - arg->done, sizeof(ops) / each);
		size_t size = count * each;

		/* Writing first keeps a pop from running when its answer has nowhere to go. */
		if (copy_from_user(&ops, user, size) || copy_to_user(user, &ops, size))
			return conlist_refuse(why, -EFAULT, "the operations are not writable");
		err = run_ops(instance, arg, &ops, prefixes, count, why);
		if (copy_to_user(user, &ops, size))
			return conlist_refuse(why, -EFAULT, "the operations are not writable");
	}
	/* The cause has to be that of the errno, not of a failure that was let pass. */
	if (err && arg->failed > 1)
		why->text[0] = '\0';
	return err;
}

static int ioctl_batch(struct conlist_instance *instance, void *data, struct conlist_why *why)
{
	return batch(instance, data, false, why);
}

static int ioctl_batch_prefixes(struct conlist_instance *instance, void *data,
				struct conlist_why *why)
{
	return check_kind(instance, CONLIST_KIND_PREFIXES, why) ?: batch(instance, data, true, why);
}

static int ioctl_fit(struct conlist_instance *instance, void *data, struct conlist_why *why)
{
	struct conlist_ioc_fit *arg = data;
	struct conlist_op op = { .code = arg->code, .value = arg->value };
	struct conlist_fit fit = {
		.size = arg->size,
		.align = arg->align,
		.min = arg->min,
		.max = arg->max,
		.place = arg->place,
	};
	int err;

	BUILD_BUG_ON(CONLIST_PLACE_LOWEST != CONLIST_LOWEST);
	BUILD_BUG_ON(CONLIST_PLACE_HIGHEST != CONLIST_HIGHEST);
	BUILD_BUG_ON(CONLIST_PLACE_ANYWHERE != CONLIST_ANYWHERE);
	if (!conlist_op_takes_fit(arg->code))
		return conlist_refuse(why, -EINVAL, "operation %u is no search for a gap",
				      arg->code);
	if (arg->place > CONLIST_PLACE_ANYWHERE)
		return conlist_refuse(why, -EINVAL, "unknown place %u", arg->place);
	err = conlist_run_op(instance, &op, &fit, why);
	if (!err)
		arg->first = op.key;
	return err;
}

/* Append @page to the @count entries at @address. */
static int copy_page_out(const struct conlist_page *page, u64 address, u32 *count)
{
	size_t size = page->width * sizeof(u64);
	void __user *user = u64_to_user_ptr(address) + *count * size;

	if (page->count && copy_to_user(user, page->numbers, page->count * size))
		return -EFAULT;
	*count += page->count;
	return 0;
}

/*
 * Copy pages out until there is no more, or no room. If it fails, @page still stands at
 * the first entry that was not written.
 */
static int copy_pages(struct conlist_page *page, struct conlist_instance *instance, u64 address,
		      u32 room, u32 *count, struct conlist_why *why)
{
	struct conlist_page next = *page;
	int err = 0;

	if (!room)
		return conlist_refuse(why, -EINVAL, "there is no room for an entry");
	while (!err && next.more && *count < room) {
		err = conlist_page_read(&next, instance, room - *count) ?:
		      copy_page_out(&next, address, count);
		if (!err)
			*page = next;
	}
	conlist_page_free(&next);
	return err;
}

static int dump(struct conlist_instance *instance, u32 kind, struct conlist_ioc_dump *arg,
		struct conlist_why *why)
{
	struct conlist_page page = {};
	int err;

	conlist_page_start(&page, arg->first, arg->last, arg->header.flags & CONLIST_DUMP_REVERSE);
	page.generation = arg->generation;
	err = check_kind(instance, kind, why) ?: conlist_check_range(arg->first, arg->last, why) ?:
	      copy_pages(&page, instance, arg->entries, arg->room, &arg->count, why);
	if (page.resumed) {
		arg->first = page.first;
		arg->last = page.last;
		arg->more = page.more;
		arg->generation = page.more ? page.generation : 0;
	}
	return err;
}

static int ioctl_dump_prefixes(struct conlist_instance *instance, void *data,
			       struct conlist_why *why)
{
	struct conlist_ioc_prefixes *arg = data;
	struct conlist_page page = {};
	int err;

	conlist_page_start(&page, 0, 0, false);
	page.from = arg->first;
	page.generation = arg->generation;
	err = check_kind(instance, CONLIST_KIND_PREFIXES, why) ?:
	      conlist_check_prefix(&arg->first, instance->addr_size, why) ?:
	      copy_pages(&page, instance, arg->entries, arg->room, &arg->count, why);
	if (page.resumed) {
		arg->first = page.from;
		arg->more = page.more;
		arg->generation = page.more ? page.generation : 0;
	}
	return err;
}

static int ioctl_dump(struct conlist_instance *instance, void *data, struct conlist_why *why)
{
	return dump(instance, CONLIST_KIND_LIST, data, why);
}

static int ioctl_dump_ranges(struct conlist_instance *instance, void *data, struct conlist_why *why)
{
	return dump(instance, CONLIST_KIND_RANGES, data, why);
}

static int ioctl_dump_queue(struct conlist_instance *instance, void *data, struct conlist_why *why)
{
	struct conlist_ioc_values *arg = data;
	struct conlist_page page = {};
	int err;

	err = check_kind(instance, CONLIST_KIND_QUEUE, why) ?:
	      conlist_page_read(&page, instance, arg->room) ?:
	      copy_page_out(&page, arg->values, &arg->count);
	arg->total = page.total;
	conlist_page_free(&page);
	return err;
}

static int ioctl_stats(struct conlist_instance *instance, void *data, struct conlist_why *why)
{
	struct conlist_ioc_stats *arg = data;
	struct conlist_ioc_instance info;
	struct conlist_stats stats;
	int i, err;

	err = conlist_instance_stats(instance, &stats);
	if (err)
		return err;

	conlist_instance_describe(instance, &info);
	memset(arg, 0, sizeof(*arg));
	arg->handle = info.handle;
	arg->kind = info.kind;
	arg->node_keys = info.node_keys;
	arg->options = info.options;
	memcpy(arg->algo, info.algo, sizeof(arg->algo));
	arg->height = stats.height;
	arg->entries = stats.entries;
	arg->nodes = stats.nodes;
	arg->slots = stats.slots;
	arg->bytes = stats.bytes;
	arg->rcu_nodes = stats.rcu_nodes;
	arg->rcu_bytes = stats.rcu_bytes;

	BUILD_BUG_ON(CONLIST_NR_COUNTERS > CONLIST_MAX_COUNTERS);
	arg->nr_counters = CONLIST_NR_COUNTERS;
	for (i = 0; i < CONLIST_NR_COUNTERS; i++) {
		strscpy(arg->counters[i].name, conlist_counter_name(i),
			sizeof(arg->counters[i].name));
		arg->counters[i].value = stats.counters[i];
	}
	return 0;
}

static int ioctl_check(struct conlist_instance *instance, void *data, struct conlist_why *why)
{
	const char *fault = NULL;
	int err;

	err = check_reserved(data, why) ?: check_map(instance, why) ?:
	      conlist_instance_check(instance, &fault);
	return err && fault ? conlist_refuse(why, err, "%s", fault) : err;
}

struct inspection {
	struct conlist_instance *instance;
	struct conlist_ioc_inspect *arg;
};

static int copy_node(const struct conlist_node_info *info, void *data)
{
	struct inspection *inspection = data;
	struct conlist_ioc_inspect *arg = inspection->arg;
	struct conlist_ioc_node __user *user = u64_to_user_ptr(arg->nodes);
	struct conlist_ioc_node node = {
		.low = info->low,
		.level = info->level,
		.entries = info->entries,
		.slots = info->slots,
	};

	if (arg->count == arg->room) {
		arg->more = 1;
		return -ENOSPC;
	}
	if (copy_to_user(user + arg->count, &node, sizeof(node)))
		return -EFAULT;
	arg->count++;
	return conlist_instance_yield(inspection->instance);
}

static int ioctl_inspect(struct conlist_instance *instance, void *data, struct conlist_why *why)
{
	struct inspection inspection = { .instance = instance, .arg = data };
	int err;

	err = check_map(instance, why) ?:
	      conlist_instance_inspect(instance, copy_node, &inspection);
	return inspection.arg->more ? 0 : err;
}

#define PROGRESS_FROM(type, field) .progress = offsetof(type, field)
#define BATCH_RULES \
	.flags = CONLIST_BATCH_KEEP_GOING, PROGRESS_FROM(struct conlist_ioc_batch, done)
#define DUMP_RULES \
	.flags = CONLIST_DUMP_REVERSE, PROGRESS_FROM(struct conlist_ioc_dump, count), \
	.least_size = offsetof(struct conlist_ioc_dump, generation)

const struct conlist_ioctl conlist_instance_ioctls[] = {
	CONLIST_IOCTL(VERSION, struct conlist_ioc_version, ioctl_version),
	CONLIST_IOCTL(ALGO, struct conlist_ioc_algo, ioctl_algo, .enumerates = true),
	CONLIST_IOCTL(CREATE, struct conlist_ioc_instance, ioctl_create),
	CONLIST_IOCTL(FIND, struct conlist_ioc_instance, ioctl_find),
	CONLIST_IOCTL(NEXT, struct conlist_ioc_instance, ioctl_next, .enumerates = true,
		      .flags = CONLIST_NEXT_RANGES | CONLIST_NEXT_PREFIXES),
	CONLIST_IOCTL(DESTROY, struct conlist_ioc_handle, NULL, .run_on = ioctl_destroy),
	CONLIST_IOCTL(BATCH, struct conlist_ioc_batch, NULL, .run_on = ioctl_batch, BATCH_RULES),
	CONLIST_IOCTL(DUMP, struct conlist_ioc_dump, NULL, .run_on = ioctl_dump, DUMP_RULES),
	CONLIST_IOCTL(STATS, struct conlist_ioc_stats, NULL, .run_on = ioctl_stats),
	CONLIST_IOCTL(CHECK, struct conlist_ioc_handle, NULL, .run_on = ioctl_check),
	CONLIST_IOCTL(INSPECT, struct conlist_ioc_inspect, NULL, .run_on = ioctl_inspect,
		      PROGRESS_FROM(struct conlist_ioc_inspect, count)),
	CONLIST_IOCTL(DUMP_QUEUE, struct conlist_ioc_values, NULL, .run_on = ioctl_dump_queue,
		      PROGRESS_FROM(struct conlist_ioc_values, count)),
	CONLIST_IOCTL(DUMP_RANGES, struct conlist_ioc_dump, NULL, .run_on = ioctl_dump_ranges,
		      DUMP_RULES),
	CONLIST_IOCTL(FIT, struct conlist_ioc_fit, NULL, .run_on = ioctl_fit),
	CONLIST_IOCTL(BATCH_PREFIXES, struct conlist_ioc_batch, NULL,
		      .run_on = ioctl_batch_prefixes, BATCH_RULES),
	CONLIST_IOCTL(DUMP_PREFIXES, struct conlist_ioc_prefixes, NULL,
		      .run_on = ioctl_dump_prefixes,
		      PROGRESS_FROM(struct conlist_ioc_prefixes, count)),
	CONLIST_IOCTL(SWAP, struct conlist_ioc_swap, NULL, .run_on = ioctl_swap),
	{}
};
