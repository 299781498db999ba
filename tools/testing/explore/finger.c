// SPDX-License-Identifier: GPL-2.0
/* See finger.h. */

#include "explore/finger.h"

static struct conlist_finger readers[SCENARIO_THREADS + 1];

/* Under the caller's lock, all writers share one. */
static struct conlist_finger writers;
static bool writers_placed;

void finger_span(struct conlist_ranges *map, const struct call *call, struct conlist_range *span)
{
	struct conlist_finger *finger = &readers[call->script];
	void *value;

	if (!current->stays_in_rcu) {
		rcu_read_lock();
		*finger = (struct conlist_finger){};
	}
	value = conlist_ranges_span(map, call->key, span, finger);
	if (value != span->value)
		fail("a span returned one value and found another");
	current->stays_in_rcu = call->more;
	if (!call->more)
		rcu_read_unlock();
}

static struct conlist_finger finger_on(struct conlist_ranges *map, u64 key)
{
	struct conlist_finger finger = {};
	struct conlist_range span;

	conlist_ranges_span(map, key, &span, &finger);
	return finger;
}

/* Beside other writers, only RCU keeps a finger good. */
static int store_in_rcu(struct conlist_ranges *map, const struct conlist_range *range,
			struct conlist_prealloc *prealloc)
{
	struct conlist_finger finger;
	int err;

	rcu_read_lock();
	finger = finger_on(map, range->first);
	err = conlist_ranges_store_near(map, range, &finger, prealloc, GFP_ATOMIC);
	rcu_read_unlock();
	return err;
}

int finger_store(struct conlist_ranges *map, const struct call *call, gfp_t gfp)
{
	struct conlist_range range = { call->key, call->last, call->value };
	struct conlist_prealloc *prealloc;
	int err;

	if (map_needs_callers_lock(algo)) {
		if (!writers_placed)
			writers = finger_on(map, range.first);
		writers_placed = true;
		return conlist_ranges_store_near(map, &range, &writers, NULL, gfp);
	}

	err = store_in_rcu(map, &range, NULL);
	if (err != -ENOMEM)
		return err;
	prealloc = begin_prealloc(gfp);
	if (!prealloc)
		return -ENOMEM;
	err = store_in_rcu(map, &range, prealloc);
	end_prealloc(prealloc, err);
	return err;
}

void finger_drop(void)
{
	writers_placed = false;
}
