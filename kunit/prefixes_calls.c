// SPDX-License-Identifier: GPL-2.0
/* Maps of prefixes, from one thread. */

#include <linux/bitmap.h>
#include <linux/rcupdate.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "prefixes/filter.h"
#include "prefixes_table.h"

static const u8 zeros[16];
static const u8 ones[16] = { [0 ... 15] = 0xff };

static void fill(struct cltest_table *t)
{
	unsigned int i;

	for (i = 0; i < t->size; i++)
		KUNIT_ASSERT_EQ(t->test, cltest_table_insert(t, i, GFP_KERNEL), 0);
}

/* The map fills and drains in turn, so that marks outlast what they were made for. */
static void differ(struct cltest_table *t, unsigned int rounds)
{
	struct rnd_state *rnd = &((struct cltest *)t->test->priv)->rnd;
	unsigned int round, n;

	for (round = 0; round < 2 * rounds; round++) {
		for (n = 0; n < 2 * t->size; n++) {
			struct cltest_prefix query = cltest_table_query(t, rnd);
			unsigned int i = cltest_below(rnd, t->size);

			if (cltest_below(rnd, 16) < (round % 2 ? 1 : 14))
				KUNIT_ASSERT_EQ(t->test, cltest_table_insert(t, i, GFP_KERNEL), 0);
			else
				cltest_table_remove(t, i);
			cltest_table_match(t, query.addr, query.len);
			cond_resched();
		}
		cltest_table_verify(t);
	}
}

static void against_the_whole_table(struct kunit *test)
{
	differ(cltest_table(test, CLTEST_TINY, 0, cltest_by_speed(300, 60)),
	       cltest_effort(cltest_by_speed(20, 2)));
	differ(cltest_table(test, 0, CONLIST_CALLER_LOCKS, cltest_by_speed(2000, 200)),
	       cltest_effort(cltest_by_speed(2, 1)));
}

/* A prefix of every length. An address that leaves the chain at any bit matches up to there. */
static void deepest_nesting(struct kunit *test)
{
	struct cltest_table *t = cltest_table(test, CLTEST_TINY, 0, 0);
	unsigned int i, len, found;
	u8 addr[16];

	for (i = 0; i <= t->bits; i++) {
		len = i * 10 % (t->bits + 1);
		KUNIT_ASSERT_EQ(test, conlist_prefixes_insert(&t->map, zeros, len,
							      cltest_value(len), GFP_KERNEL), 0);
	}
	for (len = 0; len < t->bits; len++) {
		memset(addr, 0, sizeof(addr));
		cltest_flip(addr, len);
		KUNIT_EXPECT_PTR_EQ(test, conlist_prefixes_match(&t->map, addr, t->bits, &found),
				    cltest_value(len));
		KUNIT_EXPECT_EQ(test, found, len);
		KUNIT_EXPECT_PTR_EQ(test, conlist_prefixes_match(&t->map, zeros, len, NULL),
				    cltest_value(len));
	}
	for (len = t->bits + 1; len--;) {
		KUNIT_EXPECT_PTR_EQ(test, conlist_prefixes_match(&t->map, zeros, UINT_MAX, NULL),
				    cltest_value(len));
		KUNIT_EXPECT_PTR_EQ(test, conlist_prefixes_remove(&t->map, zeros, len),
				    cltest_value(len));
	}
	cltest_table_verify(t);
}

static void refusals(struct kunit *test)
{
	struct cltest_table *t = cltest_table(test, 0, 0, 16);
	const unsigned int bad[] = { t->bits + 1, 256, 256 + t->bits, UINT_MAX };
	struct conlist_prefixes *map = &t->map;
	unsigned int i;
	void *old;

	fill(t);
	for (i = 0; i < ARRAY_SIZE(bad); i++) {
		old = t;
		KUNIT_EXPECT_EQ(test, conlist_prefixes_insert(map, zeros, bad[i], t, GFP_KERNEL),
				-EINVAL);
		KUNIT_EXPECT_EQ(test, conlist_prefixes_store(map, zeros, bad[i], t, &old,
							     GFP_KERNEL), -EINVAL);
		KUNIT_EXPECT_NULL(test, old);
		KUNIT_EXPECT_NULL(test, conlist_prefixes_lookup(map, zeros, bad[i]));
		KUNIT_EXPECT_NULL(test, conlist_prefixes_remove(map, zeros, bad[i]));
		cltest_table_match(t, ones, bad[i]);
	}
	KUNIT_EXPECT_EQ(test, conlist_prefixes_insert(map, ones, 1, NULL, GFP_KERNEL), -EINVAL);
	KUNIT_EXPECT_EQ(test, conlist_prefixes_store(map, ones, 0, NULL, NULL, GFP_KERNEL),
			-EINVAL);
	cltest_table_verify(t);
}

