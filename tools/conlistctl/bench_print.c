// SPDX-License-Identifier: GPL-2.0
/* The results: every field as JSON or CSV, and those that matter as a table. */

#include <math.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

#include "bench.h"
#include "output.h"

/* Rises if a field ever changes its meaning. New fields leave it as it is. */
#define FORMAT		1
#define MAX_FIELDS	(64 + 2 * CONLIST_MAX_COUNTERS)

/* When a table for people has the field. */
enum show {
	NEVER,
	IF_SET,
	IF_VARIED,
	COUNTER,	/* in a table of its own */
};

struct field {
	char name[40];
	enum column_type type;
	enum show show;
	bool key;	/* tells the rows apart */
	bool late;	/* comes last in CSV, whose older columns keep their places */
	char *text;	/* NULL is null */
};

struct record {
	struct field fields[MAX_FIELDS];
	size_t count;
	bool counted;
};

static __printf(5, 6) void put(struct record *record, const char *name, enum column_type type,
			       enum show show, const char *format, ...)
{
	struct field *field = &record->fields[record->count++];
	va_list args;

	*field = (struct field){ .type = type, .show = show };
	snprintf(field->name, sizeof(field->name), "%s", name);
	va_start(args, format);
	if (format && vasprintf(&field->text, format, args) < 0)
		must(NULL);
	va_end(args);
}

static void put_text(struct record *record, const char *name, enum show show, const char *text)
{
	put(record, name, COLUMN_TEXT, show, text ? "%s" : NULL, text);
}

static void put_bool(struct record *record, const char *name, enum show show, bool yes)
{
	put(record, name, COLUMN_BOOL, show, "%s", yes ? "yes" : "no");
}

static void put_count(struct record *record, const char *name, enum show show, double count)
{
	put(record, name, COLUMN_NUMBER, show, isfinite(count) ? "%.0f" : NULL, count);
}

/* Three significant digits for people, six for programs. */
static void put_real(struct record *record, const char *name, enum show show, double value)
{
	int digits = output_format == OUTPUT_TABLE ? 3 : 6;
	int decimals = isnormal(value) ? fmax(0, digits - 1 - floor(log10(value))) : 0;

	put(record, name, COLUMN_NUMBER, show, isfinite(value) ? "%.*f" : NULL, decimals, value);
}

static void mark_late(struct record *record, size_t fields)
{
	while (fields)
		record->fields[record->count - fields--].late = true;
}

static double or_null(double value)
{
	return value ?: NAN;
}

static double speed(const struct conlist_ioc_bench *run)
{
	return 1e3 * (run->done[0] + run->done[1] + run->done[2]) / run->elapsed_ns;
}

/* A row that failed has no figures, even from its earlier runs. */
static unsigned int good_runs(const struct bench_row *row)
{
	return row->error ? 0 : row->nr_runs;
}

static double value_at(const struct conlist_ioc_bench *run, size_t offset)
{
	return *(const __u64 *)((const char *)run + offset);
}

static double median_at(const struct bench_row *row, size_t offset)
{
	double samples[good_runs(row) + 1];

	for (size_t i = 0; i < good_runs(row); i++)
		samples[i] = value_at(&row->runs[i], offset);
	return bench_estimate(samples, good_runs(row)).median;
}

static double sum_at(const struct bench_row *row, size_t offset)
{
	double sum = good_runs(row) ? 0 : NAN;

	for (size_t i = 0; i < good_runs(row); i++)
		sum += value_at(&row->runs[i], offset);
	return sum;
}

#define median(row, field)	median_at(row, offsetof(struct conlist_ioc_bench, field))
#define sum(row, field)		sum_at(row, offsetof(struct conlist_ioc_bench, field))

/* With a @baseline, of the ratio to it within each round. */
static struct bench_estimate estimate(const struct bench_row *row, const struct bench_row *baseline)
{
	size_t count = baseline ? fmin(good_runs(row), good_runs(baseline)) : good_runs(row);
	double samples[count + 1];

	for (size_t i = 0; i < count; i++)
		samples[i] = speed(&row->runs[i]) / (baseline ? speed(&baseline->runs[i]) : 1);
	return bench_estimate(samples, count);
}

