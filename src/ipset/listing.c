// SPDX-License-Identifier: GPL-2.0
/*
 * "ipset list" and "ipset save". A listing takes many messages, and the set may change
 * between them. It resumes by prefix, so an element that stays appears exactly once.
 */

#include <linux/slab.h>

#include "ipset/table.h"

/* Expired elements fill no message, so something else must end the RCU section. */
#define MAX_VISITS	4096

int conlist_ipset_head(struct ip_set *set, struct sk_buff *skb)
{
	struct table *table = set->data;
	struct conlist_stats stats;
	struct nlattr *data;
	u64 bytes;
	u32 count;

	conlist_ipset_expire(set);
	conlist_prefixes_get_stats(table_map(table), &stats);
	spin_lock_bh(&table->lock);
	count = table->count;
	bytes = sizeof(*table) + stats.bytes + table->comment_bytes;
	spin_unlock_bh(&table->lock);
	if (set->extensions)
		bytes += (u64)count * set->dsize;

	data = nla_nest_start(skb, IPSET_ATTR_DATA);
	if (!data ||
	    nla_put_net32(skb, IPSET_ATTR_HASHSIZE, htonl(table->hashsize)) ||
	    nla_put_net32(skb, IPSET_ATTR_MAXELEM, htonl(table->maxelem)))
		return -EMSGSIZE;
	if ((set->flags & IPSET_CREATE_FLAG_BUCKETSIZE) &&
	    (nla_put_u8(skb, IPSET_ATTR_BUCKETSIZE, table->bucketsize) ||
	     nla_put_net32(skb, IPSET_ATTR_INITVAL, htonl(table->initval))))
		return -EMSGSIZE;
	if (nla_put_net32(skb, IPSET_ATTR_REFERENCES, htonl(READ_ONCE(set->ref))) ||
	    nla_put_net32(skb, IPSET_ATTR_MEMSIZE, htonl(min_t(u64, bytes, U32_MAX))) ||
	    nla_put_net32(skb, IPSET_ATTR_ELEMENTS, htonl(count)) ||
	    ip_set_put_flags(skb, set))
		return -EMSGSIZE;
	nla_nest_end(skb, data);
	return 0;
}

/* False, with @skb as it was, if the element does not fit. */
static bool put_element(struct sk_buff *skb, const struct ip_set *set,
			const struct prefix *prefix, const void *value)
{
	struct nlattr *data = nla_nest_start(skb, IPSET_ATTR_DATA);
	int err;

	if (!data)
		return false;
	if (set->family == NFPROTO_IPV4)
		err = nla_put_ipaddr4(skb, IPSET_ATTR_IP, prefix->addr.ip);
	else
		err = nla_put_ipaddr6(skb, IPSET_ATTR_IP, &prefix->addr.in6);
	if (err || nla_put_u8(skb, IPSET_ATTR_CIDR, prefix->len) ||
	    (is_nomatch(value) &&
	     nla_put_net32(skb, IPSET_ATTR_CADT_FLAGS, htonl(IPSET_FLAG_NOMATCH))) ||
	    ip_set_put_extensions(skb, set, value, true)) {
		nla_nest_cancel(skb, data);
		return false;
	}
	nla_nest_end(skb, data);
	return true;
}

/* List from @from on, and move that along. Returns 1 if there is more, 0 or an errno. */
static int put_elements(struct sk_buff *skb, const struct ip_set *set, struct prefix *from)
{
	struct nlattr *elements = nla_nest_start(skb, IPSET_ATTR_ADT);
	struct table *table = set->data;
	struct conlist_prefixes_iter iter;
	unsigned int visits = 0;
	int ret = 0;

	if (!elements)
		return -EMSGSIZE;

	rcu_read_lock();
	table_for_each_from(table, iter, from) {
		*from = prefix_at(&iter);
		if (visits == MAX_VISITS ||
		    !(has_expired(set, iter.value) || put_element(skb, set, from, iter.value))) {
			ret = visits ? 1 : -EMSGSIZE;
			break;
		}
		visits++;
	}
	rcu_read_unlock();

	nla_nest_end(skb, elements);
	return ret;
}

/* The core calls again for as long as this leaves IPSET_CB_ARG0 set. */
int conlist_ipset_list(const struct ip_set *set, struct sk_buff *skb, struct netlink_callback *cb)
{
	struct prefix *from = (struct prefix *)cb->args[IPSET_CB_PRIVATE];
	int ret = from ? put_elements(skb, set, from) : -ENOMEM;

	cb->args[IPSET_CB_ARG0] = ret > 0;
	return min(ret, 0);
}

/* The two words that a listing gets are too few for an IPv6 prefix. */
void conlist_ipset_list_ref(struct ip_set *set, struct netlink_callback *cb, bool start)
{
	kfree((void *)cb->args[IPSET_CB_PRIVATE]);
	cb->args[IPSET_CB_PRIVATE] = start ? (long)kzalloc(sizeof(struct prefix), GFP_KERNEL) : 0;
}
