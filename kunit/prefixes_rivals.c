// SPDX-License-Identifier: GPL-2.0
/*
 * Maps of prefixes under threads and interrupts. Each row belongs to one actor or
 * stays, so an actor knows the state of its own rows and of those that stay.
 */

#include <linux/rcupdate.h>
#include <linux/string.h>

#include "actors.h"
#include "prefixes_table.h"

#define ROWS	96

struct rivalry {
	struct cltest_table *table;
	unsigned int writers;	/* the other actors only read */
};

/* Row 0 is the /0. It comes and goes, so that some matches miss. */
static bool stays(unsigned int i)
{
	return i % 4 == 1;
}

static bool owns(struct cltest_actor *actor, unsigned int i)
{
	struct rivalry *r = actor->shared;

	return !stays(i) && i / 4 % r->writers == actor->id;
}

static bool surely_present(struct cltest_actor *actor, unsigned int i)
{
	struct rivalry *r = actor->shared;

	return stays(i) || (owns(actor, i) && r->table->rows[i].value);
}

/* A row's value is the row. */
static bool may_be_present(struct cltest_actor *actor, const struct cltest_prefix *row)
{
	struct rivalry *r = actor->shared;
	unsigned long i = row - r->table->rows;

	return i < ROWS && (!owns(actor, i) || row->value);
}

static void toggle(struct cltest_actor *actor, struct cltest_table *t, struct cltest_prefix *row)
{
	int err;

	if (row->value) {
		cltest_check(actor, conlist_prefixes_remove(&t->map, row->addr, row->len) == row);
		row->value = NULL;
		return;
	}
	err = conlist_prefixes_insert(&t->map, row->addr, row->len, row, actor->gfp);
	cltest_check(actor, !err || (err == -ENOMEM && actor->gfp != GFP_KERNEL));
	row->value = err ? NULL : row;
}

static void check_match(struct cltest_actor *actor, struct cltest_table *t)
{
	struct cltest_prefix query = cltest_table_query(t, &actor->rnd), *found;
	unsigned int i, len;

	found = conlist_prefixes_match(&t->map, query.addr, query.len, &len);
	if (found && cltest_check(actor, may_be_present(actor, found)))
		cltest_check(actor, len == found->len && len <= query.len &&
			     cltest_covers(found, query.addr));
	for (i = 0; i < ROWS; i++) {
		if (t->rows[i].len <= query.len && surely_present(actor, i) &&
		    cltest_covers(&t->rows[i], query.addr))
			cltest_check(actor, found && len >= t->rows[i].len);
	}
}

/* A few steps from row @i on. */
static void check_walk(struct cltest_actor *actor, struct cltest_table *t, unsigned int i)
{
	struct conlist_prefixes_iter iter;
	unsigned int steps;

	conlist_prefixes_iter_init(&t->map, &iter, t->rows[i].addr, t->rows[i].len);
	rcu_read_lock();
	for (steps = 0; steps < 6 && i < ROWS; steps++, i++) {
		struct cltest_prefix *row = conlist_prefixes_iter_next(&t->map, &iter) ?
					    iter.value : NULL;

		for (; i < ROWS && &t->rows[i] != row; i++)
			cltest_check(actor, !surely_present(actor, i));
		if (row && cltest_check(actor, i < ROWS && may_be_present(actor, row)))
			cltest_check(actor, iter.len == row->len &&
				     !memcmp(iter.addr, row->addr, sizeof(iter.addr)));
	}
	rcu_read_unlock();
}

static void step(struct cltest_actor *actor)
{
	struct rivalry *r = actor->shared;
	struct cltest_table *t = r->table;
	unsigned int i = cltest_below(&actor->rnd, ROWS);

	if (actor->steps % 8 == 0)
		check_walk(actor, t, i);
	if (actor->id < r->writers) {
		while (!owns(actor, i))
			i = (i + 1) % ROWS;
		toggle(actor, t, &t->rows[i]);
	}
	check_match(actor, t);
}

static struct rivalry rivalry(struct kunit *test, unsigned int flags, unsigned int writers)
{
	struct cltest_table *t = cltest_table(test, CLTEST_TINY, flags, ROWS);
	struct cltest_prefix *row;

	for (row = t->rows; row < t->rows + ROWS; row++) {
		if (!stays(row - t->rows))
			continue;
		row->value = row;
		KUNIT_ASSERT_EQ(test, conlist_prefixes_insert(&t->map, row->addr, row->len, row,
							      GFP_KERNEL), 0);
	}
	return (struct rivalry){ t, writers };
}

static void run_threads(struct kunit *test, unsigned int writers, unsigned int steps)
{
	struct rivalry r = rivalry(test, 0, writers);

	cltest_run_threads(test, step, &r, cltest_nr_threads(), cltest_effort(steps));
	cltest_table_verify(r.table);
}

static void threads_read_beside_a_writer(struct kunit *test)
{
	run_threads(test, 1, cltest_by_speed(40000, 400));
}

/* On a busy host, each turn at the lock can wait for a virtual CPU to be scheduled. */
static void threads_share_the_lock(struct kunit *test)
{
	run_threads(test, cltest_nr_threads(), 300);
}

static void interrupted(struct kunit *test, unsigned int flags, enum cltest_context context,
			gfp_t gfp)
{
	struct rivalry r = rivalry(test, flags, gfp ? 2 : 1);

	cltest_run_interrupted(test, step, &r, context, gfp,
			       cltest_effort(cltest_by_speed(600, 100)));
	cltest_table_verify(r.table);
}

static void updates_from_softirq(struct kunit *test)
{
	interrupted(test, CONLIST_IRQ_SAFE, CLTEST_SOFTIRQ, GFP_ATOMIC);
}

static void updates_from_hardirq(struct kunit *test)
{
	interrupted(test, CONLIST_IRQ_SAFE, CLTEST_HARDIRQ, GFP_ATOMIC);
}

static void reads_from_hardirq(struct kunit *test)
{
	interrupted(test, CONLIST_CALLER_LOCKS, CLTEST_RAW_IRQ, 0);
}

static void reads_from_nmi(struct kunit *test)
{
	interrupted(test, 0, CLTEST_NMI, 0);
}

CLTEST_FAMILIES();

static struct kunit_case cases[] = {
	CLTEST_FAMILY_CASE(threads_read_beside_a_writer),
	CLTEST_FAMILY_CASE(threads_share_the_lock),
	CLTEST_FAMILY_CASE(updates_from_softirq),
	CLTEST_FAMILY_CASE(updates_from_hardirq),
	CLTEST_FAMILY_CASE(reads_from_hardirq),
	CLTEST_FAMILY_CASE(reads_from_nmi),
	{}
};

CLTEST_EMBEDDED_SUITE(conlist_prefixes_rivals, cases);
