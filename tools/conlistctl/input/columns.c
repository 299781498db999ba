// SPDX-License-Identifier: GPL-2.0

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "columns.h"
#include "key.h"

/* Each list has a blank before and after every word. */
static const struct {
	const char *name;	/* in --columns */
	enum part part;
	const char *words;
	const char *synonyms;
} roles[NR_ROLES] = {
	[ROLE_NONE] = { "-", NR_PARTS, "", "" },
	[ROLE_FIRST] = { "first", PART_START, " first start ",
			 " from begin low lo lower min base address addr " },
	[ROLE_NETWORK] = { "network", PART_START, " network ",
			   " net subnet netblock block range ip " },
	[ROLE_KEY] = { "key", PART_START, " key keys ", "" },
	[ROLE_LAST] = { "last", PART_EXTENT, " last end ",
			" to stop finish high hi upper max limit top broadcast " },
	[ROLE_SIZE] = { "size", PART_EXTENT, " size ", " count bytes " },
	[ROLE_LENGTH] = { "length", PART_EXTENT, "",
			  " prefixlength prefixlen plen masklength masklen bits " },
	[ROLE_MASK] = { "mask", PART_EXTENT, " mask ", " netmask subnetmask " },
	[ROLE_VALUE] = { "value", PART_VALUE, " value values ", "" },
	[ROLE_LABEL] = { "label", PART_VALUE, " label ", " name tag country countrycode cc " },
	[ROLE_NETWORK_OR_LENGTH] = { NULL, PART_START, " cidr ", " prefix " },
	[ROLE_SIZE_OR_LENGTH] = { "size", PART_EXTENT, " length ", " len " },
	[ROLE_VALUE_OR_LABEL] = { "value", PART_VALUE, "", "" },
};

const char *role_name(enum role role)
{
	return role <= ROLE_LABEL ? roles[role].name : NULL;
}

static enum role parse_role(const char *word, int length)
{
	for (enum role role = ROLE_NONE; role <= ROLE_LABEL; role++)
		if (!strncasecmp(word, roles[role].name, length) && !roles[role].name[length])
			return role;
	errx(STATUS_USAGE, "--columns: '%.*s' is not one of %s", length, word,
	     "key, first, last, size, network, length, mask, value, label and -");
}

static void refuse_rivals(const struct columns *columns, enum role role)
{
	for (int i = 0; role && i < columns->count; i++) {
		enum role other = columns->list[i].role;

		/* Objects may differ in what they call one thing. */
		if (other == role ? !columns->by_name :
		    roles[other].part == roles[role].part && roles[role].part != PART_VALUE)
			errx(STATUS_USAGE, "--columns: %s cannot go with another %s",
			     roles[role].name, roles[other].name);
	}
}

void columns_parse(struct columns *columns, const char *argument)
{
	*columns = (struct columns){ .by_name = argument && strchr(argument, '=') };
	for (const char *item = argument, *end; item; item = *end ? end + 1 : NULL) {
		const char *equals, *word;
		enum role role;

		item += strspn(item, " ");
		end = strchrnul(item, ',');
		equals = memrchr(item, '=', end - item);
		if (columns->by_name && !equals)
			errx(STATUS_USAGE, "--columns takes ROLE,... or NAME=ROLE,..., not both");
		if (columns->count == COLUMNS_MAX)
			errx(STATUS_USAGE, "--columns takes up to %d columns", COLUMNS_MAX);
		word = equals ? equals + 1 : item;
		role = parse_role(word, end - word);
		refuse_rivals(columns, role);
		columns->list[columns->count].name = item;
		columns->list[columns->count].length = equals ? equals - item : 0;
		columns->list[columns->count++].role = role;
	}
}

bool columns_have(const struct columns *columns, enum part part)
{
	for (int i = 0; i < columns->count; i++)
		if (roles[columns->list[i].role].part == part)
			return true;
	return false;
}

void columns_claim(const struct columns *columns, struct claims *claims)
{
	for (int i = 0; i < columns->count; i++)
		claims_add(claims, (struct source){ columns->list[i].role, RANK_GIVEN, i, NULL });
}

/* "Start IP" and "range_start" are "start". Returns whether it dropped such a word. */
static bool simplify(char *to, size_t room, const char *name)
{
	static const char fillers[] = " ip ipv4 ipv6 address addr range key int num ";
	size_t length = 0, kept = 0;
	bool dropped = false;
	char word[32] = " ";

	for (const char *c = name; kept + length + 3 < room; c++) {
		if (isalnum((unsigned char)*c) || *c & 0x80) {
			word[++length] = tolower((unsigned char)*c);
			continue;
		}
		memcpy(word + length + 1, " ", 2);
		/* Of a name that has only such words, the first counts. */
		if (strstr(fillers, word)) {
			if (!kept && !dropped)
				memcpy(to, word, length + 3);
			dropped = true;
		} else if (length) {
			memcpy(to + 1 + kept, word + 1, length + 2);
			kept += length;
		}
		length = 0;
		if (!*c)
			return dropped && kept;
	}
	memcpy(to, " ? ", sizeof(" ? "));
	return false;
}

struct source columns_identify(const struct columns *columns, const char *name, uint64_t *found)
{
	struct source source = { .name = name };
	char word[32] = " ? ";
	bool loose;

