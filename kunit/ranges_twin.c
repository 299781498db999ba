// SPDX-License-Identifier: GPL-2.0
/* Each call on a map of ranges, checked against the same call on a maple tree. */

#include <linux/rcupdate.h>

#include "ranges_twin.h"
#include "watch.h"

static void destroy_maple(void *arg)
{
	mtree_destroy(arg);
}

struct twin *twin_new(struct kunit *test)
{
	struct twin *t = cltest_alloc(test, 1, sizeof(*t));

	if (BITS_PER_LONG < 64)
		kunit_skip(test, "the maple tree's keys have only 32 bits");

	t->test = test;
	/* Not MT_FLAGS_USE_RCU: older kernels crash when they free a tall subtree through RCU. */
	mt_init_flags(&t->maple, MT_FLAGS_ALLOC_RANGE);
	cltest_at_exit(test, destroy_maple, &t->maple);
	return t;
}

static void drop_finger(struct twin *t)
{
	t->finger = (struct conlist_finger){};
}

void twin_reset(struct twin *t, unsigned int node_keys, unsigned int flags)
{
	t->map = cltest_ranges(t->test, node_keys, flags);
	drop_finger(t);
	mtree_destroy(&t->maple);
}

/* The maple tree's range that has @key or, if @dir is not 0, the nearest that way. */
static struct conlist_range maple_find(struct twin *t, u64 key, int dir)
{
	MA_STATE(mas, &t->maple, key, key);
	void *value;

	rcu_read_lock();
	value = !dir ? mas_walk(&mas) : dir > 0 ? mas_find(&mas, ULONG_MAX) : mas_find_rev(&mas, 0);
	/* Going down, Linux 6.1 overlooks a lone entry at 0. */
	if (!value && dir < 0) {
		mas_set(&mas, 0);
		value = mas_walk(&mas);
	}
	rcu_read_unlock();
	return value ? (struct conlist_range){ mas.index, mas.last, value } :
		       (struct conlist_range){};
}

static bool same(const struct conlist_range *a, const struct conlist_range *b)
{
	return a->first == b->first && a->last == b->last && a->value == b->value;
}

static void assert_same(struct twin *t, const char *call, u64 key, const struct conlist_range *got,
			const struct conlist_range *want)
{
	KUNIT_ASSERT_TRUE_MSG(t->test, same(got, want),
			      "%s at %#llx gave %#llx-%#llx %#lx, not %#llx-%#llx %#lx", call, key,
			      got->first, got->last, (unsigned long)got->value,
			      want->first, want->last, (unsigned long)want->value);
}

/* Compares a series of ranges with those of the maple tree that meet [first, last]. */
struct follower {
	struct twin *t;
	u64 first, last;
	int dir;
	bool clip;
	bool done, differs;
	unsigned long seen;
	struct conlist_range got, want;		/* the latest pair, or the first to differ */
};

static void follow(const struct conlist_range *range, void *arg)
{
	struct follower *f = arg;
	struct conlist_range want = {};

	if (f->differs)
		return;
	if (!f->done)
		want = maple_find(f->t, f->dir > 0 ? f->first : f->last, f->dir);
	if (want.first > f->last || want.last < f->first)
		want = (struct conlist_range){};
	if (want.value && f->clip) {
		want.first = max(want.first, f->first);
		want.last = min(want.last, f->last);
	}

	f->got = *range;
	f->want = want;
	f->differs = !same(range, &want);
	f->seen++;
	f->done = f->dir > 0 ? want.last >= f->last : want.first <= f->first;
	if (f->dir > 0)
		f->first = want.last + 1;
	else
		f->last = want.first - 1;
}

/* The series has ended, and so must the maple tree's. Returns its length. */
static unsigned long follow_to_end(struct follower *f, const char *call, u64 key)
{
	follow(&(struct conlist_range){}, f);
	assert_same(f->t, call, key, &f->got, &f->want);
	return f->seen - 1;
}

static unsigned long walk(struct twin *t, struct conlist_ranges *map, u64 first, u64 last, int dir)
{
	struct follower f = { t, first, last, dir };
	struct conlist_ranges_iter iter;

	rcu_read_lock();
	if (dir > 0) {
		conlist_ranges_for_each(map, iter, first, last) {
			follow(&iter.range, &f);
			if (f.differs)
				break;
		}
	} else {
		conlist_ranges_for_each_reverse(map, iter, first, last) {
			follow(&iter.range, &f);
			if (f.differs)
				break;
			if (f.seen % 7 == 0)
				conlist_ranges_iter_pause(&iter);
		}
	}
	rcu_read_unlock();
	return follow_to_end(&f, dir > 0 ? "for_each" : "for_each_reverse", first);
}

void twin_walk(struct twin *t, u64 first, u64 last, int dir)
{
	walk(t, t->map, first, last, dir);
}

