// SPDX-License-Identifier: GPL-2.0
/*
 * Races at the moment that a list changes shape. A list is filled and emptied, a
 * key at a time, and its statistics show which calls split a node, merge two,
 * add a level and so on. The first call of each kind becomes a scenario.
 */

#include "explore/checks/checks.h"
#include "explore/heap.h"
#include "explore/run.h"

#define MAX_KEYS	100
#define SPACING		10
#define MAX_POINTS	64
#define MAX_RIVALS	4

/* What a call did to the list. */
struct change {
	int inserted, allocated, splits, merges, nodes, levels;
	int tall;	/* there was an index already */
	int small;	/* the size class of a lone leaf, if nodes have their usual limit */
};

struct point {
	struct change change;
	unsigned int node_keys;
	struct text setup;
	unsigned int key, below, above;	/* the call's key, and its neighbours */
	struct text rivals[MAX_RIVALS];	/* calls nearby that change the shape too */
};

static struct point points[MAX_POINTS];
static unsigned int nr_points;

static const char *verb(bool insert)
{
	return insert ? "insert" : "remove";
}

static struct change try_call(struct clmap *list, bool insert, unsigned int key)
{
	unsigned long allocated = heap.allocated;
	struct conlist_stats old, new;
	bool splits, merges;

	old = clmap_stats(list);
	if (insert)
		clmap_insert(list, key, list, GFP_KERNEL);
	else
		clmap_remove(list, key);
	new = clmap_stats(list);

	/* An embedded map keeps no counts. */
	splits = list->created ?
		 new.counters[CONLIST_SPLITS] != old.counters[CONLIST_SPLITS] :
		 old.nodes && new.nodes > old.nodes;
	merges = list->created ?
		 new.counters[CONLIST_MERGES] != old.counters[CONLIST_MERGES] :
		 new.nodes && new.nodes < old.nodes;

	return (struct change){
		.inserted = insert,
		.allocated = heap.allocated != allocated,
		.splits = splits,
		.merges = merges,
		.nodes = clamp((int)(new.nodes - old.nodes), -2, 2),
		.levels = new.height - old.height,
		.tall = old.height > 1,
		.small = is_indexed() && new.node_keys > 4 * algo->min_node_keys && new.nodes == 1 ?
			 ilog2(new.slots) : 0,
	};
}

/* The list is as heap_save() left it, before and after. */
static void find_rival(struct clmap *list, struct point *point, int i)
{
	bool insert = i % 2, found = false;
	int step = i / 2 ? SPACING : -SPACING;

	/* Some way off, so as to be in another node more often than not. */
	for (int key = point->key + step * 2 + insert * 3;
	     !found && key > 0 && key <= (MAX_KEYS + 1) * SPACING; key += step) {
		found = try_call(list, insert, key).allocated;
		if (found)
			append(&point->rivals[i], "%s %d", verb(insert), key);
		heap_restore();
	}
}

static void probe(struct clmap *list, struct text *setup, unsigned int node_keys, bool insert,
		  unsigned int key)
{
	struct point *point = &points[nr_points];
	u64 below = key - 1, above = key + 1;
	struct change change;
	bool is_new;

	heap_save();
	change = try_call(list, insert, key);
	is_new = change.allocated || change.nodes;
	for (unsigned int i = 0; i < nr_points; i++)
		is_new &= !!memcmp(&points[i].change, &change, sizeof(change));

	if (is_new) {
		WARN_ON(++nr_points > MAX_POINTS);
		heap_restore();
		clmap_find(list, &below, -1);
		clmap_find(list, &above, 1);
		*point = (struct point){ change, node_keys, *setup, key, below, above };
		for (int i = 0; i < MAX_RIVALS; i++)
			find_rival(list, point, i);
		try_call(list, insert, key);
	}
	append(setup, "%s %u; ", verb(insert), key);
}

/* @stride orders the keys. With @window, each insertion goes with a removal. */
static void fill_and_empty(unsigned int node_keys, unsigned int stride, unsigned int window)
{
	unsigned int n = algo->features & CONLIST_ALGO_LOG_TIME ? MAX_KEYS : 4 * node_keys;
	struct text setup = {};
	struct clmap map, *list = &map;

	n = min_t(unsigned int, n, MAX_KEYS);
	window = window ?: n;
	heap_reset(2);
	map = map_create(algo, node_keys, 0, CONLIST_STATS);
	for (unsigned int i = 0; i < n + window; i++) {
		if (i >= window)
			probe(list, &setup, node_keys, false,
			      ((i - window) * stride % n + 1) * SPACING);
		if (i < n)
			probe(list, &setup, node_keys, true, (i * stride % n + 1) * SPACING);
	}
	map_destroy(list, NULL, NULL);
	expect_all_freed();
}

static const char *change_name(const struct change *change)
{
	bool indexed = algo->features & CONLIST_ALGO_LOG_TIME;

	if (change->levels > 0)
		return change->tall ? "root split" : "first index";
	if (change->levels < 0)
		return "root collapse";
	if (change->splits && change->inserted)
		return indexed && change->nodes > 1 ? "index split" : "split";
	if (change->merges && change->nodes < 0)
		return indexed && change->nodes < -1 ? "index merge" : "merge";
	return change->merges ? "rebalance" : "copy";
}

static void require(const char *name)
{
	for (unsigned int i = 0; i < nr_points; i++) {
		if (!strcmp(change_name(&points[i].change), name))
			return;
	}
	fail("filling and emptying the list gave no %s", name);
}

