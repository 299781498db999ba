/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Per-CPU data, laid out as in the kernel: adding a CPU's offset to a per-CPU
 * pointer gives that CPU's copy. Each CPU's area starts with the static variables.
 */
#ifndef SHIM_PERCPU_H
#define SHIM_PERCPU_H

extern char __start_shim_percpu[] __weak, __stop_shim_percpu[] __weak;
extern unsigned long __per_cpu_offset[];
extern unsigned int nr_cpu_ids;

void *shim_alloc_percpu(size_t size, gfp_t gfp);
void free_percpu(void *p);

#define alloc_percpu_gfp(type, gfp)	((typeof(type) *)shim_alloc_percpu(sizeof(type), gfp))
#define alloc_percpu(type)		alloc_percpu_gfp(type, GFP_KERNEL)
#define DECLARE_PER_CPU(type, name)	extern typeof(type) name
#define DEFINE_PER_CPU(type, name)	__section("shim_percpu") typeof(type) name

/* The sum points into another object, which the compiler must not know. */
static __always_inline void *shim_shift(const void *p, unsigned long offset)
{
	OPTIMIZER_HIDE_VAR(p);
	return (void *)((unsigned long)p + offset);
}

#define per_cpu_ptr(p, cpu)	((typeof(&*(p)))shim_shift(p, __per_cpu_offset[cpu]))
#define raw_cpu_ptr(p)		((typeof(&*(p)))shim_shift(p, shim_cpu_offset()))
#define this_cpu_ptr		raw_cpu_ptr
#define per_cpu(var, cpu)	(*per_cpu_ptr(&(var), cpu))
#define raw_smp_processor_id	smp_processor_id
#define num_possible_cpus()	nr_cpu_ids

#define for_each_possible_cpu(cpu) for ((cpu) = 0; (cpu) < nr_cpu_ids; (cpu)++)

/* A switch of threads comes before the choice of CPU, never between that and the access. */
#define shim_this_cpu(var, kind) ((void)shim_access(raw_cpu_ptr(&(var)), kind), raw_cpu_ptr(&(var)))

#define this_cpu_xchg(var, value) ({					\
	typeof(var) _pv = (value), *_pp = shim_this_cpu(var, SHIM_RMW);	\
									\
	swap(*_pp, _pv);						\
	_pv;								\
})

#define this_cpu_cmpxchg(var, old, new) ({				\
	typeof(var) _po = (old), _pn = (new);				\
	typeof(var) *_pp = shim_this_cpu(var, SHIM_RMW), _pv = *_pp;	\
									\
	if (_pv == _po)							\
		*_pp = _pn;						\
	_pv;								\
})

/* Counting commutes, so it is no switching point, and needs no pinning here. */
#define get_cpu()		smp_processor_id()
#define put_cpu()		((void)0)

typedef struct {
	long counter;
} local_t, local64_t;

#define local_read(l)		__atomic_load_n(&(l)->counter, __ATOMIC_RELAXED)
#define local_add(n, l)	\
	__atomic_store_n(&(l)->counter, local_read(l) + (n), __ATOMIC_RELAXED)
#define local64_read		local_read
#define local64_add		local_add

#endif /* SHIM_PERCPU_H */
