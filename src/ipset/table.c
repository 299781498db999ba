// SPDX-License-Identifier: GPL-2.0
/* The life of a table, and its updates. */

#include <linux/memcontrol.h>
#include <linux/net.h>
#include <linux/sched/mm.h>
#include <linux/slab.h>

#include "ipset/table.h"

static void release(const void *addr, unsigned int len, void *value, void *table)
{
	conlist_ipset_element_free(table, value);
	cond_resched();
}

static void teardown(struct work_struct *work)
{
	struct table *table = container_of(work, struct table, teardown);

	conlist_prefixes_clear(table_map(table), release, table);
	mem_cgroup_put(table->memcg);
	mutex_destroy(&table->sweeping);
	kfree(table);
}

/* @set has its family and its extensions. */
struct table *conlist_ipset_table_new(struct ip_set *set)
{
	struct table *table = kzalloc(sizeof(*table), GFP_KERNEL_ACCOUNT);

	if (!table)
		return NULL;
	table->bits = set->family == NFPROTO_IPV4 ? 32 : 128;
	for (int i = 0; i < ARRAY_SIZE(table->maps); i++)
		conlist_prefixes_init(&table->maps[i], table->bits, CONLIST_CALLER_LOCKS);
	RCU_INIT_POINTER(table->map, &table->maps[0]);
	if (SET_WITH_COMMENT(set))
		table->comment_at = set->offset[IPSET_EXT_ID_COMMENT];
	table->memcg = get_mem_cgroup_from_mm(current->mm);
	spin_lock_init(&table->lock);
	mutex_init(&table->sweeping);
	INIT_WORK(&table->teardown, teardown);
	return table;
}

/* Some kernels destroy a set in an RCU callback, which is no place for a million frees. */
void conlist_ipset_table_free(struct table *table)
{
	queue_work(conlist_ipset_wq, &table->teardown);
}

/* ipset runs one command at a time, so the other map is empty, and the old one stays unused. */
void conlist_ipset_flush(struct ip_set *set)
{
	struct table *table = set->data;
	struct conlist_prefixes *old = table_map(table);

	spin_lock_bh(&table->lock);
	/* Pairs with rcu_dereference_raw() in table_map(). Litmus: node-assign. */
	rcu_assign_pointer(table->map, &table->maps[old == &table->maps[0]]);
	table->count = 0;
	memset(table->count_of_len, 0, sizeof(table->count_of_len));
	table->comment_bytes = 0;
	spin_unlock_bh(&table->lock);

	conlist_prefixes_clear(old, release, table);
}

/* Remove an element that is there. */
void conlist_ipset_remove(struct table *table, const struct prefix *prefix)
{
	struct mem_cgroup *payer;
	void *value;

	lockdep_assert_held(&table->lock);
	/* Leaves that are joined must stay on a bill, though a worker or a packet does that. */
	payer = set_active_memcg(table->memcg);
	value = conlist_prefixes_remove(table_map(table), &prefix->addr, prefix->len);
	set_active_memcg(payer);
	if (WARN_ON_ONCE(!value))
		return;
	table->count--;
	table->count_of_len[prefix->len]--;
	table->comment_bytes -= conlist_ipset_element_free(table, value);
}

static int store(struct ip_set *set, const struct prefix *prefix, const struct ip_set_ext *ext,
		 u32 flags, gfp_t gfp)
{
	void *old, *value = conlist_ipset_element_new(set, ext, flags, gfp);
	struct table *table = set->data;
	int err;

	if (!value)
		return -ENOMEM;
	err = conlist_prefixes_store(table_map(table), &prefix->addr, prefix->len, value, &old,
				     gfp);
	if (err || old) {
		table->comment_bytes -= conlist_ipset_element_free(table, err ? value : old);
		return err;
	}
	table->count++;
	table->count_of_len[prefix->len]++;
	return 0;
}

/* Under the table's lock, so @gfp must not sleep. A failure changes nothing. */
int conlist_ipset_add(struct ip_set *set, const struct prefix *prefix,
		      const struct ip_set_ext *ext, u32 flags, gfp_t gfp)
{
	struct table *table = set->data;
	struct prefix victim;
	void *old;
	int err;

	lockdep_assert_held(&table->lock);
	old = conlist_prefixes_lookup(table_map(table), &prefix->addr, prefix->len);
	if (old && !has_expired(set, old)) {
		if (!(flags & IPSET_FLAG_EXIST))
			return -IPSET_ERR_EXIST;
		/* In place, so that no packet goes uncounted. */
		if (set->extensions)
			return conlist_ipset_element_set(set, old, ext, flags, gfp);
	}
	if (old || table->count < table->maxelem)
		return store(set, prefix, ext, flags, gfp);

	if (!conlist_ipset_find_victim(set, &victim))
		return -IPSET_ERR_HASH_FULL;
	err = store(set, prefix, ext, flags, gfp);
	if (!err)
		conlist_ipset_remove(table, &victim);
	return err;
}

/* Under the table's lock. */
int conlist_ipset_del(struct ip_set *set, const struct prefix *prefix)
{
	struct table *table = set->data;
	void *value = conlist_prefixes_lookup(table_map(table), &prefix->addr, prefix->len);

	if (!value || has_expired(set, value))
		return -IPSET_ERR_EXIST;
	conlist_ipset_remove(table, prefix);
	return 0;
}
