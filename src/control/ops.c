// SPDX-License-Identifier: GPL-2.0
/* Running one operation, whether a line or an ioctl asked for it. */

#include <linux/export.h>

#include "control/command.h"
#include "control/ops.h"
#include "control/quota.h"
#include "control/range_ops.h"

static int found(struct conlist_op *op, void *word)
{
	if (!word)
		return -ENOENT;
	op->value = conlist_from_word(word);
	return 0;
}

static int removed(struct conlist_contents *contents, struct conlist_op *op, void *word)
{
	if (word)
		quota_return(contents, 1);
	return found(op, word);
}

static int op_insert(struct conlist_contents *contents, struct conlist_op *op)
{
	void *new = conlist_to_word(op->value);
	int err = quota_claim(contents, 1, CONLIST_CTL_GFP);

	if (err)
		return conlist_lookup(contents->list, op->key) ? -EEXIST : err;
	err = conlist_insert(contents->list, op->key, new, CONLIST_CTL_GFP);
	return quota_settle(contents, err);
}

static int op_store(struct conlist_contents *contents, struct conlist_op *op, gfp_t gfp)
{
	void *old, *new = conlist_to_word(op->value);
	int err, full = quota_claim(contents, 1, gfp);

	if (!full) {
		err = conlist_store(contents->list, op->key, new, &old, gfp);
		if (err || old)
			quota_return(contents, 1);
	} else {
		/* A full list may still have a value replaced. */
		do {
			old = conlist_lookup(contents->list, op->key);
			if (!old)
				return full;
			err = conlist_cmpxchg(contents->list, op->key, old, new, gfp);
		} while (err == -EAGAIN);
	}
	op->arg = conlist_from_word(old);
	return err;
}

static int op_cmpxchg(struct conlist_contents *contents, struct conlist_op *op)
{
	void *old = conlist_to_word(op->arg), *new = conlist_to_word(op->value);
	int err;

	if (!old && new) {
		err = op_insert(contents, op);
		return err == -EEXIST ? -EAGAIN : err;
	}
	err = conlist_cmpxchg(contents->list, op->key, old, new, CONLIST_CTL_GFP);
	if (!err && old && !new)
		quota_return(contents, 1);
	return err;
}

/* Key by key, since conlist_remove_range() cannot stop for a signal or a destroy. */
static int op_remove_range(struct conlist_instance *instance, struct conlist_op *op)
{
	struct conlist_contents *contents = instance->contents;
	u64 key = op->key;
	int err = 0;

	op->value = 0;
	while (!err && conlist_find_ge(contents->list, &key) && key <= op->arg) {
		if (conlist_remove(contents->list, key)) {
			quota_return(contents, 1);
			op->value++;
		}
		if (key++ == op->arg)
			break;
		err = conlist_instance_yield(instance);
	}
	return err;
}

static int run_list_op(struct conlist_instance *instance, struct conlist_op *op)
{
	struct conlist_contents *contents = instance->contents;
	struct conlist *list = contents->list;

	switch (op->code) {
	case CONLIST_OP_INSERT:
		return op_insert(contents, op);
	case CONLIST_OP_STORE:
		return op_store(contents, op, CONLIST_CTL_GFP);
	case CONLIST_OP_CMPXCHG:
		return op_cmpxchg(contents, op);
	case CONLIST_OP_REMOVE:
		return removed(contents, op, conlist_remove(list, op->key));
	case CONLIST_OP_LOOKUP:
		return found(op, conlist_lookup(list, op->key));
	case CONLIST_OP_FIND_GE:
		return found(op, conlist_find_ge(list, &op->key));
	case CONLIST_OP_FIND_LE:
		return found(op, conlist_find_le(list, &op->key));
	case CONLIST_OP_POP_FIRST:
		return removed(contents, op, conlist_pop_first(list, &op->key));
	case CONLIST_OP_POP_LAST:
		return removed(contents, op, conlist_pop_last(list, &op->key));
	case CONLIST_OP_REMOVE_RANGE:
		return op_remove_range(instance, op);
	case CONLIST_OP_COUNT:
		op->value = conlist_count(list);
		return 0;
	}
	return -EINVAL;
}

static int run_queue_op(struct conlist_contents *contents, struct conlist_op *op)
{
	struct conlist_queue *queue = contents->queue;
	void *word = conlist_to_word(op->value);

	switch (op->code) {
	case CONLIST_OP_PUSH:
		return quota_claim(contents, 1, CONLIST_CTL_GFP) ?:
		       quota_settle(contents, conlist_queue_push(queue, word, CONLIST_CTL_GFP));
	case CONLIST_OP_POP:
		return removed(contents, op, conlist_queue_pop(queue));
	case CONLIST_OP_PEEK:
		return found(op, conlist_queue_peek(queue));
	case CONLIST_OP_CONTAINS:
		return conlist_queue_contains(queue, word) ? 0 : -ENOENT;
	case CONLIST_OP_COUNT:
		op->value = conlist_queue_count(queue);
		return 0;
	}
	return -EINVAL;
}

