// SPDX-License-Identifier: GPL-2.0
/* The names of the calls in a script. */

#include "explore/run.h"

static const char * const verbs[NR_VERBS] = {
	[DO_INSERT] = "insert",
	[DO_INSERT_OR_GET] = "insert-or-get",
	[DO_INSERT_PREALLOC] = "insert-prealloc",
	[DO_STORE] = "store",
	[DO_STORE_PREALLOC] = "store-prealloc",
	[DO_PUNCH] = "punch",
	[DO_STORE_NEAR] = "store-near",
	[DO_PUNCH_NEAR] = "punch-near",
	[DO_ALLOC] = "alloc",
	[DO_DISCARD] = "discard",
	[DO_FORK] = "fork",
	[DO_CMPXCHG] = "cmpxchg",
	[DO_CMPXCHG_OUT] = "cmpxchg-out",
	[DO_REMOVE] = "remove",
	[DO_POP] = "pop",
	[DO_POP_LAST] = "pop-last",
	[DO_CLEAR] = "clear",
	[DO_PUSH] = "push",
	[DO_REMOVE_RANGE] = "remove-range",
	[DO_WALK_REMOVING] = "walk-removing",
	[DO_LOOKUP] = "lookup",
	[DO_MATCH] = "match",
	[DO_FIND_GE] = "find-ge",
	[DO_FIND_LE] = "find-le",
	[DO_WALK] = "walk",
	[DO_WALK_PAUSING] = "walk-pausing",
	[DO_EMPTY] = "empty",
	[DO_GAP] = "gap",
	[DO_COPY] = "copy",
	[DO_SPAN] = "span",
	[DO_PEEK] = "peek",
	[DO_CONTAINS] = "contains",
};

const char *verb_name(enum verb verb)
{
	return verbs[verb];
}
