// SPDX-License-Identifier: GPL-2.0
/* The names, handles and lifetimes of instances. */

#include <linux/ctype.h>
#include <linux/err.h>
#include <linux/mutex.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "control/instance.h"
#include "control/memory.h"

/* Lists and queues take their handles from the library, which counts up from 1. */
#define FIRST_RANGES_HANDLE	0x80000000U

/* Guards the three below and the instances' directories. Never held across an operation. */
static DEFINE_MUTEX(registry_lock);
static LIST_HEAD(registry);
static unsigned int nr_instances;
static u32 range_maps_made;

static const struct conlist_watcher *watcher;

/* Call it before there are instances. */
void conlist_instance_watch(const struct conlist_watcher *new)
{
	watcher = new;
}

static struct conlist_instance *find_name(const char *name)
{
	struct conlist_instance *instance;

	list_for_each_entry(instance, &registry, link)
		if (!strcmp(instance->info.name, name))
			return instance;
	return NULL;
}

/* The instance with the lowest handle from @first to @last. */
static struct conlist_instance *find_handle(u64 first, u64 last)
{
	struct conlist_instance *instance, *found = NULL;

	list_for_each_entry(instance, &registry, link) {
		if (instance->info.handle >= first && instance->info.handle <= last) {
			found = instance;
			last = instance->info.handle;
		}
	}
	return found;
}

/* Reads at most CONLIST_NAME_MAX + 1 bytes, so @name need not be terminated. */
static int check_name(const char *name, struct conlist_why *why)
{
	size_t i, len = strnlen(name, CONLIST_NAME_MAX + 1);

	for (i = 0; i < len; i++)
		if (!isascii(name[i]) || !(isalnum(name[i]) || name[i] == '-' || name[i] == '_'))
			break;
	if (!len || len > CONLIST_NAME_MAX || i < len)
		return conlist_refuse(why, -EINVAL, "a name is 1 to %u letters, digits, '-' or '_'",
				      CONLIST_NAME_MAX);
	return 0;
}

int conlist_check_kind(u32 kind, struct conlist_why *why)
{
	if (kind >= CONLIST_NR_KINDS)
		return conlist_refuse(why, -EINVAL, "unknown kind %u", kind);
	return 0;
}

static const struct conlist_algo *find_algo(u32 kind, const char *name)
{
	const struct conlist_algo *algo;
	unsigned int i;

	for (i = 0; (algo = conlist_kind_algo_at(kind, i)); i++)
		if (!*name || !strncasecmp(algo->name, name, CONLIST_NAME_SIZE))
			break;
	return algo;
}

static int check_params(const struct conlist_ioc_instance *info, const struct conlist_algo *algo,
			struct conlist_why *why)
{
	if (info->kind == CONLIST_KIND_RANGES &&
	    (algo != conlist_algo_at(0) || info->node_keys || info->options & CONLIST_OPTION_STATS))
		return conlist_refuse(why, -EINVAL,
				      "a range map has no choice of algorithm, node_keys or stats");
	if (!algo)
		return conlist_refuse(why, -EINVAL, "there is no %s algorithm '%.*s'",
				      conlist_kind_name(info->kind), CONLIST_NAME_SIZE, info->algo);
	if (info->options & ~(CONLIST_OPTION_IRQ_SAFE | CONLIST_OPTION_STATS))
		return conlist_refuse(why, -EINVAL, "unknown options in %#x", info->options);
	if (!info->node_keys)
		return 0;
	if (!algo->max_node_keys)
		return conlist_refuse(why, -EINVAL, "%s has no choice of node_keys", algo->name);
	if (info->node_keys < algo->min_node_keys || info->node_keys > algo->max_node_keys)
		return conlist_refuse(why, -ERANGE,
				      "node_keys %u is outside the limits of %s, %u to %u",
				      info->node_keys, algo->name, algo->min_node_keys,
				      algo->max_node_keys);
	return 0;
}

static void get_stats(struct conlist_instance *instance, struct conlist_stats *stats)
{
	if (instance->queue) {
		conlist_queue_get_stats(instance->queue, stats);
	} else if (instance->list) {
		conlist_get_stats(instance->list, stats);
	} else {
		conlist_ranges_get_stats(instance->ranges, stats);
		stats->id = instance->info.handle;
	}
}