static void verify(struct twin *t, struct conlist_ranges *map)
{
	unsigned long count = walk(t, map, 0, U64_MAX, 1);
	const char *fault = "";

	KUNIT_ASSERT_EQ_MSG(t->test, conlist_ranges_check(map, &fault), 0, "%s", fault);
	KUNIT_ASSERT_EQ(t->test, conlist_ranges_count(map), count);
	KUNIT_ASSERT_EQ(t->test, conlist_ranges_empty(map), !count);
}

void twin_verify(struct twin *t)
{
	verify(t, t->map);
}

void twin_find(struct twin *t, u64 key)
{
	static const struct {
		const char *name;
		void *(*fn)(struct conlist_ranges *map, u64 key, struct conlist_range *found);
	} calls[] = {
		{ "find_le", conlist_ranges_find_le },
		{ "lookup", conlist_ranges_lookup },
		{ "find_ge", conlist_ranges_find_ge },
	};
	int dir = (int)cltest_random(t->test, 3) - 1;
	struct conlist_range got = {}, want = maple_find(t, key, dir);
	void *value = calls[dir + 1].fn(t->map, key, &got);

	assert_same(t, calls[dir + 1].name, key, &got, &want);
	KUNIT_ASSERT_PTR_EQ(t->test, value, want.value);
}

void twin_span(struct twin *t, u64 key)
{
	struct conlist_range got = {}, want = maple_find(t, key, 0);
	void *value = conlist_ranges_span(t->map, key, &got, &t->finger);

	if (!want.value) {
		struct conlist_range below = maple_find(t, key, -1), above = maple_find(t, key, 1);

		want.first = below.value ? below.last + 1 : 0;
		want.last = above.value ? above.first - 1 : U64_MAX;
	}
	assert_same(t, "span", key, &got, &want);
	KUNIT_ASSERT_PTR_EQ(t->test, value, want.value);
}

/* Makes one attempt at an update. */
typedef int attempt_fn(struct twin *t, void *arg, gfp_t gfp);

static int update(struct twin *t, attempt_fn *attempt, void *arg)
{
	unsigned int nth;
	bool failed;
	int err;

	if (t->memory == TWIN_PLENTY)
		return attempt(t, arg, GFP_KERNEL);

	if (t->memory == TWIN_STARVED) {
		cltest_starve(t->test);
		err = attempt(t, arg, GFP_KERNEL | __GFP_NOFAIL);
		t->refused += !!cltest_unwatch().failed;
		return err;
	}
	for (nth = 1; ; nth++) {
		cltest_fail_nth(t->test, nth);
		err = attempt(t, arg, CLTEST_GFP);
		failed = cltest_stop_failing();
		if (err != -ENOMEM)
			return err;
		KUNIT_ASSERT_TRUE(t->test, failed);
		twin_verify(t);
		t->refused++;
	}
}

static int attempt_insert(struct twin *t, void *arg, gfp_t gfp)
{
	struct conlist_range *r = arg;

	drop_finger(t);
	return conlist_ranges_insert(t->map, r->first, r->last, r->value, gfp);
}

void twin_insert(struct twin *t, u64 first, u64 last, void *value)
{
	int err = update(t, attempt_insert, &(struct conlist_range){ first, last, value });
	int want = -EEXIST;

	/* Given every key, mtree_insert_range() of Linux 7.3.4 overwrites what is there. */
	if (first || last != U64_MAX || !maple_find(t, 0, 1).value)
		want = mtree_insert_range(&t->maple, first, last, value, GFP_KERNEL);
	KUNIT_ASSERT_EQ_MSG(t->test, err, want, "inserting %#llx-%#llx", first, last);
}

struct store {
	struct conlist_range range;
	conlist_range_fn *displaced;
	struct follower follower;
	struct conlist_prealloc *prealloc;
	bool near;
};

static int attempt_store(struct twin *t, void *arg, gfp_t gfp)
{
	struct store *s = arg;
	struct conlist_range *r = &s->range;
	int err;

	if (s->near)
		return conlist_ranges_store_near(t->map, r, &t->finger, s->prealloc, gfp);
	drop_finger(t);
	if (s->prealloc)
		return conlist_ranges_store_prealloc(t->map, r->first, r->last, r->value,
						     s->displaced, &s->follower, s->prealloc);
	err = conlist_ranges_store(t->map, r->first, r->last, r->value, s->displaced, &s->follower,
				   gfp);
	KUNIT_ASSERT_FALSE_MSG(t->test, err && s->follower.seen, "it displaced, yet failed");
	return err;
}

/* The maple tree goes second, so that it can say what should be displaced. */
static void store_both(struct twin *t, u64 first, u64 last, void *value, bool near)
{
	struct store s = {
		.range = { first, last, value },
		.displaced = !near && cltest_random(t->test, 8) ? follow : NULL,
		.follower = { t, first, last, 1, .clip = true },
		.near = near,
	};
	int err;

	if (t->memory == TWIN_STARVED || (t->memory == TWIN_PLENTY && !cltest_random(t->test, 8))) {
		s.prealloc = conlist_prealloc(GFP_KERNEL);
		KUNIT_ASSERT_NOT_NULL(t->test, s.prealloc);
	}
	err = update(t, attempt_store, &s);
	conlist_prealloc_free(s.prealloc);
	KUNIT_ASSERT_EQ_MSG(t->test, err, 0, "storing %#llx-%#llx", first, last);
	if (s.displaced)
		follow_to_end(&s.follower, "a store", first);
	KUNIT_ASSERT_EQ(t->test, mtree_store_range(&t->maple, first, last, value, GFP_KERNEL), 0);
}

