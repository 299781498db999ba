/* SPDX-License-Identifier: GPL-2.0 */
/* conlist's maps of IPv4 or IPv6 prefixes, which find the longest match. */
#ifndef _LINUX_CONLIST_PREFIXES_H
#define _LINUX_CONLIST_PREFIXES_H

#include <linux/build_bug.h>
#include <linux/conlist_map.h>
#include <linux/conlist_types.h>
#include <linux/spinlock_types.h>
#include <linux/types.h>

/**
 * struct conlist_prefixes - a map from address prefixes to pointers
 *
 * An address is 4 or 16 bytes in network order, at any alignment. A prefix is an
 * address and a length in bits, and the bits beyond that length are ignored.
 * Prefixes may nest. Readers take no lock, and writers share one for the map.
 * Zeroed memory is not a map, as it lacks the width of an address.
 */
struct conlist_prefixes {
	/* private: */
	struct conlist_map all;		/* every prefix */
	struct conlist_map enclosing;	/* those that have, or have had, another inside */
	struct conlist_prefix_filter __rcu *filter;	/* settles most misses; may be NULL */
	u8 bits;
	u8 flags;
	spinlock_t lock;		/* keeps updates apart, unless the caller does */
	unsigned long count;
};

#define __CONLIST_PREFIX6_WORDS		3
#define __CONLIST_PREFIX_WORDS(bits)	((bits) == 128 ? __CONLIST_PREFIX6_WORDS : 0)
#define __CONLIST_PREFIX_TREE(bits) \
	{ .flags = CONLIST_CALLER_LOCKS, .words = __CONLIST_PREFIX_WORDS(bits) }

/**
 * DEFINE_CONLIST_PREFIXES() - define an empty map of prefixes
 * @name: The variable.
 * @nr_bits: Bits in an address: 32 or 128.
 * @map_flags: As for conlist_init().
 */
#define DEFINE_CONLIST_PREFIXES(name, nr_bits, map_flags)				\
	struct conlist_prefixes name = {						\
		.all = __CONLIST_PREFIX_TREE(nr_bits),					\
		.enclosing = __CONLIST_PREFIX_TREE(nr_bits),				\
		.bits = (nr_bits) + BUILD_BUG_ON_ZERO((nr_bits) != 32 && (nr_bits) != 128), \
		.flags = (map_flags) & __CONLIST_MAP_FLAGS,				\
		.lock = __SPIN_LOCK_UNLOCKED(name.lock),				\
	}

void __conlist_prefixes_init(struct conlist_prefixes *map, unsigned int bits, unsigned int flags,
			     const char *name, struct lock_class_key *classes);

/**
 * conlist_prefixes_init() - set up an empty map of prefixes
 * @map: The map.
 * @bits: Bits in an address: 32 or 128. Any other number gives a warning, and a
 *	map that refuses every prefix.
 * @flags: As for conlist_init().
 *
 * Context: Any context.
 */
#define conlist_prefixes_init(map, bits, flags)					\
	do {									\
		static struct lock_class_key __classes[2];			\
										\
		__conlist_prefixes_init(map, bits, flags, #map, __classes);	\
	} while (0)

/**
 * typedef conlist_prefix_fn - takes over an entry that has left a map
 * @addr: The prefix's first address. The pointer holds only during the call.
 * @len: The prefix's length.
 * @value: The entry's value.
 * @arg: What the caller passed along.
 */
typedef void conlist_prefix_fn(const void *addr, unsigned int len, void *value, void *arg);

void conlist_prefixes_clear(struct conlist_prefixes *map, conlist_prefix_fn *release, void *arg);

int conlist_prefixes_insert(struct conlist_prefixes *map, const void *addr, unsigned int len,
			    void *value, gfp_t gfp);
int conlist_prefixes_store(struct conlist_prefixes *map, const void *addr, unsigned int len,
			   void *value, void **old, gfp_t gfp);
void *conlist_prefixes_remove(struct conlist_prefixes *map, const void *addr, unsigned int len);

void *conlist_prefixes_lookup(struct conlist_prefixes *map, const void *addr, unsigned int len);
void *conlist_prefixes_match(struct conlist_prefixes *map, const void *addr, unsigned int max_len,
			     unsigned int *len);
bool conlist_prefixes_empty(struct conlist_prefixes *map);
unsigned long conlist_prefixes_count(struct conlist_prefixes *map);

/**
 * struct conlist_prefixes_iter - the state of a walk over prefixes
 * @addr: First address of the current prefix. An IPv4 address is followed by zeros.
 * @len: Length of the current prefix.
 * @value: Value of the current prefix.
 */
struct conlist_prefixes_iter {
	u8 addr[16] __aligned(8);
	unsigned int len;
	void *value;
	/* private: */
	u64 from[__CONLIST_PREFIX6_WORDS];	/* the nearest key still wanted */
	struct conlist_cursor cursor;
	bool done;
};

void conlist_prefixes_iter_init(struct conlist_prefixes *map, struct conlist_prefixes_iter *iter,
				const void *addr, unsigned int len);
bool conlist_prefixes_iter_next(struct conlist_prefixes *map, struct conlist_prefixes_iter *iter);

/**
 * conlist_prefixes_iter_pause() - let a walk outlive its RCU read-side section
 * @iter: The walk.
 *
 * Context: Any context.
 */
static inline void conlist_prefixes_iter_pause(struct conlist_prefixes_iter *iter)
{
	iter->cursor = (struct conlist_cursor){};
}

/**
 * conlist_prefixes_for_each_from() - walk the prefixes from a given one on
 * @map: The map.
 * @iter: A &struct conlist_prefixes_iter (not a pointer to one).
 * @addr: As for conlist_prefixes_iter_init().
 * @len: Likewise.
 *
 * Context: Any context. The caller holds rcu_read_lock().
 */
#define conlist_prefixes_for_each_from(map, iter, addr, len)		\
	for (conlist_prefixes_iter_init(map, &(iter), addr, len);	\
	     conlist_prefixes_iter_next(map, &(iter));)

/**
 * conlist_prefixes_for_each() - walk all prefixes, by address and then by length
 * @map: The map.
 * @iter: A &struct conlist_prefixes_iter (not a pointer to one).
 *
 * Context: Any context. The caller holds rcu_read_lock().
 */
#define conlist_prefixes_for_each(map, iter) conlist_prefixes_for_each_from(map, iter, NULL, 0)

void conlist_prefixes_get_stats(struct conlist_prefixes *map, struct conlist_stats *stats);
int conlist_prefixes_check(struct conlist_prefixes *map, const char **fault);
int conlist_prefixes_inspect(struct conlist_prefixes *map, conlist_inspect_fn *visit, void *arg);

#endif /* _LINUX_CONLIST_PREFIXES_H */
