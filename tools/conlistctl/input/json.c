// SPDX-License-Identifier: GPL-2.0
/*
 * Entries as JSON objects: one after another as in JSON Lines, in an array, or in
 * the array "entries" of an object. With --columns NAME=ROLE they may be at any
 * depth. YAJL streams, and hands numbers over as text, so all 64 bits survive.
 */

#include <stddef.h>
#include <string.h>

#include "formats.h"
#include "json_text.h"
#include "record.h"
#include "shape.h"

#define JSON_DEPTH_MAX	256
#define NAME_SIZE	64

struct field {
	char name[NAME_SIZE];
	char text[128];		/* "" for null */
	bool literal;		/* a number, not a string */
	const char *fault;	/* it matters only if the field is taken */
};

/* An open object or array. */
struct frame {
	bool object;
	bool searched;		/* entries are looked for in it */
	bool has_entries;	/* at some depth within */
	unsigned long line;
	struct source next;	/* the field that the next value belongs to */
	char next_name[NAME_SIZE];
	bool strangers;		/* fields with no role */
	struct claims claims;
	struct field fields[NR_ROLES];
};

struct json {
	struct reader *reader;
	bool deep;		/* --columns has the name by which an entry is known */
	char clue[NAME_SIZE];	/* the first field that seems to hold a key */
	bool clue_is_range;
	int depth;
	struct frame frames[JSON_DEPTH_MAX + 1];	/* the first stands for the file */
};

bool is_json(const char *start)
{
	if (*start != '[')
		return *start == '{' || !strncmp(start, "/*", 2);
	start++;
	start += strspn(start, " \t\n");
	return *start == '{' || *start == ']' || *start == '[' || text_is_remark(start);
}

static void __noreturn refuse_shape(const struct json *json, unsigned long line)
{
	static const char * const examples[] = {
		[INPUT_VALUES] = "\"value\": 2",
		[INPUT_KEYS] = "\"key\": 1, \"value\": 2",
		[INPUT_IPV6] = "\"key\": \"2001:db8::1\"",
		[INPUT_RANGES] = "\"first\": 1, \"last\": 5, \"value\": 2",
		[INPUT_PREFIXES] = "\"prefix\": \"192.0.2.0/24\", \"value\": 2",
	};
	const struct reader *reader = json->reader;
	const char *role = reader->kind == INPUT_VALUES ? "value" :
			   json->clue_is_range ? "network" :
			   reader_wants_ranges(reader) ? "first,NAME=last" : "key";

	text_fail(reader->text, line, "expected JSON like {\"entries\": [{%s}]}; %s %s=%s",
		  examples[reader->kind], "for other fields, at any depth, give --columns",
		  *json->clue ? json->clue : "NAME", role);
}

static bool has_role_name(const struct field *field, enum role role)
{
	return role_name(role) && !strcasecmp(field->name, role_name(role));
}

/* Fields have no order, so between equal claims only a role's own name can decide. */
static void claim(struct frame *frame, struct source source, const struct field *field)
{
	struct field *kept = &frame->fields[source.role];

	source.name = kept->name;
	if (claims_add(&frame->claims, source)) {
		*kept = *field;
		return;
	}
	if (!source.role || source.rank < frame->claims.roles[source.role].rank)
		return;
	if (!strcasecmp(kept->name, field->name))
		kept->fault = "is given twice";
	else if (has_role_name(field, source.role))
		*kept = *field;
	else if (!has_role_name(kept, source.role))
		kept->fault = "means the same as another field; pick one with --columns NAME=ROLE";
}

/* The field that claim() made @source for. */
static const struct field *field_of(const struct source *source)
{
	return (const void *)(source->name - offsetof(struct field, name));
}

static struct layout layout_of(const struct json *json, const struct claims *claims)
{
	const char *cells[NR_ROLES];

	for (enum role role = 0; role < NR_ROLES; role++)
		cells[role] = claims->roles[role].role ? field_of(&claims->roles[role])->text : "";
	return reader_layout(json->reader, claims, cells);
}