void twin_store(struct twin *t, u64 first, u64 last, void *value)
{
	store_both(t, first, last, value, false);
}

void twin_store_near(struct twin *t, u64 first, u64 last, void *value)
{
	store_both(t, first, last, value, true);
}

void twin_remove(struct twin *t, u64 key)
{
	struct conlist_range got = {}, want = maple_find(t, key, 0);
	void *value;

	if (t->memory != TWIN_PLENTY)
		cltest_starve(t->test);
	drop_finger(t);
	value = conlist_ranges_remove(t->map, key, &got);
	if (t->memory != TWIN_PLENTY)
		KUNIT_ASSERT_EQ(t->test, cltest_unwatch().may_wake_kswapd, 0);
	assert_same(t, "remove", key, &got, &want);
	KUNIT_ASSERT_PTR_EQ(t->test, value, mtree_erase(&t->maple, key));
}

/* The fit, from the maple tree's ranges one by one. */
static int scan(struct twin *t, const struct conlist_fit *fit, unsigned long *first)
{
	bool up = fit->place == CONLIST_LOWEST;
	u64 min = fit->min, max = fit->max;
	struct conlist_range near;

	while (max - min >= fit->size - 1) {
		*first = up ? min : max - (fit->size - 1);
		near = up ? maple_find(t, min, 1) : maple_find(t, max, -1);
		if (!near.value || near.last < *first || near.first > *first + (fit->size - 1))
			return 0;
		if (up ? near.last >= max : near.first <= min)
			break;
		if (up)
			min = near.last + 1;
		else
			max = near.first - 1;
	}
	return -EBUSY;
}

/* The maple tree knows neither alignment nor CONLIST_ANYWHERE. */
static void assert_gap(struct twin *t, const struct conlist_fit *fit, int err, u64 first)
{
	MA_STATE(mas, &t->maple, 0, 0);
	int want;

	rcu_read_lock();
	if (fit->place == CONLIST_LOWEST)
		want = mas_empty_area(&mas, fit->min, fit->max, fit->size);
	else
		want = mas_empty_area_rev(&mas, fit->min, fit->max, fit->size);
	rcu_read_unlock();

	/* Linux 7.3.4 misses a few fits, and 6.1 refuses a window of one key. Ask again. */
	if (want == -EBUSY || (want == -EINVAL && fit->min == fit->max))
		want = scan(t, fit, &mas.index);
	KUNIT_ASSERT_TRUE_MSG(t->test, err == want && (err || first == mas.index),
			      "place %d for %llu in %#llx-%#llx gave %d %#llx, not %d %#lx",
			      fit->place, fit->size, fit->min, fit->max, err, first,
			      want, mas.index);
}

void twin_find_gap(struct twin *t, const struct conlist_fit *fit)
{
	u64 first = 0;
	int err = conlist_ranges_find_gap(t->map, fit, &first);

	assert_gap(t, fit, err, first);
}

struct alloc {
	const struct conlist_fit *fit;
	void *value;
	u64 first;
};

static int attempt_alloc(struct twin *t, void *arg, gfp_t gfp)
{
	struct alloc *a = arg;

	drop_finger(t);
	return conlist_ranges_alloc(t->map, a->fit, a->value, &a->first, gfp);
}

void twin_alloc(struct twin *t, const struct conlist_fit *fit, void *value)
{
	struct alloc a = { fit, value };
	int err = update(t, attempt_alloc, &a);

	assert_gap(t, fit, err, a.first);
	if (!err)
		KUNIT_ASSERT_EQ(t->test, mtree_insert_range(&t->maple, a.first,
							    a.first + fit->size - 1, value,
							    GFP_KERNEL), 0);
}

static int attempt_copy(struct twin *t, void *arg, gfp_t gfp)
{
	int err = conlist_ranges_copy(arg, t->map, gfp);

	KUNIT_ASSERT_TRUE(t->test, !err || conlist_ranges_empty(arg));
	return err;
}

/* The case goes on with the copy, so that later updates test its index too. */
void twin_copy(struct twin *t)
{
	struct conlist_ranges *copy = &((struct cltest *)t->test->priv)->ranges[0];
	struct follower f = { t, 0, U64_MAX, 1 };
	struct conlist_stats stats;

	copy += copy == t->map;
	conlist_ranges_get_stats(t->map, &stats);
	conlist_ranges_init(copy, stats.flags);
	copy->map.node_keys = t->map->map.node_keys;
	KUNIT_ASSERT_EQ(t->test, update(t, attempt_copy, copy), 0);
	verify(t, copy);

	conlist_ranges_clear(t->map, follow, &f);
	follow_to_end(&f, "clear", 0);
	t->map = copy;
	drop_finger(t);
}
