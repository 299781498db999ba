// SPDX-License-Identifier: GPL-2.0
/* conlistctl: finds the subcommand and runs it. */

#include <locale.h>
#include <stdio.h>
#include <string.h>

#include "command.h"
#include "output.h"

static const struct {
	const char *title;
	const struct command *commands;
} groups[] = {
	{ "Instances", instance_commands },
	{ "Lists, range maps and prefix maps", list_commands },
	{ "Gaps in range maps", gap_commands },
	{ "Queues", queue_commands },
	{ "Files", file_commands },
	{ "Seeing inside", inspect_commands },
	{ "Benchmark", bench_commands },
};

static void print_help(void)
{
	puts("Usage: conlistctl COMMAND [OPTION]... [ARGUMENT]...\n\n"
	     "Work with the maps and queues of the conlist_ctl kernel module.");
	for (size_t i = 0; i < ARRAY_SIZE(groups); i++) {
		printf("\n%s:\n", groups[i].title);
		for (const struct command *command = groups[i].commands; command->name; command++)
			printf("  %s %-*s %s\n", command->name, 30 - (int)strlen(command->name),
			       command->operands ?: "", command->summary);
	}
	puts("\nOptions:");
	command_print_common_options();
	puts("  -V, --version           show the version\n\n"
	     "Numbers are decimal or 0x hex. 'conlistctl COMMAND --help' has more. Example:\n"
	     "  conlistctl create demo\n"
	     "  conlistctl insert demo 42 7\n"
	     "  conlistctl find-le demo 100\n\n"
	     "Exit status: 0 done; 1 the answer is no; 2 bad command line or input;\n"
	     "3 refused or failed; 4 module not loaded, or not root.");
}

static const struct command *find_command(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(groups); i++)
		for (const struct command *command = groups[i].commands; command->name; command++)
			if (!strcmp(command->name, name))
				return command;
	errx(STATUS_USAGE, "no command '%s'; see 'conlistctl --help'", name);
}

static bool is_option(const char *word, const char *brief, const char *full)
{
	return !strcmp(word, brief) || !strcmp(word, full);
}

int main(int argc, char **argv)
{
	const struct command *command;
	int at = 1;

	setlocale(LC_CTYPE, "");
	/* The options that may come before the command take no argument. */
	while (at < argc && argv[at][0] == '-')
		at++;

	if (argc > 1 && is_option(argv[1], "-V", "--version")) {
		puts("conlistctl " CONLIST_VERSION);
		output_flush();
		return STATUS_OK;
	}
	if (argc == 2 && (is_option(argv[1], "-h", "--help") || !strcmp(argv[1], "help"))) {
		print_help();
		output_flush();
		return STATUS_OK;
	}
	if (at >= argc)
		errx(STATUS_USAGE, "no command given; see 'conlistctl --help'");
	if (!strcmp(argv[1], "help"))
		return command_run(find_command(argv[2]), 2, (char *[]){ argv[0], "--help", NULL });

	command = find_command(argv[at]);
	memmove(argv + at, argv + at + 1, (argc - at) * sizeof(*argv));
	return command_run(command, argc - 1, argv);
}
