// SPDX-License-Identifier: GPL-2.0
/* Building scenarios, and exploring tables of them. */

#include "explore/checks/checks.h"
#include "explore/prefixes.h"

void append(struct text *text, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	text->length += vsnprintf(text->s + text->length, sizeof(text->s) - text->length,
				  format, args);
	va_end(args);
	WARN_ON(text->length >= sizeof(text->s));
}

void append_tiles(struct text *setup, unsigned int n)
{
	for (unsigned int i = 0; i < n; i++)
		append(setup, "insert %u..%u; ", 10 * i, 10 * i + 9);
}

static bool uses(const struct scenario *scenario, const char *word)
{
	for (int i = 0; i < SCENARIO_THREADS && scenario->threads[i]; i++) {
		if (strstr(scenario->threads[i], word))
			return true;
	}
	return false;
}

bool supported(const struct scenario *scenario)
{
	static const char * const only_on_points[] = {
		"cmpxchg", "pop", "remove-range", "walk-removing", "insert-",
	};

	for (unsigned int i = 0; is_ranges() && i < ARRAY_SIZE(only_on_points); i++) {
		if (uses(scenario, only_on_points[i]))
			return false;
	}
	if (uses(scenario, "prealloc") || uses(scenario, "clear"))
		return is_indexed() || is_prefixes();
	return (algo->features & CONLIST_ALGO_REPLACE) ||
	       !(uses(scenario, "store") || uses(scenario, "cmpxchg"));
}

/* Returns the number of allocations that were failed. */
unsigned long explore_table(const struct scenario *table, size_t n, struct scenario how,
			    unsigned int preemptions)
{
	unsigned long refusals = 0;

	for (const struct scenario *row = table; row < table + n; row++) {
		struct scenario scenario = how;
		struct text name = {};

		append(&name, "%s%s%s", how.name ?: "", how.name ? ": " : "", row->setup);
		for (int i = 0; i < SCENARIO_THREADS && row->threads[i]; i++) {
			append(&name, " | %s", row->threads[i]);
			scenario.threads[i] = row->threads[i];
		}
		scenario.name = name.s;
		scenario.setup = row->setup;
		if (supported(&scenario))
			refusals += explore_all(&scenario, preemptions).refusals;
	}
	return refusals;
}

void explore_grid(const char * const *setups, const char * const *scripts, struct scenario how,
		  unsigned int preemptions)
{
	for (; *setups; setups++) {
		for (const char * const *a = scripts; *a; a++) {
			for (const char * const *b = a; *b; b++)
				explore_table(&(struct scenario)RACE(*setups, *a, *b), 1, how,
					      preemptions);
		}
	}
}

void explore_lightly(const struct scenario *race)
{
	explore_all(race, 1);
	explore_random(race, options.seed, 20 * options.effort);
}

void explore_tiled_as(struct scenario how, const char *then, const char * const *firsts,
		      const char * const *seconds)
{
	static const unsigned int sizes[] = { 3, 9, 24 };

	for (unsigned int i = 0; i < ARRAY_SIZE(sizes); i++) {
		struct text setup = {};

		append_tiles(&setup, sizes[i]);
		append(&setup, "%s", then);
		for (const char * const *a = firsts; *a; a++) {
			for (const char * const *b = seconds; *b; b++) {
				struct scenario race = RACE(setup.s, *a, *b);
				struct text name = {};

				append(&name, "%u tiles: %s | %s", sizes[i], *a, *b);
				race.name = name.s;
				race.memory = how.memory;
				race.together = how.together;
				explore_lightly(&race);
			}
		}
	}
}

void expect_refusals(unsigned long refusals)
{
	if (!refusals && !options.scenario)
		fail("no allocation was failed");
}
