// SPDX-License-Identifier: GPL-2.0
/*
 * Calls on a list, and the checks of their history.
 *
 * Walks and searches are not atomic, but what they say of each key must have been
 * true at some moment of the call. So each goes into the history as a lookup of
 * every key that it yields or passes over, and one checker judges everything. Each
 * step of a walk counts as a call of its own.
 */

#include "explore/heap.h"
#include "explore/run.h"
#include "linearize.h"

#define MAX_KEYS	512
#define MAX_OPS		128	/* on one key */
#define REST_STATES	256

struct key {
	u64 key;
	void *initial;
	void *seen[SCENARIO_THREADS + 1];	/* by each script, last */
	unsigned int nr_ops;
	struct linearize_op *ops;
};

/* The entries that a call came to, in its order. */
struct visit {
	struct linearize_op ops[MAX_KEYS];
	unsigned int n;
	enum verb verb;
	bool stepwise, reverse;
	u64 since;		/* when the current step began, unless it is the first */
};

static struct clmap map, created;
static struct key keys[MAX_KEYS];
static unsigned int nr_keys;
static bool together;
static struct linearize_op history[MAX_KEYS][MAX_OPS];
static const struct key *suspect;

/* Many schedules end in the same memory, which needs checking only once. */
static struct rest_state {
	u64 fingerprint;
	void *values[MAX_KEYS];
} rest_states[REST_STATES];

#define for_each_key(k) for (struct key *k = keys; k < keys + nr_keys; k++)

static struct key *key_at_or_above(u64 key)
{
	unsigned int low = 0, high = nr_keys;

	while (low < high) {
		unsigned int middle = (low + high) / 2;

		if (keys[middle].key < key)
			low = middle + 1;
		else
			high = middle;
	}
	return &keys[low];
}

static struct key *find_key(u64 key)
{
	struct key *k = key_at_or_above(key);

	if (k == keys + nr_keys || k->key != key)
		fail("the list has key %llu, which nobody inserted", key);
	return k;
}

static void add_key(u64 key)
{
	struct key *k = key_at_or_above(key);

	if (k < keys + nr_keys && k->key == key)
		return;
	WARN_ON(nr_keys == MAX_KEYS);
	memmove(k + 1, k, (keys + nr_keys++ - k) * sizeof(*k));
	*k = (struct key){ .key = key };
}

static unsigned int script(void)
{
	return current->bit ? current->id : SETUP;
}

static void record(struct key *k, struct linearize_op op)
{
	WARN_ON(k->nr_ops == MAX_OPS);
	op.key = k->key;
	op.start = op.start ?: current->start;
	k->ops[k->nr_ops++] = op;
	if (!op.failed)
		k->seen[script()] = op.kind == LINEARIZE_LOOKUP ? op.old : op.value;
}

static int insert_prealloc(const struct call *call, gfp_t gfp)
{
	struct conlist_prealloc *prealloc = begin_prealloc(gfp);
	int err;

	if (!prealloc)
		return -ENOMEM;
	err = clmap_insert_prealloc(&map, call->key, call->value, prealloc);
	end_prealloc(prealloc, err);
	return err;
}

/* Meeting the key counts as looking it up. */
static int insert_or_get(const struct call *call, struct linearize_op *op, gfp_t gfp)
{
	void *old = NULL;
	int err = clmap_insert_or_get(&map, call->key, call->value, &old, gfp);

	if (err == -EEXIST && old) {
		*op = (struct linearize_op){ .kind = LINEARIZE_LOOKUP, .old = old };
		return 0;
	}
	*op = (struct linearize_op){ .kind = LINEARIZE_INSERT, .value = call->value };
	return err;
}

static void *lookup_among_others(u64 key)
{
	void *values[3];

	conlist_lookup_many(map.list, (u64[]){ ~key, key, key / 2 }, values, ARRAY_SIZE(values));
	return values[1];
}

static void call_on_key(const struct call *call, gfp_t gfp)
{
	struct key *k = find_key(call->key);
	struct linearize_op op = {};
	int err = 0, refusal = 0;

	switch (call->verb) {
	case DO_LOOKUP:
		op.kind = LINEARIZE_LOOKUP;
		op.old = together ? lookup_among_others(call->key) : clmap_lookup(&map, call->key);
		break;
	case DO_REMOVE:
		op.kind = LINEARIZE_REMOVE;
		op.old = clmap_remove(&map, call->key);
		break;
	case DO_INSERT_OR_GET:
		err = insert_or_get(call, &op, gfp);
		break;
	case DO_INSERT:
	case DO_INSERT_PREALLOC:
		op.kind = LINEARIZE_INSERT;
		op.value = call->value;
		refusal = -EEXIST;
		err = call->verb == DO_INSERT ? clmap_insert(&map, call->key, op.value, gfp) :
						insert_prealloc(call, gfp);
		break;
	case DO_STORE:
		op.kind = LINEARIZE_STORE;
		op.value = call->value;
		err = clmap_store(&map, call->key, op.value, &op.old, gfp);
		break;
	default:
		op.kind = LINEARIZE_CMPXCHG;
		op.value = call->verb == DO_CMPXCHG ? call->value : NULL;
		op.old = k->seen[script()];
		refusal = -EAGAIN;
		err = clmap_cmpxchg(&map, call->key, op.old, op.value, gfp);
	}
	op.end = sched_end_call();
	op.failed = err;

	if (op.value && out_of_memory(err))
		return;
	if (err && err != refusal)
		fail("%s %llu returned %d", verb_name(call->verb), call->key, err);
	record(k, op);
}

