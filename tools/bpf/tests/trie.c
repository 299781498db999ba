// SPDX-License-Identifier: GPL-2.0
/* A prefix map has to give the answers of the kernel's LPM trie. */

#include "table.h"
#include "trie.skel.h"

#define NESTED	2000

static struct trie_bpf *skeleton;
static struct table table;
static unsigned long asked;
static unsigned int waiting;

static void flush(void)
{
	struct trie_bpf__bss *bss = skeleton->bss;
	char text[INET6_ADDRSTRLEN];

	bss->next = 0;
	if (waiting)
		run_program(skeleton->progs.compare, waiting);
	if (bss->ours != bss->theirs)
		errx(1, "%s: conlist gives %lld, and the trie %lld",
		     inet_ntop(table.size == 4 ? AF_INET : AF_INET6, bss->addrs[bss->next - 1],
			       text, sizeof(text)), bss->ours, bss->theirs);
	EXPECT(bss->next == waiting);
	asked += waiting;
	waiting = 0;
}

/* Where to write the next address to be asked about. */
static __u8 *ask(void)
{
	if (waiting == ARRAY_SIZE(skeleton->bss->addrs))
		flush();
	return skeleton->bss->addrs[waiting++];
}

static int ones(void)
{
	return 0xff;
}

static void ask_with_neighbour(const __u8 *addr, int step)
{
	__u8 *next;

	memcpy(ask(), addr, 16);
	next = memcpy(ask(), addr, 16);
	for (int i = table.size - 1; i >= 0; i--) {
		next[i] += step;
		if (next[i] != (step > 0 ? 0 : 0xff))
			break;
	}
}

static void ask_at_edges(const struct conlist_prefix *prefix)
{
	__u8 last[16];

	complete(last, prefix, ones);
	ask_with_neighbour(prefix->addr, -1);
	ask_with_neighbour(last, 1);
}

static void ask_at_random(size_t count)
{
	while (count--) {
		random_address(ask(), &table);
		random_member(ask(), &table);
	}
	flush();
}

/* A prefix round or inside one of the table's. Those of geoip never nest by themselves. */
static struct conlist_prefix_entry nested_entry(void)
{
	struct conlist_prefix_entry entry = { .value = rand() };
	struct conlist_prefix *prefix = &entry.prefix;

	random_member(prefix->addr, &table);
	prefix->len = 8 + rand() % (8 * table.size - 7);
	for (unsigned int bit = prefix->len; bit < 128; bit++)
		prefix->addr[bit / 8] &= ~(0x80 >> bit % 8);
	return entry;
}

/* The arguments are a map that conlistctl has loaded, and the table that it should hold. */
static void test_same(char **args)
{
	static struct conlist_prefix_entry nested[NESTED];
	__u32 map = find_map(args[0]);
	int trie;

	table = read_table(args[1]);
	skeleton = trie_bpf__open_and_load();
	EXPECT(skeleton && count_of(map) == table.count);
	skeleton->bss->handle = map;
	skeleton->bss->size = table.size;
	trie = bpf_map__fd(table.size == 4 ? skeleton->maps.trie4 : skeleton->maps.trie6);
	trie_fill(trie, &table);

	for (size_t i = 0; i < table.count; i++)
		ask_at_edges(&table.entries[i].prefix);
	ask_at_random(table.count / 4);

	for (size_t i = 0; i < NESTED; i++) {
		nested[i] = nested_entry();
		store_prefix(map, nested[i].prefix, nested[i].value);
		trie_store(trie, &nested[i]);
	}
	for (size_t i = 0; i < NESTED; i++)
		ask_at_edges(&nested[i].prefix);
	ask_at_random(table.count / 4);

	EXPECT(skeleton->bss->hits > table.count && skeleton->bss->hits < asked);
	printf("%zu prefixes, %lu addresses, %llu matches\n", table.count, asked,
	       skeleton->bss->hits);
}

int main(int argc, char **argv)
{
	static const struct test tests[] = { { "same", test_same } };

	return run_test(tests, ARRAY_SIZE(tests), argv);
}
