// SPDX-License-Identifier: GPL-2.0
/* The calls of <linux/conlist_prefixes.h>. */

#include <linux/conlist_prefixes.h>
#include <linux/export.h>
#include <linux/lockdep.h>

#include "indexed/as_list.h"
#include "prefixes/check.h"
#include "prefixes/match.h"
#include "prefixes/update.h"

void __conlist_prefixes_init(struct conlist_prefixes *map, unsigned int bits, unsigned int flags,
			     const char *name, struct lock_class_key *classes)
{
	if (WARN_ONCE(bits != 32 && bits != 128, "conlist: an address cannot have %u bits", bits))
		bits = 0;
	WARN_ON_ONCE(flags & ~__CONLIST_MAP_FLAGS);
	*map = (struct conlist_prefixes){
		.all = __CONLIST_PREFIX_TREE(bits),
		.enclosing = __CONLIST_PREFIX_TREE(bits),
		.bits = bits,
		.flags = flags & __CONLIST_MAP_FLAGS,
	};
	spin_lock_init(&map->lock);
	lockdep_set_class_and_name(&map->lock, &classes[!!(flags & CONLIST_IRQ_SAFE)], name);
}
EXPORT_SYMBOL_GPL(__conlist_prefixes_init);

/**
 * conlist_prefixes_clear() - empty a map
 * @map: The map.
 * @release: Gets each entry, in the order of a walk and with no lock held. Readers
 *	may still have its value. May be NULL.
 * @arg: For @release.
 *
 * Context: As conlist_clear().
 */
void conlist_prefixes_clear(struct conlist_prefixes *map, conlist_prefix_fn *release, void *arg)
{
	conlist_prefix_take_all(map, release, arg);
}
EXPORT_SYMBOL_GPL(conlist_prefixes_clear);

static int put_prefix(struct conlist_prefixes *map, const void *addr, unsigned int len, void *value,
		      bool replace, void **old, gfp_t gfp)
{
	u64 key[PREFIX_WORDS];

	if (WARN_ONCE(!map->bits, "conlist: a map of prefixes was not initialised"))
		return -EINVAL;
	if (!value || len > map->bits)
		return -EINVAL;
	might_alloc(gfp);
	prefix_from_addr(key, prefix_shape(map), addr, len);
	return conlist_prefix_put(map, key, value, replace, old, gfp);
}

/**
 * conlist_prefixes_insert() - add a prefix, unless it is present
 * @map: The map.
 * @addr: An address in the prefix.
 * @len: The prefix's length, from 0 to the bits of an address.
 * @value: Anything but NULL.
 * @gfp: How to allocate, if a node is needed.
 *
 * It takes O(log n) steps, however many prefixes lie inside the new one. A call
 * that fails changes nothing.
 *
 * Context: As conlist_prefixes_remove(). It may sleep if @gfp allows.
 * Return: 0, -EEXIST, -ENOMEM, or -EINVAL if @value is NULL or @len is too large.
 */
int conlist_prefixes_insert(struct conlist_prefixes *map, const void *addr, unsigned int len,
			    void *value, gfp_t gfp)
{
	void *old;

	return put_prefix(map, addr, len, value, false, &old, gfp);
}
EXPORT_SYMBOL_GPL(conlist_prefixes_insert);

/**
 * conlist_prefixes_store() - add a prefix, or replace its value
 * @map: The map.
 * @addr: An address in the prefix.
 * @len: The prefix's length, from 0 to the bits of an address.
 * @value: Anything but NULL.
 * @old: Gets the value replaced, or NULL if there was none or the call failed.
 *	May be NULL.
 * @gfp: How to allocate, if a node is needed. Replacing a value needs none.
 *
 * Context: As conlist_prefixes_insert().
 * Return: 0, -ENOMEM, or -EINVAL if @value is NULL or @len is too large.
 */
int conlist_prefixes_store(struct conlist_prefixes *map, const void *addr, unsigned int len,
			   void *value, void **old, gfp_t gfp)
{
	void *found;
	int err = put_prefix(map, addr, len, value, true, &found, gfp);

	if (old)
		*old = err ? NULL : found;
	return err;
}
EXPORT_SYMBOL_GPL(conlist_prefixes_store);

