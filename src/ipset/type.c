// SPDX-License-Identifier: GPL-2.0
/*
 * ipset's type hash:net, on a prefix map.
 *
 * The module has no alias, so that installing it changes no firewall. It serves only
 * where somebody loads it before the stock one.
 */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/log2.h>
#include <linux/module.h>
#include <linux/netfilter/ipset/ip_set_hash.h>
#include <linux/random.h>

#include "ipset/table.h"

/* Revisions differ in what the ipset command offers. Only this one changes a header. */
#define REVISION_BUCKETSIZE	7

/* The stock type's bounds. Its table of pointers must stay below 2 GiB. */
#define MAX_HASHSIZE		((1U << 30) / sizeof(void *))
#define MIN_BUCKETSIZE		2
#define MAX_BUCKETSIZE		12

struct workqueue_struct *conlist_ipset_wq;

static void destroy(struct ip_set *set)
{
#ifndef CONLIST_HAVE_IPSET_CANCEL_GC
	conlist_ipset_expiry_stop(set);
#endif
	conlist_ipset_table_free(set->data);
}

/* For "ipset create -exist". */
static bool same_set(const struct ip_set *a, const struct ip_set *b)
{
	const struct table *of_a = a->data, *of_b = b->data;

	return a->extensions == b->extensions && a->timeout == b->timeout &&
	       of_a->maxelem == of_b->maxelem;
}

static const struct ip_set_type_variant variant = {
	.kadt = conlist_ipset_packet,
	.uadt = conlist_ipset_command,
	.flush = conlist_ipset_flush,
	.head = conlist_ipset_head,
	.list = conlist_ipset_list,
	.uref = conlist_ipset_list_ref,
	.same_set = same_set,
	.destroy = destroy,
#ifdef CONLIST_HAVE_IPSET_CANCEL_GC
	.cancel_gc = conlist_ipset_expiry_stop,
#endif
	/* The core is to take no lock, so that commands can sleep. */
	.region_lock = true,
};

static u32 number_or(const struct nlattr *attr, u32 otherwise)
{
	return attr ? ip_set_get_h32(attr) : otherwise;
}

static int create(struct net *net, struct ip_set *set, struct nlattr *tb[], u32 flags)
{
	static const int numbers[] = {
		IPSET_ATTR_HASHSIZE, IPSET_ATTR_MAXELEM, IPSET_ATTR_TIMEOUT, IPSET_ATTR_CADT_FLAGS,
	};
	u32 hashsize = number_or(tb[IPSET_ATTR_HASHSIZE], IPSET_DEFAULT_HASHSIZE);
	u32 bucketsize = MAX_BUCKETSIZE;
	struct table *table;

	if (set->family != NFPROTO_IPV4 && set->family != NFPROTO_IPV6)
		return -IPSET_ERR_INVALID_FAMILY;
	for (int i = 0; i < ARRAY_SIZE(numbers); i++)
		if (!ip_set_optattr_netorder(tb, numbers[i]))
			return -IPSET_ERR_PROTOCOL;
	if (hashsize > MAX_HASHSIZE)
		return -ENOMEM;

	set->dsize = ip_set_elem_len(set, tb, sizeof(struct element), __alignof__(struct element));
	set->timeout = IPSET_NO_TIMEOUT;
	if (tb[IPSET_ATTR_TIMEOUT])
		set->timeout = ip_set_timeout_uget(tb[IPSET_ATTR_TIMEOUT]);

	table = conlist_ipset_table_new(set);
	if (!table)
		return -ENOMEM;
	table->maxelem = number_or(tb[IPSET_ATTR_MAXELEM], IPSET_DEFAULT_MAXELEM);
	table->hashsize = roundup_pow_of_two(max_t(u32, hashsize, IPSET_MIMINAL_HASHSIZE));
	table->initval = number_or(tb[IPSET_ATTR_INITVAL], get_random_u32());
	if (tb[IPSET_ATTR_BUCKETSIZE])
		bucketsize = round_up(nla_get_u8(tb[IPSET_ATTR_BUCKETSIZE]) ?: 1, MIN_BUCKETSIZE);
	table->bucketsize = min_t(u32, bucketsize, MAX_BUCKETSIZE);

	set->data = table;
	set->variant = &variant;
	conlist_ipset_expiry_start(set);
	return 0;
}

static struct ip_set_type type __read_mostly = {
	.me = THIS_MODULE,
	.name = "hash:net",
	.protocol = IPSET_PROTOCOL,
	.family = NFPROTO_UNSPEC,
	.dimension = IPSET_DIM_ONE,
	.features = IPSET_TYPE_IP | IPSET_TYPE_NOMATCH,
	.revision_max = REVISION_BUCKETSIZE,
	.create_flags[REVISION_BUCKETSIZE] = IPSET_CREATE_FLAG_BUCKETSIZE,
	.create = create,
	.create_policy = {
		[IPSET_ATTR_BUCKETSIZE].type = NLA_U8,
		[IPSET_ATTR_CADT_FLAGS].type = NLA_U32,
		[IPSET_ATTR_HASHSIZE].type = NLA_U32,
		[IPSET_ATTR_INITVAL].type = NLA_U32,
		[IPSET_ATTR_MAXELEM].type = NLA_U32,
		[IPSET_ATTR_RESIZE].type = NLA_U8,
		[IPSET_ATTR_TIMEOUT].type = NLA_U32,
	},
	.adt_policy = {
		[IPSET_ATTR_BYTES].type = NLA_U64,
		[IPSET_ATTR_CADT_FLAGS].type = NLA_U32,
		[IPSET_ATTR_CIDR].type = NLA_U8,
		[IPSET_ATTR_COMMENT].type = NLA_NUL_STRING,
		[IPSET_ATTR_COMMENT].len = IPSET_MAX_COMMENT_SIZE,
		[IPSET_ATTR_IP].type = NLA_NESTED,
		[IPSET_ATTR_IP_TO].type = NLA_NESTED,
		[IPSET_ATTR_LINENO].type = NLA_U32,
		[IPSET_ATTR_PACKETS].type = NLA_U64,
		[IPSET_ATTR_SKBMARK].type = NLA_U64,
		[IPSET_ATTR_SKBPRIO].type = NLA_U32,
		[IPSET_ATTR_SKBQUEUE].type = NLA_U16,
		[IPSET_ATTR_TIMEOUT].type = NLA_U32,
	},
};

static int __init conlist_ipset_init(void)
{
	int err;

	conlist_ipset_wq = alloc_workqueue(KBUILD_MODNAME, WQ_UNBOUND, 0);
	if (!conlist_ipset_wq)
		return -ENOMEM;
	err = ip_set_type_register(&type);
	if (err) {
		pr_err("hash:net is taken; ip_set_hash_net must be a module, and not loaded\n");
		destroy_workqueue(conlist_ipset_wq);
		return -EBUSY;
	}
	return 0;
}

static void __exit conlist_ipset_exit(void)
{
	/*
	 * Each set held the module until it had queued its teardown. Elements go through
	 * kfree_rcu(), so no callback leads back here.
	 */
	ip_set_type_unregister(&type);
	destroy_workqueue(conlist_ipset_wq);
}

module_init(conlist_ipset_init);
module_exit(conlist_ipset_exit);

MODULE_DESCRIPTION("The hash:net type of IP sets, on conlist's prefix maps");
MODULE_LICENSE("GPL");