static int make_ranges(struct conlist_instance *instance, unsigned int flags)
{
	instance->ranges = kmalloc(sizeof(*instance->ranges), CONLIST_CTL_GFP);
	if (!instance->ranges)
		return -ENOMEM;
	conlist_ranges_init(instance->ranges, flags);
	init_rwsem(&instance->range_writers);

	mutex_lock(&registry_lock);
	instance->info.handle = FIRST_RANGES_HANDLE | range_maps_made++;
	mutex_unlock(&registry_lock);
	return 0;
}

static int make_contents(struct conlist_instance *instance)
{
	struct conlist_ioc_instance *info = &instance->info;
	struct conlist_params params = {
		.algo = instance->algo->name,
		.node_keys = info->node_keys,
		.flags = (info->options & CONLIST_OPTION_IRQ_SAFE ? CONLIST_IRQ_SAFE : 0) |
			 (info->options & CONLIST_OPTION_STATS ? CONLIST_STATS : 0),
	};
	struct conlist_stats stats;
	int err;

	if (info->kind == CONLIST_KIND_RANGES) {
		err = make_ranges(instance, params.flags);
	} else if (info->kind == CONLIST_KIND_QUEUE) {
		instance->queue = conlist_queue_create(&params, CONLIST_CTL_GFP);
		err = PTR_ERR_OR_ZERO(instance->queue);
	} else {
		instance->list = conlist_create(&params, CONLIST_CTL_GFP);
		err = PTR_ERR_OR_ZERO(instance->list);
	}
	if (err)
		return err;

	get_stats(instance, &stats);
	info->handle = stats.id;
	info->node_keys = stats.node_keys;
	strscpy_pad(info->algo, instance->algo->name, sizeof(info->algo));
	return 0;
}

static void release_and_yield(const struct conlist_range *range, void *arg)
{
	cond_resched();
}

/* Free the contents and drop the registry's reference. Open files may have others. */
static void retire(struct conlist_instance *instance)
{
	/* Wait for those who are inside. Whoever comes later sees @destroyed. */
	down_write(&instance->users);
	WRITE_ONCE(instance->destroyed, true);
	up_write(&instance->users);

	conlist_destroy(instance->list, NULL, NULL);
	conlist_queue_destroy(instance->queue, NULL, NULL);
	if (instance->ranges)
		conlist_ranges_clear(instance->ranges, release_and_yield, NULL);
	kfree(instance->ranges);
	conlist_instance_put(instance);
}

static int publish(struct conlist_instance *instance, struct conlist_why *why)
{
	const struct conlist_ioc_instance *info = &instance->info;
	struct conlist_instance *other = find_name(info->name);
	int err;

	if (other)
		return conlist_refuse(why, -EEXIST, "there is already a %s named '%s'",
				      conlist_kind_name(other->info.kind), info->name);
	if (nr_instances == CONLIST_MAX_INSTANCES)
		return conlist_refuse(why, -ENOSPC, "the limit is %u instances",
				      CONLIST_MAX_INSTANCES);
	/* Handles come round again after 2^31 instances. */
	if (!info->handle || find_handle(info->handle, info->handle))
		return -EAGAIN;
	err = watcher ? watcher->add(instance) : 0;
	if (err)
		return err;

	list_add_tail(&instance->link, &registry);
	nr_instances++;
	return 0;
}

/* Make the instance that @info describes, and fill in the rest of @info. */
int conlist_instance_create(struct conlist_ioc_instance *info, struct conlist_why *why)
{
	const struct conlist_algo *algo = find_algo(info->kind, info->algo);
	struct conlist_instance *instance;
	int err;

	err = conlist_check_kind(info->kind, why) ?: check_name(info->name, why) ?:
	      check_params(info, algo, why);
	if (err)
		return err;

	instance = conlist_memory_is_low() ? NULL : kzalloc(sizeof(*instance), CONLIST_CTL_GFP);
	if (!instance)
		return -ENOMEM;
	kref_init(&instance->ref);
	init_rwsem(&instance->users);
	instance->algo = algo;
	instance->info = *info;

	err = make_contents(instance);
	if (!err) {
		mutex_lock(&registry_lock);
		err = publish(instance, why);
		if (!err)
			*info = instance->info;
		mutex_unlock(&registry_lock);
	}
	if (err)
		retire(instance);
	return err;
}

