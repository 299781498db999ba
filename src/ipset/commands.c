// SPDX-License-Identifier: GPL-2.0
/* "ipset add", "ipset del" and "ipset test". */

#include <linux/netfilter/ipset/pfxlen.h>
#include <linux/sched/signal.h>

#include "ipset/table.h"

struct command {
	struct ip_set *set;
	enum ipset_adt adt;
	struct prefix prefix;
	struct ip_set_ext ext;
	u32 flags;
};

/* The order of the checks decides which error a command with two mistakes gets. */
static int parse(struct command *cmd, struct nlattr *tb[])
{
	struct table *table = cmd->set->data;
	struct prefix *prefix = &cmd->prefix;
	int err;

	if (!tb[IPSET_ATTR_IP] || !ip_set_optattr_netorder(tb, IPSET_ATTR_CADT_FLAGS))
		return -IPSET_ERR_PROTOCOL;

	if (cmd->set->family == NFPROTO_IPV4)
		err = ip_set_get_ipaddr4(tb[IPSET_ATTR_IP], &prefix->addr.ip);
	else if (tb[IPSET_ATTR_IP_TO])
		err = -IPSET_ERR_HASH_RANGE_UNSUPPORTED;
	else
		err = ip_set_get_ipaddr6(tb[IPSET_ATTR_IP], &prefix->addr);
	if (!err)
		err = ip_set_get_extensions(cmd->set, tb, &cmd->ext);
	if (err)
		return err;

	prefix->len = tb[IPSET_ATTR_CIDR] ? nla_get_u8(tb[IPSET_ATTR_CIDR]) : table->bits;
	if (!prefix->len || prefix->len > table->bits)
		return -IPSET_ERR_INVALID_CIDR;

	if (tb[IPSET_ATTR_CADT_FLAGS] &&
	    (ip_set_get_h32(tb[IPSET_ATTR_CADT_FLAGS]) & IPSET_FLAG_NOMATCH))
		cmd->flags |= FLAG_NOMATCH;
	return 0;
}

/* An address is matched as a packet's would be, but a network must be there as it is. */
static int test(struct command *cmd)
{
	struct table *table = cmd->set->data;
	struct prefix *prefix = &cmd->prefix;
	void *value;
	int ret = 0;

	if (prefix->len == table->bits) {
		ret = conlist_ipset_match(cmd->set, &prefix->addr, &cmd->ext, &cmd->ext,
					  cmd->flags);
	} else {
		rcu_read_lock();
		value = conlist_prefixes_lookup(table_map(table), &prefix->addr, prefix->len);
		if (value &&
		    ip_set_match_extensions(cmd->set, &cmd->ext, &cmd->ext, cmd->flags, value))
			ret = verdict_of(value);
		rcu_read_unlock();
	}
	return cmd->flags & FLAG_NOMATCH ? -ret : ret;
}

static int try_update(struct command *cmd, gfp_t gfp)
{
	struct table *table = cmd->set->data;
	int err;

	spin_lock_bh(&table->lock);
	if (cmd->adt == IPSET_ADD)
		err = conlist_ipset_add(cmd->set, &cmd->prefix, &cmd->ext, cmd->flags, gfp);
	else
		err = conlist_ipset_del(cmd->set, &cmd->prefix);
	spin_unlock_bh(&table->lock);
	return err;
}

/* Reclaim until the machine and the caller's cgroup have a page to spare. Kills nobody. */
static bool wait_for_memory(void)
{
	struct page *page = alloc_page(GFP_KERNEL_ACCOUNT | __GFP_RETRY_MAYFAIL | __GFP_NOWARN);

	if (!page)
		return false;
	__free_page(page);
	return true;
}

static int update_or_reclaim(struct command *cmd)
{
	/* Nothing can reclaim under the lock, and memory may be full of mere caches. */
	int err = try_update(cmd, GFP_WITHIN_LIMITS);

	if (err == -ENOMEM && wait_for_memory())
		err = try_update(cmd, GFP_WITHIN_LIMITS | GFP_ATOMIC);
	return err;
}

/* An add looks at only a batch for an expired element, but a command has time for all. */
static int update(struct command *cmd)
{
	struct table *table = cmd->set->data;
	int err;

	if (cmd->adt == IPSET_ADD && SET_WITH_FORCEADD(cmd->set) &&
	    /* A hint will do, as such an add finds room in any case. */
	    data_race(table->count) >= table->maxelem)
		conlist_ipset_expire(cmd->set);
	err = update_or_reclaim(cmd);
	if (err == -IPSET_ERR_HASH_FULL) {
		conlist_ipset_expire(cmd->set);
		err = update_or_reclaim(cmd);
	}
	return ip_set_eexist(err, cmd->flags) ? 0 : log_if_full(cmd->set, err);
}

/*
 * Update the prefixes that make up a range of IPv4 addresses, from *@resume on if
 * @retried. On -ERANGE the core lets other commands run, and then calls again.
 *
 * ip_set_range_to_cidr() gives single addresses while over 2^31 remain. The stock type
 * stores those, and a script may delete or test them, so this does the same.
 */
static int update_range(struct command *cmd, struct nlattr *end, bool retried, u32 *resume)
{
	u32 first = ntohl(cmd->prefix.addr.ip), last;
	int err = ip_set_get_hostipaddr4(end, &last);

	if (err)
		return err;
	if (first > last)
		swap(first, last);
	if (first == 0 && last == U32_MAX)
		return -IPSET_ERR_HASH_RANGE;
	if (retried)
		first = *resume;

	for (int i = 0; i < IPSET_MAX_RANGE; i++) {
		u32 reached = ip_set_range_to_cidr(first, last, &cmd->prefix.len);

		cmd->prefix.addr.ip = htonl(first);
		err = update(cmd);
		if (err || reached >= last)
			return err;
		first = reached + 1;
		cond_resched();
	}
	*resume = first;
	return fatal_signal_pending(current) ? -EINTR : -ERANGE;
}

/*
 * Between the calls for one range, *@lineno holds the address to resume at. It is
 * all the state that the core keeps for a command, and the set is shared with others.
 */
int conlist_ipset_command(struct ip_set *set, struct nlattr *tb[], enum ipset_adt adt,
			  u32 *lineno, u32 flags, bool retried)
{
	struct command cmd = {
		.set = set, .adt = adt, .ext = IP_SET_INIT_UEXT(set), .flags = flags,
	};
	u32 resume = retried ? *lineno : 0;
	int err;

	*lineno = tb[IPSET_ATTR_LINENO] ? nla_get_u32(tb[IPSET_ATTR_LINENO]) : 0;
	err = parse(&cmd, tb);
	if (err)
		return err;
	if (adt == IPSET_TEST)
		return test(&cmd);
	if (!tb[IPSET_ATTR_IP_TO])
		return update(&cmd);

	err = update_range(&cmd, tb[IPSET_ATTR_IP_TO], retried, &resume);
	if (err == -ERANGE)
		*lineno = resume;
	return err;
}
