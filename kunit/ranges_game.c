// SPDX-License-Identifier: GPL-2.0
/* Making up calls for a map of ranges and its twin. */

#include <linux/xarray.h>

#include "ranges_game.h"

static u64 key_at(struct game *g, unsigned int i)
{
	return g->starts[i / g->run] + ((u64)(i % g->run) << g->shift);
}

static u64 last_at(struct game *g, unsigned int i)
{
	return key_at(g, i) + BIT(g->shift) - 1;
}

static u32 below(struct game *g, u32 limit)
{
	return cltest_random(g->twin->test, limit);
}

/* Few, so that neighbours are often equal. The maple tree reserves some other values. */
static void *pick_value(struct game *g)
{
	return xa_mk_value(below(g, 4) ? ++g->serial : 0);
}

/* Mostly short, but about twice in @size calls it covers many leaves, or everything. */
static void pick_range(struct game *g, u64 *first, u64 *last)
{
	unsigned int i = below(g, g->size), length = below(g, 3);

	if (!below(g, 32))
		i = below(g, 2) ? below(g, 2) : g->size - 1 - below(g, 3);
	if (!below(g, 16))
		length = below(g, 24);
	if (below(g, g->size) < 2)
		length = below(g, g->size >> below(g, 4));
	*first = key_at(g, i);
	*last = last_at(g, min(i + length, g->size - 1));
	if (g->shift && !below(g, 32)) {
		*first += below(g, 2);
		*last -= below(g, 2);
	}

	if (!below(g, 4 * g->size)) {
		*first = below(g, 2) ? 0 : *first;
		*last = below(g, 2) ? U64_MAX : *last;
	}
}

/* Beside @key, or where a search that kept only 35 or 36 bits would take it for that. */
static u64 pick_probe(struct game *g, u64 key)
{
	key += below(g, 3) - 1ULL;
	if (!below(g, 4))
		key += (below(g, 2) ? 1ULL : -1ULL) << (35 + g->shift + below(g, 2));
	return key;
}

static struct conlist_fit pick_fit(struct game *g)
{
	unsigned int i = below(g, g->size), j = below(g, 2) ? below(g, 64) : below(g, g->size);
	struct conlist_fit fit = {
		.size = (1ULL + below(g, below(g, 4) ? 3 : 12)) << g->shift,
		.min = below(g, 8) ? key_at(g, i) : 0,
		.max = below(g, 8) ? last_at(g, min(i + j, g->size - 1)) : U64_MAX,
		.place = below(g, 2) ? CONLIST_LOWEST : CONLIST_HIGHEST,
	};

	if (!below(g, 64))
		fit.size <<= below(g, 60 - g->shift);
	/* About as much as lies between two clusters. */
	if (!below(g, 16))
		fit.size = g->starts[1] - last_at(g, g->run - 1) + below(g, 5) - 2;
	if (fit.size - 1 > fit.max - fit.min)
		fit.size = fit.max - fit.min + 1;
	return fit;
}

/* Updates mostly add ranges if @grow, and else mostly remove them. */
static void random_call(struct game *g, bool grow)
{
	bool add = grow == !!below(g, 6);
	struct conlist_fit fit;
	struct twin *t = g->twin;
	u64 first, last;

	pick_range(g, &first, &last);
	switch (below(g, 18)) {
	case 0 ... 2:
		twin_find(t, pick_probe(g, first));
		break;
	case 3:
		twin_walk(t, first, last, below(g, 2) ? 1 : -1);
		break;
	case 4 ... 5:
		fit = pick_fit(g);
		if (add && below(g, 2))
			twin_alloc(t, &fit, pick_value(g));
		else
			twin_find_gap(t, &fit);
		break;
	case 6 ... 9:
		if (add)
			twin_insert(t, first, last, pick_value(g));
		else
			twin_remove(t, first);
		break;
	case 10 ... 11:
		/* Each call leaves the finger near where the next one needs it. */
		twin_span(t, pick_probe(g, first));
		twin_store_near(t, first, last, add ? pick_value(g) : NULL);
		twin_span(t, pick_probe(g, last));
		break;
	default:
		twin_store(t, first, last, add ? pick_value(g) : NULL);
	}
}

void game_play(struct game *g, unsigned int calls)
{
	unsigned int i;

	calls = cltest_effort(calls);
	for (i = 1; i <= calls; i++) {
		/* Grow for twice as long as it shrinks. */
		random_call(g, i / (2 * g->size) % 3 < 2);
		if (i % (g->size / cltest_by_speed(8, 2)) == 0)
			twin_verify(g->twin);
		if (i % (5 * g->size / 2) == 0)
			twin_copy(g->twin);
		cond_resched();
	}
	twin_verify(g->twin);
}

/* Give each place a range of its own, in rising order if @dir is 1 and else in falling. */
void game_fill(struct game *g, int dir)
{
	unsigned int i;

	for (i = 0; i < g->size; i++) {
		unsigned int at = dir > 0 ? i : g->size - 1 - i;

		twin_insert(g->twin, key_at(g, at), last_at(g, at), pick_value(g));
		cond_resched();
	}
	twin_verify(g->twin);
}
