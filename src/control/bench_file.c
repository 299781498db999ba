// SPDX-License-Identifier: GPL-2.0
/* The debugfs file "bench": a line of NAME=VALUE runs, and reading gives the result. */

#include <linux/conlist_bench.h>
#include <linux/ctype.h>
#include <linux/math64.h>
#include <linux/mutex.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/sort.h>
#include <linux/string.h>

#include "control/bench.h"
#include "control/memory.h"
#include "control/text.h"

#define MAX_REPEATS	100

struct request {
	struct conlist_ioc_bench job;
	u32 repeats;
};

/* The last command that succeeded: its median run, between the slowest and the fastest. */
static struct {
	struct request median;
	u64 slowest, fastest;
} last;
static DEFINE_MUTEX(last_lock);

enum setting_type { NAME, NUMBER, SECONDS, MIX, FLAG, FIND, WORDS };

struct setting {
	const char *name;
	enum setting_type type;
	unsigned int offset;
	unsigned int size;
	u32 flag;
	u32 min;
};

#define SETTING(name, type, field, ...) \
	{ name, type, offsetof(struct request, field), sizeof_field(struct request, field), \
	  __VA_ARGS__ }

static const struct setting settings[] = {
	SETTING("algo", NAME, job.algo),
	SETTING("node_keys", NUMBER, job.node_keys),
	SETTING("pattern", NAME, job.pattern),
	SETTING("threads", NUMBER, job.threads, .min = 1),
	SETTING("mix", MIX, job.mix),
	SETTING("roles", MIX, job.mix, .flag = CONLIST_BENCH_F_ROLES),
	SETTING("walk", NUMBER, job.walk),
	SETTING("range", NUMBER, job.range, .min = 1),
	SETTING("prefill", NUMBER, job.prefill),
	SETTING("shrink", NUMBER, job.shrink),
	SETTING("warmup", SECONDS, job.warmup_ms),
	SETTING("seconds", SECONDS, job.duration_ms, .min = 1),
	SETTING("ops", NUMBER, job.ops, .min = 1),
	SETTING("seed", NUMBER, job.seed),
	SETTING("repeats", NUMBER, repeats, .min = 1),
	SETTING("latency", FLAG, job.header.flags, .flag = CONLIST_BENCH_F_LATENCY),
	SETTING("counters", FLAG, job.header.flags, .flag = CONLIST_BENCH_F_COUNTERS),
	SETTING("reuse", FLAG, job.header.flags, .flag = CONLIST_BENCH_F_REUSE),
	SETTING("find", FIND, job.header.flags),
	SETTING("words", WORDS, job.header.flags),
};

static int parse_seconds(const struct setting *setting, char *text, u32 *ms,
			 struct conlist_why *why)
{
	const char *whole = strsep(&text, ".");
	u32 unit = MSEC_PER_SEC;
	u64 seconds;
	int err;

	err = conlist_parse_number(whole, setting->name, 0, CONLIST_BENCH_MAX_MS / MSEC_PER_SEC,
				   &seconds, why);
	if (err)
		return err;
	for (*ms = seconds * unit; text && isdigit(*text) && unit > 1; text++) {
		unit /= 10;
		*ms += (*text - '0') * unit;
	}
	if ((text && *text) || *ms < setting->min)
		return conlist_refuse(why, -EINVAL, "%s takes a time such as 2 or 0.125",
				      setting->name);
	return 0;
}

static int parse_mix(const struct setting *setting, char *text, u32 *mix, struct conlist_why *why)
{
	unsigned int i;
	u64 part;
	int err;

	if (mix[0] || mix[1] || mix[2])
		return conlist_refuse(why, -EINVAL, "give either mix or roles");
	for (i = 0; i < CONLIST_BENCH_NR_OPS && text; i++) {
		err = conlist_parse_number(strsep(&text, "/"), setting->name, 0, U32_MAX, &part,
					   why);
		if (err)
			return err;
		mix[i] = part;
	}
	if (i < CONLIST_BENCH_NR_OPS || text || !(mix[0] || mix[1] || mix[2]))
		return conlist_refuse(why, -EINVAL, "%s takes LOOKUP/INSERT/REMOVE, not all 0",
				      setting->name);
	return 0;
}

