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

/* Handles from here up are not the library's ids. All stay positive as an int. */
#define FIRST_OWN_HANDLE	0x40000000U
#define LAST_OWN_HANDLE		0x7fffffffU

/*
 * Guards the four below and the instances' directories. It nests within their
 * @users, and is never held across an operation. But creating or destroying a map
 * holds it while waiting for a swap to end, which may take a grace period.
 */
static DEFINE_MUTEX(registry_lock);
static LIST_HEAD(registry);
static unsigned int nr_instances;
static u32 last_id;
static u32 last_own_handle = FIRST_OWN_HANDLE - 1;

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
	u32 options = CONLIST_OPTION_IRQ_SAFE | CONLIST_OPTION_STATS;

	if (info->kind == CONLIST_KIND_PREFIXES)
		options |= CONLIST_OPTION_IPV6;
	if (!conlist_kind_has_algos(info->kind) &&
	    (algo != conlist_algo_at(0) || info->node_keys || info->options & CONLIST_OPTION_STATS))
		return conlist_refuse(why, -EINVAL,
				      "a %s has no choice of algorithm, node_keys or stats",
				      conlist_kind_name(info->kind));
	if (!algo)
		return conlist_refuse(why, -EINVAL, "there is no %s algorithm '%.*s'",
				      conlist_kind_name(info->kind), CONLIST_NAME_SIZE, info->algo);
	if (info->options & ~options)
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

static bool is_map(const struct conlist_instance *instance)
{
	return instance->info.kind != CONLIST_KIND_QUEUE;
}

/*
 * A program may keep a handle for ever, so none is given twice. It is the @id that
 * tracepoints show, if there is one and those have not come round. 0: none is left.
 */
static u32 new_handle(u32 id)
{
	if (id > last_id && id < FIRST_OWN_HANDLE) {
		last_id = id;
		return id;
	}
	return last_own_handle < LAST_OWN_HANDLE ? ++last_own_handle : 0;
}

static int publish(struct conlist_instance *instance, struct conlist_why *why)
{
	struct conlist_ioc_instance *info = &instance->info;
	struct conlist_stats stats;
	int err;

	conlist_contents_stats(instance->contents, &stats);
	info->handle = new_handle(stats.id);
	if (!info->handle)
		return conlist_refuse(why, -ENOSPC, "the handles are used up; reload the module");
	info->node_keys = stats.node_keys;
	strscpy_pad(info->algo, instance->contents->algo->name, sizeof(info->algo));
	instance->addr_size = instance->contents->addr_size;

	err = watcher ? watcher->add(instance) : 0;
	if (err)
		return err;
	if (is_map(instance))
		conlist_directory_add(&instance->listing, info->name, info->handle,
				      instance->contents);
	list_add_tail(&instance->link, &registry);
	nr_instances++;
	return 0;
}

/* Free the contents and drop the registry's reference. Open files may have others. */
static void retire(struct conlist_instance *instance)
{
	/* Wait for those who are inside. Whoever comes later sees @destroyed. */
	down_write(&instance->users);
	WRITE_ONCE(instance->destroyed, true);
	up_write(&instance->users);

	if (!IS_ERR_OR_NULL(instance->contents))
		conlist_contents_destroy(instance->contents);
	conlist_instance_put(instance);
}

/* The contents are made under the lock, so that their ids come in rising order. */
static int add(struct conlist_instance *instance, const struct conlist_algo *algo,
	       struct conlist_why *why)
{
	const struct conlist_ioc_instance *info = &instance->info;
	struct conlist_instance *other = find_name(info->name);

	if (other)
		return conlist_refuse(why, -EEXIST, "there is already a %s named '%s'",
				      conlist_kind_name(other->info.kind), info->name);
	if (nr_instances == CONLIST_MAX_INSTANCES)
		return conlist_refuse(why, -ENOSPC, "the limit is %u instances",
				      CONLIST_MAX_INSTANCES);
	instance->contents = conlist_contents_create(info, algo);
	return PTR_ERR_OR_ZERO(instance->contents) ?: publish(instance, why);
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
	instance->generation = 1;
	instance->info = *info;

	mutex_lock(&registry_lock);
	err = add(instance, algo, why);
	if (!err)
		*info = instance->info;
	mutex_unlock(&registry_lock);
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
	if (is_map(instance))
		conlist_directory_remove(&instance->listing);
	if (watcher)
		watcher->remove(instance);
	mutex_unlock(&registry_lock);