static void note(struct visit *visit, enum linearize_kind kind, u64 key, void *value)
{
	if (visit->n == MAX_KEYS)
		fail("a walk goes on without end");
	visit->ops[visit->n++] = (struct linearize_op){
		.kind = kind, .key = key, .old = value, .start = visit->since,
		.end = ++sched.clock,
	};
}

static void note_removed(u64 key, void *value, void *visit)
{
	if (((struct visit *)visit)->verb == DO_REMOVE_RANGE)
		expect_nothing_held();
	note(visit, LINEARIZE_REMOVE, key, value);
}

/* When the call passed over a key just below @above, one of its entries or their end. */
static struct linearize_op passing(const struct visit *visit, const struct linearize_op *above,
				   u64 end)
{
	long i = above - visit->ops - visit->reverse;

	if (visit->stepwise && i >= 0 && i < visit->n)
		return (struct linearize_op){ .kind = LINEARIZE_LOOKUP,
					      .start = visit->ops[i].start,
					      .end = visit->ops[i].end };
	return (struct linearize_op){ .kind = LINEARIZE_LOOKUP, .end = end,
				      .start = visit->stepwise ? visit->since : 0 };
}

/* The call had to come to each key from @first to @last that was there throughout. */
static void record_visit(const struct visit *visit, u64 first, u64 last, u64 end)
{
	const struct linearize_op *op = visit->ops;

	for (struct key *k = key_at_or_above(first); k < keys + nr_keys && k->key <= last; k++) {
		if (op < visit->ops + visit->n && op->key == k->key && op->old)
			record(k, *op++);
		else
			record(k, passing(visit, op, end));
	}
	if (op < visit->ops + visit->n)
		fail("key %llu with value %ld is out of order, out of range or unknown",
		     op->key, (long)op->old);
}

static enum clmap_step walk_step(u64 key, void *value, void *arg)
{
	struct visit *visit = arg;

	note(visit, LINEARIZE_LOOKUP, key, value);
	if (visit->verb == DO_WALK_REMOVING) {
		struct linearize_op op = { .kind = LINEARIZE_REMOVE };

		op.old = clmap_remove(&map, key);
		op.end = ++sched.clock;
		record(find_key(key), op);
	}
	visit->since = ++sched.clock;
	return visit->verb == DO_WALK_PAUSING ? CLMAP_PAUSE : CLMAP_GO_ON;
}

/* @visit ends up in rising order, if the walk kept to its own. */
static void walk(const struct call *call, struct visit *visit)
{
	visit->n = 0;
	visit->verb = call->verb;
	/* From a removed node, the papers' lists may pass a key that came during the walk. */
	visit->stepwise = is_indexed();
	visit->reverse = call->reverse;
	visit->since = 0;
	clmap_walk(&map, call->key, call->last, call->reverse ? -1 : 1, walk_step, visit);
	for (unsigned int i = 0; call->reverse && i < visit->n / 2; i++)
		swap(visit->ops[i], visit->ops[visit->n - 1 - i]);
}

static void call_on_range(const struct call *call)
{
	static struct visit visits[SCENARIO_THREADS + 1];
	struct visit *visit = &visits[script()];
	u64 first = call->key, last = call->last, key = first;
	enum verb verb = call->verb;
	int dir = verb == DO_FIND_LE || verb == DO_POP_LAST ? -1 : 1;
	unsigned long removed;
	void *value;

	visit->n = 0;
	visit->verb = verb;
	visit->stepwise = false;
	visit->since = 0;
	switch (verb) {
	case DO_FIND_GE:
	case DO_FIND_LE:
	case DO_POP:
	case DO_POP_LAST:
		value = verb < DO_LOOKUP ? clmap_pop(&map, &key, dir) : clmap_find(&map, &key, dir);
		if (value)
			note(visit, verb < DO_LOOKUP ? LINEARIZE_REMOVE : LINEARIZE_LOOKUP, key,
			     value);
		if (dir < 0)
			first = value ? key : 0;
		else
			last = value ? key : U64_MAX;
		break;
	case DO_CLEAR:
		local_irq_disable();
		clmap_clear(&map, note_removed, visit);
		local_irq_enable();
		break;
	case DO_EMPTY:
		clmap_count(&map);
		if (clmap_empty(&map))
			break;
		sched_end_call();
		return;
	case DO_REMOVE_RANGE:
		removed = clmap_remove_range(&map, first, last, note_removed, visit);
		if (removed != visit->n)
			fail("remove_range counted %lu and released %u", removed, visit->n);
		break;
	default:
		walk(call, visit);
	}
	record_visit(visit, first, last, sched_end_call());
}

