/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The table of algorithms, with the defaults first. A row "X(name)" stands for
 * conlist_name_ops, and gives the algorithm every test and benchmark.
 */
#ifndef CONLIST_ALGORITHMS_H
#define CONLIST_ALGORITHMS_H

#define CONLIST_LISTS(X)	X(indexed) CONLIST_PAPERS_LISTS(X)
#define CONLIST_QUEUES(X)	X(segmented) CONLIST_PAPERS_QUEUES(X)

#ifdef CONFIG_CONLIST_PAPERS
#define CONLIST_PAPERS_LISTS(X)	\
	X(unrolled)		\
	X(chunked)		\
	X(lazy)			\
	X(mrlock)		\
	X(coarse)		\
	X(harris)		\
	X(michael)		\
	X(singly)		\
	X(doubly)		\
	X(singly_cursor)	\
	X(singly_fetch_or)	\
	X(doubly_cursor)	\
	X(farook)		\
	X(valois)		\
	X(greenwald)

#define CONLIST_PAPERS_QUEUES(X) \
	X(michael_scott)	\
	X(tail_swap)		\
	X(locked)
#else
#define CONLIST_PAPERS_LISTS(X)
#define CONLIST_PAPERS_QUEUES(X)
#endif

#define CONLIST_DECLARE_LIST(name) extern const struct conlist_ops conlist_##name##_ops;
#define CONLIST_DECLARE_QUEUE(name) extern const struct conlist_queue_ops conlist_##name##_ops;

CONLIST_LISTS(CONLIST_DECLARE_LIST)
CONLIST_QUEUES(CONLIST_DECLARE_QUEUE)

#endif /* CONLIST_ALGORITHMS_H */
