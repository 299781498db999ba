// SPDX-License-Identifier: GPL-2.0
/* Reading an instance a page of entries at a time, holding nothing in between. */

#include <linux/rcupdate.h>
#include <linux/slab.h>

#include "control/memory.h"
#include "control/page.h"

#define MIN_ROOM	256
#define MAX_ROOM	(256U * 1024)
#define LINEAR_PAGES	16

static int alloc_entries(struct conlist_page *page, unsigned int room)
{
	kvfree(page->numbers);
	page->numbers = kvmalloc_array(room, page->width * sizeof(u64), CONLIST_CTL_GFP);
	page->room = page->numbers ? room : 0;
	return page->numbers ? 0 : -ENOMEM;
}

/*
 * Each page starts with a search. Where that costs O(n), use a few large pages,
 * lest the whole take O(n^2); but settle for small ones if memory is short.
 */
static int alloc_page_of_keys(struct conlist_page *page, struct conlist_contents *contents,
			      unsigned int most)
{
	unsigned long room = MIN_ROOM;

	if (!(contents->algo->features & CONLIST_ALGO_LOG_TIME))
		room += conlist_count(contents->list) / LINEAR_PAGES;

	room = min_t(unsigned long, room, most < MAX_ROOM ? most : MAX_ROOM);
	for (; alloc_entries(page, room); room /= 2)
		if (room <= MIN_ROOM)
			return -ENOMEM;
	return 0;
}

/* Room for the entry from @first to @last; or NULL, and the next page starts with it. */
static u64 *append(struct conlist_page *page, unsigned int room, u64 first, u64 last)
{
	page->more = page->count == room;
	if (!page->more)
		return conlist_page_entry(page, page->count++);
	if (page->reverse)
		page->last = last;
	else
		page->first = first;
	return NULL;
}

static int fill_from_list(struct conlist_page *page, struct conlist_instance *instance,
			  unsigned int room)
{
	struct conlist_contents *contents = instance->contents;
	/* Without an index, every step back is a search from the head. */
	bool slow = page->reverse && !(contents->algo->features & CONLIST_ALGO_LOG_TIME);
	struct conlist *list = contents->list;
	struct conlist_iter iter;
	int err = 0;
	u64 *entry;

	if (page->reverse)
		conlist_iter_init_reverse(&iter, page->first, page->last);
	else
		conlist_iter_init(&iter, page->first, page->last);
	rcu_read_lock();
	while (page->reverse ? conlist_iter_prev(list, &iter) : conlist_iter_next(list, &iter)) {
		entry = append(page, room, iter.key, iter.key);
		if (!entry)
			break;
		entry[0] = iter.key;
		entry[1] = conlist_from_word(iter.value);
		if (!slow)
			continue;
		conlist_iter_pause(&iter);
		rcu_read_unlock();
		err = conlist_instance_yield(instance);
		if (err)
			return err;
		rcu_read_lock();
	}
	rcu_read_unlock();
	return 0;
}

static void fill_from_ranges(struct conlist_page *page, struct conlist_ranges *map,
			     unsigned int room)
{
	struct conlist_ranges_iter iter;
	struct conlist_range range;
	u64 *entry;

	if (page->reverse)
		conlist_ranges_iter_init_reverse(&iter, page->first, page->last);
	else
		conlist_ranges_iter_init(&iter, page->first, page->last);
	rcu_read_lock();
	while (page->reverse ? conlist_ranges_iter_prev(map, &iter) :
			       conlist_ranges_iter_next(map, &iter)) {
		range = iter.range;
		/* One stored since the page before must not overlap what that page had. */
		if (page->resumed && page->reverse)
			range.last = min(range.last, page->last);
		else if (page->resumed)
			range.first = max(range.first, page->first);
		entry = append(page, room, range.first, range.last);
		if (!entry)
			break;
		entry[0] = range.first;
		entry[1] = range.last;
		entry[2] = conlist_from_word(range.value);
	}
	rcu_read_unlock();
}

