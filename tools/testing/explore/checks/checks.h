/* SPDX-License-Identifier: GPL-2.0 */
/* What the checks that every algorithm gets have in common. */
#ifndef CHECKS_H
#define CHECKS_H

#include "explore/explore.h"

#define RACE(prefill, ...)	{ .setup = prefill, .threads = { __VA_ARGS__ } }

/* A script or name under construction. */
struct text {
	char s[8192];
	size_t length;
};

void __printf(2, 3) append(struct text *text, const char *format, ...);

/* Inserts that put every key below 10 * @n in a range of ten. */
void append_tiles(struct text *setup, unsigned int n);

/* Whether the algorithm has every call that @scenario makes. */
bool supported(const struct scenario *scenario);

/* Explore each supported scenario of a table, with the other fields from @how. */
unsigned long explore_table(const struct scenario *table, size_t n, struct scenario how,
			    unsigned int preemptions);

/* Each script against each, from each setup. Both lists end in NULL. */
void explore_grid(const char * const *setups, const char * const *scripts, struct scenario how,
		  unsigned int preemptions);

/* Every schedule with one preemption, and a few random ones. */
void explore_lightly(const struct scenario *race);

/* Each of @firsts against each of @seconds, on one leaf, on a few, and on three levels. */
void explore_tiled_as(struct scenario how, const char *then, const char * const *firsts,
		      const char * const *seconds);

#define explore_tiled(...) explore_tiled_as((struct scenario){}, __VA_ARGS__)

/* Fail if a check that is about failed allocations has had none. */
void expect_refusals(unsigned long refusals);

/* Explore small races of every kind, with the other fields from @how. */
unsigned long explore_races(struct scenario how, unsigned int preemptions);

/* The same at each change of shape, for a list whose nodes hold several keys. */
unsigned long explore_reshaping(struct scenario how, unsigned int preemptions);

static inline bool has_wide_nodes(void)
{
	return is_list() && algo->min_node_keys;
}

#endif /* CHECKS_H */
