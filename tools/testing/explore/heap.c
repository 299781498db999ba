// SPDX-License-Identifier: GPL-2.0
/*
 * The explorer's allocator. It never reuses memory within a run, and tells ASan
 * what is live, so that any use after free is caught. It sits at a fixed address,
 * so that runs repeat exactly, and can go back to a saved state, so that a
 * scenario is set up only once. Built without sanitizers.
 *
 * There is an area for each CPU. A per-CPU block has the same place in all of
 * them; any other block is in the first.
 */

#include <sanitizer/asan_interface.h>
#include <sys/mman.h>

#include "explore/heap.h"
#include "explore/sched.h"

#define ARENA		((void *)0x200000000000)
#define AREA_SIZE	BIT(30)
#define LINE		SMP_CACHE_BYTES
#define MAX_BLOCKS	BIT(22)
#define GARBAGE		0xa5

struct block {
	void *start;
	size_t size;
	unsigned int copies;
	bool percpu;
	bool live;
	const void *caller;
};

struct kmem_cache {
	size_t size;
};

struct heap heap;
unsigned long __per_cpu_offset[MAX_THREADS];
unsigned int nr_cpu_ids;

static struct block *blocks;
static unsigned long nr_blocks, nr_permanent;

static struct {
	unsigned long nr_blocks;
	unsigned long *live;	/* numbers of blocks */
	unsigned long nr_live;
	void *contents;
} saved;

#define for_each_copy(p, block)	\
	for (void *p = (block)->start; p < (block)->start + (block)->copies * AREA_SIZE; \
	     p += AREA_SIZE)

static void *map(void *at, size_t size)
{
	void *p = mmap(at, size, PROT_READ | PROT_WRITE,
		       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);

	WARN_ON(p == MAP_FAILED);
	return p;
}

static void *arena;

void heap_init(void)
{
	arena = map(ARENA, MAX_THREADS * AREA_SIZE);
	blocks = map(NULL, MAX_BLOCKS * sizeof(*blocks));
	saved.live = map(NULL, MAX_BLOCKS * sizeof(*saved.live));
	saved.contents = map(NULL, AREA_SIZE);
	for (unsigned int cpu = 0; cpu < MAX_THREADS; cpu++)
		__per_cpu_offset[cpu] = (unsigned long)arena + cpu * AREA_SIZE -
					(unsigned long)__start_shim_percpu;
	explore_cpu_offset = __per_cpu_offset[0];
}

static void set_live(struct block *block, bool live)
{
	heap.live += live - block->live;
	block->live = live;
	for_each_copy(p, block) {
		if (live)
			__asan_unpoison_memory_region(p, block->size);
		else
			__asan_poison_memory_region(p, ALIGN(block->size, LINE));
	}
}

static void *new_block(size_t size, bool percpu, int fill, const void *caller)
{
	struct block *block = &blocks[nr_blocks];
	size_t span = ALIGN(size, LINE) + LINE;
	void *start = nr_blocks ? block[-1].start + ALIGN(block[-1].size, LINE) + LINE : arena;

	if (++nr_blocks == MAX_BLOCKS || start + span > arena + AREA_SIZE)
		fail("a run has allocated without end");
	*block = (struct block){ start, size, percpu ? nr_cpu_ids : 1, percpu, false, caller };
	for_each_copy(p, block)
		__asan_poison_memory_region(p, span);
	set_live(block, true);
	for_each_copy(p, block)
		memset(p, fill, size);
	return start;
}

static struct block *block_at(const void *p)
{
	unsigned long low = 0, high = nr_blocks;

	if (p < arena || p >= arena + MAX_THREADS * AREA_SIZE)
		return NULL;
	p = arena + (p - arena) % AREA_SIZE;
	while (high - low > 1) {
		unsigned long middle = (low + high) / 2;

		if (blocks[middle].start <= p)
			low = middle;
		else
			high = middle;
	}
	return &blocks[low];
}

static void enter_allocator(gfp_t gfp)
{
	if (current->locks_held && !heap.serves_under_lock)
		fail("the allocator is called with a lock held");
	if (current->removing && (gfp & __GFP_KSWAPD_RECLAIM))
		fail("a removal makes an allocation that can wake kswapd");
}

static void *allocate(size_t size, bool percpu, gfp_t gfp, const void *caller)
{
	enter_allocator(gfp);
	if (gfpflags_allow_blocking(gfp) && !current->unwatched)
		might_sleep();
	sched_step("allocate", NULL, caller);
	if (heap.refuse && !current->unwatched && heap.refuse(gfp))
		return NULL;
	heap.allocated++;
	return new_block(size, percpu, gfp & __GFP_ZERO ? 0 : GARBAGE, caller);
}

static void release(const void *p, const void *caller)
{
	struct block *block = block_at(p);

	enter_allocator(0);
	/* A callback's free is as early as it can be: leave no step before it. */
	if (!current->in_callback)
		sched_step("free", p, caller);
	if (!block || block->start != p)
		fail("free of %p, which was not allocated", p);
	if (!block->live)
		fail("block %td is freed twice", block - blocks);
	set_live(block, false);
}

