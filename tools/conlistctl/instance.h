/* SPDX-License-Identifier: GPL-2.0 */
/* A named map or queue in the kernel. */
#ifndef CONLISTCTL_INSTANCE_H
#define CONLISTCTL_INSTANCE_H

#include "device.h"
#include "entries.h"
#include "output.h"

#define KIND_ANY	(~0U)
#define KIND_MAP	(~1U)	/* anything but a queue */
#define KIND_KEYS	(~2U)	/* a list or a range map */

/* Operations or entries that go to or from the kernel in one call. */
#define BATCH_SIZE	4096

const char *kind_name(unsigned int kind);
const char *kind_noun(unsigned int kind);
enum entry_form kind_form(unsigned int kind);

static inline bool instance_is_ipv6(const struct conlist_ioc_instance *instance)
{
	return instance->options & CONLIST_OPTION_IPV6;
}

/* Copies a name from the command line into a field, or exits if it cannot be one. */
void copy_name(char field[CONLIST_NAME_SIZE], const char *name);

/* Exits unless @name exists and is of @kind. */
void instance_find(struct conlist_ioc_instance *instance, const char *name, unsigned int kind);

/* Exits with the cause of the ioctl that has just failed with @error. */
void instance_fail(const struct conlist_ioc_instance *instance, int error) __noreturn;

/*
 * Runs up to BATCH_SIZE operations, and returns how many succeeded before the
 * first that did not. *@error gets that one's negative errno, or 0.
 */
size_t instance_run(const struct conlist_ioc_instance *instance, struct conlist_op *ops,
		    size_t count, int *error);

/* Runs one. Returns false if its answer is no, and exits if it fails otherwise. */
bool instance_ask(const struct conlist_ioc_instance *instance, struct conlist_op *op);

/* The same two for a prefix map. */
size_t instance_run_prefixes(const struct conlist_ioc_instance *instance,
			     struct conlist_prefix_op *ops, size_t count, int *error);
bool instance_ask_prefix(const struct conlist_ioc_instance *instance, struct conlist_prefix_op *op);

/* The algorithm at @index in the table of its @kind; false past the end. */
bool algorithm_at(struct conlist_ioc_algo *algo, unsigned int kind, unsigned int index);

struct conlist_ioc_version kernel_limits(void);

#endif
