/* SPDX-License-Identifier: GPL-2.0 */
/* Named maps and queues, and what text commands and ioctls do to them. */
#ifndef CONLIST_INSTANCE_H
#define CONLIST_INSTANCE_H

#include <linux/kref.h>
#include <linux/list.h>
#include <linux/rwsem.h>
#include <linux/spinlock.h>

#include "control/contents.h"
#include "control/directory.h"
#include "control/refusal.h"

#define CONLIST_MAX_INSTANCES	1024
#define CONLIST_NR_KINDS	(CONLIST_KIND_PREFIXES + 1)

extern unsigned long conlist_max_entries;

/* An operation and its answer, as the kind of instance has them. */
union conlist_any_op {
	struct conlist_op plain;
	struct conlist_prefix_op prefix;
};

/*
 * A reference keeps this structure. What it holds may be used only
 * between conlist_instance_enter() and conlist_instance_leave(), so a file that
 * is merely open never holds up its destruction.
 */
struct conlist_instance {
	struct list_head link;
	struct kref ref;
	struct rw_semaphore users;
	bool destroyed;
	struct conlist_contents *contents;
	u64 generation;			/* within @users; 1, and one more for each swap */
	struct conlist_listing listing;	/* of a map */

	/*
	 * Constant, but for the algo, node_keys and options, which a swap moves with
	 * the contents. conlist_instance_describe() reads those.
	 */
	struct conlist_ioc_instance info;
	unsigned int addr_size;		/* of a prefix map, in bytes */

	/* For debugfs. */
	struct dentry *dir;
	spinlock_t answer_lock;		/* also for the answers of its open files */
	union conlist_any_op answer;
};

/* Hears of instances as they come and go, one at a time. @add may refuse with an errno. */
struct conlist_watcher {
	int (*add)(struct conlist_instance *instance);
	void (*remove)(struct conlist_instance *instance);
};

static inline const char *conlist_kind_name(u32 kind)
{
	return kind == CONLIST_KIND_PREFIXES ? "prefix map" :
	       kind == CONLIST_KIND_RANGES ? "range map" :
	       kind == CONLIST_KIND_QUEUE ? "queue" : "list";
}

static inline const char *conlist_kind_directory(u32 kind)
{
	return kind == CONLIST_KIND_PREFIXES ? "prefixes" :
	       kind == CONLIST_KIND_RANGES ? "ranges" :
	       kind == CONLIST_KIND_QUEUE ? "queues" : "lists";
}

static inline bool conlist_kind_has_algos(u32 kind)
{
	return kind == CONLIST_KIND_LIST || kind == CONLIST_KIND_QUEUE;
}

static inline const struct conlist_algo *conlist_kind_algo_at(u32 kind, unsigned int index)
{
	return kind == CONLIST_KIND_QUEUE ? conlist_queue_algo_at(index) : conlist_algo_at(index);
}

void conlist_instance_watch(const struct conlist_watcher *new);
int conlist_check_kind(u32 kind, struct conlist_why *why);
int conlist_instance_create(struct conlist_ioc_instance *info, struct conlist_why *why);
int conlist_instance_destroy(struct conlist_instance *instance);
void conlist_instance_destroy_all(void);
int conlist_instance_swap(struct conlist_instance *a, struct conlist_instance *b,
			  struct conlist_why *why);
void conlist_instance_describe(struct conlist_instance *instance,
			       struct conlist_ioc_instance *info);

/* These return a reference or an ERR_PTR(). */
struct conlist_instance *conlist_instance_by_name(const char *name, struct conlist_why *why);
struct conlist_instance *conlist_instance_by_handle(u32 handle, struct conlist_why *why);
struct conlist_instance *conlist_instance_after(u32 handle);
void conlist_instance_put(struct conlist_instance *instance);

int conlist_instance_enter(struct conlist_instance *instance);
void conlist_instance_leave(struct conlist_instance *instance);
int conlist_instance_enter_alone(struct conlist_instance *instance);
void conlist_instance_leave_alone(struct conlist_instance *instance);
int conlist_instance_yield(struct conlist_instance *instance);

int conlist_instance_stats(struct conlist_instance *instance, struct conlist_stats *stats);
int conlist_instance_check(struct conlist_instance *instance, const char **fault);
int conlist_instance_inspect(struct conlist_instance *instance, conlist_inspect_fn *visit,
			     void *arg);

#endif /* CONLIST_INSTANCE_H */
