// SPDX-License-Identifier: GPL-2.0
/*
 * A module written against release 1.1.0. It uses every function, macro, constant
 * and structure member that the release added, and loads only if all behave as they
 * did. Never adapt it: a change that it needs is a broken promise.
 */

#include <linux/conlist.h>
#include <linux/conlist_queue.h>
#include <linux/conlist_ranges.h>
#include <linux/conlist_wide.h>
#include <linux/err.h>
#include <linux/gfp.h>
#include <linux/module.h>
#include <linux/rcupdate.h>

#define VALUE(n)	((void *)(unsigned long)(n))
#define KEY(high, low)	((const u64[]){ high, low })
#define EXPECT(cond)	expect(cond, __LINE__, #cond)

static DEFINE_CONLIST(static_list, CONLIST_IRQ_SAFE);
static DEFINE_CONLIST_RANGES(static_ranges, 0);
static DEFINE_CONLIST_WIDE(static_wide, CONLIST_WIDE_MIN_WORDS, 0);
static int verdict;

/* Only built-in code can call it. */
static_assert(__same_type(conlist_early_init, int (void)));

static bool expect(bool ok, int line, const char *what)
{
	if (!ok) {
		pr_err("released_caller_1_1: line %d: not so: %s\n", line, what);
		verdict = -EINVAL;
	}
	return ok;
}

/* Appends a digit, so that one number shows both the values and their order. */
static int note_value(void *value, void *digits)
{
	*(u64 *)digits = *(u64 *)digits * 10 + (unsigned long)value;
	return 0;
}

static void note_entry(u64 key, void *value, void *digits)
{
	note_value(value, digits);
}

static void note_wide(const u64 *key, void *value, void *digits)
{
	note_value(VALUE(key[1]), digits);
}

static void add_keys(const struct conlist_range *range, void *sum)
{
	*(u64 *)sum += (range->last - range->first + 1) * (unsigned long)range->value;
}

static int add_entries(const struct conlist_node_info *node, void *sum)
{
	*(u64 *)sum += node->level ? 0 : node->entries;
	return 0;
}

static bool is(const struct conlist_range *range, u64 first, u64 last, unsigned long value)
{
	return range->first == first && range->last == last && range->value == VALUE(value);
}

static void use_list(struct conlist *list)
{
	struct conlist_prealloc *prealloc = conlist_prealloc(GFP_KERNEL);
	struct conlist_iter iter;
	u64 key, seen = 0;
	void *old;

	EXPECT(prealloc && conlist_empty(list));
	EXPECT(!conlist_insert_prealloc(list, 10, VALUE(1), prealloc));
	conlist_prealloc_free(prealloc);
	for (key = 2; key <= 4; key++)
		EXPECT(!conlist_insert_or_get(list, 10 * key, VALUE(key), &old, GFP_KERNEL) &&
		       !old);
	EXPECT(conlist_insert_or_get(list, 20, VALUE(9), &old, GFP_KERNEL) == -EEXIST);
	EXPECT(old == VALUE(2) && !conlist_empty(list));

	rcu_read_lock();
	conlist_for_each_reverse(list, iter)
		note_value(iter.value, &seen);
	conlist_for_each_range_reverse(list, iter, 15, 30)
		note_value(iter.value, &seen);
	conlist_iter_init_reverse(&iter, 0, 19);
	EXPECT(conlist_iter_prev(list, &iter) && iter.key == 10 && !conlist_iter_prev(list, &iter));
	rcu_read_unlock();
	EXPECT(seen == 432132);

	EXPECT(conlist_pop_last(list, &key) == VALUE(4) && key == 40);
	seen = 0;
	conlist_clear(list, note_entry, &seen);
	EXPECT(seen == 123 && conlist_empty(list));
}