	for (int i = 0; columns->by_name && i < columns->count; i++) {
		int length = columns->list[i].length;

		if (!strncasecmp(name, columns->list[i].name, length) && !name[length]) {
			*found |= 1ULL << i;
			return (struct source){ columns->list[i].role, RANK_GIVEN, i, name };
		}
	}
	loose = simplify(word, sizeof(word), name);
	for (enum role role = ROLE_FIRST; role < NR_ROLES && !source.role; role++) {
		bool exact = strstr(roles[role].words, word);

		if (!exact && !strstr(roles[role].synonyms, word))
			continue;
		source.role = role;
		source.cell = COLUMNS_MAX + role;
		source.rank = exact && !loose ? RANK_WORD : RANK_SYNONYM;
	}
	/* What the user has picked has no rival, though "prefix" may yet be a length. */
	if (columns->by_name && source.role != ROLE_NETWORK_OR_LENGTH &&
	    columns_have(columns, roles[source.role].part))
		return (struct source){ .name = name };
	return source;
}

bool claims_add(struct claims *claims, struct source source)
{
	if (!source.role || source.rank <= claims->roles[source.role].rank)
		return false;
	claims->roles[source.role] = source;
	return true;
}

/* Of equal claims, the first offered stays. */
static void offer(struct source *best, struct source source)
{
	if (source.rank > best->rank)
		*best = source;
}

static struct source choose_value(const struct claims *claims, bool labels)
{
	struct source value = claims->roles[ROLE_VALUE], label = claims->roles[ROLE_LABEL];

	if (labels && label.rank >= value.rank)
		return label;
	return value.role || label.rank < RANK_GIVEN ? value : label;
}

struct layout layout_of_key(const struct claims *claims, bool labels)
{
	struct layout layout = { };
	struct source *start = &layout.parts[PART_START];

	*start = claims->roles[ROLE_KEY];
	/* Half of a range is not a key. */
	if (!start->role && !claims->roles[ROLE_LAST].role) {
		offer(start, claims->roles[ROLE_FIRST]);
		offer(start, claims->roles[ROLE_NETWORK]);
		start->role = start->role ? ROLE_KEY : ROLE_NONE;
	}
	layout.parts[PART_VALUE] = choose_value(claims, labels);
	return layout;
}

struct layout layout_of_range(const struct claims *claims, const char * const cells[NR_ROLES],
			      bool labels)
{
	static const enum role extents[] = {
		ROLE_LAST, ROLE_LENGTH, ROLE_MASK, ROLE_SIZE, ROLE_SIZE_OR_LENGTH,
	};
	struct source prefix = claims->roles[ROLE_NETWORK_OR_LENGTH], start = { }, extent = { };
	const char *text = cells[ROLE_NETWORK_OR_LENGTH];
	const struct source *claim = claims->roles;
	bool whole = key_find_join(text) && key_address_within(text);

	if (claim[ROLE_LAST].role)
		offer(&start, claim[ROLE_FIRST]);
	offer(&start, claim[ROLE_NETWORK]);
	/* Beside another start it is the length, unless it has the whole block. */
	if (whole || !(start.role || claim[ROLE_FIRST].role || claim[ROLE_KEY].role))
		offer(&start, prefix);
	if (!start.role) {
		offer(&start, claim[ROLE_FIRST]);
		offer(&start, claim[ROLE_KEY]);
	}

	/* Rivals of what the user has picked are gone, so the order alone decides. */
	for (size_t i = 0; i < ARRAY_SIZE(extents) && !extent.role; i++)
		extent = claim[extents[i]];
	if (prefix.role && start.role != prefix.role && !whole &&
	    extent.role != ROLE_LAST && extent.rank < RANK_GIVEN)
		extent = prefix;
	/* Beside whole ranges, "count" counts something else. */
	if (extent.rank < RANK_GIVEN && key_find_join(cells[start.role]) && *cells[extent.role] &&
	    (extent.role == ROLE_LAST || extent.role == ROLE_SIZE))
		extent = (struct source){ };

	if (start.role == ROLE_NETWORK_OR_LENGTH)
		start.role = ROLE_NETWORK;
	if (extent.role == ROLE_NETWORK_OR_LENGTH ||
	    (extent.role == ROLE_SIZE_OR_LENGTH && start.role == ROLE_NETWORK))
		extent.role = ROLE_LENGTH;
	return (struct layout){ { start, extent, choose_value(claims, labels) } };
}

char *layout_format(char text[LAYOUT_TEXT_SIZE], const struct layout *layout)
{
	int left = 0, used = 0;

	*text = '\0';
	for (enum part part = 0; part < NR_PARTS; part++)
		left += !!layout->parts[part].role;
	for (int cell = 0; left && used < LAYOUT_TEXT_SIZE; cell++) {
		struct source source = { };
		bool named = false;

		for (enum part part = 0; part < NR_PARTS; part++) {
			named |= layout->parts[part].role && layout->parts[part].name;
			if (layout->parts[part].role && layout->parts[part].cell == cell) {
				source = layout->parts[part];
				left--;
			}
		}
		if (source.role || !named)
			used += snprintf(text + used, LAYOUT_TEXT_SIZE - used, "%s%s%s%s",
					 used ? "," : "", source.name ?: "", named ? "=" : "",
					 roles[source.role].name);
	}
	return text;
}
