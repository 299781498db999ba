/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Plays a recording. It is compiled once for each structure, so that its calls are
 * direct. The file that includes it has defined tree_bytes().
 */
#include <linux/sched.h>
#include <linux/timekeeping.h>

#include "recording.h"

static struct maple_tree trees[RECORDING_TREES];
static struct ma_state cursors[RECORDING_CURSORS];

static __always_inline unsigned long play_on_cursor(const struct call *call, struct ma_state *mas)
{
	void *entry = (void *)call->arg;

	/* What the caller's inline functions did since its last call. */
	if (call->reset) {
		mas->tree = &trees[call->tree];
		mas_reset(mas);
	}
	mas->index = call->index;
	mas->last = call->last;

	switch (call->op) {
	case OP_PAUSE:
		mas_pause(mas);
		return 0;
	case OP_CANCEL:
		mas_destroy(mas);
		return 0;
	case OP_PREALLOCATE:
		return mas_preallocate(mas, entry, GFP_KERNEL);
	case OP_WALK:
		return (unsigned long)mas_walk(mas);
	case OP_FIND:
		return (unsigned long)mas_find(mas, call->arg);
	case OP_FIND_REV:
		return (unsigned long)mas_find_rev(mas, call->arg);
	case OP_NEXT_RANGE:
		return (unsigned long)mas_next_range(mas, call->arg);
	case OP_PREV:
		return (unsigned long)mas_prev(mas, call->arg);
	case OP_PREV_RANGE:
		return (unsigned long)mas_prev_range(mas, call->arg);
	case OP_EMPTY_AREA:
		return mas_empty_area(mas, call->index, call->last, call->arg);
	case OP_EMPTY_AREA_REV:
		return mas_empty_area_rev(mas, call->index, call->last, call->arg);
	case OP_STORE:
		return (unsigned long)mas_store(mas, entry);
	case OP_STORE_GFP:
		return mas_store_gfp(mas, entry, GFP_KERNEL);
	case OP_STORE_PREALLOC:
		mas_store_prealloc(mas, entry);
		return 0;
	default:
		return (unsigned long)mas_erase(mas);
	}
}

static __always_inline struct answer play(const struct call *call)
{
	struct ma_state *mas = &cursors[call->cursor];
	struct maple_tree *mt = &trees[call->tree];
	unsigned long index = call->index;
	struct answer answer = {};

	switch (call->op) {
	case OP_INIT:
		mt_init_flags(mt, call->arg);
		break;
	case OP_SET_RCU:
		if (call->arg)
			mt_set_in_rcu(mt);
		else
			mt_clear_in_rcu(mt);
		break;
	case OP_PEAK:
		break;
	case OP_DESTROY:
		__mt_destroy(mt);
		break;
	case OP_LOCKED_DESTROY:
		mtree_destroy(mt);
		break;
	case OP_DUP:
		answer.result = __mt_dup(mt, &trees[call->arg], GFP_KERNEL);
		break;
	case OP_LOAD:
		answer.result = (unsigned long)mtree_load(mt, index);
		break;
	case OP_TREE_FIND:
		answer.result = (unsigned long)mt_find(mt, &index, call->last);
		answer.index = index;
		break;
	case OP_TREE_STORE:
		answer.result = mtree_store(mt, index, (void *)call->arg, GFP_KERNEL);
		break;
	case OP_TREE_ERASE:
		answer.result = (unsigned long)mtree_erase(mt, index);
		break;
	case OP_ALLOC_CYCLIC:
		answer.result = mtree_alloc_cyclic(mt, &answer.index, (void *)call->arg,
						   call->lowest, call->last, &index, GFP_KERNEL);
		answer.last = index;
		break;
	case OP_UNLOCKED_CYCLIC: {
		MA_STATE(fresh, mt, 0, 0);

		answer.result = mas_alloc_cyclic(&fresh, &answer.index, (void *)call->arg,
						 call->lowest, call->last, &index, GFP_KERNEL);
		answer.last = index;
		break;
	}
	default:
		answer.result = play_on_cursor(call, mas);
		answer.index = mas->index;
		answer.last = mas->last;
	}
	return answer;
}

static void tidy_up(void)
{
	for (int i = 0; i < RECORDING_CURSORS; i++)
		mas_destroy(&cursors[i]);
	for (int i = 0; i < RECORDING_TREES; i++) {
		if (mtree_empty(&trees[i]))
			continue;
		/* As exit_mmap() does. Before 7.3.8, a tall tree in RCU mode would crash. */
		mt_clear_in_rcu(&trees[i]);
		__mt_destroy(&trees[i]);
	}
}

static u64 play_timed(const struct recording *recording)
{
	u64 start = ktime_get_ns();

	for (unsigned long i = 0; i < recording->count; i++) {
		play(&recording->calls[i]);
		/* Grace periods must end, so that freeing is part of the time. */
		if (!(i % 1024))
			cond_resched();
	}
	tidy_up();
	return ktime_get_ns() - start;
}

/* The side trees of munmap(), which have no gap index, last for one system call. */
static unsigned long lasting_bytes(struct maple_tree *mt)
{
	return mt->ma_flags & MT_FLAGS_ALLOC_RANGE ? tree_bytes(mt) : 0;
}

static unsigned long live_bytes(void)
{
	unsigned long bytes = 0;

	for (int i = 0; i < RECORDING_TREES; i++)
		bytes += lasting_bytes(&trees[i]);
	return bytes;
}

static bool same(const struct call *call, const struct answer *got, const struct answer *wanted)
{
	if (got->result != wanted->result)
		return false;
	if (call->op >= OP_PAUSE && call->op < OP_WALK)
		return true;
	return got->index == wanted->index && got->last == wanted->last;
}

/* Memory is that of every tree up to the peak or the end, each as it last stood. */
static int play_checked(const struct recording *recording, unsigned long *bytes)
{
	bool past_peak = false;
	int err = 0;

	*bytes = 0;
	for (unsigned long i = 0; i < recording->count && !err; i++) {
		const struct answer *wanted = &recording->answers[i];
		const struct call *call = &recording->calls[i];
		struct answer got;

		if (!past_peak && (call->op == OP_DESTROY || call->op == OP_LOCKED_DESTROY))
			*bytes += lasting_bytes(&trees[call->tree]);
		if (!past_peak && call->op == OP_PEAK) {
			*bytes += live_bytes();
			past_peak = true;
		}
		got = play(call);
		if (!same(call, &got, wanted)) {
			pr_err("call %lu, op %u on %lx-%lx with %lx: got %lx at %lx-%lx, not %lx at %lx-%lx\n",
			       i, call->op, call->index, call->last, call->arg, got.result,
			       got.index, got.last, wanted->result, wanted->index, wanted->last);
			err = -EBADMSG;
		}
		cond_resched();
	}
	if (!past_peak)
		*bytes += live_bytes();
	tidy_up();
	return err;
}

const struct player MAPLE_NAME(player) = { .time = play_timed, .check = play_checked };