/**
 * conlist_prefixes_remove() - take one prefix out, and leave those inside it
 * @map: The map.
 * @addr: An address in the prefix.
 * @len: The prefix's length.
 *
 * It needs no memory.
 *
 * Context: As conlist_remove(), but not from a probe on the slab allocator or on
 * call_rcu(), which updates call with the map's lock held.
 * Return: The value, or NULL if there was no such prefix.
 */
void *conlist_prefixes_remove(struct conlist_prefixes *map, const void *addr, unsigned int len)
{
	u64 key[KEY_MAX_WORDS];

	if (len > map->bits)
		return NULL;
	prefix_from_addr(key, prefix_shape(map), addr, len);
	return conlist_prefix_take(map, key);
}
EXPORT_SYMBOL_GPL(conlist_prefixes_remove);

static __always_inline void *lookup(struct conlist_prefixes *map, struct shape shape,
				    const void *addr, unsigned int len)
{
	u64 key[PREFIX_WORDS] __uninitialized;

	if (len > prefix_bits(shape))
		return NULL;
	prefix_from_addr(key, shape, addr, len);
	return points_lookup(&map->all, shape, key);
}

/**
 * conlist_prefixes_lookup() - find the value of exactly one prefix
 * @map: The map.
 * @addr: An address in the prefix.
 * @len: The prefix's length.
 *
 * Context: Any context.
 * Return: The value, or NULL if there is no such prefix.
 */
void *conlist_prefixes_lookup(struct conlist_prefixes *map, const void *addr, unsigned int len)
{
	return by_family(lookup, map, addr, len);
}
EXPORT_SYMBOL_GPL(conlist_prefixes_lookup);

static __always_inline void *match(struct conlist_prefixes *map, struct shape shape,
				   const void *addr, unsigned int max_len, unsigned int *len)
{
	u64 key[PREFIX_WORDS] __uninitialized;
	unsigned int found;
	void *value;

	/* The usual call needs no mask. */
	if (likely(max_len >= prefix_bits(shape)))
		prefix_from_addr(key, shape, addr, prefix_bits(shape));
	else
		prefix_from_addr(key, shape, addr, max_len);
	rcu_read_lock();
	value = prefixes_match(map, shape, key, &found);
	rcu_read_unlock();
	if (value && len)
		*len = found;
	return value;
}

/**
 * conlist_prefixes_match() - find the longest prefix that covers an address
 * @map: The map.
 * @addr: The address.
 * @max_len: Longer prefixes do not count. The bits of an address, or more, allow all.
 * @len: On a hit, gets the prefix's length. May be NULL.
 *
 * The prefix found was present, with that value, at some instant of the call.
 * Each longer one that counts was absent at some instant. So a prefix that is
 * present throughout is never passed over. The call is wait-free.
 *
 * Context: Any context.
 * Return: The prefix's value, or NULL if none covers @addr.
 */
void *conlist_prefixes_match(struct conlist_prefixes *map, const void *addr, unsigned int max_len,
			     unsigned int *len)
{
	return by_family(match, map, addr, max_len, len);
}
EXPORT_SYMBOL_GPL(conlist_prefixes_match);

/**
 * conlist_prefixes_empty() - whether a map has no prefix
 * @map: The map.
 *
 * Context: Any context.
 * Return: As conlist_empty().
 */
bool conlist_prefixes_empty(struct conlist_prefixes *map)
{
	return conlist_map_empty(&map->all, prefix_shape(map));
}
EXPORT_SYMBOL_GPL(conlist_prefixes_empty);

/**
 * conlist_prefixes_count() - count the prefixes, in one step
 * @map: The map.
 *
 * Context: Any context.
 * Return: The number of prefixes. An update in progress may not be counted yet.
 */
unsigned long conlist_prefixes_count(struct conlist_prefixes *map)
{
	return READ_ONCE(map->count);
}
EXPORT_SYMBOL_GPL(conlist_prefixes_count);

/**
 * conlist_prefixes_iter_init() - prepare a walk, by address and then by length
 * @map: The map.
 * @iter: The walk.
 * @addr: An address in the first prefix to yield, or NULL to yield all. That prefix
 *	need not be present.
 * @len: That prefix's length. To go on after a prefix that a walk has yielded, give
 *	its address and its length plus one, even if that is more than an address has.
 *
 * Context: Any context.
 */
