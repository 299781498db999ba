// SPDX-License-Identifier: GPL-2.0
/*
 * Writing to the parameter "send" gives every other CPU an NMI. An emulated CPU has no
 * counters that could, and the NMIs of SysRq print what looks like a crash.
 */

#include <linux/module.h>
#include <linux/percpu.h>
#include <asm/apic.h>
#include <asm/nmi.h>

static DEFINE_PER_CPU(atomic_t, expected);

static int claim(unsigned int type, struct pt_regs *regs)
{
	return atomic_xchg(this_cpu_ptr(&expected), 0) ? NMI_HANDLED : NMI_DONE;
}

/* The kernel runs one such function of a module at a time. */
static int send(const char *text, const struct kernel_param *param)
{
	int cpu, self = get_cpu();

	for_each_online_cpu(cpu) {
		if (cpu == self)
			continue;
		atomic_xchg(per_cpu_ptr(&expected, cpu), 1);
		__apic_send_IPI_mask(cpumask_of(cpu), NMI_VECTOR);
		while (atomic_read(per_cpu_ptr(&expected, cpu)))
			cpu_relax();
	}
	put_cpu();
	return 0;
}
module_param_call(send, send, NULL, NULL, 0200);

static int __init conlist_nmi_init(void)
{
	return register_nmi_handler(NMI_LOCAL, claim, 0, KBUILD_MODNAME);
}
module_init(conlist_nmi_init);

static void __exit conlist_nmi_exit(void)
{
	unregister_nmi_handler(NMI_LOCAL, KBUILD_MODNAME);
}
module_exit(conlist_nmi_exit);

MODULE_DESCRIPTION("NMIs for conlist's tests");
MODULE_LICENSE("GPL");