static void fill_from_prefixes(struct conlist_page *page, struct conlist_prefixes *map,
			       unsigned int room)
{
	struct conlist_prefix_entry *entries = (void *)page->numbers;
	struct conlist_prefixes_iter iter;

	rcu_read_lock();
	conlist_prefixes_for_each_from(map, iter, page->from.addr, page->from.len) {
		memcpy(page->from.addr, iter.addr, sizeof(iter.addr));
		page->from.len = iter.len;
		page->more = page->count == room;
		if (page->more)
			break;
		entries[page->count].prefix = page->from;
		entries[page->count++].value = conlist_from_word(iter.value);
	}
	rcu_read_unlock();
}

static int fill(struct conlist_page *page, struct conlist_instance *instance, unsigned int most)
{
	struct conlist_contents *contents = instance->contents;
	size_t size = contents->list ? sizeof(struct conlist_entry) :
		      contents->ranges ? sizeof(struct conlist_range_entry) :
		      sizeof(struct conlist_prefix_entry);

	/* Half of one table and half of another would pass for a whole. */
	if (page->generation && page->generation != instance->generation)
		return -ESTALE;
	page->generation = instance->generation;
	page->width = size / sizeof(u64);
	page->more = false;
	if (!page->numbers && alloc_page_of_keys(page, contents, most))
		return -ENOMEM;

	most = min(page->room, most);
	if (contents->list)
		return fill_from_list(page, instance, most);
	if (contents->ranges)
		fill_from_ranges(page, contents->ranges, most);
	else
		fill_from_prefixes(page, contents->prefixes, most);
	return 0;
}

static int read_keys(struct conlist_page *page, struct conlist_instance *instance,
		     unsigned int most)
{
	int err = conlist_instance_enter(instance);

	if (err)
		return err;
	err = fill(page, instance, most);
	conlist_instance_leave(instance);
	return err;
}

struct queue_copy {
	struct conlist_page *page;
	struct conlist_instance *instance;
};

static int copy_value(void *value, void *data)
{
	struct queue_copy *copy = data;
	struct conlist_page *page = copy->page;

	if (page->count == page->room)
		return -ENOSPC;
	page->numbers[page->count++] = conlist_from_word(value);
	return page->count % MIN_ROOM ? 0 : conlist_instance_yield(copy->instance);
}

static int read_queue(struct conlist_page *page, struct conlist_instance *instance,
		      unsigned int most)
{
	struct queue_copy copy = { page, instance };
	int err = conlist_instance_enter_alone(instance);
	struct conlist_queue *queue;

	if (err)
		return err;
	queue = instance->contents->queue;
	page->width = 1;
	page->total = min_t(unsigned long, conlist_queue_count(queue), UINT_MAX);
	most = min(most, page->total);
	if (most > MIN_ROOM && conlist_memory_is_low())
		err = -ENOMEM;
	else if (most)
		err = alloc_entries(page, most) ?: conlist_queue_inspect(queue, copy_value, &copy);
	conlist_instance_leave_alone(instance);

	if (err && err != -ENOSPC)
		return err;
	page->more = false;
	return 0;
}

void conlist_page_start(struct conlist_page *page, u64 first, u64 last, bool reverse)
{
	page->first = first;
	page->last = last;
	page->from = (struct conlist_prefix){};
	page->generation = 0;
	page->reverse = reverse;
	page->more = true;
	page->resumed = false;
	page->count = 0;
}

/* Replace the entries with the next ones, at @most. A failure leaves none, and may be retried. */
int conlist_page_read(struct conlist_page *page, struct conlist_instance *instance,
		      unsigned int most)
{
	int err;

	page->count = 0;
	err = instance->info.kind == CONLIST_KIND_QUEUE ? read_queue(page, instance, most) :
							  read_keys(page, instance, most);
	if (err) {
		page->count = 0;
		page->more = true;
	} else {
		page->resumed = true;
	}
	return err;
}

void conlist_page_free(struct conlist_page *page)
{
	kvfree(page->numbers);
}