static void use_lists(void)
{
	struct conlist_params params = { .flags = CONLIST_CALLER_LOCKS };
	struct conlist zeroed = {}, embedded, *created = conlist_create(&params, GFP_KERNEL);

	conlist_init(&embedded, CONLIST_CALLER_LOCKS | CONLIST_IRQ_SAFE);
	use_list(&embedded);
	use_list(&zeroed);
	use_list(&static_list);
	if (!EXPECT(!IS_ERR(created)))
		return;
	use_list(created);
	conlist_destroy(created, NULL, NULL);
}

static void use_queue(void)
{
	struct conlist_queue *queue = conlist_queue_create(NULL, GFP_KERNEL);
	u64 seen = 0;

	if (!EXPECT(!IS_ERR(queue)))
		return;
	EXPECT(!conlist_queue_push(queue, VALUE(2), GFP_KERNEL));
	EXPECT(!conlist_queue_push(queue, VALUE(1), GFP_KERNEL));
	EXPECT(!conlist_queue_inspect(queue, note_value, &seen) && seen == 21);
	EXPECT(conlist_queue_count(queue) == 2);
	conlist_queue_destroy(queue, NULL, NULL);
}

/* Leaves [10, 14] = 1, [15, 24] = 3, [25, 29] = 2 and [40, 49] = 4. */
static void store_ranges(struct conlist_ranges *map)
{
	struct conlist_prealloc *prealloc = conlist_prealloc(GFP_KERNEL);
	struct conlist_range range = { .first = 40, .last = 49, .value = VALUE(4) };
	conlist_range_fn *displaced = add_keys;
	struct conlist_finger finger = {};
	u64 sum = 0;

	EXPECT(!conlist_ranges_insert(map, 10, 19, VALUE(1), GFP_KERNEL));
	EXPECT(!conlist_ranges_insert(map, 20, 39, VALUE(2), GFP_KERNEL));
	EXPECT(conlist_ranges_insert(map, 0, 10, VALUE(1), GFP_KERNEL) == -EEXIST);
	EXPECT(conlist_ranges_insert(map, 5, 4, VALUE(1), GFP_KERNEL) == -EINVAL);
	EXPECT(!conlist_ranges_store(map, 15, 24, VALUE(3), displaced, &sum, GFP_KERNEL));
	EXPECT(sum == 5 * 1 + 5 * 2);
	sum = 0;
	EXPECT(!conlist_ranges_store_prealloc(map, 30, 45, NULL, displaced, &sum, prealloc));
	EXPECT(sum == 10 * 2);
	conlist_prealloc_free(prealloc);
	EXPECT(!conlist_ranges_store_near(map, &range, &finger, NULL, GFP_KERNEL));
}

static void read_ranges(struct conlist_ranges *map)
{
	struct conlist_finger finger = {};
	struct conlist_ranges_iter iter;
	struct conlist_range range;
	u64 seen = 0;

	EXPECT(conlist_ranges_count(map) == 4 && !conlist_ranges_empty(map));
	EXPECT(conlist_ranges_lookup(map, 24, &range) == VALUE(3) && is(&range, 15, 24, 3));
	EXPECT(!conlist_ranges_lookup(map, 30, NULL));
	EXPECT(conlist_ranges_find_ge(map, 30, &range) == VALUE(4) && is(&range, 40, 49, 4));
	EXPECT(conlist_ranges_find_le(map, 39, &range) == VALUE(2) && is(&range, 25, 29, 2));

	rcu_read_lock();
	EXPECT(!conlist_ranges_span(map, 35, &range, &finger) && is(&range, 30, 39, 0));
	EXPECT(conlist_ranges_span(map, 40, &range, &finger) == VALUE(4) && is(&range, 40, 49, 4));
	conlist_ranges_for_each(map, iter, 0, U64_MAX) {
		note_value(iter.range.value, &seen);
		conlist_ranges_iter_pause(&iter);
	}
	conlist_ranges_for_each_reverse(map, iter, 20, 40)
		note_value(iter.range.value, &seen);
	conlist_ranges_iter_init(&iter, 45, 99);
	EXPECT(conlist_ranges_iter_next(map, &iter) && is(&iter.range, 40, 49, 4));
	EXPECT(!conlist_ranges_iter_next(map, &iter));
	conlist_ranges_iter_init_reverse(&iter, 0, 12);
	EXPECT(conlist_ranges_iter_prev(map, &iter) && is(&iter.range, 10, 14, 1));
	EXPECT(!conlist_ranges_iter_prev(map, &iter));
	rcu_read_unlock();
	EXPECT(seen == 1324423);
}