int conlist_check_range(u64 first, u64 last, struct conlist_why *why)
{
	if (first > last)
		return conlist_refuse(why, -EINVAL, "the range %llu to %llu runs backwards",
				      first, last);
	return 0;
}

static int check_op(u32 kind, struct conlist_op *op, const struct conlist_fit *fit,
		    struct conlist_why *why)
{
	bool adds = op->code == CONLIST_OP_INSERT || op->code == CONLIST_OP_STORE;
	int err = conlist_check_operands(op, kind, why);

	if (err)
		return err;
	if (kind == CONLIST_KIND_PREFIXES && op->code != CONLIST_OP_COUNT)
		return conlist_refuse(why, -EINVAL,
				      "a prefix map needs CONLIST_IOC_BATCH_PREFIXES");
	if (op->code == CONLIST_OP_REMOVE_RANGE || (adds && kind == CONLIST_KIND_RANGES))
		return conlist_check_range(op->key, op->arg, why);
	if (conlist_op_takes_fit(op->code))
		return conlist_check_fit(fit, why);
	return 0;
}

static void explain_absence(u32 kind, const struct conlist_op *op, struct conlist_why *why)
{
	switch (op->code) {
	case CONLIST_OP_LOOKUP:
	case CONLIST_OP_REMOVE:
		conlist_explain(why, "key %llu is absent", op->key);
		break;
	case CONLIST_OP_FIND_GE:
		conlist_explain(why, "no key is at or above %llu", op->key);
		break;
	case CONLIST_OP_FIND_LE:
		conlist_explain(why, "no key is at or below %llu", op->key);
		break;
	case CONLIST_OP_CONTAINS:
		conlist_explain(why, "value %llu is not in the queue", op->value);
		break;
	default:
		conlist_explain(why, "the %s is empty", conlist_kind_name(kind));
	}
}

static void explain(u32 kind, const struct conlist_op *op, const struct conlist_fit *fit, int err,
		    struct conlist_why *why)
{
	if (kind == CONLIST_KIND_RANGES && conlist_explain_range_op(op, fit, err, why))
		return;
	if (err == -ENOENT)
		explain_absence(kind, op, why);
	else if (err == -EEXIST)
		conlist_explain(why, "key %llu is already present", op->key);
	else if (err == -EAGAIN)
		conlist_explain(why, "key %llu does not have the expected value", op->key);
	else
		quota_explain(err, why);
}

static int run(struct conlist_instance *instance, struct conlist_op *op,
	       const struct conlist_fit *fit, struct conlist_why *why)
{
	bool replaces = op->code == CONLIST_OP_STORE || op->code == CONLIST_OP_CMPXCHG;
	struct conlist_contents *contents = instance->contents;

	if (replaces && !(contents->algo->features & CONLIST_ALGO_REPLACE))
		return conlist_refuse(why, -EOPNOTSUPP, "%s has neither store nor cmpxchg",
				      contents->algo->name);
	if (contents->list)
		return run_list_op(instance, op);
	if (contents->queue)
		return run_queue_op(contents, op);
	if (contents->ranges)
		return conlist_run_range_op(contents, op, fit);
	op->value = conlist_prefixes_count(contents->prefixes);
	return 0;
}

/*
 * Sets and returns @op->result. Only a success changes the rest of @op. @fit is
 * for the searches for a gap, which fail if it is NULL.
 */
int conlist_run_op(struct conlist_instance *instance, struct conlist_op *op,
		   const struct conlist_fit *fit, struct conlist_why *why)
{
	struct conlist_op answer = *op;
	int err;

	err = check_op(instance->info.kind, op, fit, why) ?: conlist_instance_enter(instance);
	if (err) {
		op->result = conlist_refuse_plainly(why, err);
		return err;
	}
	err = run(instance, &answer, fit, why);
	conlist_instance_leave(instance);

	if (err)
		explain(instance->info.kind, op, fit, err, why);
	else
		*op = answer;
	op->result = err;
	return err;
}

/*
 * STORE, REMOVE or POP_FIRST for a program, which has found @contents in the directory
 * and still holds rcu_read_lock(). Not in NMI or under a raw spinlock.
 */
int conlist_run_atomic_op(struct conlist_contents *contents, struct conlist_op *op)
{
	if (!contents->updates_anywhere)
		return -EOPNOTSUPP;
	/* Pairs with conlist_instance_leave_alone(). Litmus: directory-rest. */
	if (smp_load_acquire(&contents->at_rest))
		return -EBUSY;

	switch (op->code) {
	case CONLIST_OP_STORE:
		/* Packets may drive it, so the emergency reserves are not for it. */
		return op_store(contents, op, GFP_NOWAIT | __GFP_NOMEMALLOC | __GFP_NOWARN);
	case CONLIST_OP_REMOVE:
		return removed(contents, op, conlist_remove(contents->list, op->key));
	case CONLIST_OP_POP_FIRST:
		return removed(contents, op, conlist_pop_first(contents->list, &op->key));
	}
	return -EINVAL;
}
EXPORT_SYMBOL_GPL(conlist_run_atomic_op);
