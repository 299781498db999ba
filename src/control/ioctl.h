/* SPDX-License-Identifier: GPL-2.0 */
/* The ioctls of /dev/conlist. */
#ifndef CONLIST_IOCTL_H
#define CONLIST_IOCTL_H

#include <linux/types.h>

#include "control/refusal.h"

struct conlist_instance;

/*
 * @run gets a kernel copy of the argument, whose header has been checked against
 * @size and @flags. The copy goes back to the caller whatever @run returns. A
 * failure goes to error_log, unless it is an ENOENT that @enumerates.
 *
 * @run_on takes the place of @run where a handle follows the header. @progress,
 * if not 0, is the offset of two counts that start from zero whatever fails.
 * @least_size, if not 0, is what the structure had before it grew.
 */
struct conlist_ioctl {
	unsigned int cmd;
	const char *name;
	unsigned int size;
	unsigned int least_size;
	int (*run)(void *data, struct conlist_why *why);
	int (*run_on)(struct conlist_instance *instance, void *data, struct conlist_why *why);
	unsigned int flags;
	unsigned int progress;
	bool enumerates;
};

#define CONLIST_IOCTL(id, type, fn, ...) \
	{ .cmd = CONLIST_IOC_##id, .name = #id, .size = sizeof(type), .run = fn, __VA_ARGS__ }

extern const struct conlist_ioctl conlist_instance_ioctls[];

long conlist_ioctl(unsigned int cmd, void __user *user);

#endif /* CONLIST_IOCTL_H */
