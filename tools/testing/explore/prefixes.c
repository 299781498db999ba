// SPDX-License-Identifier: GPL-2.0
/*
 * Calls on a map of prefixes, and the checks of their history. A match, and each
 * step of a walk, counts as a lookup of the prefix that it yields and of each that
 * it passes over.
 */

#include "explore/heap.h"
#include "explore/prefixes.h"
#include "explore/run.h"
#include "indexed/census.h"
#include "linearize.h"
#include "prefixes/key.h"

static struct row {
	const char *name;
	unsigned int bits, flags;
	struct conlist_algo algo;
} rows[] = {
	{ "prefixes", 32 },
	{ "prefixes-wide", 128 },
	{ "prefixes-caller-locks", 32, CONLIST_CALLER_LOCKS },
};

const struct conlist_algo *prefixes_algo_at(unsigned int index)
{
	if (index >= ARRAY_SIZE(rows))
		return NULL;
	rows[index].algo = *conlist_algo_at(0);
	rows[index].algo.name = rows[index].name;
	return &rows[index].algo;
}

static const struct row *current_row(void)
{
	for (const struct row *row = rows; row < rows + ARRAY_SIZE(rows); row++) {
		if (algo == &row->algo)
			return row;
	}
	return NULL;
}

bool is_prefixes(void)
{
	return current_row();
}

bool prefixes_need_callers_lock(void)
{
	return is_prefixes() && current_row()->flags & CONLIST_CALLER_LOCKS;
}

struct conlist_prefixes *prefixes_create(unsigned int node_keys, unsigned int flags)
{
	struct conlist_prefixes *map = kmalloc(sizeof(*map), GFP_KERNEL);

	conlist_prefixes_init(map, current_row()->bits,
			      (flags & ~CONLIST_STATS) | current_row()->flags);
	map->all.node_keys = node_keys;
	map->enclosing.node_keys = node_keys;
	heap.serves_under_lock = true;
	return map;
}

/* In the history, 64/2 is the key 6402. Such keys sort as a walk goes. */
#define KEY(addr, len)	(100 * ((addr) & 0xff00 >> (len)) + (len))
#define ADDR(key)	((key) / 100)
#define LEN(key)	((key) % 100)

static struct conlist_prefixes *map;
static unsigned int scale;	/* real bits for one of a script's */

/* Every prefix that the scenario ever adds, once each. */
static u64 known[MAX_CALLS];
static unsigned int nr_known;

static struct linearize_op history[8 * MAX_CALLS], setup_history[MAX_CALLS];
static unsigned int nr_ops, nr_setup_ops;

struct address {
	u8 bytes[16];
};

/* A script's bit is the last of those that it stands for, so a match cuts at other lengths. */
static struct address real_address(unsigned int addr)
{
	struct address real = {};

	for (unsigned int i = 0; i < SCRIPT_BITS; i++) {
		unsigned int bit = (i + 1) * scale - 1;

		if (addr << i & 0x80)
			real.bytes[bit / 8] |= 0x80 >> bit % 8;
	}
	return real;
}

static u64 key_of(const void *addr, unsigned int len)
{
	for (unsigned int i = 0; i < nr_known; i++) {
		if (len == LEN(known[i]) * scale &&
		    !memcmp(addr, real_address(ADDR(known[i])).bytes, sizeof(struct address)))
			return known[i];
	}
	fail("the map yields a prefix that nobody added");
}

/* Add @op to the history, as part of the call that ended at @end. */
static void record(struct linearize_op op, u64 end)
{
	if (nr_ops == ARRAY_SIZE(history))
		fail("the history is full");
	op.start = current->start;
	op.end = end;
	history[nr_ops++] = op;
}

static void record_lookup(u64 key, void *value, u64 end)
{
	record((struct linearize_op){ .key = key, .old = value }, end);
}

/* The keys from @first up to @stop were absent. */
static void record_gap(u64 first, u64 stop, u64 end)
{
	for (unsigned int i = 0; i < nr_known; i++) {
		if (known[i] >= first && known[i] < stop)
			record_lookup(known[i], NULL, end);
	}
}