void conlist_prefixes_iter_init(struct conlist_prefixes *map, struct conlist_prefixes_iter *iter,
				const void *addr, unsigned int len)
{
	struct shape shape = prefix_shape(map);
	u64 from[KEY_MAX_WORDS] = {};

	if (addr)
		prefix_from_addr(from, shape, addr, min(len, prefix_bits(shape)));
	if (addr && len > prefix_bits(shape))
		key_step(from, shape, UP);
	memcpy(iter->from, from, sizeof(iter->from));
	iter->done = false;
	conlist_prefixes_iter_pause(iter);
}
EXPORT_SYMBOL_GPL(conlist_prefixes_iter_init);

static __always_inline bool step(struct conlist_prefixes *map, struct shape shape,
				 struct conlist_prefixes_iter *iter)
{
	void *value;
	u64 *slot = conlist_points_seek(&map->all, shape, iter->from, UP, &iter->cursor, &value);

	if (!slot)
		return false;
	prefix_to_addr(iter->addr, slot, shape);
	iter->len = prefix_len(slot, shape);
	iter->value = value;
	key_copy(iter->from, slot, shape);
	key_step(iter->from, shape, UP);
	return true;
}

/**
 * conlist_prefixes_iter_next() - take one step of a walk
 * @map: The map.
 * @iter: The walk, from conlist_prefixes_iter_init().
 *
 * Context: Any context. The caller holds rcu_read_lock(), as for conlist_iter_next().
 * Return: true with @iter->addr, @iter->len and @iter->value set, or false at the end.
 */
bool conlist_prefixes_iter_next(struct conlist_prefixes *map, struct conlist_prefixes_iter *iter)
{
	RCU_LOCKDEP_WARN(!rcu_read_lock_any_held(), "conlist walk outside rcu_read_lock()");
	iter->done = iter->done || !by_family(step, map, iter);
	return !iter->done;
}
EXPORT_SYMBOL_GPL(conlist_prefixes_iter_next);

/**
 * conlist_prefixes_get_stats() - describe a map in figures, at the cost of a step for each node
 * @map: The map.
 * @stats: Gets the figures, as for an embedded list. The nodes and bytes include
 *	those that record which prefixes enclose others, and the bytes the filter.
 *
 * Context: Any context.
 */
void conlist_prefixes_get_stats(struct conlist_prefixes *map, struct conlist_stats *stats)
{
	struct conlist_stats marks;

	indexed_stats(&map->all, prefix_shape(map), stats);
	indexed_stats(&map->enclosing, prefix_shape(map), &marks);
	stats->flags = map->flags;
	stats->nodes += marks.nodes;
	stats->bytes += marks.bytes;
	if (rcu_access_pointer(map->filter))
		stats->bytes += sizeof(struct conlist_prefix_filter);
}
EXPORT_SYMBOL_GPL(conlist_prefixes_get_stats);

/**
 * conlist_prefixes_check() - validate a map's structure
 * @map: The map.
 * @fault: As for conlist_check().
 *
 * Context: As conlist_check().
 * Return: 0, or -EUCLEAN if the map is damaged.
 */
int conlist_prefixes_check(struct conlist_prefixes *map, const char **fault)
{
	const char *found = conlist_prefix_fault(map);

	if (fault)
		*fault = found;
	return found ? -EUCLEAN : 0;
}
EXPORT_SYMBOL_GPL(conlist_prefixes_check);

/**
 * conlist_prefixes_inspect() - visit the nodes of the tree that holds a map's prefixes
 * @map: The map.
 * @visit: As for conlist_inspect(). A node's smallest key has the first 64 bits of
 *	an IPv6 address, or an IPv4 address in its upper half.
 * @arg: For @visit.
 *
 * Context: As conlist_inspect().
 * Return: 0, or the first other result of @visit.
 */
int conlist_prefixes_inspect(struct conlist_prefixes *map, conlist_inspect_fn *visit, void *arg)
{
	return conlist_map_inspect(&map->all, prefix_shape(map), visit, arg);
}
EXPORT_SYMBOL_GPL(conlist_prefixes_inspect);
