// SPDX-License-Identifier: GPL-2.0
/* Maps inside the caller's own objects: their heads, their size, and clearing them. */

#include <linux/debug_locks.h>
#include <linux/poison.h>
#include <linux/rcupdate.h>
#include <linux/slab.h>

#include "actors.h"
#include "model.h"

#define A cltest_value(100)
#define B cltest_value(200)

static void expect_owns_nothing(struct kunit *test, struct clmap *map)
{
	struct conlist_stats stats = clmap_stats(map);

	KUNIT_EXPECT_TRUE(test, clmap_empty(map));
	KUNIT_EXPECT_EQ(test, stats.nodes, 0);
	KUNIT_EXPECT_EQ(test, stats.bytes, 0);
}

/* Twice, as clearing leaves it usable. 300 entries take more than one leaf. */
static void use(struct kunit *test, struct conlist *list)
{
	struct clmap map = { list };
	unsigned int round, key;

	for (round = 0; round < 2; round++) {
		expect_owns_nothing(test, &map);
		KUNIT_EXPECT_NULL(test, conlist_lookup(list, 0));
		KUNIT_EXPECT_NULL(test, conlist_remove(list, 0));
		for (key = 0; key < 300; key++)
			KUNIT_EXPECT_EQ(test, conlist_insert(list, key, cltest_value(key),
							     GFP_KERNEL), 0);
		KUNIT_EXPECT_FALSE(test, conlist_empty(list));
		KUNIT_EXPECT_EQ(test, conlist_count(list), 300);
		KUNIT_EXPECT_PTR_EQ(test, conlist_lookup(list, 299), cltest_value(299));
		KUNIT_EXPECT_STREQ(test, clmap_fault(&map), "");
		conlist_clear(list, NULL, NULL);
	}
	expect_owns_nothing(test, &map);
	KUNIT_EXPECT_PTR_EQ(test, clmap_stats(&map).algo, conlist_algo_at(0));
}

static void zeroed_head(struct kunit *test)
{
	use(test, cltest_alloc(test, 1, sizeof(struct conlist)));
}

static DEFINE_CONLIST(plain_list, 0);
static DEFINE_CONLIST(irq_list, CONLIST_IRQ_SAFE);

static void static_head(struct kunit *test)
{
	struct conlist_stats stats;

	use(test, &plain_list);
	use(test, &irq_list);
	conlist_get_stats(&irq_list, &stats);
	KUNIT_EXPECT_EQ(test, stats.flags, CONLIST_IRQ_SAFE);
}

static void head_on_dirty_stack(struct kunit *test)
{
	struct conlist_stats stats;
	struct conlist list;

	memset(&list, POISON_INUSE, sizeof(list));
	conlist_init(&list, CONLIST_CALLER_LOCKS);
	use(test, &list);
	conlist_get_stats(&list, &stats);
	KUNIT_EXPECT_EQ(test, stats.flags, CONLIST_CALLER_LOCKS);
}

static void sizes(struct kunit *test)
{
	struct clmap *map = cltest_map(test, 0, 0);
	unsigned int n;

	if (sizeof(spinlock_t) > sizeof(u32))
		kunit_skip(test, "this kernel's locks are large");

	KUNIT_EXPECT_LE(test, sizeof(struct conlist), 16);
	KUNIT_EXPECT_LE(test, sizeof(struct conlist_ranges), 16);
	KUNIT_EXPECT_LE(test, sizeof(struct conlist_wide), 16);
	for (n = 1; n <= 8; n++) {
		KUNIT_ASSERT_EQ(test, clmap_insert(map, n * 5 % 8, A, GFP_KERNEL), 0);
		KUNIT_EXPECT_GE(test, clmap_stats(map).bytes, n * (sizeof(u64) + sizeof(void *)));
		KUNIT_EXPECT_LE(test, clmap_stats(map).bytes, n == 1 ? 128 : 256);
	}
}