static void allocate_ranges(struct conlist_ranges *map)
{
	struct conlist_fit fit = { .size = 4, .align = 8, .min = 9, .max = 63 };
	enum conlist_place highest = CONLIST_HIGHEST;
	u64 first, next = 50;

	fit.place = CONLIST_LOWEST;
	EXPECT(!conlist_ranges_find_gap(map, &fit, &first) && first == 32);
	fit.place = highest;
	EXPECT(!conlist_ranges_find_gap(map, &fit, &first) && first == 56);
	EXPECT(!conlist_ranges_alloc_cyclic(map, &fit, VALUE(5), &first, &next, GFP_KERNEL));
	EXPECT(first == 56 && next == 60);
	EXPECT(conlist_ranges_alloc_cyclic(map, &fit, VALUE(5), &first, &next, GFP_KERNEL) == 1);
	EXPECT(first == 32 && next == 36);
	fit.place = CONLIST_ANYWHERE;
	EXPECT(conlist_ranges_alloc(map, &fit, VALUE(6), &first, GFP_KERNEL) == -EBUSY);
	EXPECT(conlist_ranges_remove(map, 59, NULL) == VALUE(5));
	EXPECT(!conlist_ranges_alloc(map, &fit, VALUE(6), &first, GFP_KERNEL) && first == 56);
}

static void use_ranges(struct conlist_ranges *map)
{
	struct conlist_ranges copy = {};
	struct conlist_stats stats;
	const char *fault;
	u64 sum = 0;

	store_ranges(map);
	read_ranges(map);
	EXPECT(!conlist_ranges_copy(&copy, map, GFP_KERNEL));
	EXPECT(conlist_ranges_copy(&copy, map, GFP_KERNEL) == -EINVAL);
	allocate_ranges(map);
	read_ranges(&copy);
	conlist_ranges_discard(&copy);
	EXPECT(conlist_ranges_empty(&copy));

	EXPECT(!conlist_ranges_check(map, &fault));
	EXPECT(!conlist_ranges_inspect(map, add_entries, &sum) && sum == 6);
	conlist_ranges_get_stats(map, &stats);
	EXPECT(stats.entries == 6 && !stats.id);
	sum = 0;
	conlist_ranges_clear(map, add_keys, &sum);
	EXPECT(sum == 5 * 1 + 10 * 3 + 5 * 2 + 4 * 5 + 10 * 4 + 4 * 6 && conlist_ranges_empty(map));
}

/* Leaves the value N at each key { N / 2, N }, from 1 to 6. */
static void store_wide(struct conlist_wide *map)
{
	struct conlist_prealloc *prealloc = conlist_prealloc(GFP_KERNEL);
	void *old;
	u64 n;

	EXPECT(!conlist_wide_insert_prealloc(map, KEY(0, 1), VALUE(9), prealloc));
	conlist_prealloc_free(prealloc);
	for (n = 2; n <= 6; n++)
		EXPECT(!conlist_wide_insert(map, KEY(n >> 1, n), VALUE(n), GFP_KERNEL));
	EXPECT(conlist_wide_insert_or_get(map, KEY(1, 2), VALUE(9), &old, GFP_KERNEL) == -EEXIST);
	EXPECT(old == VALUE(2));
	EXPECT(!conlist_wide_store(map, KEY(0, 1), VALUE(8), &old, GFP_KERNEL) && old == VALUE(9));
	EXPECT(conlist_wide_cmpxchg(map, KEY(0, 1), VALUE(9), VALUE(1), GFP_KERNEL) == -EAGAIN);
	EXPECT(!conlist_wide_cmpxchg(map, KEY(0, 1), VALUE(8), VALUE(1), GFP_KERNEL));
}

