// SPDX-License-Identifier: GPL-2.0
/* See prefixes_table.h. It works on bytes, and shares no arithmetic with the map. */

#include <linux/rcupdate.h>
#include <linux/sort.h>
#include <linux/string.h>

#include "prefixes_table.h"

const struct cltest_family cltest_families[] = { { { 1 }, 32 }, { { 1 }, 128 } };

void cltest_describe_family(const struct cltest_family *family, char *desc)
{
	strscpy(desc, family->bits == 32 ? "ipv4" : "ipv6", KUNIT_PARAM_DESC_SIZE);
}

bool cltest_covers(const struct cltest_prefix *prefix, const u8 *addr)
{
	unsigned int i, whole = prefix->len / 8, rest = prefix->len % 8;

	for (i = 0; i < whole; i++) {
		if (prefix->addr[i] != addr[i])
			return false;
	}
	return !rest || !((prefix->addr[whole] ^ addr[whole]) >> (8 - rest));
}

/* Give the bits of @addr from @first up to @end the values that they have in @from. */
static void copy_bits(u8 *addr, const u8 *from, unsigned int first, unsigned int end)
{
	for (; first < end; first++) {
		if ((addr[first / 8] ^ from[first / 8]) & 0x80 >> first % 8)
			cltest_flip(addr, first);
	}
}

/* The address of a row, with noise in the bits that must not matter. */
static struct cltest_prefix noisy(struct cltest_table *t, unsigned int i, struct rnd_state *rnd)
{
	struct cltest_prefix prefix = { .len = t->rows[i].len };
	u8 noise[sizeof(prefix.addr)];

	prandom_bytes_state(rnd, noise, sizeof(noise));
	memcpy(prefix.addr, t->rows[i].addr, sizeof(prefix.addr));
	copy_bits(prefix.addr, noise, prefix.len, t->bits);
	return prefix;
}

/* An address in a row or one bit outside it, and a length that is the longest half the time. */
struct cltest_prefix cltest_table_query(struct cltest_table *t, struct rnd_state *rnd)
{
	struct cltest_prefix query = noisy(t, cltest_below(rnd, t->size), rnd);

	if (query.len && cltest_below(rnd, 2))
		cltest_flip(query.addr, cltest_below(rnd, query.len));
	query.len = cltest_below(rnd, 2) ? t->bits : cltest_below(rnd, t->bits + 1);
	return query;
}

static int compare_prefixes(const void *a, const void *b)
{
	const struct cltest_prefix *x = a, *y = b;

	return memcmp(x->addr, y->addr, sizeof(x->addr)) ?: (int)x->len - (int)y->len;
}

static void add_row(struct cltest_table *t, const u8 *addr, unsigned int len)
{
	struct cltest_prefix *new = &t->rows[t->size], *row = t->rows;

	*new = (struct cltest_prefix){ .len = len };
	copy_bits(new->addr, addr, 0, len);
	while (compare_prefixes(row, new))
		row++;
	t->size += row == new;
}

/* The /0, the first and last hosts, a chain as deep as half the rows allow, and their kin. */
static void make_rows(struct cltest_table *t, unsigned int size)
{
	struct rnd_state *rnd = &((struct cltest *)t->test->priv)->rnd;
	unsigned int len, stride = DIV_ROUND_UP(2 * t->bits, size);
	u8 addr[16] = {};

	add_row(t, addr, 0);
	add_row(t, addr, t->bits);
	memset(addr, 0xff, sizeof(addr));
	add_row(t, addr, t->bits);
	prandom_bytes_state(rnd, addr, sizeof(addr));
	for (len = stride; len <= t->bits; len += stride)
		add_row(t, addr, len);

	while (t->size < size) {
		struct cltest_prefix near = cltest_table_query(t, rnd);

		add_row(t, near.addr, near.len);
	}
	sort(t->rows, size, sizeof(*t->rows), compare_prefixes, NULL);
}

static void clear_table(void *arg)
{
	conlist_prefixes_clear(arg, NULL, NULL);
}

