// SPDX-License-Identifier: GPL-2.0
/* The wording of refusals. */

#include <linux/string.h>

#include "control/refusal.h"

/* Causes quote their input, and end up on terminals. */
void conlist_make_printable(char *text, size_t len)
{
	for (; len; text++, len--) {
		if (*text == '\t')
			*text = ' ';
		else if (*text < ' ' || *text > '~')
			*text = '?';
	}
}

void conlist_explain(struct conlist_why *why, const char *fmt, ...)
{
	va_list args;

	if (!why)
		return;
	va_start(args, fmt);
	vsnprintf(why->text, sizeof(why->text), fmt, args);
	va_end(args);
	conlist_make_printable(why->text, strlen(why->text));
}

#define ERROR(name, cause) { -(name), #name, cause }

/* "%pe" knows the names only under CONFIG_SYMBOLIC_ERRNAME. */
static const struct error {
	int err;
	const char *name;
	const char *cause;
} errors[] = {
	ERROR(E2BIG, "too large"),
	ERROR(EAGAIN, "try again"),
	ERROR(EBUSY, "busy"),
	ERROR(EEXIST, "already present"),
	ERROR(EFAULT, "bad address"),
	ERROR(EINTR, "interrupted"),
	ERROR(EINVAL, "invalid argument"),
	ERROR(EIO, "internal error"),
	ERROR(ENODEV, "the instance has been destroyed"),
	ERROR(ENOENT, "not found"),
	ERROR(ENOMEM, "out of memory"),
	ERROR(ENOSPC, "no room"),
	ERROR(EOPNOTSUPP, "not supported"),
	ERROR(ERANGE, "out of range"),
	ERROR(ESTALE, "the map has been swapped since the first page"),
	ERROR(ETIME, "took too long"),
	ERROR(EUCLEAN, "damaged"),
	{ 0, "error", "failed" },
};

static const struct error *find_error(int err)
{
	const struct error *error = errors;

	while (error->err && error->err != err)
		error++;
	return error;
}

const char *conlist_errno_name(int err)
{
	return find_error(err)->name;
}

/* Yield @err. If it is a failure that has no cause yet, give the errno's own. */
int conlist_refuse_plainly(struct conlist_why *why, int err)
{
	if (err && why && !why->text[0])
		conlist_explain(why, "%s", find_error(err)->cause);
	return err;
}