/* The caller has a reference, and keeps it. */
int conlist_instance_destroy(struct conlist_instance *instance)
{
	mutex_lock(&registry_lock);
	if (READ_ONCE(instance->destroyed)) {
		mutex_unlock(&registry_lock);
		return -ENODEV;
	}
	WRITE_ONCE(instance->destroyed, true);
	list_del(&instance->link);
	nr_instances--;
	if (watcher)
		watcher->remove(instance);
	mutex_unlock(&registry_lock);

	retire(instance);
	return 0;
}

void conlist_instance_destroy_all(void)
{
	struct conlist_instance *instance;

	while (!IS_ERR(instance = conlist_instance_after(0))) {
		conlist_instance_destroy(instance);
		conlist_instance_put(instance);
	}
}

/* By @name if there is one, else by handle. */
static struct conlist_instance *get(const char *name, u64 first, u64 last)
{
	struct conlist_instance *instance;

	mutex_lock(&registry_lock);
	instance = name ? find_name(name) : find_handle(first, last);
	if (instance)
		kref_get(&instance->ref);
	mutex_unlock(&registry_lock);
	return instance;
}

struct conlist_instance *conlist_instance_by_name(const char *name, struct conlist_why *why)
{
	int err = check_name(name, why);

	if (err)
		return ERR_PTR(err);
	return get(name, 0, 0) ?:
	       ERR_PTR(conlist_refuse(why, -ENOENT,
				      "there is no list or queue named '%s', nor a range map",
				      name));
}

struct conlist_instance *conlist_instance_by_handle(u32 handle, struct conlist_why *why)
{
	return get(NULL, handle, handle) ?:
	       ERR_PTR(conlist_refuse(why, -ENODEV,
				      "instance %u has been destroyed, or never existed", handle));
}

struct conlist_instance *conlist_instance_after(u32 handle)
{
	return get(NULL, handle + 1ULL, U32_MAX) ?: ERR_PTR(-ENOENT);
}

static void release(struct kref *ref)
{
	kfree(container_of(ref, struct conlist_instance, ref));
}

void conlist_instance_put(struct conlist_instance *instance)
{
	kref_put(&instance->ref, release);
}

/* Between steps of long work. Returns -ENODEV or -EINTR if it has to stop. */
int conlist_instance_yield(struct conlist_instance *instance)
{
	cond_resched();
	if (READ_ONCE(instance->destroyed))
		return -ENODEV;
	return fatal_signal_pending(current) ? -EINTR : 0;
}

/* Returns 0, or as conlist_instance_yield(). */
int conlist_instance_enter(struct conlist_instance *instance)
{
	int err;

	if (down_read_killable(&instance->users))
		return -EINTR;
	err = conlist_instance_yield(instance);
	if (err)
		conlist_instance_leave(instance);
	return err;
}

void conlist_instance_leave(struct conlist_instance *instance)
{
	up_read(&instance->users);
}

/* As conlist_instance_enter(), and keep all other users out. */
int conlist_instance_enter_alone(struct conlist_instance *instance)
{
	int err;

	if (down_write_killable(&instance->users))
		return -EINTR;
	err = conlist_instance_yield(instance);
	if (err)
		conlist_instance_leave_alone(instance);
	return err;
}

void conlist_instance_leave_alone(struct conlist_instance *instance)
{
	up_write(&instance->users);
}

int conlist_instance_stats(struct conlist_instance *instance, struct conlist_stats *stats)
{
	int err = conlist_instance_enter(instance);

	if (err)
		return err;
	get_stats(instance, stats);
	conlist_instance_leave(instance);
	return 0;
}

/* This and the next are for lists and range maps. */
int conlist_instance_check(struct conlist_instance *instance, const char **fault)
{
	int err = conlist_instance_enter_alone(instance);

	if (err)
		return err;
	err = instance->list ? conlist_check(instance->list, fault) :
			       conlist_ranges_check(instance->ranges, fault);
	conlist_instance_leave_alone(instance);
	return err;
}

int conlist_instance_inspect(struct conlist_instance *instance, conlist_inspect_fn *visit,
			     void *arg)
{
	int err = conlist_instance_enter_alone(instance);

	if (err)
		return err;
	err = instance->list ? conlist_inspect(instance->list, visit, arg) :
			       conlist_ranges_inspect(instance->ranges, visit, arg);
	conlist_instance_leave_alone(instance);
	return err;
}
