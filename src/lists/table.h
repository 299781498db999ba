/* SPDX-License-Identifier: GPL-2.0 */
/* The papers' lists. A row "X(name)" stands for conlist_name_ops, and gets every test. */
#ifndef CONLIST_LISTS_TABLE_H
#define CONLIST_LISTS_TABLE_H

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
#else
#define CONLIST_PAPERS_LISTS(X)
#endif

#define CONLIST_DECLARE_LIST(name) extern const struct conlist_ops conlist_##name##_ops;

CONLIST_PAPERS_LISTS(CONLIST_DECLARE_LIST)

#endif /* CONLIST_LISTS_TABLE_H */
