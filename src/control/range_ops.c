// SPDX-License-Identifier: GPL-2.0
/* The operations on a range map. A range runs from an operation's key to its arg. */

#include "control/quota.h"
#include "control/range_ops.h"

static int found(struct conlist_op *op, void *word, const struct conlist_range *range)
{
	if (!word)
		return -ENOENT;
	op->key = range->first;
	op->arg = range->last;
	op->value = conlist_from_word(word);
	return 0;
}

/* How many ranges meet those keys, counting no further than @most. */
static unsigned int count_within(struct conlist_ranges *map, u64 first, u64 last, unsigned int most)
{
	struct conlist_ranges_iter iter;
	unsigned int count = 0;

	rcu_read_lock();
	conlist_ranges_for_each(map, iter, first, last)
		if (++count == most)
			break;
	rcu_read_unlock();
	return count;
}

static int op_insert(struct conlist_contents *contents, struct conlist_op *op)
{
	int err = quota_claim(contents, 1, CONLIST_CTL_GFP);

	if (err)
		return count_within(contents->ranges, op->key, op->arg, 1) ? -EEXIST : err;
	err = conlist_ranges_insert(contents->ranges, op->key, op->arg, conlist_to_word(op->value),
				    CONLIST_CTL_GFP);
	return quota_settle(contents, err);
}

static int op_remove(struct conlist_contents *contents, struct conlist_op *op, u64 key)
{
	struct conlist_range range;
	void *word = conlist_ranges_remove(contents->ranges, key, &range);

	if (word)
		quota_return(contents, 1);
	return found(op, word, &range);
}

static int op_pop(struct conlist_contents *contents, struct conlist_op *op, bool last)
{
	struct conlist_range range;

	/* A removal fails only because another writer's has succeeded. */
	while (last ? conlist_ranges_find_le(contents->ranges, U64_MAX, &range) :
		      conlist_ranges_find_ge(contents->ranges, 0, &range))
		if (!op_remove(contents, op, last ? range.last : range.first))
			return 0;
	return -ENOENT;
}

static int op_fit(struct conlist_contents *contents, struct conlist_op *op,
		  const struct conlist_fit *fit)
{
	struct conlist_ranges *map = contents->ranges;
	void *word = conlist_to_word(op->value);
	u64 first = 0;
	int err;

	if (op->code == CONLIST_OP_FIND_GAP)
		err = conlist_ranges_find_gap(map, fit, &first);
	else
		err = quota_claim(contents, 1, CONLIST_CTL_GFP) ?:
		      quota_settle(contents,
				   conlist_ranges_alloc(map, fit, word, &first, CONLIST_CTL_GFP));
	op->key = first;
	op->arg = first + fit->size - 1;
	return err;
}

static void count_piece(const struct conlist_range *piece, void *count)
{
	++*(unsigned long *)count;
}

/*
 * A store takes out every range that it meets, and puts in its own and what is
 * left of those at its two ends. With no other writer, that can be counted first.
 */
static int op_store(struct conlist_contents *contents, struct conlist_op *op)
{
	void *word = op->code == CONLIST_OP_STORE ? conlist_to_word(op->value) : NULL;
	struct conlist_ranges *map = contents->ranges;
	unsigned int added = !!word, claimed = 0;
	struct conlist_range range;
	unsigned long met = 0;
	int err;

	added += conlist_ranges_lookup(map, op->key, &range) && range.first < op->key;
	added += conlist_ranges_lookup(map, op->arg, &range) && range.last > op->arg;
	if (added)
		claimed = added - count_within(map, op->key, op->arg, added);
	err = claimed ? quota_claim(contents, claimed, CONLIST_CTL_GFP) : 0;
	if (err)
		return err;

	err = conlist_ranges_store(map, op->key, op->arg, word, count_piece, &met, CONLIST_CTL_GFP);
	quota_return(contents, err ? claimed : claimed + met - added);
	if (!word)
		op->value = met;
	return err;
}

static int store_alone(struct conlist_contents *contents, struct conlist_op *op)
{
	int err;

	if (down_write_killable(&contents->writers))
		return -EINTR;
	err = op_store(contents, op);
	up_write(&contents->writers);
	return err;
}

/* These add or remove exactly one range, so they may overlap each other. */
static int update_one(struct conlist_contents *contents, struct conlist_op *op,
		      const struct conlist_fit *fit)
{
	int err;

	if (down_read_killable(&contents->writers))
		return -EINTR;
	if (op->code == CONLIST_OP_INSERT)
		err = op_insert(contents, op);
	else if (op->code == CONLIST_OP_ALLOC)
		err = op_fit(contents, op, fit);
	else if (op->code == CONLIST_OP_REMOVE)
		err = op_remove(contents, op, op->key);
	else
		err = op_pop(contents, op, op->code == CONLIST_OP_POP_LAST);
	up_read(&contents->writers);
	return err;
}

int conlist_run_range_op(struct conlist_contents *contents, struct conlist_op *op,
			 const struct conlist_fit *fit)
{
	struct conlist_ranges *map = contents->ranges;
	struct conlist_range range;

	switch (op->code) {
	case CONLIST_OP_INSERT:
	case CONLIST_OP_ALLOC:
	case CONLIST_OP_REMOVE:
	case CONLIST_OP_POP_FIRST:
	case CONLIST_OP_POP_LAST:
		return update_one(contents, op, fit);
	case CONLIST_OP_STORE:
	case CONLIST_OP_REMOVE_RANGE:
		return store_alone(contents, op);
	case CONLIST_OP_LOOKUP:
		return found(op, conlist_ranges_lookup(map, op->key, &range), &range);
	case CONLIST_OP_FIND_GE:
		return found(op, conlist_ranges_find_ge(map, op->key, &range), &range);
	case CONLIST_OP_FIND_LE:
		return found(op, conlist_ranges_find_le(map, op->key, &range), &range);
	case CONLIST_OP_FIND_GAP:
		return op_fit(contents, op, fit);
	case CONLIST_OP_COUNT:
		op->value = conlist_ranges_count(map);
		return 0;
	}
	return -EINVAL;
}

int conlist_check_fit(const struct conlist_fit *fit, struct conlist_why *why)
{
	if (!fit)
		return conlist_refuse(why, -EINVAL, "a search for a gap needs CONLIST_IOC_FIT");
	if (!fit->size)
		return conlist_refuse(why, -EINVAL, "the size is 0");
	if (fit->align & (fit->align - 1))
		return conlist_refuse(why, -EINVAL, "the alignment %llu is not a power of two",
				      fit->align);
	if (fit->min > fit->max)
		return conlist_refuse(why, -EINVAL, "min %llu is above max %llu", fit->min,
				      fit->max);
	return 0;
}

/* Returns false if the cause is worded as for a list. */
bool conlist_explain_range_op(const struct conlist_op *op, const struct conlist_fit *fit, int err,
			      struct conlist_why *why)
{
	if (err == -EEXIST)
		conlist_explain(why, "%llu to %llu overlaps a range that is present", op->key,
				op->arg);
	else if (err == -EBUSY && fit)
		conlist_explain(why, "no gap from %llu to %llu fits %llu keys aligned to %llu",
				fit->min, fit->max, fit->size, fit->align ?: 1);
	else if (err == -ENOENT && (op->code == CONLIST_OP_LOOKUP || op->code == CONLIST_OP_REMOVE))
		conlist_explain(why, "no range has key %llu", op->key);
	else
		return false;
	return true;
}
