// SPDX-License-Identifier: GPL-2.0
/* conlist_ctl.ko: named maps and queues for user space. */

#include <linux/capability.h>
#include <linux/fs.h>
#include <linux/miscdevice.h>
#include <linux/module.h>

#include "control/bench.h"
#include "control/debugfs.h"
#include "control/instance.h"
#include "control/ioctl.h"

unsigned long conlist_max_entries = 1UL << 26;
module_param_named(max_entries, conlist_max_entries, ulong, 0600);
MODULE_PARM_DESC(max_entries, "Entries that one map or queue may hold (default: 2^26)");

static int device_open(struct inode *inode, struct file *file)
{
	return capable(CAP_SYS_ADMIN) ? nonseekable_open(inode, file) : -EPERM;
}

static long device_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	return conlist_ioctl(cmd, (void __user *)arg);
}

static const struct file_operations device_fops = {
	.owner = THIS_MODULE,
	.open = device_open,
	.unlocked_ioctl = device_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

static struct miscdevice device = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "conlist",
	.fops = &device_fops,
	.mode = 0600,
};

static void remove_all(void)
{
	conlist_instance_destroy_all();
	conlist_debugfs_exit();
	conlist_bench_exit();
}

static int __init conlist_ctl_init(void)
{
	int err = conlist_debugfs_init();

	if (err)
		return err;
	err = misc_register(&device);
	if (err)
		remove_all();
	return err;
}
module_init(conlist_ctl_init);

/* Every open file holds the module, so no user is left by now. */
static void __exit conlist_ctl_exit(void)
{
	misc_deregister(&device);
	remove_all();
}
module_exit(conlist_ctl_exit);

MODULE_DESCRIPTION("debugfs and ioctl controls and the benchmark for conlist");
MODULE_LICENSE("GPL");
