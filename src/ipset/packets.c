// SPDX-License-Identifier: GPL-2.0
/* What the packet path calls: the set match, and the SET target. */

#include <linux/sched/mm.h>

#include "ipset/table.h"

/*
 * The verdict of the longest prefix of @addr that counts. One that has expired, or
 * fails a test of its counters, leaves the decision to the one around it.
 */
int conlist_ipset_match(struct ip_set *set, const void *addr, const struct ip_set_ext *ext,
			struct ip_set_ext *found, u32 flags)
{
	struct table *table = set->data;
	struct conlist_prefixes *map = table_map(table);
	unsigned int len = table->bits;
	void *value;
	int ret;

	rcu_read_lock();
	/* No element has length 0, so this cannot wrap. */
	while ((value = conlist_prefixes_match(map, addr, len, &len)) &&
	       !ip_set_match_extensions(set, ext, found, flags, value))
		len--;
	ret = verdict_of(value);
	rcu_read_unlock();
	return ret;
}

/* A packet adds or deletes its network of the longest length in the set. */
static int update(struct ip_set *set, const void *addr, enum ipset_adt adt,
		  const struct ip_set_ext *ext, u32 flags)
{
	struct table *table = set->data;
	struct prefix prefix = { .len = table->bits };
	struct mem_cgroup *payer;
	int err;

	memcpy(&prefix.addr, addr, table->bits / BITS_PER_BYTE);
	spin_lock_bh(&table->lock);
	while (table->count && !table->count_of_len[prefix.len])
		prefix.len--;
	if (adt == IPSET_ADD) {
		payer = set_active_memcg(table->memcg);
		err = conlist_ipset_add(set, &prefix, ext, flags, GFP_WITHIN_LIMITS);
		set_active_memcg(payer);
	} else {
		err = conlist_ipset_del(set, &prefix);
	}
	spin_unlock_bh(&table->lock);
	return log_if_full(set, err);
}

/* Apart, so that the usual match sets up none of this. */
static noinline int update_or_match(struct ip_set *set, const struct sk_buff *skb,
				    const void *addr, enum ipset_adt adt,
				    struct ip_set_adt_opt *opt)
{
	struct ip_set_ext ext = IP_SET_INIT_KEXT(skb, opt, set);

	if (adt == IPSET_TEST)
		return conlist_ipset_match(set, addr, &ext, &opt->ext, opt->cmdflags);
	return update(set, addr, adt, &ext, opt->cmdflags);
}

int conlist_ipset_packet(struct ip_set *set, const struct sk_buff *skb,
			 const struct xt_action_param *par, enum ipset_adt adt,
			 struct ip_set_adt_opt *opt)
{
	bool source = opt->flags & IPSET_DIM_ONE_SRC;
	struct table *table = set->data;
	const void *addr;

	if (set->family == NFPROTO_IPV4)
		addr = source ? &ip_hdr(skb)->saddr : &ip_hdr(skb)->daddr;
	else
		addr = source ? &ipv6_hdr(skb)->saddr : &ipv6_hdr(skb)->daddr;

	if (unlikely(adt != IPSET_TEST || set->extensions))
		return update_or_match(set, skb, addr, adt, opt);
	return verdict_of(conlist_prefixes_match(table_map(table), addr, table->bits, NULL));
}