static unsigned long count_marks(void)
{
	unsigned long marks;

	current->unwatched = true;
	marks = conlist_map_count(&map->enclosing, prefix_shape(map));
	current->unwatched = false;
	return marks;
}

static void put(const struct call *call, gfp_t gfp)
{
	struct linearize_op op = { .key = KEY(call->key, call->last), .value = call->value };
	struct address addr = real_address(call->key);
	unsigned int len = call->last * scale;
	bool alone = sched.nr_threads == 1;
	unsigned long marks = alone ? count_marks() : 0;
	u64 end;
	int err;

	op.kind = call->verb == DO_STORE ? LINEARIZE_STORE : LINEARIZE_INSERT;
	if (call->verb == DO_STORE)
		err = conlist_prefixes_store(map, &addr, len, op.value, &op.old, gfp);
	else
		err = conlist_prefixes_insert(map, &addr, len, op.value, gfp);
	end = sched_end_call();

	if (err && alone && count_marks() != marks)
		fail("a call that failed has changed the marks");
	if (out_of_memory(err))
		return;
	op.failed = err == -EEXIST && call->verb == DO_INSERT;
	if (err && !op.failed)
		fail("%s returned %d", verb_name(call->verb), err);
	record(op, end);
}

static void call_match(unsigned int addr, unsigned int max_len)
{
	unsigned int len = UINT_MAX, passed = 0;
	void *value = conlist_prefixes_match(map, real_address(addr).bytes, max_len * scale, &len);
	u64 end = sched_end_call();

	if (value ? len % scale || len > max_len * scale : len != UINT_MAX)
		fail("a match gives a length of %u", len);
	if (value) {
		record_lookup(KEY(addr, len / scale), value, end);
		passed = len / scale + 1;
	}
	for (; passed <= max_len; passed++)
		record_gap(KEY(addr, passed), KEY(addr, passed) + 1, end);
}

static void call_walk(const struct call *call)
{
	bool whole = call->last == U64_MAX, more;
	u64 from = whole ? 0 : KEY(call->key, call->last);
	struct conlist_prefixes_iter iter;

	conlist_prefixes_iter_init(map, &iter, whole ? NULL : real_address(call->key).bytes,
				   call->last * scale);
	rcu_read_lock();
	current->stays_in_rcu = true;
	do {
		u64 key, end;

		sched_begin_call(true);
		more = conlist_prefixes_iter_next(map, &iter);
		end = sched_end_call();
		key = more ? key_of(iter.addr, iter.len) : U64_MAX;
		if (key < from)
			fail("a walk goes back to %llu", key);
		record_gap(from, key, end);
		if (more)
			record_lookup(key, iter.value, end);
		from = key + 1;

		if (call->verb == DO_WALK_PAUSING) {
			conlist_prefixes_iter_pause(&iter);
			rcu_read_unlock();
			rcu_read_lock();
		}
	} while (more);
	current->stays_in_rcu = false;
	rcu_read_unlock();
}

struct released {
	unsigned int nr;
	u64 keys[MAX_CALLS];
	void *values[MAX_CALLS];
};

static void note_release(const void *addr, unsigned int len, void *value, void *arg)
{
	struct released *out = arg;
	struct address whole = {};

	expect_nothing_held();
	memcpy(&whole, addr, scale);
	out->keys[out->nr] = key_of(&whole, len);
	if (out->nr && out->keys[out->nr] <= out->keys[out->nr - 1])
		fail("clear releases prefixes out of order");
	out->values[out->nr++] = value;
}

/* Returns the number of prefixes released. */
static unsigned int clear(void)
{
	static struct released out;
	u64 from = 0, end;

	out.nr = 0;
	conlist_prefixes_clear(map, note_release, &out);
	end = sched_end_call();
	for (unsigned int i = 0; i < out.nr; from = out.keys[i++] + 1) {
		struct linearize_op op = { .key = out.keys[i], .old = out.values[i] };

		op.kind = LINEARIZE_REMOVE;
		record_gap(from, op.key, end);
		record(op, end);
	}
	record_gap(from, U64_MAX, end);
	return out.nr;
}

