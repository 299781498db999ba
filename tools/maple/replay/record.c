// SPDX-License-Identifier: GPL-2.0
/*
 * The recorder stands between the kernel and its maple tree, and notes each call
 * and its answer. It starts at boot. Writing "start" to /proc/maple_record begins
 * a new recording, "peak" marks where memory is measured, and "stop" ends it.
 *
 * Only the calls that this kernel makes are here: another would fail to link.
 * The guest must have one CPU, so that the notes are in the order of the calls.
 */
#include <linux/proc_fs.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/vmalloc.h>

#include "recording.h"

#define MAX_CALLS	(4UL << 20)

#define STOCK(name)	({ extern typeof(name) stock_##name; stock_##name; })

static struct recording recording;
static bool recorder_on;

/* A recording names trees and cursors by their places here. */
static struct {
	struct maple_tree *mt;
	bool in_rcu;
} trees[RECORDING_TREES];

static struct {
	struct ma_state *mas;
	unsigned long used;
} cursors[RECORDING_CURSORS];

static void give_up(const char *fault)
{
	recording.fault = fault;
	recorder_on = false;
}

static void append(struct call call, struct answer answer)
{
	if (recording.count == MAX_CALLS) {
		give_up("too many calls");
		return;
	}
	recording.calls[recording.count] = call;
	recording.answers[recording.count++] = answer;
}

static void append_op(enum op op, u8 tree, unsigned long arg)
{
	append((struct call){ .op = op, .tree = tree, .arg = arg }, (struct answer){});
}

static u8 cursor_id(struct ma_state *mas)
{
	u8 oldest = 0, id;

	for (id = 0; id < RECORDING_CURSORS && cursors[id].mas != mas; id++) {
		if (cursors[id].used < cursors[oldest].used)
			oldest = id;
	}
	if (id == RECORDING_CURSORS) {
		if (mas->status != ma_start)
			give_up("a cursor came from nowhere");
		id = oldest;
	}
	cursors[id].mas = mas;
	cursors[id].used = recording.count + 1;
	return id;
}

/* A tree that is older than the recording enters it by stores of what it holds. */
static void introduce(struct maple_tree *mt, u8 id)
{
	struct call call = { .op = OP_STORE_GFP, .tree = id, .reset = true };
	void *entry;

	MA_STATE(mas, mt, 0, 0);

	trees[id].mt = mt;
	trees[id].in_rcu = mt_in_rcu(mt);
	append_op(OP_INIT, id, mt->ma_flags & ~MT_FLAGS_HEIGHT_MASK);
	if (mtree_empty(mt))
		return;
	call.cursor = cursor_id(&mas);
	while ((entry = STOCK(mas_find)(&mas, ULONG_MAX))) {
		call.index = mas.index;
		call.last = mas.last;
		call.arg = (unsigned long)entry;
		append(call, (struct answer){ 0, mas.index, mas.last });
	}
}

static u8 tree_id(struct maple_tree *mt)
{
	int id, unused = -1;

	for (id = 0; id < RECORDING_TREES && trees[id].mt != mt; id++) {
		if (unused < 0 && !trees[id].mt)
			unused = id;
	}
	if (id == RECORDING_TREES) {
		if (unused < 0) {
			give_up("too many trees");
			return 0;
		}
		id = unused;
		introduce(mt, id);
	}
	if (trees[id].in_rcu != mt_in_rcu(mt)) {
		trees[id].in_rcu = mt_in_rcu(mt);
		append_op(OP_SET_RCU, id, mt_in_rcu(mt));
	}
	return id;
}

/* Interrupts look up their descriptors in a maple tree, hence the guards. */
static struct call tree_call(enum op op, struct maple_tree *mt, unsigned long index,
			     unsigned long last, unsigned long arg)
{
	guard(irqsave)();
	return (struct call){
		.op = op, .tree = recorder_on ? tree_id(mt) : 0,
		.index = index, .last = last, .arg = arg,
	};
}

static struct call cursor_call(enum op op, struct ma_state *mas, unsigned long arg)
{
	struct call call = tree_call(op, mas->tree, mas->index, mas->last, arg);

	guard(irqsave)();
	call.cursor = recorder_on ? cursor_id(mas) : 0;
	call.reset = mas->status == ma_start;
	return call;
}

static void note(struct call call, unsigned long result, unsigned long index, unsigned long last)
{
	guard(irqsave)();
	if (recorder_on)
		append(call, (struct answer){ result, index, last });
	if (recorder_on && (call.op == OP_DESTROY || call.op == OP_LOCKED_DESTROY))
		trees[call.tree].mt = NULL;
}

