/* SPDX-License-Identifier: GPL-2.0 */
/* Judging a history of calls on a map of ranges. */
#ifndef EXPLORE_RANGE_MODEL_H
#define EXPLORE_RANGE_MODEL_H

#include "explore/run.h"

#define MAX_RANGES	256
#define MAX_RANGE_OPS	64

/* Ranges in rising order. */
struct space {
	unsigned int n;
	struct conlist_range ranges[MAX_RANGES];
};

/* A finished call. Of those that gave -ENOMEM, only stores of NULL are kept. */
struct range_op {
	struct call call;
	u64 start, end;
	int result;
	bool value_only;	/* a lookup that does not say the bounds */
	u64 at;			/* where a search for a gap ended */
	const u64 *yielded;	/* for a walk, when each of its steps ended */
	struct space seen;	/* what it found, yielded, displaced or released */
};

void space_add(struct space *space, const struct conlist_range *range);
bool space_equal(const struct space *a, const struct space *b);
void space_print(const struct space *space);

/*
 * Returns NULL if some order of the calls leads from @space to @final and explains
 * their results, or else what is wrong. A NULL @final allows any. On success,
 * @space becomes the state that the order ends in.
 */
const char *range_history_fault(const struct range_op *ops, unsigned int n, struct space *space,
				const struct space *final);

#endif /* EXPLORE_RANGE_MODEL_H */