static void walk_wide(struct conlist_wide *map)
{
	struct conlist_wide_iter iter;
	u64 up = 0, down = 0;

	rcu_read_lock();
	conlist_wide_for_each(map, iter) {
		note_value(iter.value, &up);
		conlist_wide_iter_pause(&iter);
	}
	conlist_wide_for_each_range(map, iter, KEY(1, 0), KEY(1, U64_MAX))
		note_value(iter.value, &up);
	conlist_wide_for_each_reverse(map, iter)
		note_value(iter.value, &down);
	conlist_wide_for_each_range_reverse(map, iter, KEY(2, 0), NULL)
		note_value(iter.value, &down);
	conlist_wide_iter_init(map, &iter, KEY(3, 0), NULL);
	EXPECT(conlist_wide_iter_next(map, &iter) && iter.key[0] == 3 && iter.key[1] == 6);
	conlist_wide_iter_init_reverse(map, &iter, NULL, KEY(0, 0));
	EXPECT(!conlist_wide_iter_prev(map, &iter));
	rcu_read_unlock();
	EXPECT(up == 12345623 && down == 654321654);
}

static void use_wide(struct conlist_wide *map)
{
	conlist_wide_release_fn *release = note_wide;
	u64 key[CONLIST_WIDE_MAX_WORDS] = { 1, 4 }, seen = 0;
	struct conlist_stats stats;
	const char *fault;

	store_wide(map);
	walk_wide(map);
	EXPECT(conlist_wide_lookup(map, KEY(2, 5)) == VALUE(5) && !conlist_wide_lookup(map, key));
	EXPECT(conlist_wide_find_ge(map, key) == VALUE(4) && key[0] == 2 && key[1] == 4);
	key[1] = 0;
	EXPECT(conlist_wide_find_le(map, key) == VALUE(3) && key[0] == 1 && key[1] == 3);
	EXPECT(!conlist_wide_check(map, &fault));
	EXPECT(!conlist_wide_inspect(map, add_entries, &seen) && seen == 6);
	conlist_wide_get_stats(map, &stats);
	EXPECT(stats.entries == 6 && conlist_wide_count(map) == 6 && !conlist_wide_empty(map));

	seen = 0;
	EXPECT(conlist_wide_pop_first(map, key) == VALUE(1) && key[1] == 1);
	EXPECT(conlist_wide_pop_last(map, key) == VALUE(6) && key[1] == 6);
	EXPECT(conlist_wide_remove(map, KEY(1, 2)) == VALUE(2));
	EXPECT(conlist_wide_remove_range(map, KEY(2, 0), KEY(2, 9), release, &seen) == 2);
	conlist_wide_clear(map, release, &seen);
	EXPECT(seen == 453 && conlist_wide_empty(map));
}

static int __init caller_init(void)
{
	struct conlist_ranges ranges;
	struct conlist_wide wide;

	use_lists();
	use_queue();
	conlist_ranges_init(&ranges, CONLIST_CALLER_LOCKS);
	use_ranges(&ranges);
	use_ranges(&static_ranges);
	conlist_wide_init(&wide, 2, CONLIST_IRQ_SAFE);
	use_wide(&wide);
	use_wide(&static_wide);
	return verdict;
}

static void __exit caller_exit(void)
{
}

module_init(caller_init);
module_exit(caller_exit);

MODULE_DESCRIPTION("A caller of everything that conlist 1.1.0 added");
MODULE_LICENSE("GPL");
