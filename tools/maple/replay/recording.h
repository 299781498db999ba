/* SPDX-License-Identifier: GPL-2.0 */
/* A recording of maple tree calls, and what plays one. */
#ifndef MAPLE_RECORDING_H
#define MAPLE_RECORDING_H

#include <linux/maple_tree.h>

#define RECORDING_TREES		256
#define RECORDING_CURSORS	16

enum op {
	/* What inline functions did, as the recorder finds out at the next call. */
	OP_INIT,
	OP_SET_RCU,
	/* The program says that its tree is now at its largest. */
	OP_PEAK,

	OP_DESTROY,
	OP_LOCKED_DESTROY,
	OP_DUP,
	OP_LOAD,
	OP_TREE_FIND,
	OP_TREE_STORE,
	OP_TREE_ERASE,
	OP_ALLOC_CYCLIC,
	OP_UNLOCKED_CYCLIC,

	/* From here on, calls take a cursor. */
	OP_PAUSE,
	OP_CANCEL,
	OP_PREALLOCATE,
	/* From here on, they say where they leave it. */
	OP_WALK,
	OP_FIND,
	OP_FIND_REV,
	OP_NEXT_RANGE,
	OP_PREV,
	OP_PREV_RANGE,
	OP_EMPTY_AREA,
	OP_EMPTY_AREA_REV,
	OP_STORE,
	OP_STORE_GFP,
	OP_STORE_PREALLOC,
	OP_ERASE,
};

/*
 * @index and @last are the cursor's, or the window of a search. @arg is the
 * remaining argument: a limit, an entry, a size, flags or another tree.
 */
struct call {
	u8 op;
	u8 tree;
	u8 cursor;
	bool reset;
	u32 lowest;	/* of a cyclic allocation, whose @index is its *next */
	unsigned long index, last, arg;
};

/* Kept apart from the calls, so that a timed replay need not read them. */
struct answer {
	unsigned long result, index, last;
};

struct recording {
	struct call *calls;
	struct answer *answers;
	unsigned long count;
	const char *fault;
};

/* Stops the recorder. */
const struct recording *maple_recording(void);

struct player {
	/* Play once, and return the nanoseconds that it took. */
	u64 (*time)(const struct recording *recording);
	/* Play once and compare every answer. Returns 0 and the memory, or -EBADMSG. */
	int (*check)(const struct recording *recording, unsigned long *bytes);
};

extern const struct player stock_player, conlist_player;

void stock_wait_for_frees(void);
unsigned long stock_tree_bytes(struct maple_tree *mt);

#endif /* MAPLE_RECORDING_H */