/* Make the call @expression, note it, and yield its result. */
#define ON_CURSOR(op, mas, arg, expression) ({					\
	struct call call = cursor_call(op, mas, (unsigned long)(arg));		\
	__auto_type result = (expression);					\
										\
	note(call, (unsigned long)result, (mas)->index, (mas)->last);		\
	result;									\
})

#define ON_TREE(op, mt, index, last, arg, expression) ({			\
	struct call call = tree_call(op, mt, index, last, (unsigned long)(arg));\
	__auto_type result = (expression);					\
										\
	note(call, (unsigned long)result, 0, 0);				\
	result;									\
})

void *mas_walk(struct ma_state *mas)
{
	return ON_CURSOR(OP_WALK, mas, 0, STOCK(mas_walk)(mas));
}

void *mas_find(struct ma_state *mas, unsigned long max)
{
	return ON_CURSOR(OP_FIND, mas, max, STOCK(mas_find)(mas, max));
}

void *mas_find_rev(struct ma_state *mas, unsigned long min)
{
	return ON_CURSOR(OP_FIND_REV, mas, min, STOCK(mas_find_rev)(mas, min));
}

void *mas_next_range(struct ma_state *mas, unsigned long max)
{
	return ON_CURSOR(OP_NEXT_RANGE, mas, max, STOCK(mas_next_range)(mas, max));
}

void *mas_prev(struct ma_state *mas, unsigned long min)
{
	return ON_CURSOR(OP_PREV, mas, min, STOCK(mas_prev)(mas, min));
}

void *mas_prev_range(struct ma_state *mas, unsigned long min)
{
	return ON_CURSOR(OP_PREV_RANGE, mas, min, STOCK(mas_prev_range)(mas, min));
}

void mas_pause(struct ma_state *mas)
{
	ON_CURSOR(OP_PAUSE, mas, 0, (STOCK(mas_pause)(mas), 0));
}

static int empty_area(enum op op, struct ma_state *mas, unsigned long min, unsigned long max,
		      unsigned long size, typeof(mas_empty_area) *search)
{
	struct call call = cursor_call(op, mas, size);
	int err = search(mas, min, max, size);

	call.index = min;
	call.last = max;
	note(call, err, mas->index, mas->last);
	return err;
}

int mas_empty_area(struct ma_state *mas, unsigned long min, unsigned long max, unsigned long size)
{
	return empty_area(OP_EMPTY_AREA, mas, min, max, size, STOCK(mas_empty_area));
}

int mas_empty_area_rev(struct ma_state *mas, unsigned long min, unsigned long max,
		       unsigned long size)
{
	return empty_area(OP_EMPTY_AREA_REV, mas, min, max, size, STOCK(mas_empty_area_rev));
}

void *mas_store(struct ma_state *mas, void *entry)
{
	return ON_CURSOR(OP_STORE, mas, entry, STOCK(mas_store)(mas, entry));
}

int mas_store_gfp(struct ma_state *mas, void *entry, gfp_t gfp)
{
	return ON_CURSOR(OP_STORE_GFP, mas, entry, STOCK(mas_store_gfp)(mas, entry, gfp));
}

int mas_preallocate(struct ma_state *mas, void *entry, gfp_t gfp)
{
	return ON_CURSOR(OP_PREALLOCATE, mas, entry, STOCK(mas_preallocate)(mas, entry, gfp));
}

void mas_store_prealloc(struct ma_state *mas, void *entry)
{
	ON_CURSOR(OP_STORE_PREALLOC, mas, entry, (STOCK(mas_store_prealloc)(mas, entry), 0));
}

void mas_destroy(struct ma_state *mas)
{
	ON_CURSOR(OP_CANCEL, mas, 0, (STOCK(mas_destroy)(mas), 0));
}

void *mas_erase(struct ma_state *mas)
{
	return ON_CURSOR(OP_ERASE, mas, 0, STOCK(mas_erase)(mas));
}

void *mtree_load(struct maple_tree *mt, unsigned long index)
{
	return ON_TREE(OP_LOAD, mt, index, 0, 0, STOCK(mtree_load)(mt, index));
}

void *mt_find(struct maple_tree *mt, unsigned long *index, unsigned long max)
{
	struct call call = tree_call(OP_TREE_FIND, mt, *index, max, 0);
	void *entry = STOCK(mt_find)(mt, index, max);

	note(call, (unsigned long)entry, *index, 0);
	return entry;
}

