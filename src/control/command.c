// SPDX-License-Identifier: GPL-2.0
/* The command language. */

#include <linux/bits.h>
#include <linux/ctype.h>
#include <linux/limits.h>
#include <linux/string.h>

#include "control/address.h"
#include "control/command.h"
#include "control/text.h"

#define MAX_OPERANDS	3
#define NODE_KEYS	"node_keys="

#define LISTS		BIT(CONLIST_KIND_LIST)
#define QUEUES		BIT(CONLIST_KIND_QUEUE)
#define RANGES		BIT(CONLIST_KIND_RANGES)
#define PREFIXES	BIT(CONLIST_KIND_PREFIXES)
#define MAPS		(LISTS | RANGES)

#define CREATE_USAGE	"NAME [ALGO] [node_keys=K] [stats] [irq-safe]"
#define FIT_USAGE	"[align=A] [min=KEY] [max=KEY] [lowest|highest|anywhere]"

/* A number of a command or an answer, and the field of struct conlist_op that holds it. */
struct operand {
	const char *name;
	size_t offset;
	u64 max;
	bool may_be_none;
	bool optional;
};

#define OPERAND(id, label, field, limit, ...)						\
	static const struct operand id = {						\
		.name = label, .offset = offsetof(struct conlist_op, field),		\
		.max = limit, __VA_ARGS__						\
	}

OPERAND(key, "key", key, U64_MAX);
OPERAND(last, "key", arg, U64_MAX);
OPERAND(value, "value", value, LONG_MAX);
OPERAND(value_or_0, "value", value, LONG_MAX, .optional = true);
OPERAND(old, "value", arg, LONG_MAX, .may_be_none = true);
OPERAND(new, "value", value, LONG_MAX, .may_be_none = true);
OPERAND(replaced, "value", arg, LONG_MAX, .may_be_none = true, .optional = true);

struct syntax {
	const char *name;
	const char *usage;
	unsigned int kinds;
	const struct operand *operands[MAX_OPERANDS + 1];
	const struct operand *answer[MAX_OPERANDS + 1];
};

static const struct syntax syntaxes[] = {
	[CONLIST_OP_INSERT] = {
		"insert", "KEY [VALUE]", MAPS, { &key, &value_or_0 }, { &key, &value } },
	[CONLIST_OP_STORE] = {
		"store", "KEY VALUE", MAPS, { &key, &value }, { &key, &value, &replaced } },
	[CONLIST_OP_CMPXCHG] = {
		"cmpxchg", "KEY OLD NEW", LISTS, { &key, &old, &new }, { &key, &new } },
	[CONLIST_OP_REMOVE] = { "remove", "KEY", MAPS, { &key }, { &key, &value } },
	[CONLIST_OP_LOOKUP] = { "lookup", "KEY", MAPS, { &key }, { &key, &value } },
	[CONLIST_OP_FIND_GE] = { "find-ge", "KEY", MAPS, { &key }, { &key, &value } },
	[CONLIST_OP_FIND_LE] = { "find-le", "KEY", MAPS, { &key }, { &key, &value } },
	[CONLIST_OP_POP_FIRST] = { "pop-first", "nothing", MAPS, {}, { &key, &value } },
	[CONLIST_OP_POP_LAST] = { "pop-last", "nothing", MAPS, {}, { &key, &value } },
	[CONLIST_OP_REMOVE_RANGE] = {
		"remove-range", "FIRST LAST", MAPS, { &key, &last }, { &value } },
	[CONLIST_OP_COUNT] = { "count", "nothing", MAPS | QUEUES | PREFIXES, {}, { &value } },
	[CONLIST_OP_PUSH] = { "push", "VALUE", QUEUES, { &value }, { &value } },
	[CONLIST_OP_POP] = { "pop", "nothing", QUEUES, {}, { &value } },
	[CONLIST_OP_PEEK] = { "peek", "nothing", QUEUES, {}, { &value } },
	[CONLIST_OP_CONTAINS] = { "contains", "VALUE", QUEUES, { &value }, { &value } },
	/* The size and the options go to a struct conlist_fit. */
	[CONLIST_OP_FIND_GAP] = { "find-gap", "SIZE " FIT_USAGE, RANGES, {}, { &key, &last } },
	[CONLIST_OP_ALLOC] = {
		"alloc", "SIZE [VALUE] " FIT_USAGE, RANGES, { &value_or_0 }, { &key, &value } },
};

