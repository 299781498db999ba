// SPDX-License-Identifier: GPL-2.0
/*
 * Times matches as the packet path makes them. Loading the module does the work, and
 * leaves the figures in its parameters. It knows nothing of the module that serves the set.
 */

#include <linux/kernel_read_file.h>
#include <linux/module.h>
#include <linux/netfilter/ipset/ip_set.h>
#include <linux/sizes.h>
#include <net/net_namespace.h>

#define BATCH		1024
#define WARM_UP_NS	(50 * NSEC_PER_MSEC)
#define RUN_NS		(150 * NSEC_PER_MSEC)

static char *addresses;
module_param(addresses, charp, 0444);
MODULE_PARM_DESC(addresses, "file of source addresses, in binary, a multiple of 1024 of them");

static bool ipv6;
module_param(ipv6, bool, 0444);
MODULE_PARM_DESC(ipv6, "the addresses are of IPv6");

static bool hook;
module_param(hook, bool, 0444);
MODULE_PARM_DESC(hook, "run the prerouting hook, which must drop nothing, and not the first set");

static unsigned long long picoseconds;
module_param(picoseconds, ullong, 0444);
MODULE_PARM_DESC(picoseconds, "result: the time of one match");

static unsigned long hits;
module_param(hits, ulong, 0444);
MODULE_PARM_DESC(hits, "result: how many of the first 16384 addresses are in the set");

struct trial {
	struct sk_buff *skb;
	void *source;		/* in the packet's header */
	void *addresses;
	size_t size;		/* of one */
	size_t count;
	size_t next;
	u8 family;
};

static unsigned int run_batch(struct trial *trial)
{
	struct nf_hook_state state = { .net = &init_net, .pf = trial->family };
	const void *address = trial->addresses + trial->next * trial->size;
	struct xt_action_param par = { .state = &state };
	struct ip_set_adt_opt opt = {
		.family = trial->family,
		.dim = IPSET_DIM_ONE,
		.flags = IPSET_DIM_ONE_SRC,
		.ext.timeout = IPSET_NO_TIMEOUT,
	};
	unsigned int found = 0;

	rcu_read_lock();
	local_bh_disable();
	for (int i = 0; i < BATCH; i++, address += trial->size) {
		if (ipv6)
			memcpy(trial->source, address, sizeof(struct in6_addr));
		else
			memcpy(trial->source, address, sizeof(struct in_addr));
		if (hook)
			nf_hook(trial->family, NF_INET_PRE_ROUTING, &init_net, NULL, trial->skb,
				init_net.loopback_dev, NULL, NULL);
		else
			found += !!ip_set_test(0, trial->skb, &par, &opt);
	}
	local_bh_enable();
	rcu_read_unlock();
	cond_resched();

	trial->next = (trial->next + BATCH) % trial->count;
	return found;
}

static u64 time_for(struct trial *trial, u64 ns)
{
	u64 start = ktime_get_ns(), matches = 0, spent;

	do {
		run_batch(trial);
		matches += BATCH;
		spent = ktime_get_ns() - start;
	} while (spent < ns);
	return div64_u64(spent * 1000, matches);
}

static int measure(struct trial *trial)
{
	size_t header = ipv6 ? sizeof(struct ipv6hdr) : sizeof(struct iphdr);
	struct sk_buff *skb = alloc_skb(header, GFP_KERNEL);

	if (!skb)
		return -ENOMEM;
	skb_reset_network_header(skb);
	skb_put_zero(skb, header);
	if (ipv6) {
		*ipv6_hdr(skb) = (struct ipv6hdr){ .version = 6, .nexthdr = IPPROTO_UDP };
		trial->source = &ipv6_hdr(skb)->saddr;
	} else {
		*ip_hdr(skb) = (struct iphdr){ .version = 4, .ihl = 5, .protocol = IPPROTO_UDP };
		trial->source = &ip_hdr(skb)->saddr;
	}
	trial->skb = skb;

	for (int i = 0; i < 16; i++)
		hits += run_batch(trial);
	time_for(trial, WARM_UP_NS);
	picoseconds = time_for(trial, RUN_NS);
	kfree_skb(skb);
	return 0;
}

static int __init ipset_timer_init(void)
{
	struct trial trial = {
		.family = ipv6 ? NFPROTO_IPV6 : NFPROTO_IPV4,
		.size = ipv6 ? sizeof(struct in6_addr) : sizeof(struct in_addr),
	};
	ssize_t bytes = kernel_read_file_from_path(addresses, 0, &trial.addresses, SZ_64M, NULL,
						   READING_UNKNOWN);
	int err;

	if (bytes < 0)
		return bytes;
	trial.count = round_down(bytes / trial.size, BATCH);
	if (!trial.count) {
		err = -EINVAL;
	} else if (hook) {
		err = measure(&trial);
	} else if (ip_set_nfnl_get_byindex(&init_net, 0) == IPSET_INVALID_ID) {
		err = -ENOENT;
	} else {
		err = measure(&trial);
		ip_set_nfnl_put(&init_net, 0);
	}
	vfree(trial.addresses);
	return err;
}

static void __exit ipset_timer_exit(void)
{
}

module_init(ipset_timer_init);
module_exit(ipset_timer_exit);

MODULE_DESCRIPTION("Times the matches of an IP set");
MODULE_LICENSE("GPL");
