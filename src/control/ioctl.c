// SPDX-License-Identifier: GPL-2.0
/* Decoding the ioctls of /dev/conlist. */

#include <linux/err.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/uaccess.h>

#include "control/bench.h"
#include "control/debugfs.h"
#include "control/instance.h"
#include "control/ioctl.h"
#include "control/memory.h"

/* Bounds the search for non-zero bytes in an argument larger than we know. */
#define MAX_ARGUMENT	65536

static const struct conlist_ioctl * const tables[] = {
	conlist_instance_ioctls, conlist_bench_ioctls,
};

static const struct conlist_ioctl *find_ioctl(unsigned int cmd)
{
	const struct conlist_ioctl *ioctl;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(tables); i++)
		for (ioctl = tables[i]; ioctl->name; ioctl++)
			if (ioctl->cmd == cmd)
				return ioctl;
	return NULL;
}

static int run(const struct conlist_ioctl *ioctl, void *data, struct conlist_why *why)
{
	const struct conlist_ioc_handle *arg = data;
	struct conlist_instance *instance;
	int err;

	if (ioctl->progress)
		memset(data + ioctl->progress, 0, 2 * sizeof(u32));
	if (ioctl->run)
		return ioctl->run(data, why);

	instance = conlist_instance_by_handle(arg->handle, why);
	if (IS_ERR(instance))
		return PTR_ERR(instance);
	err = ioctl->run_on(instance, data, why);
	conlist_instance_put(instance);
	return err;
}

static int copy_and_run(const struct conlist_ioctl *ioctl, const struct conlist_ioc_header *header,
			void *data, void __user *user, struct conlist_why *why)
{
	unsigned int least = ioctl->least_size ?: ioctl->size;
	unsigned int size = min(header->size, ioctl->size);
	int err = -E2BIG;

	if (header->size < least)
		return conlist_refuse(why, -EINVAL, "the size is %u, and must be at least %u",
				      header->size, least);
	if (header->flags & ~ioctl->flags)
		return conlist_refuse(why, -EINVAL, "unknown flags in %#x", header->flags);
	if (header->size <= MAX_ARGUMENT)
		err = copy_struct_from_user(data, ioctl->size, user, header->size);
	if (err == -E2BIG)
		return conlist_refuse(why, err, "this module knows only %u of the %u bytes",
				      ioctl->size, header->size);

	/* Another thread may have changed the header since it was checked. */
	memcpy(data, header, sizeof(*header));
	/* Run nothing whose answer has nowhere to go. */
	if (err || copy_to_user(user, data, size))
		return -EFAULT;
	err = run(ioctl, data, why);
	memcpy(data, header, sizeof(*header));
	return copy_to_user(user, data, size) ? -EFAULT : err;
}

static int put_why(const struct conlist_ioc_header *header, const struct conlist_why *why)
{
	if (header->why && copy_to_user(u64_to_user_ptr(header->why), why->text, sizeof(why->text)))
		return -EFAULT;
	return 0;
}

static int decode(const struct conlist_ioctl *ioctl, void __user *user, struct conlist_why *why)
{
	struct conlist_ioc_header header;
	void *data;
	int err;

	if (copy_from_user(&header, user, sizeof(header)))
		return -EFAULT;
	if (header.size < sizeof(header))
		return conlist_refuse(why, -EINVAL, "the size, %u, does not cover the header",
				      header.size);
	err = put_why(&header, why);
	if (err)
		return err;

	data = kmalloc(ioctl->size, CONLIST_CTL_GFP);
	err = data ? copy_and_run(ioctl, &header, data, user, why) : -ENOMEM;
	kfree(data);

	conlist_refuse_plainly(why, err);
	return (why->text[0] ? put_why(&header, why) : 0) ?: err;
}

long conlist_ioctl(unsigned int cmd, void __user *user)
{
	const struct conlist_ioctl *ioctl = find_ioctl(cmd);
	struct conlist_why why = {};
	int err;

	if (!ioctl)
		return -ENOTTY;
	err = conlist_refuse_plainly(&why, decode(ioctl, user, &why));
	if (err && !(err == -ENOENT && ioctl->enumerates))
		conlist_log_ioctl(ioctl->name, err, &why);
	return err;
}
