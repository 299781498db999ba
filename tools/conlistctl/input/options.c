// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "options.h"

static char parse_separator(const char *argument)
{
	if (!argument)
		return 0;
	if (!strcmp(argument, "tab") || !strcmp(argument, "\\t"))
		return '\t';
	if (!strcmp(argument, "space"))
		return ' ';
	if (strlen(argument) != 1 || !strchr(",;|:=\t ", *argument))
		errx(STATUS_USAGE, "the separator must be one of , ; | : = tab space");
	return *argument;
}

static unsigned int parse_family(const char *argument)
{
	if (!argument)
		return 0;
	if (strcasecmp(argument, "ipv4") && strcasecmp(argument, "ipv6"))
		errx(STATUS_USAGE, "--only takes ipv4 or ipv6");
	return strcasecmp(argument, "ipv4") ? 128 : 32;
}

bool input_options_read(struct input_options *options, const struct call *call)
{
	bool hex = call_option(call, "hex"), decimal = call_option(call, "decimal");

	if (hex && decimal)
		errx(STATUS_USAGE, "--hex and --decimal exclude each other");
	*options = (struct input_options){
		.base = hex ? 16 : decimal ? 10 : 0,
		.separator = parse_separator(call_option(call, "separator")),
		.labels = call_option(call, "labels"),
		.only = parse_family(call_option(call, "only")),
	};
	columns_parse(&options->columns, call_option(call, "columns"));
	return options->base || options->separator || options->labels || options->only ||
	       options->columns.count;
}