/* Where a range map's operands differ from a list's. */
static const struct syntax range_syntaxes[] = {
	[CONLIST_OP_INSERT] = {
		"insert", "FIRST LAST [VALUE]", RANGES, { &key, &last, &value_or_0 } },
	[CONLIST_OP_STORE] = { "store", "FIRST LAST VALUE", RANGES, { &key, &last, &value } },
};

/* Where a prefix map's differ. The prefix is not in a struct conlist_op, so it is not listed. */
static const struct syntax prefix_syntaxes[] = {
	[CONLIST_OP_INSERT] = { "insert", "PREFIX [VALUE]", PREFIXES, { &value_or_0 }, { &value } },
	[CONLIST_OP_STORE] = {
		"store", "PREFIX VALUE", PREFIXES, { &value }, { &value, &replaced } },
	[CONLIST_OP_REMOVE] = { "remove", "PREFIX", PREFIXES, {}, { &value } },
	[CONLIST_OP_LOOKUP] = { "lookup", "ADDRESS", PREFIXES, {}, { &value } },
};

/* On a range map, this stands for every answer that starts with a key and a value. */
static const struct operand * const range_answer[] = { &key, &last, &value, NULL };

static const struct syntax *find_syntax(unsigned int code, u32 kind)
{
	if (kind == CONLIST_KIND_RANGES && code < ARRAY_SIZE(range_syntaxes))
		return &range_syntaxes[code];
	if (kind == CONLIST_KIND_PREFIXES && code < ARRAY_SIZE(prefix_syntaxes) &&
	    prefix_syntaxes[code].name)
		return &prefix_syntaxes[code];
	return &syntaxes[code];
}

static u64 *field(struct conlist_op *op, const struct operand *operand)
{
	return (void *)op + operand->offset;
}

static bool is_none(struct conlist_op *op, const struct operand *operand)
{
	return operand->may_be_none && *field(op, operand) == CONLIST_NO_VALUE;
}

static int parse_operand(const char *word, const struct operand *operand, struct conlist_op *op,
			 struct conlist_why *why)
{
	if (operand->may_be_none && !strcasecmp(word, "none")) {
		*field(op, operand) = CONLIST_NO_VALUE;
		return 0;
	}
	return conlist_parse_number(word, operand->name, 0, operand->max, field(op, operand), why);
}

static int refuse_usage(const struct syntax *syntax, struct conlist_why *why)
{
	return conlist_refuse(why, -EINVAL, "%s takes %s", syntax->name, syntax->usage);
}

/* Takes @word and the rest of @line. */
static int parse_fit_options(char *word, char *line, const struct syntax *syntax,
			     struct conlist_fit *fit, struct conlist_why *why)
{
	static const char * const names[] = {
		[CONLIST_LOWEST] = "lowest", [CONLIST_HIGHEST] = "highest",
		[CONLIST_ANYWHERE] = "anywhere", "align", "min", "max",
	};
	u64 *numbers[ARRAY_SIZE(names)] = { NULL, NULL, NULL, &fit->align, &fit->min, &fit->max };
	unsigned int i, bit, seen = 0;
	int err = 0;

	for (; word && !err; word = conlist_next_word(&line)) {
		const char *name = strsep(&word, "=");

		for (i = 0; i < ARRAY_SIZE(names) && strcasecmp(name, names[i]); i++)
			;
		if (i == ARRAY_SIZE(names) || !word != !numbers[i])
			return refuse_usage(syntax, why);
		/* The places exclude each other. */
		bit = word ? BIT(i) : BIT(0);
		if (seen & bit)
			return refuse_usage(syntax, why);
		seen |= bit;
		if (word)
			err = conlist_parse_number(word, names[i], 0, U64_MAX, numbers[i], why);
		else
			fit->place = i;
	}
	return err;
}

static int parse_fit(char *line, const struct syntax *syntax, struct conlist_op *op,
		     struct conlist_fit *fit, struct conlist_why *why)
{
	char *word = conlist_next_word(&line);
	int err;

	*fit = (struct conlist_fit){ .max = U64_MAX, .place = CONLIST_LOWEST };
	if (!word)
		return refuse_usage(syntax, why);
	err = conlist_parse_number(word, "size", 1, U64_MAX, &fit->size, why);
	word = conlist_next_word(&line);
	if (!err && word && syntax->operands[0] && isdigit(*word)) {
		err = parse_operand(word, syntax->operands[0], op, why);
		word = conlist_next_word(&line);
	}
	return err ?: parse_fit_options(word, line, syntax, fit, why);
}

