// SPDX-License-Identifier: GPL-2.0
/* Calls on a map of ranges. range_model.c judges their history. */

#include "explore/finger.h"
#include "explore/heap.h"
#include "explore/range_model.h"

static struct clmap map, created;
static const struct scenario *scenario;
static struct space initial, state, final;
static struct range_op history[MAX_RANGE_OPS], under_way[SCENARIO_THREADS + 1];
static u64 yielded[MAX_RANGE_OPS][MAX_RANGES], yielding[SCENARIO_THREADS + 1][MAX_RANGES];
static unsigned int nr_ops;

/* The cursor that a scenario's cyclic allocations may share, and what they got from it. */
static struct {
	u64 next, got[MAX_RANGE_OPS];
	unsigned int nr, wraps;
} cycle;

static const struct space *judged;	/* where a history that failed began */

static void note(const struct conlist_range *range, void *space)
{
	space_add(space, range);
}

static void note_displaced(const struct conlist_range *range, void *space)
{
	expect_nothing_held();
	space_add(space, range);
}

static void find(void *(*how)(struct conlist_ranges *map, u64 key, struct conlist_range *found),
		 struct range_op *op)
{
	struct conlist_range found;
	void *value = how(map.ranges, op->call.key, &found);

	if (value && value != found.value)
		fail("a call returned one value and found another");
	if (value)
		space_add(&op->seen, &found);
}

/* It gives no bounds, so the model compares only the value. */
static void lookup_among_others(struct range_op *op)
{
	u64 key = op->call.key;
	void *values[3];

	conlist_ranges_lookup_many(map.ranges, (u64[]){ ~key, key, key / 2 }, values,
				   ARRAY_SIZE(values));
	op->value_only = true;
	if (values[1])
		space_add(&op->seen, &(struct conlist_range){ key, key, values[1] });
}

static void visit(struct conlist_ranges_iter *iter, const struct call *call, struct space *seen)
{
	space_add(seen, &iter->range);
	yielding[call->script][seen->n - 1] = ++sched.clock;
	if (call->verb == DO_WALK_PAUSING) {
		conlist_ranges_iter_pause(iter);
		rcu_read_unlock();
		rcu_read_lock();
	}
}

/* @seen ends up in rising order, if the walk kept to its own. */
static void walk(struct conlist_ranges *ranges, const struct call *call, struct space *seen)
{
	struct conlist_ranges_iter iter;

	seen->n = 0;
	rcu_read_lock();
	if (call->reverse) {
		conlist_ranges_for_each_reverse(ranges, iter, call->key, call->last)
			visit(&iter, call, seen);
		for (unsigned int i = 0; i < seen->n / 2; i++)
			swap(seen->ranges[i], seen->ranges[seen->n - 1 - i]);
	} else {
		conlist_ranges_for_each(ranges, iter, call->key, call->last)
			visit(&iter, call, seen);
	}
	rcu_read_unlock();
}

/* The copy is this thread's alone, so clearing it shows what it got. */
static int duplicate(struct range_op *op, gfp_t gfp)
{
	struct clmap to;
	const char *fault;
	int err;

	current->unwatched = true;
	to = create_map(scenario);
	current->unwatched = false;
	err = conlist_ranges_copy(to.ranges, map.ranges, gfp);

	current->unwatched = true;
	fault = in_interrupt() ? "" : clmap_fault(&to);
	if (*fault)
		fail("the check of a copy: %s", fault);
	conlist_ranges_clear(to.ranges, note, &op->seen);
	map_destroy(&to, NULL, NULL);
	current->unwatched = false;
	return err;
}

/* The nodes must go at once, and it must not sleep. */
static void discard_at_once(void)
{
	struct conlist_stats stats;
	unsigned long live;

	stats = clmap_stats(&map);
	local_irq_disable();
	live = heap.live;
	conlist_ranges_discard(map.ranges);
	if (live - heap.live != stats.nodes)
		fail("discard freed %lu of %lu nodes", live - heap.live, stats.nodes);
	local_irq_enable();
}

static int switch_to_copy(gfp_t gfp)
{
	struct clmap copy = create_map(scenario);
	int err = conlist_ranges_copy(copy.ranges, map.ranges, gfp);

	WARN_ON(current != &main_thread);
	discard_at_once();
	map_destroy(&map, NULL, NULL);
	created = copy;
	map = copy;
	return err;
}

