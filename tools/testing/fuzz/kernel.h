/* SPDX-License-Identifier: GPL-2.0 */
/* What src/control needs beyond the shim, for one thread. */
#ifndef FUZZ_KERNEL_H
#define FUZZ_KERNEL_H

#include <ctype.h>
#include <strings.h>

struct seq_file;

__printf(2, 3) void seq_printf(struct seq_file *m, const char *format, ...);

#define MSEC_PER_SEC			1000L
#define NSEC_PER_SEC			1000000000L
#define mul_u64_u64_div_u64(a, b, c)	((u64)((__uint128_t)(a) * (b) / (c)))

static inline bool __test_and_set_bit(unsigned int bit, unsigned long *word)
{
	bool was = *word & BIT(bit);

	*word |= BIT(bit);
	return was;
}

/* With one thread, having to wait for a lock is a deadlock. */
struct rw_semaphore {
	int readers;	/* -1: a writer */
};

#define init_rwsem(sem)			((sem)->readers = 0)
#define down_read_killable(sem)		WARN_ON((sem)->readers++ < 0)
#define up_read(sem)			WARN_ON((sem)->readers-- <= 0)
#define down_write(sem)			WARN_ON((sem)->readers--)
#define down_write_killable		down_write
#define down_write_killable_nested(sem, subclass) down_write(sem)
#define up_write(sem)			WARN_ON(++(sem)->readers)

#define DEFINE_MUTEX(name)		struct rw_semaphore name
#define mutex_lock			down_write
#define mutex_unlock			up_write

#define fatal_signal_pending(task)	false

struct kref {
	refcount_t count;
};

#define kref_init(ref)			refcount_set(&(ref)->count, 1)
#define kref_get(ref)			refcount_inc(&(ref)->count)

static inline void kref_put(struct kref *ref, void (*release)(struct kref *ref))
{
	if (refcount_dec_and_test(&ref->count))
		release(ref);
}

struct list_head {
	struct list_head *next, *prev;
};

#define LIST_HEAD(name)			struct list_head name = { &(name), &(name) }

#define list_for_each_entry(entry, head, member)					\
	for (struct list_head *_at = (head)->next;					\
	     _at != (head) && ((entry) = container_of(_at, typeof(*(entry)), member));	\
	     _at = _at->next)

static inline void list_add_tail(struct list_head *new, struct list_head *head)
{
	*new = (struct list_head){ head, head->prev };
	head->prev->next = new;
	head->prev = new;
}

static inline void list_del(struct list_head *entry)
{
	entry->prev->next = entry->next;
	entry->next->prev = entry->prev;
}

struct hlist_node {
	struct hlist_node *next, **pprev;
};

struct hlist_head {
	struct hlist_node *first;
};

#define hlist_for_each_entry_rcu(entry, head, member)				\
	for (struct hlist_node *_at = (head)->first;				\
	     _at && ((entry) = container_of(_at, typeof(*(entry)), member));	\
	     _at = _at->next)

static inline void hlist_add_head_rcu(struct hlist_node *new, struct hlist_head *head)
{
	*new = (struct hlist_node){ head->first, &head->first };
	if (new->next)
		new->next->pprev = &new->next;
	head->first = new;
}

static inline void hlist_del_rcu(struct hlist_node *node)
{
	*node->pprev = node->next;
	if (node->next)
		node->next->pprev = node->pprev;
}

#define __read_mostly
#define hash_32(number, bits)		hash_64(number, bits)

/* The C library has no "%pI4" or "%pI6c". */
void fuzz_print_prefix(char *to, size_t size, const char *format, const u8 *addr, u32 len);
#ifdef FUZZ_PRINTS_ADDRESSES
#define snprintf fuzz_print_prefix
#endif

long strscpy(char *to, const char *from, size_t size);
long strscpy_pad(char *to, const char *from, size_t size);
int kstrtoull(const char *text, unsigned int base, unsigned long long *number);

/* A user address is an offset into user_memory[]. Its first bytes and its end fault. */
#define USER_START	16
#define USER_READ_ONLY	4096	/* from here on */
#define USER_END	4608

extern u8 user_memory[USER_END];

#define u64_to_user_ptr(address)	((void *)(unsigned long)(address))

unsigned long copy_from_user(void *to, const void *from, unsigned long size);
unsigned long copy_to_user(void *to, const void *from, unsigned long size);
int copy_struct_from_user(void *to, size_t size, const void *from, size_t user_size);

/* For the fuzzers. */
struct conlist_why;

void fuzz_check_refusal(int err, const struct conlist_why *why);
void fuzz_check_address(const char *word);
void fuzz_check_and_clear(void);

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

#endif /* FUZZ_KERNEL_H */