static void put_workload(struct record *record, const struct bench_case *group,
			 const struct bench_row *row)
{
	const struct conlist_ioc_bench *job = &row->plan;
	uint32_t flags = job->header.flags, words = CONLIST_BENCH_WORDS(flags);
	bool roles = flags & CONLIST_BENCH_F_ROLES;
	bool mixed = job->mix[0] || job->mix[1] || job->mix[2];
	char mix[40];

	snprintf(mix, sizeof(mix), "%u/%u/%u", job->mix[0], job->mix[1], job->mix[2]);
	put_count(record, "format", NEVER, FORMAT);
	put_text(record, "preset", IF_VARIED, group->preset);
	put_text(record, "pattern", IF_VARIED, job->pattern);
	put_count(record, "range", IF_VARIED, job->range);
	put_count(record, "prefill", IF_VARIED, job->prefill);
	put_count(record, "walk", IF_VARIED, or_null(job->walk));
	put_text(record, "find", IF_VARIED, flags & CONLIST_BENCH_F_FIND_GE ? "ge" :
					    flags & CONLIST_BENCH_F_FIND_LE ? "le" : NULL);
	put_count(record, "words", IF_VARIED, words > 1 ? words : NAN);
	put_bool(record, "reuse", NEVER, flags & CONLIST_BENCH_F_REUSE);
	mark_late(record, 3);
	put_count(record, "shrink", IF_VARIED, or_null(job->shrink));
	put_text(record, "mix", IF_VARIED, mixed && !roles ? mix : NULL);
	put_text(record, "roles", IF_VARIED, roles ? mix : NULL);
	put_count(record, "threads", IF_VARIED, job->threads);
	put_count(record, "ops", IF_VARIED, or_null(job->ops));
	put(record, "seconds", COLUMN_NUMBER, IF_VARIED, job->duration_ms ? "%.7g" : NULL,
	    job->duration_ms / 1e3);
	put(record, "warmup", COLUMN_NUMBER, NEVER, "%.7g", job->warmup_ms / 1e3);
	put(record, "seed", COLUMN_NUMBER, NEVER, "%llu", (unsigned long long)job->seed);
	put_count(record, "repeats", IF_VARIED, row->error ? group->repeats : row->nr_runs);
	put_text(record, "algo", IF_SET, job->algo);
	put_count(record, "node_keys", row->job.node_keys ? IF_SET : NEVER,
		  or_null(job->node_keys));
	for (size_t i = 0; i < record->count; i++)
		record->fields[i].key = true;
}

static const struct bench_row *baseline_of(const struct bench_case *group)
{
	const struct bench_row *fastest = group->rows;
	double best = 0;

	if (group->baseline != BENCH_FASTEST_PEER)
		return &group->rows[group->baseline];
	for (const struct bench_row *row = group->rows; row < group->rows + group->count; row++) {
		double mops = estimate(row, NULL).median;

		if (row->peer && mops > best) {
			best = mops;
			fastest = row;
		}
	}
	return fastest;
}

/* The speed of the same job on one thread, if the plan has that. */
static double speed_alone(const struct bench_plan *plan, const struct bench_row *row)
{
	struct conlist_ioc_bench job = row->job;

	job.threads = 1;
	for (struct bench_case *group = plan->cases; group < plan->cases + plan->count; group++)
		for (size_t i = 0; i < group->count; i++)
			if (!memcmp(&group->rows[i].job, &job, sizeof(job)))
				return estimate(&group->rows[i], NULL).median;
	return NAN;
}

static void put_speed(struct record *record, const struct bench_plan *plan,
		      const struct bench_case *group, const struct bench_row *row)
{
	const struct bench_row *baseline = baseline_of(group);
	struct bench_estimate mops = estimate(row, NULL), ratio = estimate(row, baseline);
	bool compared = group->count > 1;

	put_real(record, "mops", IF_SET, mops.median);
	put_real(record, "mops_low", IF_SET, mops.low);
	put_real(record, "mops_high", IF_SET, mops.high);
	put_real(record, "confidence", NEVER, mops.confidence);
	put_real(record, "ns_per_op", IF_SET, 1e3 / mops.median);
	put_text(record, "baseline", NEVER, compared ? baseline->plan.algo : NULL);
	put_real(record, "ratio", IF_SET,
		 compared ? mops.median / estimate(baseline, NULL).median : NAN);
	put_real(record, "ratio_low", NEVER, compared ? ratio.low : NAN);
	put_real(record, "ratio_high", NEVER, compared ? ratio.high : NAN);
	put_real(record, "scaling", IF_SET,
		 row->job.threads > 1 ? mops.median / speed_alone(plan, row) : NAN);
	mark_late(record, 1);
}

