/* SPDX-License-Identifier: GPL-2.0 */
/* The operations on a range map, for conlist_run_op(). */
#ifndef CONLIST_RANGE_OPS_H
#define CONLIST_RANGE_OPS_H

#include "control/instance.h"

int conlist_check_fit(const struct conlist_fit *fit, struct conlist_why *why);
int conlist_run_range_op(struct conlist_contents *contents, struct conlist_op *op,
			 const struct conlist_fit *fit);
bool conlist_explain_range_op(const struct conlist_op *op, const struct conlist_fit *fit, int err,
			      struct conlist_why *why);

#endif /* CONLIST_RANGE_OPS_H */