static int parse_value(const struct setting *setting, char *text, struct request *request,
		       struct conlist_why *why)
{
	void *field = (void *)request + setting->offset;
	bool wide = setting->size == sizeof(u64);
	u64 number = 0;
	int err;

	switch (setting->type) {
	case NAME:
		if (strscpy(field, text, setting->size) <= 0)
			return conlist_refuse(why, -EINVAL, "no %s '%.40s'", setting->name, text);
		return 0;
	case SECONDS:
		return parse_seconds(setting, text, field, why);
	case MIX:
		request->job.header.flags |= setting->flag;
		return parse_mix(setting, text, field, why);
	case FLAG:
		err = conlist_parse_number(text, setting->name, 0, 1, &number, why);
		request->job.header.flags |= number ? setting->flag : 0;
		return err;
	case FIND:
		if (!strcasecmp(text, "ge"))
			request->job.header.flags |= CONLIST_BENCH_F_FIND_GE;
		else if (!strcasecmp(text, "le"))
			request->job.header.flags |= CONLIST_BENCH_F_FIND_LE;
		else if (strcasecmp(text, "eq"))
			return conlist_refuse(why, -EINVAL, "find takes eq, ge or le");
		return 0;
	case WORDS:
		err = conlist_parse_number(text, setting->name, 1, CONLIST_BENCH_MAX_WORDS, &number,
					   why);
		request->job.header.flags |= err ? 0 : CONLIST_BENCH_F_WORDS(number);
		return err;
	default:
		err = conlist_parse_number(text, setting->name, setting->min,
					   wide ? U64_MAX : CONLIST_BENCH_AUTO - 1, &number, why);
		if (wide)
			*(u64 *)field = number;
		else
			*(u32 *)field = number;
		return err;
	}
}

static int parse(char *line, struct request *request, struct conlist_why *why)
{
	unsigned long given = 0;
	unsigned int i;
	char *value;
	int err = 0;

	while (!err && (value = conlist_next_word(&line))) {
		const char *name = strsep(&value, "=");

		for (i = 0; i < ARRAY_SIZE(settings) && strcasecmp(name, settings[i].name); i++)
			;
		if (i == ARRAY_SIZE(settings))
			return conlist_refuse(why, -EINVAL, "no parameter '%.40s'", name);
		if (!value)
			return conlist_refuse(why, -EINVAL, "write %s=VALUE", name);
		if (__test_and_set_bit(i, &given))
			return conlist_refuse(why, -EINVAL, "%s is given twice", name);
		err = parse_value(&settings[i], value, request, why);
	}
	return err;
}

static u64 ops_per_second(const struct conlist_ioc_bench *job)
{
	return mul_u64_u64_div_u64(job->done[0] + job->done[1] + job->done[2], NSEC_PER_SEC,
				   job->elapsed_ns);
}

static int by_speed(const void *a, const void *b)
{
	u64 first = ops_per_second(a), second = ops_per_second(b);

	return (first > second) - (first < second);
}

static int repeat(const struct request *request, struct conlist_why *why)
{
	struct conlist_ioc_bench *runs = kvcalloc(request->repeats, sizeof(*runs), CONLIST_CTL_GFP);
	int err = runs ? 0 : -ENOMEM;
	unsigned int i;

	for (i = 0; i < request->repeats && !err; i++) {
		runs[i] = request->job;
		runs[i].seed += i;
		err = conlist_bench_submit(&runs[i], why);
	}
	if (!err) {
		sort(runs, i, sizeof(*runs), by_speed, NULL);
		mutex_lock(&last_lock);
		last.median.job = runs[(i - 1) / 2];
		last.median.repeats = i;
		last.slowest = ops_per_second(&runs[0]);
		last.fastest = ops_per_second(&runs[i - 1]);
		mutex_unlock(&last_lock);
	}
	kvfree(runs);
	return err;
}

