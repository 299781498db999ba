// SPDX-License-Identifier: GPL-2.0
/* The kernel's maple tree as it is, under the names of names.h, and its size. */
#include <maple_tree.c>

#include "recording.h"

static unsigned long count_nodes(struct maple_enode *enode, unsigned long max)
{
	enum maple_type type = mte_node_type(enode);
	struct maple_node *node = mte_to_node(enode);
	unsigned long *pivots = ma_pivots(node, type);
	unsigned long nodes = 1;
	unsigned int end;

	if (mte_is_leaf(enode))
		return nodes;
	end = ma_data_end(node, type, pivots, max);
	for (unsigned int i = 0; i <= end; i++)
		nodes += count_nodes(rcu_dereference_raw(ma_slots(node, type)[i]),
				     i < end ? pivots[i] : max);
	return nodes;
}

unsigned long stock_tree_bytes(struct maple_tree *mt)
{
	void *root = rcu_dereference_raw(mt->ma_root);

	if (!xa_is_node(root))
		return 0;
	return count_nodes(mte_safe_root(root), ULONG_MAX) * sizeof(struct maple_node);
}
EXPORT_SYMBOL_GPL(stock_tree_bytes);

/* The maple tree frees with kfree_rcu(), and modules cannot call the barrier for that. */
void stock_wait_for_frees(void)
{
	kvfree_rcu_barrier();
	rcu_barrier();
}
EXPORT_SYMBOL_GPL(stock_wait_for_frees);
