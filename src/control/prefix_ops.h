/* SPDX-License-Identifier: GPL-2.0 */
/* Running one operation on a prefix map, whether a line or an ioctl asked for it. */
#ifndef CONLIST_PREFIX_OPS_H
#define CONLIST_PREFIX_OPS_H

#include "control/instance.h"

int conlist_run_prefix_op(struct conlist_instance *instance, struct conlist_prefix_op *op,
			  struct conlist_why *why);

#endif /* CONLIST_PREFIX_OPS_H */
