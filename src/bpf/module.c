// SPDX-License-Identifier: GPL-2.0
/* conlist_bpf.ko: lets BPF programs use the named maps. A loaded program holds the module. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/bpf.h>
#include <linux/btf.h>
#include <linux/btf_ids.h>
#include <linux/module.h>

#include "control/directory.h"

BTF_KFUNCS_START(read_ids)
BTF_ID_FLAGS(func, bpf_conlist_open)
BTF_ID_FLAGS(func, bpf_conlist_lookup)
BTF_ID_FLAGS(func, bpf_conlist_find_ge)
BTF_ID_FLAGS(func, bpf_conlist_find_le)
BTF_ID_FLAGS(func, bpf_conlist_match)
BTF_KFUNCS_END(read_ids)

BTF_KFUNCS_START(update_ids)
BTF_ID_FLAGS(func, bpf_conlist_store)
BTF_ID_FLAGS(func, bpf_conlist_remove)
BTF_ID_FLAGS(func, bpf_conlist_pop_first)
BTF_KFUNCS_END(update_ids)

static const struct btf_kfunc_id_set reads = { .owner = THIS_MODULE, .set = &read_ids };
static const struct btf_kfunc_id_set updates = { .owner = THIS_MODULE, .set = &update_ids };

/* The other types can run in NMI, under raw spinlocks, or inside conlist's own locks. */
static const enum bpf_prog_type updaters[] = {
	BPF_PROG_TYPE_XDP, BPF_PROG_TYPE_SCHED_CLS, BPF_PROG_TYPE_SCHED_ACT, BPF_PROG_TYPE_SYSCALL,
};

/*
 * If the module's BTF is missing, or was made for another kernel, registering does
 * nothing and reports success. No export tells whether it is so. But a kernel that
 * does have the BTF looks at the set, and refuses one whose function is the type void.
 */
static bool __init has_btf(void)
{
	static struct btf_id_set8 void_id = { .cnt = 1, .flags = BTF_SET8_KFUNCS, .pairs = { {} } };
	static const struct btf_kfunc_id_set bad = { .owner = THIS_MODULE, .set = &void_id };

	return register_btf_kfunc_id_set(BPF_PROG_TYPE_UNSPEC, &bad) == -EINVAL;
}

static int __init conlist_bpf_init(void)
{
	unsigned int i;
	int err;

	if (!has_btf()) {
		pr_err("no BTF that this kernel accepts, so no program could call this module; build it with pahole against this kernel's headers, and keep its .BTF section\n");
		return -ENODATA;
	}
	conlist_directory_open();
	/* This type stands for all. */
	err = register_btf_kfunc_id_set(BPF_PROG_TYPE_UNSPEC, &reads);
	for (i = 0; i < ARRAY_SIZE(updaters) && !err; i++)
		err = register_btf_kfunc_id_set(updaters[i], &updates);
	return err;
}
module_init(conlist_bpf_init);

/* The sets go with the module's BTF. Without this function, it could not be unloaded. */
static void __exit conlist_bpf_exit(void)
{
}
module_exit(conlist_bpf_exit);

MODULE_DESCRIPTION("conlist's named maps for BPF programs");
MODULE_LICENSE("GPL");
