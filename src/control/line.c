// SPDX-License-Identifier: GPL-2.0
/* Carrying out a line of the command language. */

#include <linux/err.h>

#include "control/line.h"
#include "control/ops.h"
#include "control/prefix_ops.h"

static int swap_with(struct conlist_instance *instance, const char *name, struct conlist_why *why)
{
	struct conlist_instance *other = conlist_instance_by_name(name, why);
	int err;

	if (IS_ERR(other))
		return PTR_ERR(other);
	err = conlist_instance_swap(instance, other, why);
	conlist_instance_put(other);
	return err;
}

/* A line of the control file. */
int conlist_run_control(struct conlist_control *control, struct conlist_why *why)
{
	struct conlist_instance *instance;
	int err;

	if (control->code == CONLIST_CONTROL_CREATE)
		return conlist_instance_create(&control->info, why);

	instance = conlist_instance_by_name(control->info.name, why);
	if (IS_ERR(instance))
		return PTR_ERR(instance);
	if (control->code == CONLIST_CONTROL_SWAP)
		err = swap_with(instance, control->other, why);
	else
		err = conlist_instance_destroy(instance);
	conlist_instance_put(instance);
	/* To one who lost a race with a destroy, the name was gone. */
	return err == -ENODEV ? -ENOENT : err;
}

/* A line of an instance's ops file. @op gets the answer, and @fit what a search asked for. */
int conlist_run_line(struct conlist_instance *instance, char *line, union conlist_any_op *op,
		     struct conlist_fit *fit, struct conlist_why *why)
{
	if (instance->info.kind == CONLIST_KIND_PREFIXES)
		return conlist_parse_prefix_op(line, instance->addr_size, &op->prefix, why) ?:
		       conlist_run_prefix_op(instance, &op->prefix, why);
	*fit = (struct conlist_fit){};
	return conlist_parse_op(line, instance->info.kind, &op->plain, fit, why) ?:
	       conlist_run_op(instance, &op->plain, fit, why);
}
