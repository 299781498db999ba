// SPDX-License-Identifier: GPL-2.0
/* The scripts of a scenario; explore.h has their language. */

#include "explore/prefixes.h"
#include "explore/run.h"

static const char * const places[] = {
	[CONLIST_LOWEST] = "lowest",
	[CONLIST_HIGHEST] = "highest",
	[CONLIST_ANYWHERE] = "anywhere",
};

void print_call(const struct call *call)
{
	const struct conlist_fit *fit = &call->fit;

	printf("%s%s ", call->reverse ? "reverse-" : "", verb_name(call->verb));
	if (call->cyclic)
		printf("cyclic %llu", call->key);
	else if (is_prefixes())
		printf(call->last == U64_MAX ? "all" : "%llu/%llu", call->key, call->last);
	else if (fit->size)
		printf("%s", places[fit->place]);
	else
		printf(call->key == call->last ? "%llu" : "%llu..%llu", call->key, call->last);
	if (fit->size)
		printf(" %llu %llu %llu..%llu", fit->size, fit->align, fit->min, fit->max);
}

static bool skip(const char **text, const char *word)
{
	*text += strspn(*text, " ");
	if (strncmp(*text, word, strlen(word)))
		return false;
	*text += strlen(word);
	return true;
}

static enum verb parse_verb(const char **text)
{
	size_t length = strcspn(*text, " ;");

	for (enum verb verb = 0; verb < NR_VERBS; verb++) {
		const char *name = verb_name(verb);

		if (strlen(name) == length && !strncmp(*text, name, length)) {
			*text += length;
			return verb;
		}
	}
	fail("bad script at '%s'", *text);
}

static bool parse_number(const char **text, u64 *number)
{
	if (skip(text, "max")) {
		*number = U64_MAX - (skip(text, "-") ? strtoull(*text, (char **)text, 0) : 0);
		return true;
	}
	if (**text < '0' || **text > '9')
		return false;
	*number = strtoull(*text, (char **)text, 0);
	return true;
}

static bool parse_range(const char **text, u64 *first, u64 *last)
{
	if (!parse_number(text, first))
		return false;
	*last = *first;
	return !skip(text, is_prefixes() ? "/" : "..") || parse_number(text, last);
}

static void parse_fit(const char **text, struct call *call)
{
	struct conlist_fit *fit = &call->fit;

	call->cyclic = skip(text, "cyclic") && parse_number(text, &call->key);
	while (!call->cyclic && fit->place < ARRAY_SIZE(places) && !skip(text, places[fit->place]))
		fit->place++;
	if (fit->place == ARRAY_SIZE(places) || !parse_number(text, &fit->size) ||
	    !parse_number(text, &fit->align) || !parse_range(text, &fit->min, &fit->max))
		fail("bad fit at '%s'", *text);
}

static void add_call(struct program *program, struct call call)
{
	long n = program->nr_calls + 1;

	if (n > MAX_CALLS)
		fail("a scenario has more than %d calls", MAX_CALLS);
	/* Small and negative words: those that an algorithm might reserve or tag. */
	call.value = (void *)(n % 2 ? (n + 1) / 2 : -n / 2);
	program->calls[program->nr_calls++] = call;
}

static void parse_calls(struct program *program, const char **text, unsigned int script)
{
	struct call call = { .reverse = skip(text, "reverse-"), .last = U64_MAX, .script = script };
	u64 count = 1;

	call.verb = parse_verb(text);
	switch (call.verb) {
	case DO_PUSH:
	case DO_POP:
	case DO_POP_LAST:
	case DO_PEEK:
	case DO_CLEAR:
	case DO_EMPTY:
	case DO_COPY:
	case DO_DISCARD:
	case DO_FORK:
		for (parse_number(text, &count); count; count--)
			add_call(program, call);
		break;
	case DO_REMOVE_RANGE:
	case DO_WALK:
	case DO_WALK_PAUSING:
	case DO_WALK_REMOVING:
		if (is_prefixes())
			parse_range(text, &call.key, &call.last);
		else if (parse_number(text, &call.key))
			parse_number(text, &call.last);
		add_call(program, call);
		break;
	case DO_ALLOC:
	case DO_GAP:
		parse_fit(text, &call);
		add_call(program, call);
		break;
	default:
		if (!parse_range(text, &call.key, &call.last))
			fail("'%s' needs a number", verb_name(call.verb));
		do {
			struct call this = call;

			this.more = parse_range(text, &call.key, &call.last);
			add_call(program, this);
		} while (program->calls[program->nr_calls - 1].more);
	}
}

static void parse_script(struct program *program, const char *text, unsigned int script)
{
	while (text && *(text += strspn(text, " ;")))
		parse_calls(program, &text, script);
}

void parse_scenario(const struct scenario *scenario, struct program *program)
{
	program->nr_calls = 0;
	parse_script(program, scenario->setup, SETUP);
	for (unsigned int i = 0; i < SCENARIO_THREADS; i++)
		parse_script(program, scenario->threads[i], i);
}