/* The address ends with its allocation, where KASAN sees a read of a byte too many. */
static void any_alignment(struct kunit *test)
{
	struct cltest_table *t = cltest_table(test, 0, 0, 16);
	unsigned int offset, size = t->bits / 8;

	for (offset = 0; offset < 8; offset++) {
		struct cltest_prefix *row = &t->rows[2 * offset + 1];
		u8 *addr = memcpy(cltest_alloc(test, 1, offset + size) + offset, row->addr, size);

		row->value = addr;
		KUNIT_EXPECT_EQ(test, conlist_prefixes_insert(&t->map, addr, row->len, addr,
							      GFP_KERNEL), 0);
		KUNIT_EXPECT_PTR_EQ(test, conlist_prefixes_lookup(&t->map, addr, row->len),
				    row->value);
		cltest_table_match(t, addr, t->bits);
	}
	cltest_table_verify(t);
}

static DEFINE_CONLIST_PREFIXES(routes4, 32, 0);
static DEFINE_CONLIST_PREFIXES(routes6, 128, CONLIST_IRQ_SAFE);

static void defined_maps(struct kunit *test)
{
	const struct cltest_family *family = test->param_value;
	struct conlist_prefixes *map = family->bits == 32 ? &routes4 : &routes6;
	const u8 net[16] = { 10, 1 }, inside[16] = { 10, 1, 2, 3 }, beside[16] = { 10, 2 };
	unsigned int len = 99;

	KUNIT_EXPECT_NULL(test, conlist_prefixes_match(map, inside, family->bits, &len));
	KUNIT_EXPECT_EQ(test, len, 99);
	KUNIT_EXPECT_EQ(test, conlist_prefixes_insert(map, net, 16, map, GFP_KERNEL), 0);
	KUNIT_EXPECT_EQ(test, conlist_prefixes_store(map, net, 8, test, NULL, GFP_KERNEL), 0);
	KUNIT_EXPECT_TRUE(test, conlist_prefixes_match(map, inside, family->bits, &len) == map);
	KUNIT_EXPECT_EQ(test, len, 16);
	KUNIT_EXPECT_TRUE(test, conlist_prefixes_match(map, inside, 15, NULL) == test);
	KUNIT_EXPECT_TRUE(test, conlist_prefixes_match(map, beside, family->bits, NULL) == test);
	KUNIT_EXPECT_NULL(test, conlist_prefixes_match(map, inside, 7, NULL));
	KUNIT_EXPECT_NULL(test, conlist_prefixes_lookup(map, inside, 24));
	conlist_prefixes_clear(map, NULL, NULL);
}

/* The value of the first prefix that a walk from the given one yields. */
static void *first_from(struct cltest_table *t, const u8 *addr, unsigned int len)
{
	struct conlist_prefixes_iter iter;
	void *value = NULL;

	rcu_read_lock();
	conlist_prefixes_for_each_from(&t->map, iter, addr, len) {
		value = iter.value;
		break;
	}
	rcu_read_unlock();
	return value;
}

static void walks_from_a_saved_prefix(struct kunit *test)
{
	struct cltest_table *t = cltest_table(test, CLTEST_TINY, 0, 80);
	unsigned int i;

	fill(t);
	for (i = 0; i < t->size; i++) {
		struct cltest_prefix *row = &t->rows[i];
		void *next = i + 1 < t->size ? row[1].value : NULL;

		KUNIT_EXPECT_PTR_EQ(test, first_from(t, row->addr, row->len), row->value);
		KUNIT_EXPECT_PTR_EQ(test, first_from(t, row->addr, row->len + 1), next);
		cltest_table_remove(t, i);
		KUNIT_EXPECT_PTR_EQ(test, first_from(t, row->addr, row->len), next);
	}
}