/* An empty map of the case's family, and @size prefixes for it: none, or 16 or more. */
struct cltest_table *cltest_table(struct kunit *test, unsigned int node_keys, unsigned int flags,
				  unsigned int size)
{
	const struct cltest_family *family = test->param_value;
	struct cltest_table *t = cltest_alloc(test, 1, sizeof(*t) + size * sizeof(*t->rows));

	t->test = test;
	t->bits = family->bits;
	conlist_prefixes_init(&t->map, t->bits, flags);
	t->map.all.node_keys = node_keys;
	t->map.enclosing.node_keys = node_keys;
	cltest_at_exit(test, clear_table, &t->map);
	if (size)
		make_rows(t, size);
	return t;
}

/* Insert row @i or store to it. Returns 0, or -ENOMEM. */
int cltest_table_insert(struct cltest_table *t, unsigned int i, gfp_t gfp)
{
	struct cltest_prefix prefix = noisy(t, i, &((struct cltest *)t->test->priv)->rnd);
	void *value = cltest_value(t->values++), *had = t->rows[i].value, *old = value;
	int err;

	if (t->values % 2) {
		err = conlist_prefixes_store(&t->map, prefix.addr, prefix.len, value, &old, gfp);
		KUNIT_ASSERT_PTR_EQ(t->test, old, had);
	} else {
		err = conlist_prefixes_insert(&t->map, prefix.addr, prefix.len, value, gfp);
		KUNIT_ASSERT_EQ(t->test, err == -EEXIST, !!had);
	}
	if (!err)
		t->rows[i].value = value;
	KUNIT_ASSERT_TRUE(t->test, !err || err == (had ? -EEXIST : -ENOMEM));
	return had ? 0 : err;
}

void cltest_table_remove(struct cltest_table *t, unsigned int i)
{
	struct cltest_prefix prefix = noisy(t, i, &((struct cltest *)t->test->priv)->rnd);
	void *old = conlist_prefixes_remove(&t->map, prefix.addr, prefix.len);

	KUNIT_ASSERT_PTR_EQ(t->test, old, t->rows[i].value);
	t->rows[i].value = NULL;
}

void cltest_table_match(struct cltest_table *t, const u8 *addr, unsigned int max_len)
{
	const struct cltest_prefix none = { .len = UINT_MAX }, *best = &none, *row;
	unsigned int len = none.len;
	void *value = conlist_prefixes_match(&t->map, addr, max_len, &len);

	for (row = t->rows; row < t->rows + t->size; row++) {
		if (row->value && row->len <= max_len && cltest_covers(row, addr) &&
		    (best == &none || row->len > best->len))
			best = row;
	}
	KUNIT_ASSERT_TRUE_MSG(t->test, value == best->value && len == best->len,
			      "%*phN up to /%u matches /%d, and not /%d", t->bits / 8, addr,
			      max_len, len, best->len);
}

/* The map is sound, and a walk and lookups find just the rows that have values. */
void cltest_table_verify(struct cltest_table *t)
{
	const struct cltest_prefix *row;
	struct conlist_prefixes_iter iter;
	unsigned long count = 0;
	bool same = true;
	const char *fault;
	int err = conlist_prefixes_check(&t->map, &fault);

	KUNIT_ASSERT_EQ_MSG(t->test, err, 0, "%s", fault);
	conlist_prefixes_iter_init(&t->map, &iter, NULL, 0);
	rcu_read_lock();
	for (row = t->rows; same && row < t->rows + t->size; row++) {
		same = conlist_prefixes_lookup(&t->map, row->addr, row->len) == row->value;
		if (!same || !row->value)
			continue;
		count++;
		same = conlist_prefixes_iter_next(&t->map, &iter) && iter.value == row->value &&
		       iter.len == row->len && !memcmp(iter.addr, row->addr, sizeof(iter.addr));
	}
	same = same && !conlist_prefixes_iter_next(&t->map, &iter);
	rcu_read_unlock();
	KUNIT_ASSERT_TRUE_MSG(t->test, same, "at row %td", row - t->rows - 1);
	KUNIT_ASSERT_EQ(t->test, conlist_prefixes_count(&t->map), count);
	KUNIT_ASSERT_EQ(t->test, conlist_prefixes_empty(&t->map), !count);
}
