// SPDX-License-Identifier: GPL-2.0
/* The files of an instance: ops, entries, entries_reverse and stats. */

#include <linux/math64.h>
#include <linux/module.h>
#include <linux/spinlock.h>

#include "control/address.h"
#include "control/command.h"
#include "control/files.h"
#include "control/line.h"
#include "control/page.h"

static struct conlist_instance *get_instance(struct inode *inode)
{
	struct conlist_instance *instance = inode->i_private;

	kref_get(&instance->ref);
	return instance;
}

/* A failure leaves no answer, so that an older one is not taken for its own. */
static void set_answer(struct conlist_input *input, const union conlist_any_op *op)
{
	struct conlist_instance *instance = input->instance;

	spin_lock(&instance->answer_lock);
	if (op)
		input->answer = *op;
	else
		memset(&input->answer, 0, sizeof(input->answer));
	input->has_answer = true;
	instance->answer = input->answer;
	spin_unlock(&instance->answer_lock);
}

static int ops_run(struct conlist_lines *lines, char *line, struct conlist_why *why)
{
	struct conlist_input *input = container_of(lines, struct conlist_input, lines);
	union conlist_any_op op;
	struct conlist_fit fit;
	int err;

	err = conlist_run_line(input->instance, line, &op, &fit, why);
	if (!err)
		set_answer(input, &op);
	return err;
}

static void ops_refused(struct conlist_lines *lines, int err, const struct conlist_why *why)
{
	struct conlist_input *input = container_of(lines, struct conlist_input, lines);

	set_answer(input, NULL);
	conlist_log_line(input->path, lines, err, why);
}

/* A file that has run commands keeps its own answer, whatever others do. */
static int ops_show(struct seq_file *m, void *unused)
{
	struct conlist_input *input = m->private;
	struct conlist_instance *instance = input->instance;
	char text[CONLIST_ANSWER_SIZE];
	union conlist_any_op op;

	spin_lock(&instance->answer_lock);
	op = input->has_answer ? input->answer : instance->answer;
	spin_unlock(&instance->answer_lock);

	conlist_format_answer(instance, &op, text);
	seq_puts(m, text);
	return 0;
}

static int ops_open(struct inode *inode, struct file *file)
{
	struct conlist_input *input = conlist_input_open(file, "", ops_show);

	if (!input)
		return -ENOMEM;
	input->instance = get_instance(inode);
	input->lines.run = ops_run;
	input->lines.refused = ops_refused;
	snprintf(input->path, sizeof(input->path), "%s/%s/ops",
		 conlist_kind_directory(input->instance->info.kind), input->instance->info.name);
	return 0;
}

const struct file_operations conlist_ops_fops = CONLIST_INPUT_FOPS(ops_open);

/* An open "entries". seq_file resumes where it stopped, or starts again from 0. */
struct reader {
	struct conlist_instance *instance;
	struct conlist_page page;
	unsigned int index;
	bool reverse;
};

static void *current_entry(struct reader *reader)
{
	struct conlist_page *page = &reader->page;
	int err;

	if (reader->index == page->count && page->more) {
		reader->index = 0;
		err = conlist_page_read(page, reader->instance, UINT_MAX);
		if (err)
			return ERR_PTR(err);
	}
	return reader->index < page->count ? conlist_page_entry(page, reader->index) : NULL;
}

static void *entries_start(struct seq_file *m, loff_t *pos)
{
	struct reader *reader = m->private;

	if (!*pos) {
		reader->index = 0;
		conlist_page_start(&reader->page, 0, U64_MAX, reader->reverse);
	}
	return current_entry(reader);
}

static void *entries_next(struct seq_file *m, void *entry, loff_t *pos)
{
	struct reader *reader = m->private;

	++*pos;
	reader->index++;
	return current_entry(reader);
}

static void entries_stop(struct seq_file *m, void *entry)
{
}