static int store_prealloc(struct range_op *op, gfp_t gfp)
{
	struct conlist_prealloc *prealloc = begin_prealloc(gfp);
	int err;

	if (!prealloc)
		return -ENOMEM;
	err = conlist_ranges_store_prealloc(map.ranges, op->call.key, op->call.last, op->call.value,
					    note_displaced, &op->seen, prealloc);
	end_prealloc(prealloc, err);
	return err;
}

/* The model knows nothing of a shared cursor, so to it this is an allocation anywhere. */
static int alloc_in_turn(struct range_op *op, gfp_t gfp)
{
	struct call *call = &op->call;
	int err = conlist_ranges_alloc_cyclic(map.ranges, &call->fit, call->value, &op->at,
					      &cycle.next, gfp);

	call->fit.place = CONLIST_ANYWHERE;
	if (err < 0)
		return err;
	cycle.got[cycle.nr++] = op->at;
	cycle.wraps += err;
	return 0;
}

static void check_cycle(void)
{
	for (unsigned int i = 0; i < cycle.nr; i++) {
		unsigned int repeats = 0;

		for (unsigned int j = 0; j < i; j++)
			repeats += cycle.got[j] == cycle.got[i];
		if (repeats > cycle.wraps)
			fail("the cyclic number %llu comes again with no wrap", cycle.got[i]);
	}
}

static int alloc(struct range_op *op, gfp_t gfp)
{
	const struct call *call = &op->call;
	u64 next = call->key;
	int err;

	if (!call->cyclic)
		return conlist_ranges_alloc(map.ranges, &call->fit, call->value, &op->at, gfp);
	if (scenario->shared_cursor)
		return alloc_in_turn(op, gfp);
	err = conlist_ranges_alloc_cyclic(map.ranges, &call->fit, call->value, &op->at, &next, gfp);
	if (next != (err < 0 ? call->key : op->at + call->fit.size))
		fail("alloc_cyclic returned %d and left %llu for next time", err, next);
	return err;
}

/* Returns the call's result, and sets *@refusal to the error that it may give. */
static int perform(struct range_op *op, gfp_t gfp, int *refusal)
{
	struct call *call = &op->call;

	switch (call->verb) {
	case DO_INSERT:
		*refusal = -EEXIST;
		return conlist_ranges_insert(map.ranges, call->key, call->last, call->value, gfp);
	case DO_PUNCH:
	case DO_STORE:
		return conlist_ranges_store(map.ranges, call->key, call->last, call->value,
					    note_displaced, &op->seen, gfp);
	case DO_STORE_PREALLOC:
		return store_prealloc(op, gfp);
	case DO_STORE_NEAR:
	case DO_PUNCH_NEAR:
		return finger_store(map.ranges, call, gfp);
	case DO_SPAN:
		finger_span(map.ranges, call, &op->seen.ranges[op->seen.n++]);
		return 0;
	case DO_DISCARD:
		discard_at_once();
		return 0;
	case DO_FORK:
		return switch_to_copy(gfp);
	case DO_ALLOC:
		*refusal = -EBUSY;
		return alloc(op, gfp);
	case DO_GAP:
		*refusal = -EBUSY;
		return conlist_ranges_find_gap(map.ranges, &call->fit, &op->at);
	case DO_COPY:
		return duplicate(op, gfp);
	case DO_EMPTY:
		clmap_count(&map);
		return clmap_empty(&map);
	case DO_CLEAR:
		local_irq_disable();
		conlist_ranges_clear(map.ranges, note, &op->seen);
		local_irq_enable();
		return 0;
	case DO_REMOVE:
		find(conlist_ranges_remove, op);
		return 0;
	case DO_LOOKUP:
		if (scenario->together)
			lookup_among_others(op);
		else
			find(conlist_ranges_lookup, op);
		return 0;
	case DO_FIND_GE:
		find(conlist_ranges_find_ge, op);
		return 0;
	case DO_FIND_LE:
		find(conlist_ranges_find_le, op);
		return 0;
	case DO_WALK:
	case DO_WALK_PAUSING:
		walk(map.ranges, call, &op->seen);
		return 0;
	default:
		fail("a map of ranges cannot %s", verb_name(call->verb));
	}
}

