/* SPDX-License-Identifier: GPL-2.0 */
/* Running one operation, whether a line or an ioctl asked for it. */
#ifndef CONLIST_OPS_H
#define CONLIST_OPS_H

#include "control/instance.h"

int conlist_run_op(struct conlist_instance *instance, struct conlist_op *op,
		   const struct conlist_fit *fit, struct conlist_why *why);
int conlist_run_atomic_op(struct conlist_contents *contents, struct conlist_op *op);
int conlist_check_range(u64 first, u64 last, struct conlist_why *why);

#endif /* CONLIST_OPS_H */