static void put_costs(struct record *record, const struct bench_case *group,
		      const struct bench_row *row)
{
	bool timed = row->plan.header.flags & CONLIST_BENCH_F_LATENCY;
	size_t payload = CONLIST_BENCH_WORDS(row->plan.header.flags) * 8 + sizeof(void *);
	bool cut = !strcmp(row->plan.pattern, "cut");
	enum show memory = group->show_memory ? IF_SET : NEVER;

	put_count(record, "p50_ns", IF_SET, timed ? median(row, latency_p50_ns) : NAN);
	put_count(record, "p99_ns", IF_SET, timed ? median(row, latency_p99_ns) : NAN);
	put_count(record, "p999_ns", IF_SET, timed ? median(row, latency_p999_ns) : NAN);
	put_count(record, "entries", memory, median(row, entries));
	put_count(record, "bytes", memory, median(row, bytes));
	put_real(record, "bytes_per_key", IF_SET, median(row, bytes) / median(row, entries));
	put_real(record, "link_bytes_per_key", memory,
		 row->intrusive ? median(row, bytes) / median(row, entries) - payload : NAN);
	put_real(record, "peak_ratio", IF_SET,
		 cut ? median(row, peak_bytes) / median(row, bytes) : NAN);
	mark_late(record, 2);
	put_count(record, "peak_bytes", memory, median(row, peak_bytes));
	put_count(record, "peak_rcu_bytes", memory, row->peer ? NAN : median(row, peak_rcu_bytes));
}

static void put_counts(struct record *record, const struct bench_row *row)
{
	static const char * const types[] = { "lookup", "insert", "remove" };
	bool counted = (row->plan.header.flags & CONLIST_BENCH_F_COUNTERS) && !row->peer;
	double lookups = sum(row, done[CONLIST_BENCH_LOOKUP]);
	double updates = sum(row, done[CONLIST_BENCH_INSERT]) +
			 sum(row, done[CONLIST_BENCH_REMOVE]);
	char name[40];

	record->counted = counted && good_runs(row);
	for (size_t i = 0; i < CONLIST_BENCH_NR_OPS; i++) {
		snprintf(name, sizeof(name), "%s_ops", types[i]);
		put_count(record, name, NEVER, sum(row, done[i]));
		snprintf(name, sizeof(name), "%s_hits", types[i]);
		put_count(record, name, NEVER, sum(row, hits[i]));
	}
	for (size_t i = 0; i < row->plan.nr_counters && i < CONLIST_MAX_COUNTERS; i++) {
		const char *counter = row->plan.counters[i].name;
		double total = counted ? sum(row, counters[i].value) : NAN;
		double ops = !strcmp(counter, "lookup_hops") ? lookups :
			     !strcmp(counter, "search_hops") ? updates : lookups + updates;

		put_count(record, counter, NEVER, total);
		snprintf(name, sizeof(name), "%.23s_per_op", counter);
		put_real(record, output_format == OUTPUT_TABLE ? counter : name, COUNTER,
			 total / ops);
	}
}

static void fill_record(struct record *record, const struct bench_plan *plan,
			const struct bench_case *group, const struct bench_row *row,
			const struct bench_machine *machine)
{
	double slab = or_null(median(row, slab_bytes));

	put_workload(record, group, row);
	put_speed(record, plan, group, row);
	put_costs(record, group, row);
	put_counts(record, row);
	put_text(record, "error", IF_SET, row->error ? row->why : NULL);
	put_text(record, "host", NEVER, machine->host);
	put_text(record, "kernel", NEVER, machine->kernel);
	put_text(record, "cpu", NEVER, machine->cpu);
	put_count(record, "cpus", NEVER, row->plan.cpus);
	put_bool(record, "emulated", NEVER, machine->emulated);
	put_bool(record, "oversubscribed", NEVER, row->plan.threads > row->plan.cpus);
	put_text(record, "version", NEVER, CONLIST_VERSION);
	put_text(record, "guest", NEVER, machine->guest);
	put_count(record, "slab_bytes", NEVER, slab);
	put_real(record, "slab_bytes_per_key", group->show_memory ? IF_SET : NEVER,
		 slab / median(row, entries));
	mark_late(record, 3);
}

struct sheet {
	struct record *records;
	size_t count;
};

/* Whether some record has a value in @column that asks for @show. */
static bool asks(const struct sheet *sheet, size_t column, enum show show)
{
	for (size_t i = 0; i < sheet->count; i++)
		if (sheet->records[i].fields[column].show == show &&
		    sheet->records[i].fields[column].text)
			return true;
	return false;
}