static int entries_show(struct seq_file *m, void *data)
{
	const struct reader *reader = m->private;
	const struct conlist_instance *instance = reader->instance;
	const struct conlist_prefix_entry *entry = data;
	struct conlist_prefix_text prefix;
	const u64 *numbers = data;
	unsigned int i;

	if (instance->info.kind == CONLIST_KIND_PREFIXES) {
		conlist_format_prefix(&entry->prefix, instance->addr_size, &prefix);
		seq_printf(m, "%s %llu\n", prefix.text, entry->value);
		return 0;
	}
	for (i = 0; i < reader->page.width; i++)
		seq_printf(m, "%llu%c", numbers[i], i + 1 < reader->page.width ? ' ' : '\n');
	return 0;
}

static const struct seq_operations entries_seq_ops = {
	.start = entries_start,
	.next = entries_next,
	.stop = entries_stop,
	.show = entries_show,
};

static int open_reader(struct inode *inode, struct file *file, bool reverse)
{
	struct reader *reader = __seq_open_private(file, &entries_seq_ops, sizeof(*reader));

	if (!reader)
		return -ENOMEM;
	reader->instance = get_instance(inode);
	reader->reverse = reverse;
	return 0;
}

static int entries_open(struct inode *inode, struct file *file)
{
	return open_reader(inode, file, false);
}

static int entries_reverse_open(struct inode *inode, struct file *file)
{
	return open_reader(inode, file, true);
}

static int entries_release(struct inode *inode, struct file *file)
{
	struct reader *reader = ((struct seq_file *)file->private_data)->private;

	conlist_page_free(&reader->page);
	conlist_instance_put(reader->instance);
	return seq_release_private(inode, file);
}

#define ENTRIES_FOPS(open_fn) {		\
	.owner = THIS_MODULE,		\
	.open = open_fn,		\
	.read = seq_read,		\
	.llseek = seq_lseek,		\
	.release = entries_release,	\
}

const struct file_operations conlist_entries_fops = ENTRIES_FOPS(entries_open);
const struct file_operations conlist_entries_reverse_fops = ENTRIES_FOPS(entries_reverse_open);

static int stats_show(struct seq_file *m, void *unused)
{
	struct conlist_instance *instance = m->private;
	struct conlist_stats stats;
	int i, err;

	err = conlist_instance_stats(instance, &stats);
	if (err)
		return err;

	seq_printf(m, "algo %s\n", stats.algo->name);
	seq_printf(m, "id %u\n", stats.id);
	seq_printf(m, "irq_safe %d\n", !!(stats.flags & CONLIST_IRQ_SAFE));
	if (instance->addr_size)
		seq_printf(m, "family ipv%c\n", instance->addr_size == 4 ? '4' : '6');
	seq_printf(m, "node_keys %u\n", stats.node_keys);
	seq_printf(m, "entries %lu\n", stats.entries);
	seq_printf(m, "nodes %lu\n", stats.nodes);
	seq_printf(m, "slots %lu\n", stats.slots);
	seq_printf(m, "fill %llu%%\n",
		   stats.slots ? div64_u64(100ULL * stats.entries, stats.slots) : 0);
	seq_printf(m, "height %u\n", stats.height);
	seq_printf(m, "bytes %lu\n", stats.bytes);
	seq_printf(m, "rcu_nodes %lu\n", stats.rcu_nodes);
	seq_printf(m, "rcu_bytes %lu\n", stats.rcu_bytes);
	if (stats.flags & CONLIST_STATS)
		for (i = 0; i < CONLIST_NR_COUNTERS; i++)
			seq_printf(m, "%s %llu\n", conlist_counter_name(i), stats.counters[i]);
	return 0;
}

static int stats_open(struct inode *inode, struct file *file)
{
	int err = single_open(file, stats_show, inode->i_private);

	if (!err)
		get_instance(inode);
	return err;
}

static int stats_release(struct inode *inode, struct file *file)
{
	conlist_instance_put(((struct seq_file *)file->private_data)->private);
	return single_release(inode, file);
}

const struct file_operations conlist_stats_fops = {
	.owner = THIS_MODULE,
	.open = stats_open,
	.read = seq_read,
	.llseek = seq_lseek,
	.release = stats_release,
};
