/* SPDX-License-Identifier: GPL-2.0 */
/* The queues, with the default first. A row "X(name)" is as in the table of lists. */
#ifndef CONLIST_QUEUES_TABLE_H
#define CONLIST_QUEUES_TABLE_H

#define CONLIST_QUEUES(X)	X(segmented) CONLIST_PAPERS_QUEUES(X)

#ifdef CONFIG_CONLIST_PAPERS
#define CONLIST_PAPERS_QUEUES(X) \
	X(michael_scott)	\
	X(tail_swap)		\
	X(locked)
#else
#define CONLIST_PAPERS_QUEUES(X)
#endif

#define CONLIST_DECLARE_QUEUE(name) extern const struct conlist_queue_ops conlist_##name##_ops;

CONLIST_QUEUES(CONLIST_DECLARE_QUEUE)

#endif /* CONLIST_QUEUES_TABLE_H */