/* Makes an entry of the object at @depth, and returns false if it has nothing for one. */
static bool take_object(struct json *json, int depth)
{
	struct frame *frame = &json->frames[depth];
	struct reader *reader = json->reader;
	enum part main = reader->kind == INPUT_VALUES ? PART_VALUE : PART_START;
	struct claims claims = frame->claims;
	struct record record = { };

	record.layout = layout_of(json, &claims);
	if (record.layout.parts[main].rank < (json->deep ? RANK_GIVEN : RANK_SYNONYM))
		return false;

	/* What the objects around it have said so far holds for it too, if it was asked for. */
	for (struct frame *outer = frame - 1; json->deep && outer > json->frames; outer--)
		for (enum role role = ROLE_VALUE; role <= ROLE_LABEL; role++)
			if (outer->claims.roles[role].rank == RANK_GIVEN)
				claims_add(&claims, outer->claims.roles[role]);
	if (json->deep)
		record.layout = layout_of(json, &claims);
	if (main == PART_VALUE && (json->deep || !claims.roles[ROLE_KEY].role))
		record.layout.parts[PART_START].role = ROLE_NONE;

	reader->line = frame->line;
	for (enum part part = 0; part < NR_PARTS; part++) {
		const struct source *source = &record.layout.parts[part];
		const struct field *field;

		record.cells[part] = "";
		if (!source->role)
			continue;
		field = field_of(source);
		if (field->fault)
			reader_fail(reader, "\"%s\" %s", field->name, field->fault);
		record.cells[part] = field->text;
		record.literal[part] = field->literal;
	}
	/* A field with no role may be the value, misspelt. */
	reader->expects_values |= record.layout.parts[PART_VALUE].role ||
				  columns_have(&reader->options->columns, PART_VALUE) ||
				  (!json->deep && frame->strangers);
	record_add(reader, &record);
	return true;
}

/* The object whose field has the value that comes next, by itself or in an array; or NULL. */
static struct frame *owner(struct json *json)
{
	struct frame *frame = &json->frames[json->depth];

	if (!frame->object && json->depth)
		frame--;
	return frame->object ? frame : NULL;
}

static void look_for_clue(struct json *json, const struct frame *frame, const struct field *field)
{
	struct reader *reader = json->reader;
	bool range;

	if (reader->count || json->clue_is_range || !shape_is_key(reader, field->text))
		return;
	range = reader_wants_ranges(reader) && key_address_within(field->text);
	if (range || !*json->clue)
		memcpy(json->clue, frame->next_name, NAME_SIZE);
	json->clue_is_range = range;
}

/* With NAME=network, each string in an array of that name is an entry. */
static void take_element(struct json *json, struct frame *frame, const struct field *field)
{
	struct frame *array = frame + 1;

	array->claims = (struct claims){ };
	array->line = json->reader->text->line;
	claim(array, frame->next, field);
	array->has_entries |= take_object(json, json->depth);
	array->claims = (struct claims){ };
}

static void take_field(struct json *json, struct field *field)
{
	struct frame *top = &json->frames[json->depth], *frame = owner(json);

	if (!top->object && top->searched && !json->deep)
		refuse_shape(json, json->reader->text->line);
	if (!frame)
		return;
	look_for_clue(json, frame, field);
	memcpy(field->name, frame->next_name, NAME_SIZE);
	if (frame == top)
		claim(frame, frame->next, field);
	else if (json->deep && frame->next.rank == RANK_GIVEN)
		take_element(json, frame, field);
}

static int take_scalar(struct json *json, const void *text, size_t length, bool literal)
{
	static const char cut[] = " etc.";
	struct field field = { .literal = literal };

	if (memchr(text, '\0', length))
		field.fault = "is not a number";
	/* Cut short, it must not pass for a number. */
	if (length >= sizeof(field.text)) {
		length = sizeof(field.text) - sizeof(cut);
		memcpy(field.text + length, cut, sizeof(cut));
		field.fault = literal ? "is not a number" : field.fault;
	}
	memcpy(field.text, text, length);
	take_field(json, &field);
	return true;
}

static int on_null(void *data)
{
	return take_scalar(data, "", 0, false);
}

static int on_boolean(void *data, int truth)
{
	take_field(data, &(struct field){ .fault = "is not a number" });
	return true;
}

static int on_number(void *data, const char *text, size_t length)
{
	return take_scalar(data, text, length, true);
}

static int on_string(void *data, const unsigned char *text, size_t length)
{
	return take_scalar(data, text, length, false);
}

