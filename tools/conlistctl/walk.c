// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "walk.h"

void walk_start(struct walk *walk, const struct conlist_ioc_instance *instance, uint64_t first,
		uint64_t last, bool reverse)
{
	*walk = (struct walk){
		.instance = instance,
		.dump = { .handle = instance->handle, .first = first, .last = last, .more = 1 },
	};
	walk->dump.header.flags = reverse ? CONLIST_DUMP_REVERSE : 0;
}

void walk_start_prefixes(struct walk *walk, const struct conlist_ioc_instance *instance,
			 const struct conlist_prefix *first, const struct conlist_prefix *last,
			 bool reverse)
{
	walk_start(walk, instance, 0, 0, reverse);
	walk->prefixes.handle = instance->handle;
	if (first)
		walk->prefixes.first = *first;
	memset(walk->last.addr, 0xff, sizeof(walk->last.addr));
	walk->last.len = 128;
	if (last)
		walk->last = *last;
}

static void make_room(struct walk *walk, size_t entries)
{
	size_t size = kind_form(walk->instance->kind) * sizeof(*walk->page);

	walk->page = must(reallocarray(walk->page, entries, size));
	walk->dump.room = entries;
	walk->dump.entries = (uintptr_t)walk->page;
}

/* A queue comes whole, and may have grown since it was counted. */
static int read_queue(struct walk *walk)
{
	struct conlist_ioc_values values = { .handle = walk->instance->handle };
	int error;

	do {
		make_room(walk, values.total + values.total / 8ULL + BATCH_SIZE);
		values.room = walk->dump.room;
		values.values = walk->dump.entries;
		error = device_call(CONLIST_IOC_DUMP_QUEUE, &values);
	} while (!error && values.count < values.total);
	walk->dump.count = values.count;
	walk->dump.more = 0;
	return error;
}

/* The kernel walks prefixes only upwards, so a falling walk has them all in one page. */
static int read_prefixes(struct walk *walk)
{
	struct conlist_ioc_prefixes *prefixes = &walk->prefixes;
	struct conlist_ioc_dump *dump = &walk->dump;
	struct conlist_prefix_entry *entries;
	int error;

	dump->count = 0;
	do {
		make_room(walk, 2ULL * dump->count + BATCH_SIZE);
		entries = (void *)walk->page;
		prefixes->entries = (uintptr_t)(entries + dump->count);
		prefixes->room = dump->room - dump->count;
		error = device_call(CONLIST_IOC_DUMP_PREFIXES, prefixes);
		dump->count += prefixes->count;
		dump->more = prefixes->more && prefix_compare(&prefixes->first, &walk->last) <= 0;
	} while (!error && dump->more && dump->header.flags);

	while (dump->count && prefix_compare(&entries[dump->count - 1].prefix, &walk->last) > 0)
		dump->count--;
	return error;
}

static int read_page(struct walk *walk)
{
	struct conlist_ioc_dump *dump = &walk->dump, asked = *dump;
	bool resumed = walk->page;
	int error;

	if (walk->instance->kind == CONLIST_KIND_PREFIXES)
		return read_prefixes(walk);
	if (!resumed)
		make_room(walk, BATCH_SIZE);
	if (walk->instance->kind == CONLIST_KIND_LIST)
		return device_call(CONLIST_IOC_DUMP, dump);

	error = device_call(CONLIST_IOC_DUMP_RANGES, dump);
	if (error || !resumed || !dump->count)
		return error;
	/* A range stored since the page before must not overlap what that page had. */
	if (!dump->header.flags && walk->page[0] < asked.first)
		walk->page[0] = asked.first;
	if (dump->header.flags && walk->page[1] > asked.last)
		walk->page[1] = asked.last;
	return 0;
}

uint64_t *walk_next(struct walk *walk)
{
	unsigned int kind = walk->instance->kind;

	while (walk->next == walk->dump.count) {
		int error;

		if (!walk->dump.more)
			return NULL;
		error = kind == CONLIST_KIND_QUEUE ? read_queue(walk) : read_page(walk);
		if (error)
			instance_fail(walk->instance, error);
		walk->next = 0;
	}
	return walk->page + walk->next++ * kind_form(kind);
}

struct conlist_prefix_entry *walk_next_prefix(struct walk *walk)
{
	if (!walk_next(walk))
		return NULL;
	return (struct conlist_prefix_entry *)walk->page +
	       (walk->dump.header.flags ? walk->dump.count - walk->next : walk->next - 1);
}

void walk_end(struct walk *walk)
{
	free(walk->page);
}
