// SPDX-License-Identifier: GPL-2.0
/* The explorer's command line: runs each check on each algorithm, in a process of its own. */

#include <fnmatch.h>
#include <getopt.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "core/memory.h"
#include "explore/explore.h"
#include "explore/heap.h"
#include "explore/prefixes.h"
#include "time_limit.h"

/* Of CPU time, at an effort of 1. */
#define CHECK_SECONDS	300

static const char usage[] =
	"usage: explore [OPTION]...\n"
	"  -a, --algo PATTERNS    only these algorithms, such as 'lazy,singly*'\n"
	"  -c, --check PATTERNS   only these checks, such as 'pairs,regress/*'\n"
	"  -k, --skip PATTERNS    not these checks\n"
	"  -n, --scenario NAME    only this scenario\n"
	"  -r, --replay SCHEDULE  only this schedule, printing each step\n"
	"  -s, --seed N           for the random scenarios (default 1)\n"
	"  -e, --effort N         run N times as many of them, and spare no map a check\n"
	"  -j, --jobs N           checks at a time (default: one for each CPU)\n"
	"  -x, --stop             start no check after a failure\n"
	"  -l, --list             only name the checks\n"
	"  -v, --verbose          name each scenario\n";

static const char *algo_patterns, *check_patterns, *skip_patterns = "";
static unsigned int jobs, running, passed, failed;
static bool stop_early, list_only, measured;

static bool matches(const char *patterns, const char *name)
{
	while (patterns && *(patterns += strspn(patterns, ", "))) {
		int length = strcspn(patterns, ", ");
		char pattern[128];

		snprintf(pattern, sizeof(pattern), "%.*s", length, patterns);
		if (!fnmatch(pattern, name, 0))
			return true;
		patterns += length;
	}
	return !patterns;
}

static void __noreturn run_check(const struct check *check)
{
	progress.check = check->name;
	time_limit(CHECK_SECONDS * options.effort, "%s %s", algo->name, check->name);
	report_init();
	heap_init();
	WARN_ON(conlist_memory_init());
	check->run();
	if (!progress.runs)
		fail("no scenario ran");
	if (!check->on_request)
		printf("ok %s %s (%lu schedules, %.1f s)\n", algo->name, check->name, progress.runs,
		       (double)clock() / CLOCKS_PER_SEC);
	fflush(stdout);
	_exit(0);
}

static void reap(void)
{
	int status;

	if (wait(&status) > 0 && !status)
		passed++;
	else
		failed++;
	if (WIFSIGNALED(status))
		printf("a check was killed by signal %d\n", WTERMSIG(status));
	running--;
}

static void start_check(const struct check *check)
{
	pid_t pid;

	while (running >= (check->on_request ? 1 : jobs))
		reap();
	if (failed && stop_early)
		return;

	fflush(stdout);
	pid = fork();
	if (pid < 0) {
		perror("explore: fork");
		exit(2);
	}
	if (!pid)
		run_check(check);
	running++;
	measured = check->on_request;
}

/* These maps share their code with "indexed" or "ranges", which always get the slow checks. */
static bool is_spared(const struct check *check)
{
	return !check_patterns && options.effort == 1 && matches("memory reshape", check->name) &&
	       matches("embedded* wide ranges-*", algo->name);
}

static bool applies(const struct check *check)
{
	if (is_spared(check) || matches(skip_patterns, check->name))
		return false;
	/* Scripts for prefixes are a language of their own. */
	if (is_prefixes() && !check->algos)
		return false;
	return check->applies ? check->applies() : matches(check->algos, algo->name);
}

/* A regression test that names no algorithm of the table would pass by never running. */
static void find_orphans(void)
{
	for (const struct check *check = checks; check; check = check->next) {
		bool used = !check->algos;

		for (unsigned int i = 0; (algo = map_algo_at(i)); i++)
			used |= matches(check->algos, algo->name);
		for (unsigned int i = 0; (algo = prefixes_algo_at(i)); i++)
			used |= matches(check->algos, algo->name);
		for (unsigned int i = 0; (algo = conlist_queue_algo_at(i)); i++)
			used |= matches(check->algos, algo->name);
		if (!used)
			printf("%s: there is no algorithm %s\n", check->name, check->algos);
		failed += !used;
	}
}

static void check_table(const struct conlist_algo *(*row)(unsigned int index))
{
	algo_is_queue = row == conlist_queue_algo_at;
	for (unsigned int i = 0; (algo = row(i)); i++) {
		if (!matches(algo_patterns, algo->name))
			continue;
		for (const struct check *check = checks; check; check = check->next) {
			if (!matches(check_patterns, check->name) ||
			    (check->on_request && !check_patterns && !list_only) || !applies(check))
				continue;
			if (list_only)
				printf("%s %s\n", algo->name, check->name);
			else
				start_check(check);
		}
	}
}

static u64 parse_at_least(const char *text, u64 least)
{
	char *end;
	u64 n = strtoull(text, &end, 0);

	if (end == text || *end || *text == '-' || n < least) {
		fprintf(stderr, "explore: '%s' is not a number from %llu up\n", text, least);
		exit(2);
	}
	return n;
}

static void parse_options(int argc, char **argv)
{
	static const struct option known[] = {
		{ "algo", required_argument, NULL, 'a' },
		{ "check", required_argument, NULL, 'c' },
		{ "skip", required_argument, NULL, 'k' },
		{ "scenario", required_argument, NULL, 'n' },
		{ "replay", required_argument, NULL, 'r' },
		{ "seed", required_argument, NULL, 's' },
		{ "effort", required_argument, NULL, 'e' },
		{ "jobs", required_argument, NULL, 'j' },
		{ "stop", no_argument, NULL, 'x' },
		{ "list", no_argument, NULL, 'l' },
		{ "verbose", no_argument, NULL, 'v' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	int option;

	while ((option = getopt_long(argc, argv, "a:c:k:n:r:s:e:j:xlvh", known, NULL)) != -1) {
		switch (option) {
		case 'a':
			algo_patterns = optarg;
			break;
		case 'c':
			check_patterns = optarg;
			break;
		case 'k':
			skip_patterns = optarg;
			break;
		case 'n':
			options.scenario = optarg;
			break;
		case 'r':
			options.replay = optarg;
			break;
		case 's':
			options.seed = parse_at_least(optarg, 0);
			break;
		case 'e':
			options.effort = parse_at_least(optarg, 1);
			break;
		case 'j':
			jobs = parse_at_least(optarg, 1);
			break;
		case 'x':
			stop_early = true;
			break;
		case 'l':
			list_only = true;
			break;
		case 'v':
			options.verbose = true;
			break;
		case 'h':
			fputs(usage, stdout);
			exit(0);
		default:
			exit(2);
		}
	}
	if (optind < argc) {
		fputs(usage, stderr);
		exit(2);
	}
}

int main(int argc, char **argv)
{
	options.program = argv[0];
	jobs = sysconf(_SC_NPROCESSORS_ONLN);
	parse_options(argc, argv);
	/* A check's report comes out in one piece, unless it is being watched. */
	setvbuf(stdout, NULL, options.replay || options.verbose ? _IOLBF : _IOFBF, 1 << 16);

	find_orphans();
	check_table(map_algo_at);
	check_table(prefixes_algo_at);
	check_table(conlist_queue_algo_at);
	while (running)
		reap();
	if (list_only)
		return 0;
	if (!passed && !failed) {
		fputs("explore: no check matches; try --list\n", stderr);
		return 2;
	}
	if (!measured || failed)
		printf("%u passed, %u failed\n", passed, failed);
	return !!failed;
}