	/* For programs that found this listing. A swap waits for those of other contents. */
	if (is_map(instance))
		conlist_directory_wait();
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
				      "there is no list or queue named '%s', nor a map of ranges or prefixes",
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

void conlist_instance_describe(struct conlist_instance *instance,
			       struct conlist_ioc_instance *info)
{
	mutex_lock(&registry_lock);
	*info = instance->info;
	mutex_unlock(&registry_lock);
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

static int enter_alone(struct conlist_instance *instance, int subclass)
{
	int err;

	if (down_write_killable_nested(&instance->users, subclass))
		return -EINTR;
	err = conlist_instance_yield(instance);
	if (err)
		up_write(&instance->users);
	return err;
}

/* As conlist_instance_enter(), and keep out all other users but the programs that read. */
int conlist_instance_enter_alone(struct conlist_instance *instance)
{
	int err = enter_alone(instance, 0);

	if (!err && instance->contents->updates_anywhere) {
		WRITE_ONCE(instance->contents->at_rest, true);
		conlist_directory_wait();
	}
	return err;
}

void conlist_instance_leave_alone(struct conlist_instance *instance)
{
	/* Pairs with conlist_run_atomic_op(). Litmus: directory-rest. */
	smp_store_release(&instance->contents->at_rest, false);
	up_write(&instance->users);
}

static int check_swap(const struct conlist_instance *a, const struct conlist_instance *b,
		      struct conlist_why *why)
{
	if (a->info.kind != b->info.kind)
		return conlist_refuse(why, -EINVAL, "'%s' is a %s, and '%s' is a %s", a->info.name,
				      conlist_kind_name(a->info.kind), b->info.name,
				      conlist_kind_name(b->info.kind));
	if (a->addr_size != b->addr_size)
		return conlist_refuse(why, -EINVAL, "'%s' is for IPv4, and '%s' for IPv6",
				      (a->addr_size == 4 ? a : b)->info.name,
				      (a->addr_size == 4 ? b : a)->info.name);
	if (!is_map(a))
		return conlist_refuse(why, -EINVAL, "swap works only on maps, not on queues");
	return 0;
}

static void exchange(struct conlist_instance *a, struct conlist_instance *b)
{
	conlist_directory_swap(&a->listing, &b->listing);
	swap(a->contents, b->contents);
	a->generation++;
	b->generation++;

	mutex_lock(&registry_lock);
	swap(a->info.node_keys, b->info.node_keys);
	swap(a->info.options, b->info.options);
	strscpy_pad(a->info.algo, a->contents->algo->name, sizeof(a->info.algo));
	strscpy_pad(b->info.algo, b->contents->algo->name, sizeof(b->info.algo));
	mutex_unlock(&registry_lock);
}

/* Exchange the contents of two maps. Programs go on reading and updating both. */
int conlist_instance_swap(struct conlist_instance *a, struct conlist_instance *b,
			  struct conlist_why *why)
{
	int err = check_swap(a, b, why);

	if (err || a == b)
		return err;
	if (a->info.handle > b->info.handle)
		swap(a, b);
	err = enter_alone(a, 0);
	if (err)
		return err;
	err = enter_alone(b, SINGLE_DEPTH_NESTING);
	if (!err) {
		exchange(a, b);
		up_write(&b->users);
	}
	up_write(&a->users);
	return err;
}

int conlist_instance_stats(struct conlist_instance *instance, struct conlist_stats *stats)
{
	int err = conlist_instance_enter(instance);

	if (err)
		return err;
	conlist_contents_stats(instance->contents, stats);
	stats->id = instance->info.handle;
	conlist_instance_leave(instance);
	return 0;
}

/* This and the next are for maps. */
int conlist_instance_check(struct conlist_instance *instance, const char **fault)
{
	int err = conlist_instance_enter_alone(instance);

	if (err)
		return err;
	err = conlist_contents_check(instance->contents, fault);
	conlist_instance_leave_alone(instance);
	return err;
}

int conlist_instance_inspect(struct conlist_instance *instance, conlist_inspect_fn *visit,
			     void *arg)
{
	int err = conlist_instance_enter_alone(instance);

	if (err)
		return err;
	err = conlist_contents_inspect(instance->contents, visit, arg);
	conlist_instance_leave_alone(instance);
	return err;
}
