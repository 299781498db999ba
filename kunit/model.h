/* SPDX-License-Identifier: GPL-2.0 */
/* A map beside an array that says what it should hold. Any difference ends the case. */
#ifndef CONLIST_KUNIT_MODEL_H
#define CONLIST_KUNIT_MODEL_H

#include "fixture.h"

/* Keys go by their index in @keys, which rises from 0 to U64_MAX. */
struct cltest_model {
	struct kunit *test;
	struct clmap *map;
	struct conlist *list;	/* what @map stands for, unless that is wide */
	unsigned int size;
	unsigned int count;
	unsigned long serial;	/* makes every value different */
	u64 *keys;
	void **values;		/* NULL: absent */
};

/* For cltest_receive(), which takes entries out of the model in rising order from @next. */
struct cltest_receiver {
	struct cltest_model *m;
	unsigned int next;
};

struct cltest_model *cltest_model(struct kunit *test, unsigned int node_keys, unsigned int flags,
				  unsigned int size);
unsigned int cltest_size_for(struct kunit *test, unsigned int node_keys);

void cltest_receive(u64 key, void *value, void *arg);
void cltest_set(struct cltest_model *m, unsigned int i, void *value);
void cltest_insert(struct cltest_model *m, unsigned int i);
void cltest_remove(struct cltest_model *m, unsigned int i);
void cltest_remove_range(struct cltest_model *m, unsigned int first, unsigned int last);
void cltest_clear(struct cltest_model *m);
unsigned int cltest_insert_against_faults(struct cltest_model *m, unsigned int i);
void cltest_fill(struct cltest_model *m);
void cltest_search(struct cltest_model *m, unsigned int i);
void cltest_swell_and_shrink(struct cltest_model *m, unsigned int rounds);
void cltest_verify(struct cltest_model *m);

static inline void *cltest_new_value(struct cltest_model *m)
{
	return cltest_value(m->serial++);
}

/* The @i'th of a fixed shuffle of the indexes; 7919 is a prime that no size is a multiple of. */
static inline unsigned int cltest_scatter(struct cltest_model *m, unsigned int i)
{
	return i * 7919 % m->size;
}

#endif /* CONLIST_KUNIT_MODEL_H */