/* Each step removes its prefix and leaves RCU, so the next must search from a key alone. */
static void paused_walks(struct kunit *test)
{
	struct cltest_table *t = cltest_table(test, CLTEST_TINY, 0, 40);
	struct conlist_prefixes_iter iter;
	unsigned int n = 0;

	fill(t);
	rcu_read_lock();
	conlist_prefixes_for_each(&t->map, iter) {
		if (n == t->size ||
		    conlist_prefixes_remove(&t->map, iter.addr, iter.len) != t->rows[n].value)
			break;
		t->rows[n].value = NULL;
		conlist_prefixes_iter_pause(&iter);
		rcu_read_unlock();
		if (++n % 16 == 0)
			rcu_barrier();
		rcu_read_lock();
	}
	rcu_read_unlock();
	KUNIT_EXPECT_EQ(test, n, t->size);
	cltest_table_verify(t);
}

struct doomed {
	struct cltest_table *table;
	struct conlist_prefixes *map;
	unsigned int released;
};

/* The first release frees the map, as the last reference to the object round it might. */
static void release_row(const void *addr, unsigned int len, void *value, void *arg)
{
	struct doomed *d = arg;
	struct cltest_prefix *row = value;

	KUNIT_EXPECT_EQ(d->table->test, row - d->table->rows, d->released++);
	KUNIT_EXPECT_EQ(d->table->test, len, row->len);
	KUNIT_EXPECT_EQ(d->table->test, memcmp(addr, row->addr, d->table->bits / 8), 0);
	kfree(d->map);
	d->map = NULL;
}

static void clear_releases_in_order(struct kunit *test)
{
	struct cltest_table *t = cltest_table(test, 0, 0, 100);
	struct doomed d = { t, kmalloc(sizeof(*d.map), GFP_KERNEL) };
	struct cltest_prefix *row;

	KUNIT_ASSERT_NOT_NULL(test, d.map);
	conlist_prefixes_init(d.map, t->bits, 0);
	for (row = t->rows + t->size; row-- > t->rows;)
		KUNIT_EXPECT_EQ(test, conlist_prefixes_insert(d.map, row->addr, row->len, row,
							      GFP_KERNEL), 0);
	conlist_prefixes_clear(d.map, release_row, &d);
	KUNIT_EXPECT_EQ(test, d.released, t->size);
}

static int count_entries(const struct conlist_node_info *node, void *arg)
{
	*(unsigned long *)arg += node->level ? 0 : node->entries;
	return 0;
}

/* A restored list fills its leaves, and a /0 above it takes one small node for its mark. */
static void rising_fill_is_dense(struct kunit *test)
{
	struct cltest_table *t = cltest_table(test, 0, CONLIST_IRQ_SAFE, 0);
	unsigned long i, n = cltest_by_speed(50000, 1500), seen = 0;
	struct conlist_stats flat, nested;

	for (i = 0; i < n; i++) {
		u8 addr[16] = { 10, i >> 8, i };

		KUNIT_ASSERT_EQ(test, conlist_prefixes_insert(&t->map, addr, 24, t, GFP_KERNEL), 0);
	}
	conlist_prefixes_get_stats(&t->map, &flat);
	KUNIT_EXPECT_EQ(test, flat.entries, n);
	KUNIT_EXPECT_EQ(test, flat.flags, CONLIST_IRQ_SAFE);
	KUNIT_EXPECT_LE(test, flat.slots, n + flat.node_keys);
	KUNIT_EXPECT_LE(test, flat.bytes - sizeof(struct conlist_prefix_filter),
			n * (t->bits == 32 ? 23 : 42));
	KUNIT_EXPECT_EQ(test, conlist_prefixes_inspect(&t->map, count_entries, &seen), 0);
	KUNIT_EXPECT_EQ(test, seen, n);

	KUNIT_EXPECT_EQ(test, conlist_prefixes_insert(&t->map, ones, 0, test, GFP_KERNEL), 0);
	conlist_prefixes_get_stats(&t->map, &nested);
	KUNIT_EXPECT_EQ(test, nested.entries, n + 1);
	KUNIT_EXPECT_GT(test, nested.nodes, flat.nodes);
	KUNIT_EXPECT_LE(test, nested.nodes, flat.nodes + 1 + flat.height);
	KUNIT_EXPECT_TRUE(test, conlist_prefixes_match(&t->map, ones, t->bits, NULL) == test);
}

