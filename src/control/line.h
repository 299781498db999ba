/* SPDX-License-Identifier: GPL-2.0 */
/* Carrying out a line of the command language. */
#ifndef CONLIST_LINE_H
#define CONLIST_LINE_H

#include "control/command.h"

int conlist_run_control(struct conlist_control *control, struct conlist_why *why);
int conlist_run_line(struct conlist_instance *instance, char *line, union conlist_any_op *op,
		     struct conlist_fit *fit, struct conlist_why *why);

#endif /* CONLIST_LINE_H */