static int refuse_kind(const struct syntax *syntax, struct conlist_why *why)
{
	return conlist_refuse(why, -EINVAL, "%s works only on %s", syntax->name,
			      syntax->kinds == MAPS ? "lists and range maps" :
			      syntax->kinds == LISTS ? "lists" :
			      syntax->kinds == RANGES ? "range maps" : "queues");
}

/* Takes the first word of *@line, and clears the rest of @op. */
static int parse_code(char **line, struct conlist_op *op, struct conlist_why *why)
{
	const char *word = conlist_next_word(line) ?: "";

	*op = (struct conlist_op){ .code = CONLIST_OP_INSERT };
	while (strcasecmp(word, syntaxes[op->code].name))
		if (++op->code == ARRAY_SIZE(syntaxes))
			return conlist_refuse(why, -EINVAL, "unknown command '%.40s'", word);
	return 0;
}

static int parse_operands(char *line, const struct syntax *syntax, struct conlist_op *op,
			  struct conlist_why *why)
{
	const struct operand * const *operand = syntax->operands;
	const char *word;
	int err;

	for (; (word = conlist_next_word(&line)) && *operand; operand++) {
		err = parse_operand(word, *operand, op, why);
		if (err)
			return err;
	}
	if (word || (*operand && !(*operand)->optional))
		return refuse_usage(syntax, why);
	return 0;
}

/* A line for an instance of @kind. Only a search for a gap fills in @fit. */
int conlist_parse_op(char *line, u32 kind, struct conlist_op *op, struct conlist_fit *fit,
		     struct conlist_why *why)
{
	int err = parse_code(&line, op, why);

	if (err)
		return err;
	if (conlist_op_takes_fit(op->code))
		return parse_fit(line, find_syntax(op->code, kind), op, fit, why);
	return parse_operands(line, find_syntax(op->code, kind), op, why);
}

/* A line for a prefix map. */
int conlist_parse_prefix_op(char *line, unsigned int addr_size, struct conlist_prefix_op *op,
			    struct conlist_why *why)
{
	const struct syntax *syntax;
	struct conlist_op numbers;
	const char *word;
	int err;

	err = parse_code(&line, &numbers, why);
	if (err)
		return err;
	syntax = find_syntax(numbers.code, CONLIST_KIND_PREFIXES);
	if (!(syntax->kinds & PREFIXES))
		return refuse_kind(syntax, why);

	*op = (struct conlist_prefix_op){ .code = numbers.code };
	if (op->code != CONLIST_OP_COUNT) {
		word = conlist_next_word(&line);
		err = word ? conlist_parse_prefix(word, addr_size, &op->prefix, why) :
			     refuse_usage(syntax, why);
	}
	err = err ?: parse_operands(line, syntax, &numbers, why);
	op->value = numbers.value;
	return err;
}

/* Is @op one that a line could have asked of an instance of @kind? */
int conlist_check_operands(struct conlist_op *op, u32 kind, struct conlist_why *why)
{
	const struct operand * const *operand;
	const struct syntax *syntax;

	if (!op->code || op->code >= ARRAY_SIZE(syntaxes))
		return conlist_refuse(why, -EINVAL, "unknown operation %u", op->code);
	if (op->flags)
		return conlist_refuse(why, -EINVAL, "unknown operation flags %#x", op->flags);

	syntax = find_syntax(op->code, kind);
	if (!(syntax->kinds & BIT(kind)))
		return refuse_kind(syntax, why);
	for (operand = syntax->operands; *operand; operand++)
		if (*field(op, *operand) > (*operand)->max && !is_none(op, *operand))
			return conlist_refuse(why, -ERANGE,
					      "%s %llu is outside the limits, 0 to %llu",
					      (*operand)->name, *field(op, *operand),
					      (*operand)->max);
	return 0;
}

/* Appends to the @len bytes of @text. */
static void format_numbers(struct conlist_op *op, u32 kind, char *text, int len)
{
	const struct operand * const *operand = syntaxes[op->code].answer;

	if (kind == CONLIST_KIND_PREFIXES)
		operand = find_syntax(op->code, kind)->answer;
	if (kind == CONLIST_KIND_RANGES && operand[0] == &key && operand[1] == &value)
		operand = range_answer;
	text[len] = '\0';
	for (; *operand; operand++) {
		if (!is_none(op, *operand))
			len += snprintf(text + len, CONLIST_ANSWER_SIZE - len, "%llu ",
					*field(op, *operand));
		else if (!(*operand)->optional)
			len += snprintf(text + len, CONLIST_ANSWER_SIZE - len, "none ");
	}
	if (len)
		text[len - 1] = '\n';
}

