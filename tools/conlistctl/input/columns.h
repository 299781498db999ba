/* SPDX-License-Identifier: GPL-2.0 */
/* Which cell holds what: by --columns, or by the names in a header or a JSON object. */
#ifndef CONLISTCTL_COLUMNS_H
#define CONLISTCTL_COLUMNS_H

#include "util.h"

#define COLUMNS_MAX		64
#define LAYOUT_TEXT_SIZE	200

enum role {
	ROLE_NONE,
	/* Where an entry starts. The cell may hold a whole range. */
	ROLE_FIRST,
	ROLE_NETWORK,
	ROLE_KEY,
	/* How far it goes. */
	ROLE_LAST,
	ROLE_SIZE,
	ROLE_LENGTH,
	ROLE_MASK,
	/* What it maps to. */
	ROLE_VALUE,
	ROLE_LABEL,
	/* Only the cells can settle these. */
	ROLE_NETWORK_OR_LENGTH,
	ROLE_SIZE_OR_LENGTH,
	ROLE_VALUE_OR_LABEL,
	NR_ROLES,
};

enum part {
	PART_START,
	PART_EXTENT,
	PART_VALUE,
	NR_PARTS,
};

/* A better claim to a role has a higher rank. */
enum rank {
	RANK_NONE,
	RANK_SYNONYM,
	RANK_WORD,
	RANK_GIVEN,	/* by --columns, or by a format that leaves no doubt */
};

struct source {
	enum role role;
	enum rank rank;
	int cell;
	const char *name;	/* NULL if it is known by its place */
};

struct layout {
	struct source parts[NR_PARTS];
};

/* The best claim to each role. */
struct claims {
	struct source roles[NR_ROLES];
};

/* The argument of --columns. */
struct columns {
	bool by_name;
	int count;
	struct {
		const char *name;	/* does not end with a NUL */
		int length;
		enum role role;
	} list[COLUMNS_MAX];
};

/* As --columns has it, or NULL if it has no such role. */
const char *role_name(enum role role);

/* Exits if @argument, which may be NULL, makes no sense. */
void columns_parse(struct columns *columns, const char *argument);

/* Whether one of @columns is for @part. */
bool columns_have(const struct columns *columns, enum part part);

/* The claims of @columns that are not by name. */
void columns_claim(const struct columns *columns, struct claims *claims);

/*
 * What a header's cell or a JSON field called @name would hold. If @columns has
 * that name, its bit is set in *@found. The cell is a stand-in, distinct for each role.
 */
struct source columns_identify(const struct columns *columns, const char *name, uint64_t *found);

/* Returns false if there is as good a claim already. */
bool claims_add(struct claims *claims, struct source source);

/*
 * Both choose the cells of an entry. @cells has the text for each role, by which
 * a name of two meanings is settled. With @labels, a label is preferred to a value.
 */
struct layout layout_of_key(const struct claims *claims, bool labels);
struct layout layout_of_range(const struct claims *claims, const char * const cells[NR_ROLES],
			      bool labels);

/* Writes @layout as an argument for --columns, and returns @text. */
char *layout_format(char text[LAYOUT_TEXT_SIZE], const struct layout *layout);

#endif
