/* SPDX-License-Identifier: GPL-2.0 */
/* Reading an instance a page of entries at a time, holding nothing in between. */
#ifndef CONLIST_PAGE_H
#define CONLIST_PAGE_H

#include "control/instance.h"

/* Zero it, and call conlist_page_start(). A queue has no keys to resume at, so it is one page. */
struct conlist_page {
	u64 first, last;	/* the keys still wanted */
	struct conlist_prefix from;	/* in a prefix map, the first that is still wanted */
	u64 generation;		/* of the instance, or 0 until a page has been read */
	bool reverse;
	bool more;
	bool resumed;		/* a page has been read since the start */
	unsigned int width;	/* words in an entry, laid out as in the ioctls */
	unsigned int count;
	unsigned int room;
	unsigned int total;	/* a queue's length, which may be above @count */
	u64 *numbers;
};

static inline u64 *conlist_page_entry(const struct conlist_page *page, unsigned int index)
{
	return page->numbers + (size_t)index * page->width;
}

void conlist_page_start(struct conlist_page *page, u64 first, u64 last, bool reverse);
int conlist_page_read(struct conlist_page *page, struct conlist_instance *instance,
		      unsigned int most);
void conlist_page_free(struct conlist_page *page);

#endif /* CONLIST_PAGE_H */