/* The answer of an operation that succeeded, as a line. Empty for a zeroed @op. */
void conlist_format_answer(const struct conlist_instance *instance, union conlist_any_op *op,
			   char text[CONLIST_ANSWER_SIZE])
{
	struct conlist_op numbers = op->plain;
	struct conlist_prefix_text prefix;
	int len = 0;

	if (instance->info.kind == CONLIST_KIND_PREFIXES) {
		numbers.value = op->prefix.value;
		numbers.arg = op->prefix.old;
		conlist_format_prefix(&op->prefix.prefix, instance->addr_size, &prefix);
		if (numbers.code && numbers.code != CONLIST_OP_COUNT)
			len = snprintf(text, CONLIST_ANSWER_SIZE, "%s ", prefix.text);
	}
	format_numbers(&numbers, instance->info.kind, text, len);
}

const struct conlist_control_syntax conlist_control_syntaxes[] = {
	{ "create", CREATE_USAGE, CONLIST_CONTROL_CREATE, CONLIST_KIND_LIST },
	{ "create-queue", CREATE_USAGE, CONLIST_CONTROL_CREATE, CONLIST_KIND_QUEUE },
	{ "create-ranges", "NAME [irq-safe]", CONLIST_CONTROL_CREATE, CONLIST_KIND_RANGES },
	{ "create-prefixes", "NAME ipv4|ipv6 [irq-safe]", CONLIST_CONTROL_CREATE,
	  CONLIST_KIND_PREFIXES },
	{ "swap", "NAME NAME", CONLIST_CONTROL_SWAP },
	{ "destroy", "NAME", CONLIST_CONTROL_DESTROY },
	{}
};

static int parse_create_word(const char *word, const char *usage,
			     struct conlist_ioc_instance *info, struct conlist_why *why)
{
	u64 number;
	int err;

	if (!strcasecmp(word, "stats")) {
		info->options |= CONLIST_OPTION_STATS;
	} else if (!strcasecmp(word, "irq-safe")) {
		info->options |= CONLIST_OPTION_IRQ_SAFE;
	} else if (!info->node_keys && !strncasecmp(word, NODE_KEYS, strlen(NODE_KEYS))) {
		err = conlist_parse_number(word + strlen(NODE_KEYS), "node_keys", 0, U32_MAX,
					   &number, why);
		if (err)
			return err;
		info->node_keys = number;
	} else if (!info->algo[0] && !strchr(word, '=')) {
		strscpy(info->algo, word, sizeof(info->algo));
	} else {
		return conlist_refuse(why, -EINVAL, "'%.40s' has no place in %s", word, usage);
	}
	return 0;
}

/* Takes the words of *@line that the command cannot do without. False if they are not there. */
static bool parse_required(char **line, struct conlist_control *control)
{
	struct conlist_ioc_instance *info = &control->info;
	const char *word = conlist_next_word(line);

	if (!word)
		return false;
	/* A name that is too long is still too long when cut to fit, and is refused later. */
	strscpy(info->name, word, sizeof(info->name));
	if (control->code == CONLIST_CONTROL_SWAP) {
		strscpy(control->other, conlist_next_word(line) ?: "", sizeof(control->other));
		return control->other[0];
	}
	if (info->kind != CONLIST_KIND_PREFIXES)
		return true;
	word = conlist_next_word(line) ?: "";
	if (!strcasecmp(word, "ipv6"))
		info->options = CONLIST_OPTION_IPV6;
	return info->options || !strcasecmp(word, "ipv4");
}

int conlist_parse_control(char *line, struct conlist_control *control, struct conlist_why *why)
{
	const struct conlist_control_syntax *syntax = conlist_control_syntaxes;
	const char *word = conlist_next_word(&line) ?: "";
	int err = 0;

	while (syntax->name && strcasecmp(word, syntax->name))
		syntax++;
	if (!syntax->name)
		return conlist_refuse(why, -EINVAL, "unknown command '%.40s'; try %s", word,
				      "create, create-queue, create-ranges, create-prefixes, swap or destroy");

	memset(control, 0, sizeof(*control));
	control->code = syntax->code;
	control->info.kind = syntax->kind;
	if (!parse_required(&line, control) ||
	    (syntax->code != CONLIST_CONTROL_CREATE && conlist_next_word(&line)))
		return conlist_refuse(why, -EINVAL, "%s takes %s", syntax->name, syntax->usage);
	while (!err && (word = conlist_next_word(&line)))
		err = parse_create_word(word, syntax->usage, &control->info, why);
	return err;
}
