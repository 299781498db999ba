/* SPDX-License-Identifier: GPL-2.0 */
/* A table of prefixes, as "conlistctl parse --prefixes" prints it, and its twin in an LPM trie. */
#ifndef TABLE_H
#define TABLE_H

#include "bpf_test.h"

struct table {
	struct conlist_prefix_entry *entries;
	size_t count;
	unsigned int size;	/* of an address */
};

/* The trie's key. For IPv4, it ends after four bytes of @addr. */
struct trie_key {
	__u32 len;
	__u8 addr[16];
};

static inline struct table read_table(const char *path)
{
	FILE *file = fopen(path, "r");
	struct table table = {};
	char line[128];

	EXPECT(file);
	for (size_t room = 0; fgets(line, sizeof(line), file); table.count++) {
		if (table.count == room) {
			room = 2 * room + 1024;
			table.entries = reallocarray(table.entries, room, sizeof(*table.entries));
		}
		EXPECT(table.entries && strchr(line, ' '));
		table.entries[table.count].prefix = to_prefix(line);
		table.entries[table.count].value = strtoull(strchr(line, ' '), NULL, 10);
		table.size = strchr(line, ':') ? 16 : 4;
	}
	EXPECT(table.count && !fclose(file));
	return table;
}

static inline void trie_store(int trie, const struct conlist_prefix_entry *entry)
{
	struct trie_key key = { entry->prefix.len, {} };

	memcpy(key.addr, entry->prefix.addr, sizeof(key.addr));
	EXPECT(!bpf_map_update_elem(trie, &key, &entry->value, BPF_ANY));
}

static inline void trie_fill(int trie, const struct table *table)
{
	for (size_t i = 0; i < table->count; i++)
		trie_store(trie, &table->entries[i]);
}

static inline __u32 find_map(const char *name)
{
	struct conlist_ioc_instance map = {};

	snprintf(map.name, sizeof(map.name), "%s", name);
	EXPECT(!CALL(FIND, &map));
	return map.handle;
}

/* Fills 16 bytes: the first @prefix->len bits from there, and the others from @rest. */
static inline void complete(__u8 *addr, const struct conlist_prefix *prefix, int (*rest)(void))
{
	for (unsigned int i = 0, len = prefix->len; i < 16; i++, len -= len < 8 ? len : 8)
		addr[i] = prefix->addr[i] | (len < 8 ? rest() & 0xff >> len : 0);
}

/* Any IPv4 address, or one of 2000::/3, from which all public ones come. */
static inline void random_address(__u8 *addr, const struct table *table)
{
	const struct conlist_prefix all = {}, unicast = { .addr = { 0x20 }, .len = 3 };

	complete(addr, table->size == 4 ? &all : &unicast, rand);
}

static inline void random_member(__u8 *addr, const struct table *table)
{
	complete(addr, &table->entries[rand() % table->count].prefix, rand);
}

#endif /* TABLE_H */