static void exact(const struct call *call)
{
	struct linearize_op op = { .key = KEY(call->key, call->last) };
	struct address addr = real_address(call->key);

	if (call->verb == DO_REMOVE) {
		op.kind = LINEARIZE_REMOVE;
		op.old = conlist_prefixes_remove(map, &addr, call->last * scale);
	} else {
		op.old = conlist_prefixes_lookup(map, &addr, call->last * scale);
	}
	record(op, sched_end_call());
}

static void prefixes_call(const struct call *call, gfp_t gfp)
{
	switch (call->verb) {
	case DO_INSERT:
	case DO_STORE:
		put(call, gfp);
		break;
	case DO_REMOVE:
	case DO_LOOKUP:
		exact(call);
		break;
	case DO_MATCH:
		call_match(call->key, call->last);
		break;
	case DO_WALK:
	case DO_WALK_PAUSING:
		call_walk(call);
		break;
	case DO_CLEAR:
		clear();
		break;
	default:
		fail("a map of prefixes cannot %s", verb_name(call->verb));
	}
}

static void prefixes_begin(const struct scenario *scenario, const struct program *program)
{
	struct conlist_params params = params_for(scenario);

	map = prefixes_create(params.node_keys, params.flags);
	scale = map->bits / SCRIPT_BITS;
	nr_ops = 0;
	nr_known = 0;
	for (const struct call *c = program->calls; c < program->calls + program->nr_calls; c++) {
		unsigned int i = 0;

		if (c->last != U64_MAX && (c->key > U8_MAX || c->last > SCRIPT_BITS))
			fail("%llu/%llu is not a prefix of %d bits", c->key, c->last, SCRIPT_BITS);
		if (c->verb != DO_INSERT && c->verb != DO_STORE)
			continue;
		known[nr_known] = KEY(c->key, c->last);
		while (known[i] != known[nr_known])
			i++;
		nr_known += i == nr_known;
	}
}

/* The checker sorts the history, so the setup's part needs a copy. */
static void prefixes_settle(void)
{
	WARN_ON(nr_ops > ARRAY_SIZE(setup_history));
	nr_setup_ops = nr_ops;
	memcpy(setup_history, history, nr_ops * sizeof(*history));
}

static void prefixes_begin_run(void)
{
	nr_ops = nr_setup_ops;
	memcpy(history, setup_history, nr_ops * sizeof(*history));
}

static u64 bad_key = U64_MAX;

static void prefixes_end_run(void)
{
	unsigned long count = conlist_prefixes_count(map);
	const char *fault;

	if (conlist_prefixes_check(map, &fault))
		fail("unsound: %s", fault);
	sched_begin_call(false);
	if (clear() != count)
		fail("the count of %lu is wrong", count);
	if (!conlist_prefixes_empty(map) || conlist_prefixes_count(map))
		fail("a cleared map is not empty");
	kfree(map);
	expect_all_freed();

	if (linearize_map(history, nr_ops, &bad_key))
		fail("prefix %llu/%llu is missed, or found while absent", ADDR(bad_key),
		     LEN(bad_key));
}

static void prefixes_get_stats(struct conlist_stats *stats)
{
	conlist_prefixes_get_stats(map, stats);
}

static void prefixes_print_history(void)
{
	puts("  history (6402 is 64/2; the last calls are clear's):");
	for (unsigned int i = 0; i < nr_ops; i++) {
		if (bad_key == U64_MAX || history[i].key == bad_key)
			print_op(&history[i]);
	}
}

const struct subject prefixes_subject = {
	.create = prefixes_begin,
	.call = prefixes_call,
	.settle = prefixes_settle,
	.begin_run = prefixes_begin_run,
	.end_run = prefixes_end_run,
	.get_stats = prefixes_get_stats,
	.print_history = prefixes_print_history,
};