static void judge(struct space *from, const struct space *to)
{
	const char *fault = range_history_fault(history, nr_ops, from, to);

	judged = fault ? from : NULL;
	if (fault)
		fail("%s", fault);
}

static void ranges_call(const struct call *call, gfp_t gfp)
{
	struct range_op *op = &under_way[call->script];
	int refusal = 0;

	op->call = *call;
	if (call->verb == DO_PUNCH || call->verb == DO_PUNCH_NEAR || call->verb == DO_CLEAR)
		op->call.value = NULL;
	if (call->verb < DO_LOOKUP && call->verb != DO_STORE_NEAR && call->verb != DO_PUNCH_NEAR)
		finger_drop();
	op->seen.n = 0;
	op->value_only = false;
	op->result = perform(op, gfp, &refusal);
	op->end = sched_end_call();
	op->start = current->start;

	if (out_of_memory(op->result) && !op->seen.n) {
		if (op->call.value)
			return;
		refusal = -ENOMEM;
	}
	if (op->result < 0 && op->result != refusal)
		fail("%s returned %d, with %u ranges", verb_name(call->verb), op->result,
		     op->seen.n);
	WARN_ON(nr_ops == MAX_RANGE_OPS);
	op->yielded = NULL;
	if (call->verb == DO_WALK || call->verb == DO_WALK_PAUSING)
		op->yielded = memcpy(yielded[nr_ops], yielding[call->script],
				     op->seen.n * sizeof(u64));
	memcpy(&history[nr_ops++], op, offsetof(struct range_op, seen.ranges[op->seen.n]));

	/* With no rivals, each call is judged at once. */
	if (call->script == SETUP || sched.nr_threads == 1) {
		judge(call->script == SETUP ? &initial : &state, NULL);
		nr_ops = 0;
	}
}

static void ranges_create(const struct scenario *new, const struct program *program)
{
	scenario = new;
	created = create_map(scenario);
	map = created;
	finger_drop();
	initial.n = 0;
	nr_ops = 0;
	judged = NULL;
}

static void ranges_begin_run(void)
{
	map = created;
	finger_drop();
	state = initial;
	cycle.next = 0;
	cycle.nr = 0;
	cycle.wraps = 0;
	nr_ops = 0;
}

/* Get the map's contents into @final, check it every way, and destroy it. */
static void check_at_rest(void)
{
	struct call all = { .verb = DO_WALK, .last = U64_MAX };
	const char *fault = clmap_fault(&map);
	static struct space again;

	if (*fault)
		fail("conlist_ranges_check(): %s", fault);
	walk(map.ranges, &all, &final);
	all.reverse = true;
	walk(map.ranges, &all, &again);
	if (!space_equal(&final, &again))
		fail("at rest, the walks up and down differ");
	if (clmap_count(&map) != final.n || clmap_empty(&map) != !final.n)
		fail("the count is %lu, with %u ranges", clmap_count(&map), final.n);

	again.n = 0;
	conlist_ranges_clear(map.ranges, note, &again);
	if (!space_equal(&final, &again))
		fail("clear did not release the ranges that a walk yields");
	map_destroy(&map, NULL, NULL);
	expect_all_freed();
}

static void ranges_end_run(void)
{
	sched_begin_call(false);
	check_cycle();
	check_at_rest();
	judge(&state, &final);
}

static void ranges_get_stats(struct conlist_stats *stats)
{
	*stats = clmap_stats(&map);
}

static void ranges_print_history(void)
{
	if (!judged)
		return;
	printf("  history, from");
	space_print(judged);
	for (const struct range_op *op = history; op < history + nr_ops; op++) {
		printf("    %4llu..%-4llu ", op->start, op->end);
		print_call(&op->call);
		printf(", value %ld -> %d", (long)op->call.value, op->result);
		if (op->call.fit.size && op->result >= 0)
			printf(" at %llu", op->at);
		space_print(&op->seen);
	}
	printf("  to");
	space_print(&final);
}

const struct subject ranges_subject = {
	.create = ranges_create,
	.call = ranges_call,
	.begin_run = ranges_begin_run,
	.end_run = ranges_end_run,
	.get_stats = ranges_get_stats,
	.print_history = ranges_print_history,
};
