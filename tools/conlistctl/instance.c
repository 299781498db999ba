// SPDX-License-Identifier: GPL-2.0

#include <errno.h>
#include <string.h>

#include "instance.h"
#include "progress.h"

#define NAME_CHARACTERS	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_"

static const struct {
	const char *name;	/* in tables */
	const char *noun;
	const char *create;
	enum entry_form form;
} kinds[] = {
	[CONLIST_KIND_LIST] = { "list", "list", "create", ENTRY_KEY_VALUE },
	[CONLIST_KIND_QUEUE] = { "queue", "queue", "create-queue", ENTRY_VALUE },
	[CONLIST_KIND_RANGES] = { "ranges", "range map", "create-ranges", ENTRY_RANGE },
	[CONLIST_KIND_PREFIXES] = { "prefixes", "prefix map", "create-prefixes", ENTRY_PREFIX },
};

const char *kind_name(unsigned int kind)
{
	return kinds[kind].name;
}

const char *kind_noun(unsigned int kind)
{
	return kinds[kind].noun;
}

enum entry_form kind_form(unsigned int kind)
{
	return kinds[kind].form;
}

void copy_name(char field[CONLIST_NAME_SIZE], const char *name)
{
	size_t length = strlen(name);

	if (!length || length > CONLIST_NAME_MAX || name[strspn(name, NAME_CHARACTERS)])
		errx(STATUS_USAGE, "'%s' is not a name: use 1 to %d letters, digits, '-' or '_'",
		     name, CONLIST_NAME_MAX);
	memcpy(field, name, length + 1);
}

static bool is_of(unsigned int kind, unsigned int wanted)
{
	if (wanted == KIND_KEYS)
		return kind == CONLIST_KIND_LIST || kind == CONLIST_KIND_RANGES;
	if (wanted == KIND_MAP)
		return kind != CONLIST_KIND_QUEUE;
	return wanted == KIND_ANY || wanted == kind;
}

void instance_find(struct conlist_ioc_instance *instance, const char *name, unsigned int kind)
{
	unsigned int usual = kind < ARRAY_SIZE(kinds) ? kind : CONLIST_KIND_LIST;
	int error;

	*instance = (struct conlist_ioc_instance){ };
	copy_name(instance->name, name);
	error = device_call(CONLIST_IOC_FIND, instance);
	if (error == -ENOENT)
		errx(STATUS_FAILED, "no %s is named '%s'; 'conlistctl %s' makes one",
		     kind == KIND_ANY ? "map, list or queue" : kind_noun(usual), name,
		     kinds[usual].create);
	if (error)
		instance_fail(instance, error);
	if (instance->kind >= ARRAY_SIZE(kinds))
		errx(STATUS_FAILED, "'%s' is of a kind that this conlistctl does not know", name);
	if (!is_of(instance->kind, kind))
		errx(STATUS_USAGE, "'%s' is a %s, and this command is for a %s%s", name,
		     kind_noun(instance->kind), kind_noun(usual),
		     kind == KIND_KEYS ? " or a range map" :
		     kind == KIND_MAP ? ", a range map or a prefix map" : "");
}

void instance_fail(const struct conlist_ioc_instance *instance, int error)
{
	progress_clear();
	errx(STATUS_FAILED, "%s: %s", instance->name, device_why(error));
}

static size_t run(const struct conlist_ioc_instance *instance, unsigned long request, void *ops,
		  size_t count, int *error)
{
	struct conlist_ioc_batch batch = {
		.handle = instance->handle,
		.count = count,
		.ops = (uintptr_t)ops,
	};

	*error = device_call(request, &batch);
	return batch.done - batch.failed;
}

size_t instance_run(const struct conlist_ioc_instance *instance, struct conlist_op *ops,
		    size_t count, int *error)
{
	return run(instance, CONLIST_IOC_BATCH, ops, count, error);
}

size_t instance_run_prefixes(const struct conlist_ioc_instance *instance,
			     struct conlist_prefix_op *ops, size_t count, int *error)
{
	return run(instance, CONLIST_IOC_BATCH_PREFIXES, ops, count, error);
}

static bool ask(const struct conlist_ioc_instance *instance, unsigned long request, void *op)
{
	int error;

	run(instance, request, op, 1, &error);
	if (error && error != -ENOENT && error != -EEXIST && error != -EAGAIN)
		instance_fail(instance, error);
	return !error;
}

bool instance_ask(const struct conlist_ioc_instance *instance, struct conlist_op *op)
{
	return ask(instance, CONLIST_IOC_BATCH, op);
}

bool instance_ask_prefix(const struct conlist_ioc_instance *instance, struct conlist_prefix_op *op)
{
	return ask(instance, CONLIST_IOC_BATCH_PREFIXES, op);
}

bool algorithm_at(struct conlist_ioc_algo *algo, unsigned int kind, unsigned int index)
{
	int error;

	*algo = (struct conlist_ioc_algo){ .kind = kind, .index = index };
	error = device_call(CONLIST_IOC_ALGO, algo);
	if (error && error != -ENOENT)
		errx(STATUS_FAILED, "cannot list the algorithms: %s", device_why(error));
	return !error;
}

struct conlist_ioc_version kernel_limits(void)
{
	struct conlist_ioc_version version = { };
	int error = device_call(CONLIST_IOC_VERSION, &version);

	if (error)
		errx(STATUS_FAILED, "cannot get the module's limits: %s", device_why(error));
	return version;
}