static unsigned int filter_weight(struct cltest_table *t)
{
	struct conlist_prefix_filter *filter = rcu_dereference_protected(t->map.filter, true);

	return filter ? bitmap_weight(filter->words, FILTER_BITS) : 0;
}

static void set(struct cltest_table *t, u8 first, u8 second, unsigned int len, bool present)
{
	const u8 addr[16] = { first, second };

	if (present)
		KUNIT_ASSERT_EQ(t->test, conlist_prefixes_insert(&t->map, addr, len, t, GFP_KERNEL),
				0);
	else
		KUNIT_ASSERT_NOT_NULL(t->test, conlist_prefixes_remove(&t->map, addr, len));
}

/* Bits that stayed set would give no wrong answer, so no other case would notice. */
static void filter_follows_the_prefixes(struct kunit *test)
{
	struct cltest_table *t = cltest_table(test, CLTEST_TINY, 0, 0);
	unsigned int i;

	for (i = 0; i < 20; i++)
		set(t, 10, 3 * i, 24, true);
	KUNIT_EXPECT_EQ(test, filter_weight(t), 20);
	set(t, 10, 0, 8, true);
	set(t, 10, 3, 24, false);
	KUNIT_EXPECT_EQ(test, filter_weight(t), 256);
	set(t, 0, 0, 0, true);
	set(t, 10, 0, 8, false);
	KUNIT_EXPECT_EQ(test, filter_weight(t), FILTER_BITS);
	set(t, 255, 254, 15, true);
	set(t, 0, 0, 0, false);
	KUNIT_EXPECT_EQ(test, filter_weight(t), 19 + 2);
	set(t, 255, 254, 15, false);
	KUNIT_EXPECT_EQ(test, filter_weight(t), 19);
	KUNIT_EXPECT_EQ(test, conlist_prefixes_check(&t->map, NULL), 0);

	for (i = 2; i < 20; i++)
		set(t, 10, 3 * i, 24, false);
	KUNIT_EXPECT_FALSE(test, rcu_access_pointer(t->map.filter));
}

static void check_sees_damage(struct kunit *test)
{
	struct cltest_table *t = cltest_table(test, 0, 0, 16);
	struct conlist_prefixes *map = &t->map;
	const char *fault;

	fill(t);
	map->count++;
	KUNIT_EXPECT_EQ(test, conlist_prefixes_check(map, NULL), -EUCLEAN);
	map->count--;

	/* With the trees exchanged, most prefixes are only marks. */
	swap(map->all, map->enclosing);
	KUNIT_EXPECT_EQ(test, conlist_prefixes_check(map, NULL), -EUCLEAN);
	swap(map->all, map->enclosing);

	swap(map->enclosing, routes4.enclosing);
	KUNIT_EXPECT_EQ(test, conlist_prefixes_check(map, &fault), -EUCLEAN);
	swap(map->enclosing, routes4.enclosing);
	KUNIT_ASSERT_NOT_NULL(test, fault);
	KUNIT_EXPECT_STREQ(test, fault, "a prefix encloses another, but is not marked");
	cltest_table_verify(t);
}

CLTEST_FAMILIES();

static struct kunit_case cases[] = {
	CLTEST_FAMILY_CASE(against_the_whole_table),
	CLTEST_FAMILY_CASE(deepest_nesting),
	CLTEST_FAMILY_CASE(refusals),
	CLTEST_FAMILY_CASE(any_alignment),
	CLTEST_FAMILY_CASE(defined_maps),
	CLTEST_FAMILY_CASE(walks_from_a_saved_prefix),
	CLTEST_FAMILY_CASE(paused_walks),
	CLTEST_FAMILY_CASE(clear_releases_in_order),
	CLTEST_FAMILY_CASE(rising_fill_is_dense),
	CLTEST_FAMILY_CASE(filter_follows_the_prefixes),
	CLTEST_FAMILY_CASE(check_sees_damage),
	{}
};

CLTEST_EMBEDDED_SUITE(conlist_prefixes_calls, cases);
