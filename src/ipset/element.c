// SPDX-License-Identifier: GPL-2.0
/* The values of a set's map: nomatch, and the extensions. */

#include <linux/slab.h>

#include "ipset/table.h"

static size_t comment_size(size_t len)
{
	return sizeof(struct ip_set_comment_rcu) + len + 1;
}

/* Returns the size of the old comment, which is freed. */
static size_t replace_comment(struct ip_set_comment *slot, struct ip_set_comment_rcu *new)
{
	struct ip_set_comment_rcu *old = rcu_dereference_protected(slot->c, true);
	size_t size;

	/* Pairs with rcu_dereference() in ip_set_put_extensions(). Litmus: node-assign. */
	rcu_assign_pointer(slot->c, new);
	if (!old)
		return 0;
	size = comment_size(strlen(old->str));
	kfree_rcu(old, rcu);
	return size;
}

/* ip_set_init_comment() would charge no cgroup, and hide a lack of memory. */
static int set_comment(struct ip_set *set, struct element *element, const char *text, gfp_t gfp)
{
	size_t len = text ? strnlen(text, IPSET_MAX_COMMENT_SIZE) : 0;
	struct ip_set_comment_rcu *comment = NULL;
	struct table *table = set->data;

	if (len) {
		comment = kmalloc(comment_size(len), gfp);
		if (!comment)
			return -ENOMEM;
		strscpy(comment->str, text, len + 1);
		table->comment_bytes += comment_size(len);
	}
	table->comment_bytes -= replace_comment(ext_comment(element, set), comment);
	return 0;
}

/* Under the table's lock. Readers may hold @element. A failure changes nothing. */
int conlist_ipset_element_set(struct ip_set *set, struct element *element,
			      const struct ip_set_ext *ext, u32 flags, gfp_t gfp)
{
	/* A packet has no comment to give, and leaves the one that is there. */
	if (SET_WITH_COMMENT(set) && !ext->target && set_comment(set, element, ext->comment, gfp))
		return -ENOMEM;

	WRITE_ONCE(element->nomatch, flags & FLAG_NOMATCH);
	if (SET_WITH_COUNTER(set))
		ip_set_init_counter(ext_counter(element, set), ext);
	if (SET_WITH_SKBINFO(set))
		ip_set_init_skbinfo(ext_skbinfo(element, set), ext);
	if (SET_WITH_TIMEOUT(set)) {
		ip_set_timeout_set(ext_timeout(element, set), ext->timeout);
		note_timeout(set->data, *ext_timeout(element, set));
	}
	return 0;
}

/* Under the table's lock. Returns a value for the map, or NULL for lack of memory. */
void *conlist_ipset_element_new(struct ip_set *set, const struct ip_set_ext *ext, u32 flags,
				gfp_t gfp)
{
	struct element *element;

	if (!set->extensions)
		return xa_mk_value(!!(flags & FLAG_NOMATCH));

	element = kzalloc(set->dsize, gfp);
	if (element && conlist_ipset_element_set(set, element, ext, flags, gfp)) {
		kfree(element);
		return NULL;
	}
	return element;
}

/* Free a value once its readers have gone. Returns the size of its comment. */
size_t conlist_ipset_element_free(const struct table *table, void *value)
{
	struct element *element = value;
	size_t size = 0;

	if (xa_is_value(value))
		return 0;
	if (table->comment_at)
		size = replace_comment(value + table->comment_at, NULL);
	kfree_rcu(element, rcu);
	return size;
}