static bool is_on_key(enum verb verb)
{
	return verb <= DO_REMOVE || verb == DO_LOOKUP;
}

static void list_call(const struct call *call, gfp_t gfp)
{
	enum verb verb = call->verb;

	if (verb == DO_STORE_PREALLOC || (verb >= DO_PUNCH && verb <= DO_PUSH) || verb >= DO_GAP)
		fail("a list cannot %s", verb_name(verb));
	if (is_on_key(call->verb))
		call_on_key(call, gfp);
	else
		call_on_range(call);
}

static void list_create(const struct scenario *scenario, const struct program *program)
{
	created = create_map(scenario);
	map = created;
	together = scenario->together && map.list;
	nr_keys = 0;
	for (unsigned int i = 0; i < program->nr_calls; i++) {
		if (is_on_key(program->calls[i].verb))
			add_key(program->calls[i].key);
	}
	for_each_key(k)
		k->ops = history[k - keys];
	for (unsigned int i = 0; i < REST_STATES; i++)
		rest_states[i].fingerprint = 0;
}

static void check_key(struct key *k, void *final)
{
	struct linearize_op last = { .kind = LINEARIZE_LOOKUP, .old = final };
	bool trivial = final == k->initial;

	for (unsigned int i = 0; i < k->nr_ops; i++)
		trivial &= k->ops[i].kind == LINEARIZE_LOOKUP && k->ops[i].old == final;
	if (trivial)
		return;

	last.end = ++sched.clock;
	record(k, last);
	if (linearize_key(k->ops, k->nr_ops, k->initial)) {
		suspect = k;
		fail("not linearizable: key %llu", k->key);
	}
}

static void list_settle(void)
{
	sched_begin_call(false);
	for_each_key(k) {
		check_key(k, k->seen[SETUP]);
		k->initial = k->seen[SETUP];
	}
}

static void list_begin_run(void)
{
	map = created;
	for_each_key(k) {
		k->nr_ops = 0;
		for (unsigned int i = 0; i < SCENARIO_THREADS; i++)
			k->seen[i] = k->initial;
	}
}

static bool same_entries(const struct visit *a, const struct visit *b)
{
	bool same = a->n == b->n;

	for (unsigned int i = 0; same && i < a->n; i++)
		same = a->ops[i].key == b->ops[i].key && a->ops[i].old == b->ops[i].old;
	return same;
}

/* Get the list's contents into @values, check it every way, and destroy it. */
static void check_at_rest(void **values)
{
	static struct visit walked, released;
	struct call all = { .verb = DO_WALK, .last = U64_MAX };
	const char *fault = clmap_fault(&map);

	if (*fault)
		fail("conlist_check(): %s", fault);

	walk(&all, &walked);
	if (clmap_count(&map) != walked.n || clmap_empty(&map) != !walked.n)
		fail("the count is %lu, with %u entries", clmap_count(&map), walked.n);
	memset(values, 0, nr_keys * sizeof(*values));
	for (unsigned int i = 0; i < walked.n; i++)
		values[find_key(walked.ops[i].key) - keys] = walked.ops[i].old;
	for_each_key(k) {
		if (!values[k - keys] && clmap_lookup(&map, k->key))
			fail("at rest, lookup finds key %llu and a walk does not", k->key);
	}

	released.n = 0;
	map_destroy(&map, note_removed, &released);
	if (!same_entries(&walked, &released))
		fail("destroy did not release the entries that a walk yields");
	expect_all_freed();
}

static void list_end_run(void)
{
	u64 fingerprint = heap_fingerprint();
	struct rest_state *rest = &rest_states[fingerprint % REST_STATES];

	sched_begin_call(false);
	if (rest->fingerprint != fingerprint || rcu_callbacks_pending())
		check_at_rest(rest->values);
	rest->fingerprint = fingerprint;
	for_each_key(k)
		check_key(k, rest->values[k - keys]);
}

static void list_get_stats(struct conlist_stats *stats)
{
	*stats = clmap_stats(&map);
}

static void list_print_history(void)
{
	if (!suspect)
		return;
	printf("  history, from value %ld (0 is absent; walks and searches show as lookups):\n",
	       (long)suspect->initial);
	for (unsigned int i = 0; i < suspect->nr_ops; i++)
		print_op(&suspect->ops[i]);
}

const struct subject list_subject = {
	.create = list_create,
	.call = list_call,
	.settle = list_settle,
	.begin_run = list_begin_run,
	.end_run = list_end_run,
	.get_stats = list_get_stats,
	.print_history = list_print_history,
};
