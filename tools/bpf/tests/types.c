// SPDX-License-Identifier: GPL-2.0
/*
 * Which types of program the verifier lets make which calls. libbpf would load all of an
 * object's programs or none, and read the kernel's BTF each time, so these are made here.
 */

#include <bpf/btf.h>

#include "bpf_test.h"

#define TYPE(name, ...) { #name, BPF_PROG_TYPE_##name, __VA_ARGS__ }

static const struct type {
	const char *name;
	enum bpf_prog_type type;
	bool updates;
	bool optional;	/* a small kernel may lack it */
	__u32 flags;
	enum bpf_attach_type attach;
	const char *target;
} types[] = {
	TYPE(XDP, .updates = true),
	TYPE(SCHED_CLS, .updates = true),
	TYPE(SCHED_ACT, .updates = true),
	TYPE(SYSCALL, .updates = true, .flags = BPF_F_SLEEPABLE),
	TYPE(KPROBE, .flags = 0),
	TYPE(KPROBE, .flags = BPF_F_SLEEPABLE),
	TYPE(TRACEPOINT, .flags = 0),
	TYPE(RAW_TRACEPOINT, .flags = 0),
	TYPE(PERF_EVENT, .flags = 0),
	TYPE(TRACING, .attach = BPF_TRACE_RAW_TP, .target = "btf_trace_sched_switch"),
	TYPE(TRACING, .attach = BPF_TRACE_ITER, .target = "bpf_iter_task"),
	TYPE(SOCKET_FILTER, .flags = 0),
	TYPE(CGROUP_SKB, .optional = true),
	TYPE(SK_SKB, .optional = true),
	TYPE(LWT_IN, .optional = true),
	TYPE(FLOW_DISSECTOR, .flags = 0),
};

/* How a call's second argument is made. The first and third are 0. */
enum argument { NUMBER, POINTER };

static const struct kfunc {
	const char *name;
	enum argument second;
	bool updates;
} kfuncs[] = {
	{ "bpf_conlist_lookup", NUMBER, false },
	{ "bpf_conlist_find_ge", POINTER, false },
	{ "bpf_conlist_find_le", POINTER, false },
	{ "bpf_conlist_match", POINTER, false },
	{ "bpf_conlist_store", NUMBER, true },
	{ "bpf_conlist_remove", NUMBER, true },
	{ "bpf_conlist_pop_first", POINTER, true },
};

static struct btf *btf;
static int btf_fds[2];	/* a call's offset indexes this, and 0 stands for vmlinux */
static char verifier_log[1 << 16];

static int open_module_btf(void)
{
	for (__u32 id = 0; !bpf_btf_get_next_id(id, &id);) {
		char name[64];
		struct bpf_btf_info info = { .name = (uintptr_t)name, .name_len = sizeof(name) };
		int fd = bpf_btf_get_fd_by_id(id);

		if (!bpf_obj_get_info_by_fd(fd, &info, &(__u32){ sizeof(info) }) &&
		    !strcmp(name, "conlist_bpf"))
			return fd;
		close(fd);
	}
	errx(1, "conlist_bpf has no BTF");
}

/* A POINTER leads to the last @room bytes of the stack. A match says that it has @size. */
static bool loads(const struct type *type, const struct kfunc *kfunc, int room, int size)
{
	const struct bpf_insn program[] = {
		{ BPF_ST | BPF_MEM | BPF_DW, BPF_REG_10, 0, -8, 0 },
		{ BPF_ALU64 | BPF_MOV | BPF_K, BPF_REG_1, 0, 0, 0 },
		{ BPF_ALU64 | BPF_MOV | (kfunc->second == POINTER ? BPF_X : BPF_K), BPF_REG_2,
		  kfunc->second == POINTER ? BPF_REG_10 : 0, 0, 0 },
		{ BPF_ALU64 | BPF_ADD | BPF_K, BPF_REG_2, 0, 0, -room },
		{ BPF_ALU64 | BPF_MOV | BPF_K, BPF_REG_3, 0, 0, size },
		{ BPF_JMP | BPF_CALL, 0, BPF_PSEUDO_KFUNC_CALL, 1,
		  btf__find_by_name_kind(btf, kfunc->name, BTF_KIND_FUNC) },
		{ BPF_ALU64 | BPF_MOV | BPF_K, BPF_REG_0, 0, 0, 0 },
		{ BPF_JMP | BPF_EXIT, 0, 0, 0, 0 },
	};
	LIBBPF_OPTS(bpf_prog_load_opts, options, .fd_array = btf_fds, .prog_flags = type->flags,
		    .expected_attach_type = type->attach, .log_level = 1,
		    .log_buf = verifier_log, .log_size = sizeof(verifier_log));
	__u32 kind = type->attach == BPF_TRACE_ITER ? BTF_KIND_FUNC : BTF_KIND_TYPEDEF;
	int fd;

	if (type->target)
		options.attach_btf_id = btf__find_by_name_kind(btf, type->target, kind);
	fd = bpf_prog_load(type->type, NULL, "GPL", program, ARRAY_SIZE(program), &options);
	return fd >= 0 && !close(fd);
}

static void expect_verdict(const struct type *type, const struct kfunc *kfunc)
{
	bool allowed = type->updates || !kfunc->updates;

	if (loads(type, kfunc, 8, 4) != allowed ||
	    (!allowed && !strstr(verifier_log, " is not allowed")))
		errx(1, "%s from %s should be %s:\n%s", kfunc->name, type->name,
		     allowed ? "allowed" : "refused", verifier_log);
}

int main(void)
{
	const struct kfunc open_by_number = { "bpf_conlist_open", NUMBER, false };

	btf = btf__load_module_btf("conlist_bpf", btf__load_vmlinux_btf());
	EXPECT(btf);
	btf_fds[1] = open_module_btf();

	for (size_t i = 0; i < ARRAY_SIZE(types); i++) {
		if (types[i].optional && !libbpf_probe_bpf_prog_type(types[i].type, NULL)) {
			printf("this kernel has no %s\n", types[i].name);
			continue;
		}
		for (size_t j = 0; j < ARRAY_SIZE(kfuncs); j++)
			expect_verdict(&types[i], &kfuncs[j]);
	}

	/* The verifier has to know how far each pointer is followed. */
	for (size_t j = 0; j < ARRAY_SIZE(kfuncs); j++)
		if (kfuncs[j].second == POINTER)
			EXPECT(!loads(types, &kfuncs[j], 4, 16) && strstr(verifier_log, "stack"));
	EXPECT(!loads(types, &open_by_number, 0, 0) && strstr(verifier_log, "const string"));
	printf("%zu types\n", ARRAY_SIZE(types));
	return 0;
}
