/* SPDX-License-Identifier: GPL-2.0 */
/* A map of prefixes beside a plain table of them, which is searched whole. */
#ifndef CONLIST_KUNIT_PREFIXES_TABLE_H
#define CONLIST_KUNIT_PREFIXES_TABLE_H

#include <linux/conlist_prefixes.h>

#include "fixture.h"

/* A case's parameter. */
struct cltest_family {
	struct clmap_shape unused;	/* what cltest_init_embedded() takes a parameter for */
	unsigned int bits;
};

extern const struct cltest_family cltest_families[2];

void cltest_describe_family(const struct cltest_family *family, char *desc);

#define CLTEST_FAMILIES() KUNIT_ARRAY_PARAM(family, cltest_families, cltest_describe_family)
#define CLTEST_FAMILY_CASE(name) KUNIT_CASE_PARAM(name, family_gen_params)

struct cltest_prefix {
	u8 addr[16];
	unsigned int len;
	void *value;	/* NULL while it is absent */
};

struct cltest_table {
	struct kunit *test;
	struct conlist_prefixes map;
	unsigned int bits;
	unsigned int size;
	unsigned long values;		/* handed out so far */
	struct cltest_prefix rows[];	/* in the order of a walk */
};

static inline void cltest_flip(u8 *addr, unsigned int bit)
{
	addr[bit / 8] ^= 0x80 >> bit % 8;
}

bool cltest_covers(const struct cltest_prefix *prefix, const u8 *addr);

struct cltest_table *cltest_table(struct kunit *test, unsigned int node_keys, unsigned int flags,
				  unsigned int size);
struct cltest_prefix cltest_table_query(struct cltest_table *t, struct rnd_state *rnd);
int cltest_table_insert(struct cltest_table *t, unsigned int i, gfp_t gfp);
void cltest_table_remove(struct cltest_table *t, unsigned int i);
void cltest_table_match(struct cltest_table *t, const u8 *addr, unsigned int max_len);
void cltest_table_verify(struct cltest_table *t);

#endif /* CONLIST_KUNIT_PREFIXES_TABLE_H */