static int parse_and_run(char *line, struct request *request, struct conlist_why *why)
{
	struct conlist_ioc_bench *job = &request->job;
	int err;

	job->prefill = CONLIST_BENCH_AUTO;
	job->warmup_ms = CONLIST_BENCH_AUTO;
	job->seed = 1;
	request->repeats = 1;
	err = parse(line, request, why);
	if (err)
		return err;
	if (request->repeats > MAX_REPEATS)
		return conlist_refuse(why, -ERANGE, "repeats is limited to %u", MAX_REPEATS);
	return repeat(request, why);
}

int conlist_bench_command(char *line, struct conlist_why *why)
{
	struct request *request = kzalloc(sizeof(*request), CONLIST_CTL_GFP);
	int err = request ? parse_and_run(line, request, why) : -ENOMEM;

	kfree(request);
	return err;
}

static void show(struct seq_file *m, const char *name, u64 value)
{
	seq_printf(m, "%s %llu\n", name, value);
}

/* QEMU without KVM names itself as the hypervisor. */
static bool is_emulated(void)
{
#ifdef CONFIG_X86
	u32 name = cpuid_ebx(0x40000000);

	return boot_cpu_has(X86_FEATURE_HYPERVISOR) && !memcmp(&name, "TCGT", sizeof(name));
#else
	return false;
#endif
}

static void show_workload(struct seq_file *m, const struct conlist_ioc_bench *job)
{
	seq_printf(m, "algo %s\npattern %s\n", job->algo, job->pattern);
	seq_printf(m, "%s %u/%u/%u\n", job->header.flags & CONLIST_BENCH_F_ROLES ? "roles" : "mix",
		   job->mix[0], job->mix[1], job->mix[2]);
	show(m, "node_keys", job->node_keys);
	show(m, "walk", job->walk);
	show(m, "range", job->range);
	show(m, "prefill", job->prefill);
	show(m, "shrink", job->shrink);
	show(m, "seed", job->seed);
	show(m, "threads", job->threads);
	show(m, "cpus", job->cpus);
	seq_printf(m, "oversubscribed %s\n", job->threads > job->cpus ? "yes" : "no");
	seq_printf(m, "emulated %s\n", is_emulated() ? "yes" : "no");
	if (job->header.flags & (CONLIST_BENCH_F_FIND_GE | CONLIST_BENCH_F_FIND_LE))
		seq_printf(m, "find %s\n",
			   job->header.flags & CONLIST_BENCH_F_FIND_GE ? "ge" : "le");
	if (CONLIST_BENCH_WORDS(job->header.flags) > 1)
		show(m, "words", CONLIST_BENCH_WORDS(job->header.flags));
}

static void show_results(struct seq_file *m, const struct conlist_ioc_bench *job)
{
	static const char * const types[] = { "lookup", "insert", "remove" };
	unsigned int i;

	show(m, "repeats", last.median.repeats);
	show(m, "ops_per_second", ops_per_second(job));
	show(m, "ops_per_second_min", last.slowest);
	show(m, "ops_per_second_max", last.fastest);
	show(m, "elapsed_ns", job->elapsed_ns);
	for (i = 0; i < CONLIST_BENCH_NR_OPS; i++)
		seq_printf(m, "%s_ops %llu\n%s_hits %llu\n", types[i], job->done[i], types[i],
			   job->hits[i]);
	show(m, "entries", job->entries);
	show(m, "bytes", job->bytes);
	show(m, "peak_bytes", job->peak_bytes);
	show(m, "peak_rcu_bytes", job->peak_rcu_bytes);
	show(m, "slab_bytes", job->slab_bytes);
	if (job->header.flags & CONLIST_BENCH_F_LATENCY) {
		show(m, "p50_ns", job->latency_p50_ns);
		show(m, "p99_ns", job->latency_p99_ns);
		show(m, "p999_ns", job->latency_p999_ns);
	}
	for (i = 0; i < job->nr_counters && (job->header.flags & CONLIST_BENCH_F_COUNTERS); i++)
		show(m, job->counters[i].name, job->counters[i].value);
}

int conlist_bench_show(struct seq_file *m, void *unused)
{
	mutex_lock(&last_lock);
	if (last.median.repeats) {
		show_workload(m, &last.median.job);
		show_results(m, &last.median.job);
	}
	mutex_unlock(&last_lock);
	return 0;
}