void *kmalloc(size_t size, gfp_t gfp)
{
	return allocate(size, false, gfp, __builtin_return_address(0));
}

void kfree(const void *object)
{
	if (object)
		release(object, __builtin_return_address(0));
}

void *shim_alloc_percpu(size_t size, gfp_t gfp)
{
	void *p = allocate(size, true, gfp | __GFP_ZERO, __builtin_return_address(0));

	return p ? shim_shift(p, -__per_cpu_offset[0]) : NULL;
}

void free_percpu(void *p)
{
	if (p)
		release(per_cpu_ptr(p, 0), __builtin_return_address(0));
}

struct kmem_cache *kmem_cache_create(const char *name, unsigned int size, unsigned int align,
				     unsigned int flags, void (*ctor)(void *object))
{
	struct kmem_cache *cache = malloc(sizeof(*cache));

	WARN_ON(!cache || ctor || align > LINE);
	cache->size = size;
	return cache;
}

void kmem_cache_destroy(struct kmem_cache *cache)
{
	free(cache);
}

void *kmem_cache_alloc(struct kmem_cache *cache, gfp_t gfp)
{
	return allocate(cache->size, false, gfp, __builtin_return_address(0));
}

void kmem_cache_free(struct kmem_cache *cache, void *object)
{
	release(object, __builtin_return_address(0));
	if (block_at(object)->size != cache->size)
		fail("a block is freed to the wrong cache");
}

static void truncate_to(unsigned long n)
{
	while (nr_blocks > n) {
		if (blocks[--nr_blocks].live)
			set_live(&blocks[nr_blocks], false);
	}
}

/* Forget every block, and start again with @cpus CPUs. */
void heap_reset(unsigned int cpus)
{
	size_t size = __stop_shim_percpu - __start_shim_percpu;

	truncate_to(0);
	nr_cpu_ids = cpus;
	new_block(size ?: 1, true, 0, NULL);
	for_each_copy(p, &blocks[0]) {
		if (size)
			memcpy(p, __start_shim_percpu, size);
	}
	nr_permanent = heap.live;
}

void heap_save(void)
{
	void *to = saved.contents;

	saved.nr_blocks = nr_blocks;
	saved.nr_live = 0;
	for (struct block *block = blocks; block < blocks + nr_blocks; block++) {
		if (!block->live)
			continue;
		saved.live[saved.nr_live++] = block - blocks;
		for_each_copy(p, block)
			to = mempcpy(to, p, block->size);
	}
}

void heap_restore(void)
{
	void *from = saved.contents;

	truncate_to(saved.nr_blocks);
	for (unsigned long i = 0; i < saved.nr_live; i++) {
		struct block *block = &blocks[saved.live[i]];

		if (!block->live)
			set_live(block, true);
		for_each_copy(p, block) {
			memcpy(p, from, block->size);
			from += block->size;
		}
	}
}

void heap_check_empty(void)
{
	if (heap.live == nr_permanent)
		return;

	for (unsigned long i = nr_permanent; i < nr_blocks; i++) {
		if (blocks[i].live)
			fail("leak: %lu blocks were never freed, first block %lu of %zu bytes",
			     heap.live - nr_permanent, i, blocks[i].size);
	}
}

/* A hash of all live memory. */
u64 heap_fingerprint(void)
{
	u64 hash = 0;

	for (struct block *block = blocks; block < blocks + nr_blocks; block++) {
		if (!block->live)
			continue;
		for_each_copy(p, block) {
			hash += (unsigned long)p;
			for (u64 *word = p; (void *)word < p + block->size; word++) {
				hash = (hash ^ *word) * GOLDEN_RATIO_64;
				hash ^= hash >> 32;
			}
		}
	}
	return hash;
}

void heap_describe(const void *p)
{
	struct block *block = block_at(p);

	if (block)
		printf("%s%sblock %td+%lu", block->live ? "" : "freed ",
		       block->percpu ? "per-CPU " : "", block - blocks,
		       (p - block->start) % AREA_SIZE);
	else
		printf("%p", p);
}

/* Could another CPU have had @p in its cache at heap_save()? */
bool heap_is_shared(const void *p)
{
	struct block *block = block_at(p);

	return !block || (!block->percpu && block - blocks < saved.nr_blocks);
}

/*
 * Report the shared cache lines that differ from heap_save()'s copy. Returns the
 * number of lines in blocks that are newer than that.
 */
unsigned long heap_changed_lines(void (*changed)(const void *line))
{
	void *old = saved.contents;
	unsigned long fresh = 0;

	for (unsigned long i = 0; i < saved.nr_live; i++) {
		struct block *block = &blocks[saved.live[i]];

		for (size_t at = 0; block->live && !block->percpu && at < block->size; at += LINE) {
			size_t size = min_t(size_t, block->size - at, LINE);

			if (memcmp(block->start + at, old + at, size))
				changed(block->start + at);
		}
		old += block->copies * block->size;
	}
	for (unsigned long i = saved.nr_blocks; i < nr_blocks; i++)
		fresh += blocks[i].live ? DIV_ROUND_UP(blocks[i].size, LINE) : 0;
	return fresh;
}