int mtree_store(struct maple_tree *mt, unsigned long index, void *entry, gfp_t gfp)
{
	return ON_TREE(OP_TREE_STORE, mt, index, 0, entry,
		       STOCK(mtree_store)(mt, index, entry, gfp));
}

void *mtree_erase(struct maple_tree *mt, unsigned long index)
{
	return ON_TREE(OP_TREE_ERASE, mt, index, 0, 0, STOCK(mtree_erase)(mt, index));
}

static int note_cyclic(struct call call, unsigned long lowest, int ret, unsigned long *startp,
		       unsigned long *next)
{
	call.lowest = lowest;
	if (call.lowest != lowest)
		give_up("a cyclic range starts too high");
	note(call, ret, ret < 0 ? 0 : *startp, *next);
	return ret;
}

int mtree_alloc_cyclic(struct maple_tree *mt, unsigned long *startp, void *entry,
		       unsigned long range_lo, unsigned long range_hi, unsigned long *next,
		       gfp_t gfp)
{
	struct call call = tree_call(OP_ALLOC_CYCLIC, mt, *next, range_hi, (unsigned long)entry);
	int ret = STOCK(mtree_alloc_cyclic)(mt, startp, entry, range_lo, range_hi, next, gfp);

	return note_cyclic(call, range_lo, ret, startp, next);
}

/* Its one caller brings a fresh cursor and then drops it. */
int mas_alloc_cyclic(struct ma_state *mas, unsigned long *startp, void *entry,
		     unsigned long range_lo, unsigned long range_hi, unsigned long *next, gfp_t gfp)
{
	struct call call = tree_call(OP_UNLOCKED_CYCLIC, mas->tree, *next, range_hi,
				     (unsigned long)entry);
	int ret = STOCK(mas_alloc_cyclic)(mas, startp, entry, range_lo, range_hi, next, gfp);

	return note_cyclic(call, range_lo, ret, startp, next);
}

int __mt_dup(struct maple_tree *mt, struct maple_tree *new, gfp_t gfp)
{
	u8 to = tree_call(OP_DUP, new, 0, 0, 0).tree;

	return ON_TREE(OP_DUP, mt, 0, 0, to, STOCK(__mt_dup)(mt, new, gfp));
}

void __mt_destroy(struct maple_tree *mt)
{
	ON_TREE(OP_DESTROY, mt, 0, 0, 0, (STOCK(__mt_destroy)(mt), 0));
}

void mtree_destroy(struct maple_tree *mt)
{
	ON_TREE(OP_LOCKED_DESTROY, mt, 0, 0, 0, (STOCK(mtree_destroy)(mt), 0));
}

static void start(void)
{
	guard(irqsave)();
	memset(trees, 0, sizeof(trees));
	memset(cursors, 0, sizeof(cursors));
	recording.count = 0;
	recording.fault = NULL;
	recorder_on = true;
	if (!recording.calls || !recording.answers)
		give_up("no memory for the recording");
	else if (num_online_cpus() > 1)
		give_up("more than one CPU is online");
}

void __init maple_tree_init(void)
{
	STOCK(maple_tree_init)();
	recording.calls = vmalloc_array(MAX_CALLS, sizeof(*recording.calls));
	recording.answers = vmalloc_array(MAX_CALLS, sizeof(*recording.answers));
	start();
}

const struct recording *maple_recording(void)
{
	recorder_on = false;
	return &recording;
}
EXPORT_SYMBOL_GPL(maple_recording);

static int control(const char *command)
{
	if (sysfs_streq(command, "start"))
		start();
	else if (sysfs_streq(command, "peak"))
		note((struct call){ .op = OP_PEAK }, 0, 0, 0);
	else if (sysfs_streq(command, "stop"))
		recorder_on = false;
	else
		return -EINVAL;
	return 0;
}

static ssize_t control_write(struct file *file, const char __user *buffer, size_t size, loff_t *at)
{
	char *command __free(kfree) = memdup_user_nul(buffer, min_t(size_t, size, 16));

	if (IS_ERR(command))
		return PTR_ERR(command);
	return control(command) ?: size;
}

static int __init record_init(void)
{
	static const struct proc_ops ops = { .proc_write = control_write };

	return proc_create("maple_record", 0200, NULL, &ops) ? 0 : -ENOMEM;
}
fs_initcall(record_init);
