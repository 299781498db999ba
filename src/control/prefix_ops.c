// SPDX-License-Identifier: GPL-2.0
/* Running one operation on a prefix map, whether a line or an ioctl asked for it. */

#include "control/address.h"
#include "control/command.h"
#include "control/prefix_ops.h"
#include "control/quota.h"

static int op_lookup(struct conlist_contents *contents, struct conlist_prefix_op *op)
{
	struct conlist_prefix *prefix = &op->prefix;
	unsigned int i, len;
	void *word;

	word = conlist_prefixes_match(contents->prefixes, prefix->addr, prefix->len, &len);
	if (!word)
		return -ENOENT;
	op->value = conlist_from_word(word);
	prefix->len = len;
	for (i = len / BITS_PER_BYTE; i < contents->addr_size; i++, len = 0)
		prefix->addr[i] &= ~(U8_MAX >> len % BITS_PER_BYTE);
	return 0;
}

/* With no other writer, a lookup tells whether the map will grow. */
static int op_add(struct conlist_contents *contents, struct conlist_prefix_op *op)
{
	const struct conlist_prefix *prefix = &op->prefix;
	void *old = conlist_prefixes_lookup(contents->prefixes, prefix->addr, prefix->len);
	int err;

	if (old && op->code == CONLIST_OP_INSERT)
		return -EEXIST;
	err = old ? 0 : quota_claim(contents, 1, CONLIST_CTL_GFP);
	if (err)
		return err;
	err = conlist_prefixes_store(contents->prefixes, prefix->addr, prefix->len,
				     conlist_to_word(op->value), NULL, CONLIST_CTL_GFP);
	if (op->code == CONLIST_OP_STORE)
		op->old = conlist_from_word(old);
	return old ? err : quota_settle(contents, err);
}

static int op_remove(struct conlist_contents *contents, struct conlist_prefix_op *op)
{
	void *word = conlist_prefixes_remove(contents->prefixes, op->prefix.addr, op->prefix.len);

	if (!word)
		return -ENOENT;
	quota_return(contents, 1);
	op->value = conlist_from_word(word);
	return 0;
}

static int run(struct conlist_contents *contents, struct conlist_prefix_op *op)
{
	int err;

	if (op->code == CONLIST_OP_LOOKUP)
		return op_lookup(contents, op);
	if (op->code == CONLIST_OP_COUNT) {
		op->value = conlist_prefixes_count(contents->prefixes);
		return 0;
	}
	if (down_write_killable(&contents->writers))
		return -EINTR;
	err = op->code == CONLIST_OP_REMOVE ? op_remove(contents, op) : op_add(contents, op);
	up_write(&contents->writers);
	return err;
}

static void explain(const struct conlist_prefix_op *op, unsigned int size, int err,
		    struct conlist_why *why)
{
	struct conlist_prefix_text prefix;

	conlist_format_prefix(&op->prefix, size, &prefix);
	if (err == -ENOENT && op->code == CONLIST_OP_LOOKUP)
		conlist_explain(why, "no prefix covers %s", prefix.text);
	else if (err == -ENOENT)
		conlist_explain(why, "prefix %s is absent", prefix.text);
	else if (err == -EEXIST)
		conlist_explain(why, "prefix %s is already present", prefix.text);
	else
		quota_explain(err, why);
}

/* Sets and returns @op->result. Only a success changes the rest of @op. */
int conlist_run_prefix_op(struct conlist_instance *instance, struct conlist_prefix_op *op,
			  struct conlist_why *why)
{
	struct conlist_op numbers = { .code = op->code, .flags = op->flags, .value = op->value };
	struct conlist_prefix_op answer = *op;
	int err;

	err = conlist_check_operands(&numbers, CONLIST_KIND_PREFIXES, why) ?:
	      conlist_check_prefix(&op->prefix, instance->addr_size, why) ?:
	      conlist_instance_enter(instance);
	if (err) {
		op->result = conlist_refuse_plainly(why, err);
		return err;
	}
	err = run(instance->contents, &answer);
	conlist_instance_leave(instance);

	if (err)
		explain(op, instance->addr_size, err, why);
	else
		*op = answer;
	op->result = err;
	return err;
}
