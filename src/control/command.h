/* SPDX-License-Identifier: GPL-2.0 */
/* The command language. Lines decode into the structures that the ioctls carry. */
#ifndef CONLIST_COMMAND_H
#define CONLIST_COMMAND_H

#include "control/instance.h"

/* An IPv6 prefix and two numbers of 20 digits, each with a separator, and a NUL. */
#define CONLIST_ANSWER_SIZE	96

enum conlist_control_code {
	CONLIST_CONTROL_CREATE,
	CONLIST_CONTROL_DESTROY,
	CONLIST_CONTROL_SWAP,
};

/* A line of the control file. A destroy has only a name, and a swap has two. */
struct conlist_control {
	enum conlist_control_code code;
	struct conlist_ioc_instance info;
	char other[CONLIST_NAME_SIZE];
};

struct conlist_control_syntax {
	const char *name;
	const char *usage;
	enum conlist_control_code code;
	u32 kind;
};

/* It ends with a row that has no name. */
extern const struct conlist_control_syntax conlist_control_syntaxes[];

static inline bool conlist_op_takes_fit(unsigned int code)
{
	return code == CONLIST_OP_FIND_GAP || code == CONLIST_OP_ALLOC;
}

int conlist_parse_control(char *line, struct conlist_control *control, struct conlist_why *why);
int conlist_parse_op(char *line, u32 kind, struct conlist_op *op, struct conlist_fit *fit,
		     struct conlist_why *why);
int conlist_parse_prefix_op(char *line, unsigned int addr_size, struct conlist_prefix_op *op,
			    struct conlist_why *why);
int conlist_check_operands(struct conlist_op *op, u32 kind, struct conlist_why *why);
void conlist_format_answer(const struct conlist_instance *instance, union conlist_any_op *op,
			   char text[CONLIST_ANSWER_SIZE]);

#endif /* CONLIST_COMMAND_H */