static void find_points(void)
{
	if (nr_points)
		return;
	rcu_hold_callbacks = false;
	for (unsigned int times = 1; times <= 2; times++) {
		unsigned int node_keys = min(times * algo->min_node_keys, algo->max_node_keys);

		fill_and_empty(node_keys, 37, 0);
		fill_and_empty(node_keys, 1, 0);
		fill_and_empty(node_keys, 37, 2);
	}
	if (is_indexed())
		fill_and_empty(algo->default_node_keys, 37, 0);
	require("split");
	require("merge");
	if (algo->features & CONLIST_ALGO_LOG_TIME) {
		require("index split");
		require("index merge");
		require("root split");
		require("root collapse");
	}
}

static bool happened(const struct change *change, const struct outcome *outcome)
{
	bool counts = map_kind_of(algo) == MAP_CREATED;

	return (!counts || !change->splits || outcome->counters[CONLIST_SPLITS]) &&
	       (!counts || !change->merges || outcome->counters[CONLIST_MERGES]) &&
	       outcome->height_gain >= change->levels && outcome->height_loss >= -change->levels &&
	       outcome->node_gain >= change->nodes && outcome->node_loss >= -change->nodes;
}

/* Race the point's call against a script. With more threads, schedules are random. */
static struct outcome __printf(4, 5) race(const struct point *point, struct scenario scenario,
					  unsigned int preemptions, const char *format, ...)
{
	struct text name = {}, first = {};
	char second[256];
	va_list args;

	va_start(args, format);
	vsnprintf(second, sizeof(second), format, args);
	va_end(args);
	append(&first, "%s %u", verb(point->change.inserted), point->key);
	append(&name, "%s%s%s %td: %s | %s", scenario.name ?: "", scenario.name ? ": " : "",
	       change_name(&point->change), point - points, first.s, second);

	scenario.name = name.s;
	scenario.setup = point->setup.s;
	scenario.node_keys = point->node_keys;
	scenario.threads[0] = first.s;
	scenario.threads[1] = second;
	if (!supported(&scenario))
		return (struct outcome){};
	if (scenario.threads[2])
		return explore_random(&scenario, options.seed, 500 * options.effort);
	return explore_all(&scenario, preemptions);
}

static unsigned long race_at(const struct point *p, struct scenario how, unsigned int preemptions)
{
	unsigned int key = p->key, low = key - min(key, 2U * SPACING), high = key + 2 * SPACING;
	struct scenario counted = how;
	struct outcome outcome;

	counted.stats = true;
	outcome = race(p, counted, preemptions, "lookup %u", p->above);
	if (outcome.runs && !options.replay && how.memory < MEMORY_MUST_SLEEP &&
	    !happened(&p->change, &outcome))
		fail("the %s that probing found did not recur", change_name(&p->change));

	race(p, how, preemptions, "lookup %u %u", key, p->below);
	race(p, how, preemptions, "find-le %u", key + 1);
	race(p, how, preemptions, "walk %u %u", low, high);
	race(p, how, min(preemptions, 1U), "reverse-walk %u %u", low, high);
	race(p, how, preemptions, "remove %u; lookup %u", p->above, p->above);
	race(p, how, preemptions, "store %u", p->below);
	race(p, how, preemptions, "%s %u", verb(p->change.inserted), key);
	race(p, how, preemptions, "insert %u", key + 1);
	for (int i = 0; i < MAX_RIVALS; i++) {
		if (p->rivals[i].length)
			race(p, how, preemptions, "%s", p->rivals[i].s);
	}
	return outcome.refusals;
}

unsigned long explore_reshaping(struct scenario how, unsigned int preemptions)
{
	unsigned long refusals = 0;

	if (!has_wide_nodes())
		return 0;
	find_points();
	for (unsigned int i = 0; i < nr_points; i++)
		refusals += race_at(&points[i], how, preemptions);
	return refusals;
}

static void reshape(void)
{
	/* An update of ranges takes several times as many steps. */
	explore_reshaping((struct scenario){}, is_ranges() && options.effort == 1 ? 1 : 2);
}

/* One change of shape after another, all round the point. */
static void reshape_storm(void)
{
	const char *drainer = is_ranges() ? "alloc lowest 15 0 0..max; remove 10 20 30" :
					    "pop 6; pop-last 2";

	explore_reshaping((struct scenario){ .name = "interrupt", .placement = INTERRUPTING }, 1);
	for (const struct point *p = points; p < points + nr_points; p++) {
		unsigned int key = p->key, low = key - min(key, 12U * SPACING);
		struct text adder = {}, reader = {};

		for (unsigned int i = 1; i < SPACING; i++)
			append(&adder, "insert %u; ", p->above + i);
		append(&reader, "lookup %u %u; walk %u %u; find-le %u", p->above, p->below, low,
		       key + 12 * SPACING, key);
		race(p, (struct scenario){ .threads = { [2] = adder.s, reader.s } }, 0,
		     is_ranges() ? "punch %u..%u" : "remove-range %u %u", low, key - 1);
		race(p, (struct scenario){ .threads = { [2] = reader.s, drainer } }, 0,
		     is_ranges() ? "store %u..%u" : "remove-range %u %u", key + 1,
		     key + 12 * SPACING);
	}
}

DEFINE_CHECK(reshape, .name = "reshape", .applies = has_wide_nodes)
DEFINE_CHECK(reshape_storm, .name = "reshape-storm", .applies = has_wide_nodes)
