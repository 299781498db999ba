/* SPDX-License-Identifier: GPL-2.0 */
/* The soundness of a map of prefixes. */
#ifndef CONLIST_PREFIXES_CHECK_H
#define CONLIST_PREFIXES_CHECK_H

#include <linux/conlist_prefixes.h>

const char *conlist_prefix_fault(struct conlist_prefixes *map);

#endif /* CONLIST_PREFIXES_CHECK_H */