static bool varies(const struct sheet *sheet, size_t column)
{
	for (size_t i = 1; i < sheet->count; i++)
		if (strcmp(sheet->records[i].fields[column].text ?: "",
			   sheet->records[0].fields[column].text ?: ""))
			return true;
	return false;
}

static bool is_shown(const struct sheet *sheet, size_t column, enum show show)
{
	if (output_format != OUTPUT_TABLE)
		return true;
	if (sheet->records->fields[column].key)
		return asks(sheet, column, IF_SET) ||
		       (asks(sheet, column, IF_VARIED) && varies(sheet, column));
	return asks(sheet, column, show);
}

static void print_sheet(const struct sheet *sheet, enum show show)
{
	struct column columns[MAX_FIELDS] = { };
	size_t shown[MAX_FIELDS], width = 0;
	const struct record *first = sheet->records;
	struct table *table;

	for (size_t turn = 0; turn < 2 * first->count; turn++) {
		size_t i = turn % first->count;
		bool late = first->fields[i].late && output_format != OUTPUT_TABLE;

		columns[width] = (struct column){ first->fields[i].name, first->fields[i].type };
		shown[width] = i;
		width += late == (turn >= first->count) && is_shown(sheet, i, show);
	}
	table = table_new("results", columns, width);
	for (struct record *record = sheet->records; record < first + sheet->count; record++) {
		if (show == COUNTER && !record->counted)
			continue;
		for (size_t i = 0; i < width; i++)
			table_text(table, record->fields[shown[i]].text);
	}
	table_print(table);
}

static const char *text_of(const struct record *record, const char *name)
{
	for (size_t i = 0; i < record->count; i++)
		if (!strcmp(record->fields[i].name, name))
			return record->fields[i].text;
	return NULL;
}

static void print_preamble(const struct sheet *sheet)
{
	const struct record *first = sheet->records;
	const char *gap = "";

	printf("%s, %s CPU(s), Linux %s, host: %s\n", text_of(first, "cpu"), text_of(first, "cpus"),
	       text_of(first, "kernel"), text_of(first, "host"));
	for (size_t i = 0; i < first->count; i++) {
		if (asks(sheet, i, IF_VARIED) && !varies(sheet, i)) {
			printf("%s%s=%s", gap, first->fields[i].name, first->fields[i].text);
			gap = " ";
		}
	}
	puts(*gap ? "\n" : "");
}

static void print_notes(const struct sheet *sheet)
{
	const struct record *first = sheet->records;
	bool crowded = false, counted = false;

	for (size_t i = 0; i < sheet->count; i++) {
		crowded |= !strcmp(text_of(&sheet->records[i], "oversubscribed"), "yes");
		counted |= sheet->records[i].counted;
	}

	if (counted) {
		puts("\nEvents for each operation (hops: for each lookup, and for each update):");
		print_sheet(sheet, COUNTER);
	}
	if (!output_headings)
		return;
	puts("\nMOPS: median millions of operations a second. RATIO: to the row that has 1.00.");
	if (!strcmp(text_of(first, "emulated"), "yes"))
		puts("EMULATED: these speeds and ratios are not those of real hardware.");
	if (crowded)
		printf("OVERSUBSCRIBED: threads beyond the %s CPU(s) take turns.\n",
		       text_of(first, "cpus"));
}

void bench_print(const struct bench_plan *plan)
{
	struct bench_machine machine;
	struct sheet sheet = { };

	bench_machine_read(&machine);
	for (struct bench_case *group = plan->cases; group < plan->cases + plan->count; group++) {
		for (struct bench_row *row = group->rows; row < group->rows + group->count; row++) {
			if (!row->nr_runs && !(row->error && row->runs))
				continue;
			sheet.records = must(reallocarray(sheet.records, sheet.count + 1,
							  sizeof(*sheet.records)));
			sheet.records[sheet.count].count = 0;
			fill_record(&sheet.records[sheet.count++], plan, group, row, &machine);
		}
	}
	if (!sheet.count)
		return;

	if (output_format == OUTPUT_TABLE && output_headings)
		print_preamble(&sheet);
	print_sheet(&sheet, IF_SET);
	if (output_format == OUTPUT_TABLE)
		print_notes(&sheet);

	for (size_t i = 0; i < sheet.count; i++)
		for (size_t j = 0; j < sheet.records[i].count; j++)
			free(sheet.records[i].fields[j].text);
	free(sheet.records);
}
