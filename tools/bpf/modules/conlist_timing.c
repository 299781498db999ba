// SPDX-License-Identifier: GPL-2.0
/*
 * Times bpf_conlist_match() and the LPM trie's lookup, each called as a compiled program
 * would call it. User Mode Linux runs at native speed, but has no JIT to run such a
 * program, and so no conlist_bpf.ko. This module has a copy of the kfuncs.
 */

#include <linux/bpf.h>
#include <linux/debugfs.h>
#include <linux/irq_work.h>
#include <linux/module.h>
#include <linux/timekeeping.h>

#include "bpf/kfuncs.c"
#include "timing/timing.h"

#define KEYS_PER_SECTION	4096

static struct dentry *file;

/* A program is within RCU already, so neither side pays for that here. */
static u64 run_some(const struct timing_pass *pass, struct bpf_map *trie, void *key, u32 count)
{
	void *(*lookup)(struct bpf_map *map, void *key) = trie->ops->map_lookup_elem;
	u32 handle = pass->handle, size = pass->size;
	u64 sum = 0, *value;

	guard(rcu)();
	for (; count && handle; count--, key += 4 + size)
		sum += bpf_conlist_match(handle, key + 4, size);
	for (; count; count--, key += 4 + size) {
		value = lookup(trie, key);
		sum += value ? *value : -ENOENT;
	}
	return sum;
}

static int run(struct timing_pass *pass, struct bpf_map *trie)
{
	size_t step = 4 + pass->size;
	void *keys;
	u32 done;

	if (trie->map_type != BPF_MAP_TYPE_LPM_TRIE || trie->key_size != step ||
	    trie->value_size != sizeof(u64))
		return -EINVAL;
	keys = vmemdup_array_user(u64_to_user_ptr(pass->keys), pass->count, step);
	if (IS_ERR(keys))
		return PTR_ERR(keys);

	pass->sum = 0;
	pass->ns = ktime_get_ns();
	for (done = 0; done < pass->count; done += KEYS_PER_SECTION)
		pass->sum += run_some(pass, trie, keys + done * step,
				      min_t(u32, pass->count - done, KEYS_PER_SECTION));
	pass->ns = ktime_get_ns() - pass->ns;
	kvfree(keys);
	return 0;
}

static long timing_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	struct timing_pass __user *user = (void __user *)arg;
	struct timing_pass pass;
	struct bpf_map *trie;
	int err;

	if (cmd == TIMING_SETTLE) {
		rcu_barrier();
		return 0;
	}
	/* User Mode Linux has no interrupt for such work, which would wait for the next tick. */
	if (cmd == TIMING_REFILL) {
		guard(irqsave)();
		irq_work_run();
		return 0;
	}
	if (copy_from_user(&pass, user, sizeof(pass)))
		return -EFAULT;
	trie = bpf_map_get(pass.trie);
	if (IS_ERR(trie))
		return PTR_ERR(trie);
	err = run(&pass, trie);
	bpf_map_put(trie);
	return err ?: copy_to_user(user, &pass, sizeof(pass)) ? -EFAULT : 0;
}

static const struct file_operations timing_fops = {
	.owner = THIS_MODULE,
	.unlocked_ioctl = timing_ioctl,
};

static int __init conlist_timing_init(void)
{
	conlist_directory_open();
	file = debugfs_create_file(TIMING_FILE, 0600, NULL, NULL, &timing_fops);
	return PTR_ERR_OR_ZERO(file);
}
module_init(conlist_timing_init);

static void __exit conlist_timing_exit(void)
{
	debugfs_remove(file);
}
module_exit(conlist_timing_exit);

MODULE_DESCRIPTION("Times conlist's longest match against the LPM trie");
MODULE_IMPORT_NS("BPF_INTERNAL");
MODULE_LICENSE("GPL");
