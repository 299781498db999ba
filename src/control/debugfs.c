// SPDX-License-Identifier: GPL-2.0
/* The directories of the debugfs tree, and the files at its top. */

#include <linux/debugfs.h>
#include <linux/module.h>

#include "control/bench.h"
#include "control/command.h"
#include "control/debugfs.h"
#include "control/files.h"
#include "control/line.h"

/* An error pointer if the kernel lacks debugfs or has it off. The ioctls work regardless. */
static struct dentry *root;
static struct dentry *kind_dirs[CONLIST_NR_KINDS];

static void show_algo(struct seq_file *m, u32 kind, const struct conlist_algo *algo)
{
	char node_keys[24] = "-";

	if (algo->max_node_keys)
		snprintf(node_keys, sizeof(node_keys), "%u-%u", algo->min_node_keys,
			 algo->max_node_keys);
	seq_printf(m, "%-16s %-5s reads=%-9s updates=%-9s replace=%-3s node_keys=%-6s %s\n",
		   algo->name, conlist_kind_name(kind), conlist_progress_name(algo->reads),
		   conlist_progress_name(algo->updates),
		   algo->features & CONLIST_ALGO_REPLACE ? "yes" : "no", node_keys, algo->summary);
}

static int algorithms_show(struct seq_file *m, void *unused)
{
	const struct conlist_algo *algo;
	unsigned int kind, i;

	for (kind = CONLIST_KIND_LIST; kind <= CONLIST_KIND_QUEUE; kind++)
		for (i = 0; (algo = conlist_kind_algo_at(kind, i)); i++)
			show_algo(m, kind, algo);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(algorithms);

static int control_run(struct conlist_lines *lines, char *line, struct conlist_why *why)
{
	struct conlist_control control;

	return conlist_parse_control(line, &control, why) ?: conlist_run_control(&control, why);
}

static int control_show(struct seq_file *m, void *unused)
{
	const struct conlist_control_syntax *syntax;

	for (syntax = conlist_control_syntaxes; syntax->name; syntax++)
		seq_printf(m, "%s %s\n", syntax->name, syntax->usage);
	return 0;
}

static int control_open(struct inode *inode, struct file *file)
{
	struct conlist_input *input = conlist_input_open(file, "control", control_show);

	if (!input)
		return -ENOMEM;
	input->lines.run = control_run;
	return 0;
}

static const struct file_operations control_fops = CONLIST_INPUT_FOPS(control_open);

static int bench_run(struct conlist_lines *lines, char *line, struct conlist_why *why)
{
	return conlist_bench_command(line, why);
}

static int bench_open(struct inode *inode, struct file *file)
{
	struct conlist_input *input = conlist_input_open(file, "bench", conlist_bench_show);

	if (!input)
		return -ENOMEM;
	input->lines.run = bench_run;
	return 0;
}

static const struct file_operations bench_fops = CONLIST_INPUT_FOPS(bench_open);

/* Having been given a good name and parent, debugfs fails only for want of memory. */
static int add_file(const char *name, umode_t mode, struct dentry *dir, void *data,
		    const struct file_operations *fops)
{
	return IS_ERR(debugfs_create_file_unsafe(name, mode, dir, data, fops)) ? -ENOMEM : 0;
}

static int add_instance(struct conlist_instance *instance)
{
	u32 kind = instance->info.kind;
	struct dentry *dir;
	int err;

	spin_lock_init(&instance->answer_lock);
	dir = debugfs_create_dir(instance->info.name, kind_dirs[kind]);
	err = add_file("ops", 0600, dir, instance, &conlist_ops_fops) ?:
	      add_file("stats", 0400, dir, instance, &conlist_stats_fops) ?:
	      add_file("entries", 0400, dir, instance, &conlist_entries_fops);
	if (!err && (kind == CONLIST_KIND_LIST || kind == CONLIST_KIND_RANGES))
		err = add_file("entries_reverse", 0400, dir, instance,
			       &conlist_entries_reverse_fops);
	if (err)
		debugfs_remove(dir);
	else
		instance->dir = dir;
	return err;
}

static void remove_instance(struct conlist_instance *instance)
{
	debugfs_remove(instance->dir);
}

static const struct conlist_watcher watcher = { add_instance, remove_instance };

int conlist_debugfs_init(void)
{
	unsigned int kind;
	int err = 0;

	root = debugfs_create_dir("conlist", NULL);
	if (IS_ERR(root))
		return 0;
	/* Even the names stay private where debugfs is mounted for all to read. */
	d_inode(root)->i_mode = S_IFDIR | 0700;
	conlist_instance_watch(&watcher);

	for (kind = 0; kind < CONLIST_NR_KINDS && !err; kind++) {
		kind_dirs[kind] = debugfs_create_dir(conlist_kind_directory(kind), root);
		err = PTR_ERR_OR_ZERO(kind_dirs[kind]);
	}
	err = err ?:
	      add_file("algorithms", 0400, root, NULL, &algorithms_fops) ?:
	      add_file("error_log", 0600, root, NULL, &conlist_error_log_fops) ?:
	      add_file("bench", 0600, root, NULL, &bench_fops) ?:
	      add_file("control", 0600, root, NULL, &control_fops);
	if (err)
		conlist_debugfs_exit();
	return err;
}

void conlist_debugfs_exit(void)
{
	debugfs_remove(root);
}