static void null_is_refused(struct kunit *test)
{
	struct conlist_prealloc *prealloc = conlist_prealloc(GFP_KERNEL);
	struct clmap *map = cltest_map(test, 0, 0);
	void *old;

	KUNIT_ASSERT_NOT_NULL(test, prealloc);
	KUNIT_EXPECT_EQ(test, clmap_insert(map, 1, NULL, GFP_KERNEL), -EINVAL);
	KUNIT_EXPECT_EQ(test, clmap_insert_or_get(map, 1, NULL, &old, GFP_KERNEL), -EINVAL);
	KUNIT_EXPECT_EQ(test, clmap_insert_prealloc(map, 1, NULL, prealloc), -EINVAL);
	KUNIT_EXPECT_EQ(test, clmap_insert_prealloc(map, 1, A, NULL), -EINVAL);
	KUNIT_EXPECT_EQ(test, clmap_store(map, 1, NULL, &old, GFP_KERNEL), -EINVAL);
	conlist_prealloc_free(prealloc);
	conlist_prealloc_free(NULL);
	expect_owns_nothing(test, map);
}

static void random_operations(struct kunit *test)
{
	static const unsigned int flags[] = { 0, CONLIST_IRQ_SAFE, CONLIST_CALLER_LOCKS };
	struct cltest_model *m;
	unsigned int i;

	/* Ten keys keep the map round its smallest forms. */
	for (i = 0; i < ARRAY_SIZE(flags); i++) {
		m = cltest_model(test, 0, flags[i], 10);
		cltest_swell_and_shrink(m, cltest_effort(cltest_by_speed(500, 5)));
		m = cltest_model(test, CLTEST_TINY, flags[i], cltest_by_speed(1000, 100));
		cltest_swell_and_shrink(m, cltest_effort(cltest_by_speed(10, 1)));
		cltest_remove_range(m, 0, m->size - 1);
		expect_owns_nothing(test, m->map);
	}
}

static void clear_with_interrupts_off(struct kunit *test)
{
	unsigned int i, size;

	for (size = 2; size <= 512; size *= 4) {
		struct cltest_model *m = cltest_model(test, CLTEST_TINY, CONLIST_IRQ_SAFE, size);

		for (i = 0; i < size; i++)
			cltest_insert(m, cltest_scatter(m, i));
		local_irq_disable();
		cltest_clear(m);
		KUNIT_EXPECT_TRUE(test, irqs_disabled());
		local_irq_enable();
		expect_owns_nothing(test, m->map);
		cltest_insert(m, 1);
		cltest_verify(m);
	}
}

struct inode_like {
	struct conlist list;
	struct conlist_ranges ranges;
	struct conlist_wide wide;
};

/* Returns it cleared, with every callback still to come: the caller is in RCU. */
static struct inode_like *used_and_cleared(struct kunit *test)
{
	struct inode_like *object = kmalloc(sizeof(*object), GFP_ATOMIC);
	u64 key[2] = {};

	if (!object)
		return NULL;
	conlist_init(&object->list, CONLIST_IRQ_SAFE);
	conlist_ranges_init(&object->ranges, CONLIST_IRQ_SAFE);
	conlist_wide_init(&object->wide, 2, CONLIST_IRQ_SAFE);
	for (; key[0] < 300; key[0]++) {
		KUNIT_EXPECT_EQ(test, conlist_insert(&object->list, key[0], A, GFP_ATOMIC), 0);
		KUNIT_EXPECT_EQ(test, conlist_wide_insert(&object->wide, key, A, GFP_ATOMIC), 0);
		KUNIT_EXPECT_EQ(test, conlist_ranges_insert(&object->ranges, key[0], key[0], A,
							    GFP_ATOMIC), 0);
	}
	local_irq_disable();
	conlist_clear(&object->list, NULL, NULL);
	conlist_ranges_clear(&object->ranges, NULL, NULL);
	conlist_wide_clear(&object->wide, NULL, NULL);
	local_irq_enable();
	return object;
}

