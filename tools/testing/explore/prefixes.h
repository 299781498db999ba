/* SPDX-License-Identifier: GPL-2.0 */
/* The maps of prefixes that the explorer tests. */
#ifndef EXPLORE_PREFIXES_H
#define EXPLORE_PREFIXES_H

#include <linux/conlist_prefixes.h>

/* Bits of an address in a script. Each stands for an eighth of a real one. */
#define SCRIPT_BITS	8

const struct conlist_algo *prefixes_algo_at(unsigned int index);

/* These are about @algo. */
bool is_prefixes(void);
bool prefixes_need_callers_lock(void);
struct conlist_prefixes *prefixes_create(unsigned int node_keys, unsigned int flags);

#endif /* EXPLORE_PREFIXES_H */
