/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The files of the debugfs tree.
 *
 * They bypass debugfs's proxy, which would drop ->flush and make removal wait
 * for running handlers. Removal still waits for ->open, which takes a reference
 * to the instance; nothing else looks at the inode.
 */
#ifndef CONLIST_FILES_H
#define CONLIST_FILES_H

#include <linux/fs.h>
#include <linux/mutex.h>
#include <linux/seq_file.h>

#include "control/instance.h"
#include "control/text.h"

/* An open file that takes commands: the private data of its seq_file. */
struct conlist_input {
	struct mutex lock;		/* one write at a time */
	struct conlist_lines lines;
	struct pid *writer;		/* the process that wrote last */
	char path[CONLIST_NAME_SIZE + 16];
	struct conlist_instance *instance;	/* these three for "ops" only */
	union conlist_any_op answer;
	bool has_answer;
};

struct conlist_input *conlist_input_open(struct file *file, const char *path,
					 int (*show)(struct seq_file *m, void *unused));
ssize_t conlist_input_write(struct file *file, const char __user *user, size_t count, loff_t *pos);
int conlist_input_flush(struct file *file, fl_owner_t id);
int conlist_input_release(struct inode *inode, struct file *file);

#define CONLIST_INPUT_FOPS(open_fn) {		\
	.owner = THIS_MODULE,			\
	.open = open_fn,			\
	.read = seq_read,			\
	.llseek = seq_lseek,			\
	.write = conlist_input_write,		\
	.flush = conlist_input_flush,		\
	.release = conlist_input_release,	\
}

void conlist_log_line(const char *path, const struct conlist_lines *lines, int err,
		      const struct conlist_why *why);

extern const struct file_operations conlist_error_log_fops;
extern const struct file_operations conlist_ops_fops;
extern const struct file_operations conlist_entries_fops;
extern const struct file_operations conlist_entries_reverse_fops;
extern const struct file_operations conlist_stats_fops;

#endif /* CONLIST_FILES_H */