/* KASAN sees a callback touch the freed object; the poison shows a write on any kernel. */
static void object_goes_at_once(struct kunit *test)
{
	struct inode_like *object;

	rcu_read_lock();
	kfree(used_and_cleared(test));
	object = used_and_cleared(test);
	if (object)
		memset(object, POISON_FREE, sizeof(*object));
	rcu_read_unlock();

	KUNIT_ASSERT_NOT_NULL(test, object);
	rcu_barrier();
	rcu_barrier();	/* a callback may queue another */
	KUNIT_EXPECT_NULL(test, memchr_inv(object, POISON_FREE, sizeof(*object)));
	kfree(object);
}

#define CLEARED_KEYS	40

struct reader {
	struct cltest_actor *actor;
	u64 previous;
	int dir;
};

static enum clmap_step visit(u64 key, void *value, void *arg)
{
	struct reader *r = arg;

	cltest_check(r->actor, r->dir > 0 ? key > r->previous : key < r->previous);
	r->previous = key;
	return cltest_check(r->actor, value == cltest_value(key)) ? CLMAP_GO_ON : CLMAP_STOP;
}

static void fill_and_clear_or_read(struct cltest_actor *a)
{
	u64 key = 1 + cltest_below(&a->rnd, CLEARED_KEYS);
	int dir = cltest_direction(&a->rnd);
	struct reader r = { a, dir > 0 ? 0 : U64_MAX, dir };
	struct clmap *map = a->shared;
	void *value;

	if (a->id) {
		value = clmap_find(map, &key, dir);
		cltest_check(a, !value || value == cltest_value(key));
		clmap_walk(map, 0, U64_MAX, dir, visit, &r);
	} else if (clmap_insert(map, key, cltest_value(key), a->gfp) == -EEXIST && key % 4 == 0) {
		clmap_clear(map, NULL, NULL);
		cltest_check(a, clmap_empty(map));
	}
}

static void clear_beside_readers(struct kunit *test)
{
	struct clmap *map = cltest_map(test, CLTEST_TINY, 0);

	cltest_run_threads(test, fill_and_clear_or_read, map, cltest_nr_threads(),
			   cltest_effort(cltest_by_speed(100000, 600)));
	KUNIT_EXPECT_STREQ(test, clmap_fault(map), "");
}

static void update_own_list(struct cltest_actor *a)
{
	struct conlist *list = (struct conlist *)a->shared + a->id;
	u64 key = cltest_below(&a->rnd, 32);

	if (!conlist_remove(list, key))
		cltest_check(a, !conlist_insert(list, key, B, a->gfp));
}

/*
 * Only an interrupt updates one list, and only a task the other. If their heads or their
 * nodes shared a class, lockdep would see it taken in interrupts and with them enabled.
 */
static void lock_class_per_site(struct kunit *test)
{
	struct conlist *lists = cltest_alloc(test, 2, sizeof(*lists));

	if (!IS_ENABLED(CONFIG_PROVE_LOCKING) || !debug_locks)
		kunit_skip(test, "needs lockdep");

	conlist_init(&lists[0], 0);
	conlist_init(&lists[1], 0);
	lists[0].map.node_keys = CLTEST_TINY;
	lists[1].map.node_keys = CLTEST_TINY;
	cltest_run_interrupted(test, update_own_list, lists, CLTEST_HARDIRQ, GFP_ATOMIC, 100);
	KUNIT_EXPECT_TRUE(test, debug_locks);

	local_irq_disable();
	conlist_clear(&lists[0], NULL, NULL);
	conlist_clear(&lists[1], NULL, NULL);
	local_irq_enable();
}

CLTEST_SHAPES(cltest_shapes);

static struct kunit_case cases[] = {
	KUNIT_CASE(zeroed_head),
	KUNIT_CASE(static_head),
	KUNIT_CASE(head_on_dirty_stack),
	KUNIT_CASE(sizes),
	CLTEST_SHAPE_CASE(null_is_refused),
	KUNIT_CASE(random_operations),
	CLTEST_SHAPE_CASE(clear_with_interrupts_off),
	KUNIT_CASE(object_goes_at_once),
	CLTEST_SHAPE_CASE(clear_beside_readers),
	KUNIT_CASE(lock_class_per_site),
	{}
};

CLTEST_EMBEDDED_SUITE(conlist_embedded, cases);
