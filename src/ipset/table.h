/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The contents of one hash:net set: a prefix map, and what ipset wants beside it.
 *
 * Matches and listings take only RCU. Commands, packets and the expiry of timeouts
 * all update under table->lock. That is not set->lock, which a list:set holds, in
 * the same lockdep class, while it passes a packet's update on to a member.
 */
#ifndef CONLIST_IPSET_TABLE_H
#define CONLIST_IPSET_TABLE_H

#include <linux/conlist_prefixes.h>
#include <linux/mutex.h>
#include <linux/netfilter/ipset/ip_set.h>
#include <linux/netfilter/ipset/ip_set_hash.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>
#include <linux/xarray.h>

#define MAX_PREFIX_LEN	128

/* The most elements that one hold of the lock looks at. */
#define SCAN_BATCH	128

/* GFP_ATOMIC would be let past a cgroup's limit. */
#define GFP_WITHIN_LIMITS	(GFP_NOWAIT | __GFP_ACCOUNT | __GFP_NOWARN)

/* Where a command's flags carry those of its element. */
#define FLAG_NOMATCH	(IPSET_FLAG_NOMATCH << 16)

/* hash:net holds no /0, so a prefix of all zeros comes before every element. */
struct prefix {
	union nf_inet_addr addr;
	u8 len;
};

/*
 * In a set with extensions each value of the map is one of these, with the extensions
 * behind it at set->offset[]. In any other set it is xa_mk_value(nomatch).
 */
struct element {
	struct rcu_head rcu;
	bool nomatch;
};

struct table {
	/* One of @maps. A flush changes over to the other, and then empties this at leisure. */
	struct conlist_prefixes __rcu *map;
	struct conlist_prefixes maps[2];
	unsigned int bits;
	u32 maxelem;
	size_t comment_at;		/* from set->offset[], which teardown outlives; or 0 */
	struct mem_cgroup *memcg;	/* of the set's creator, who pays for what packets add */

	/* These mean nothing here, but a saved set must restore into the stock type. */
	u32 hashsize;
	u32 initval;
	u8 bucketsize;

	spinlock_t lock ____cacheline_aligned_in_smp;	/* for updates, and the fields below */
	u32 count;			/* with the expired elements that are still there */
	u32 count_of_len[MAX_PREFIX_LEN + 1];
	size_t comment_bytes;
	struct prefix hand;		/* where a full set looks next for room */
	unsigned long soonest;		/* no element expires before this */
	unsigned long next_soonest;	/* the same, of those that a sweep has passed */

	struct mutex sweeping;		/* one sweep at a time */
	struct delayed_work sweep;
	struct ip_set *set;		/* for @sweep */
	struct work_struct teardown;
};

static inline struct conlist_prefixes *table_map(const struct table *table)
{
	/* Both maps last as long as the table, so this needs no read-side section. */
	return rcu_dereference_raw(table->map);
}

#define table_for_each_from(table, iter, from) \
	conlist_prefixes_for_each_from(table_map(table), iter, &(from)->addr, (from)->len)

static inline struct prefix prefix_at(const struct conlist_prefixes_iter *iter)
{
	struct prefix prefix = { .len = iter->len };

	memcpy(&prefix.addr, iter->addr, sizeof(prefix.addr));
	return prefix;
}

static inline bool is_nomatch(const void *value)
{
	const struct element *element = value;

	return xa_is_value(value) ? xa_to_value(value) : READ_ONCE(element->nomatch);
}

/* What ipset's core expects of a test that has found @value, or NULL. */
static inline int verdict_of(const void *value)
{
	if (!value)
		return 0;
	return is_nomatch(value) ? -ENOTEMPTY : 1;
}

static inline bool has_expired(const struct ip_set *set, const void *value)
{
	return SET_WITH_TIMEOUT(set) && ip_set_timeout_expired(ext_timeout(value, set));
}

/* With 32-bit jiffies, a bound in the past and the longest timeout are too far apart to compare. */
static inline void lower_bound(unsigned long *bound, unsigned long expires)
{
	if (*bound == IPSET_ELEM_PERMANENT ||
	    (!ip_set_timeout_expired(bound) && time_before(expires, *bound)))
		*bound = expires;
}

static inline void note_timeout(struct table *table, unsigned long expires)
{
	lockdep_assert_held(&table->lock);
	if (expires == IPSET_ELEM_PERMANENT)
		return;
	lower_bound(&table->soonest, expires);
	lower_bound(&table->next_soonest, expires);
}

static inline bool any_may_have_expired(const struct table *table)
{
	return ip_set_timeout_expired(&table->soonest);
}

/* Pass on the final result of an add. */
static inline int log_if_full(const struct ip_set *set, int err)
{
	if (err == -IPSET_ERR_HASH_FULL)
		net_warn_ratelimited(KBUILD_MODNAME ": set %s is full at its maxelem of %u\n",
				     set->name, ((struct table *)set->data)->maxelem);
	return err;
}

/* element.c */
void *conlist_ipset_element_new(struct ip_set *set, const struct ip_set_ext *ext, u32 flags,
				gfp_t gfp);
int conlist_ipset_element_set(struct ip_set *set, struct element *element,
			      const struct ip_set_ext *ext, u32 flags, gfp_t gfp);
size_t conlist_ipset_element_free(const struct table *table, void *value);

/* table.c */
struct table *conlist_ipset_table_new(struct ip_set *set);
void conlist_ipset_table_free(struct table *table);
void conlist_ipset_flush(struct ip_set *set);
void conlist_ipset_remove(struct table *table, const struct prefix *prefix);
int conlist_ipset_add(struct ip_set *set, const struct prefix *prefix,
		      const struct ip_set_ext *ext, u32 flags, gfp_t gfp);
int conlist_ipset_del(struct ip_set *set, const struct prefix *prefix);

/* expiry.c */
void conlist_ipset_expiry_start(struct ip_set *set);
void conlist_ipset_expiry_stop(struct ip_set *set);
void conlist_ipset_expire(struct ip_set *set);

/* victim.c */
bool conlist_ipset_find_victim(struct ip_set *set, struct prefix *victim);

/* packets.c */
int conlist_ipset_match(struct ip_set *set, const void *addr, const struct ip_set_ext *ext,
			struct ip_set_ext *found, u32 flags);
int conlist_ipset_packet(struct ip_set *set, const struct sk_buff *skb,
			 const struct xt_action_param *par, enum ipset_adt adt,
			 struct ip_set_adt_opt *opt);

/* commands.c */
int conlist_ipset_command(struct ip_set *set, struct nlattr *tb[], enum ipset_adt adt,
			  u32 *lineno, u32 flags, bool retried);

/* listing.c */
int conlist_ipset_head(struct ip_set *set, struct sk_buff *skb);
int conlist_ipset_list(const struct ip_set *set, struct sk_buff *skb, struct netlink_callback *cb);
void conlist_ipset_list_ref(struct ip_set *set, struct netlink_callback *cb, bool start);

/* type.c */
extern struct workqueue_struct *conlist_ipset_wq;

#endif /* CONLIST_IPSET_TABLE_H */