static int on_name(void *data, const unsigned char *name, size_t length)
{
	struct json *json = data;
	struct frame *frame = &json->frames[json->depth];
	struct reader *reader = json->reader;
	uint64_t unseen = 0;

	if (length >= NAME_SIZE || memchr(name, '\0', length))
		length = 0;
	*(char *)mempcpy(frame->next_name, name, length) = '\0';
	frame->next = columns_identify(&reader->options->columns, frame->next_name,
				       frame->searched ? &reader->names_found : &unseen);
	frame->strangers |= frame->next.rank < RANK_WORD &&
			    frame->next.role != ROLE_NETWORK_OR_LENGTH;
	return true;
}

/* Whether entries are looked for in an object or array that opens within @outer. */
static bool is_searched(const struct json *json, const struct frame *outer, bool object)
{
	struct source start;

	if (json->deep || !json->depth)
		return true;
	if (!outer->object)
		return outer->searched;
	if (json->depth > 1 || object || strcasecmp(outer->next_name, "entries"))
		return false;
	/* In an object that is an entry itself, that is a field like any other. */
	start = layout_of(json, &outer->claims).parts[PART_START];
	return start.rank < RANK_WORD || !shape_is_key(json->reader, field_of(&start)->text) ||
	       (start.role == ROLE_KEY) != (json->reader->kind == INPUT_KEYS);
}

static int open_frame(struct json *json, bool object)
{
	struct frame *outer = &json->frames[json->depth], *frame = outer + 1;
	struct text *text = json->reader->text;
	bool searched = is_searched(json, outer, object);

	if (json->depth == JSON_DEPTH_MAX)
		text_fail(text, text->line, "the JSON nests deeper than the limit of %d levels",
			  JSON_DEPTH_MAX);
	if (outer->object && !(json->deep && (!object || outer->next.rank < RANK_GIVEN)))
		take_field(json, &(struct field){ .fault = "is not a number" });
	json->depth++;
	memset(frame, 0, offsetof(struct frame, fields));
	frame->object = object;
	frame->searched = searched;
	frame->line = text->line;
	/* "entries" may be empty. */
	frame->has_entries = searched && !object && !json->deep;
	return true;
}

/* The fields that were asked for in {"place": {"country": "AU"}} are the outer object's. */
static void hand_up(struct frame *frame)
{
	for (enum role role = 0; role < NR_ROLES; role++)
		if (frame->claims.roles[role].rank == RANK_GIVEN)
			claim(frame - 1, frame->claims.roles[role], &frame->fields[role]);
}

static int close_frame(void *data)
{
	struct json *json = data;
	struct frame *frame = &json->frames[json->depth], *outer = frame - 1;
	struct reader *reader = json->reader;

	if (frame->object && frame->searched && (json->deep || !frame->has_entries))
		frame->has_entries |= take_object(json, json->depth);
	if (frame->object && frame->searched && !frame->has_entries) {
		reader->line = frame->line;
		if (!json->deep)
			refuse_shape(json, frame->line);
		if (outer->object)
			hand_up(frame);
		else
			reader_tally(reader, &reader->skipped, "without that field");
	}
	outer->has_entries |= frame->has_entries;
	json->depth--;
	return true;
}

static int on_object(void *data)
{
	return open_frame(data, true);
}

static int on_array(void *data)
{
	return open_frame(data, false);
}

void read_json(struct reader *reader)
{
	static const yajl_callbacks callbacks = {
		.yajl_null = on_null,
		.yajl_boolean = on_boolean,
		.yajl_number = on_number,
		.yajl_string = on_string,
		.yajl_start_map = on_object,
		.yajl_map_key = on_name,
		.yajl_end_map = close_frame,
		.yajl_start_array = on_array,
		.yajl_end_array = close_frame,
	};
	const struct columns *columns = &reader->options->columns;
	struct json *json;

	if (columns->count && !columns->by_name)
		text_fail(reader->text, 1, "JSON's fields have no order; give --columns NAME=ROLE");
	json = must(calloc(1, sizeof(*json)));
	json->reader = reader;
	json->deep = columns_have(columns, reader->kind == INPUT_VALUES ? PART_VALUE : PART_START);
	json->frames[0].searched = true;
	reader->format = "JSON";
	reader->unlike_dump = true;
	json_parse(reader->text, &callbacks, json);
	if (json->depth)
		text_fail(reader->text, reader->text->line, "the JSON is cut short");
	reader_require_names(reader, "field");
	free(json);
}
