/* SPDX-License-Identifier: GPL-2.0 */
/* Types, attributes, and what only a real kernel gives a meaning to. */
#ifndef SHIM_COMPILER_H
#define SHIM_COMPILER_H

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;
typedef __s8 s8;
typedef __s16 s16;
typedef __s32 s32;
typedef __s64 s64;

#define U32_MAX		UINT32_MAX
#define U64_MAX		ULLONG_MAX
#define BITS_PER_BYTE	8
#define BITS_PER_LONG	(__SIZEOF_LONG__ * 8)
#define L1_CACHE_BYTES	64
#define SMP_CACHE_BYTES	L1_CACHE_BYTES
#define PAGE_SIZE	4096UL

#define __aligned(n)			__attribute__((__aligned__(n)))
#define __noreturn			__attribute__((__noreturn__))
#define __printf(a, b)			__attribute__((__format__(printf, a, b)))
#define __section(name)			__attribute__((__section__(name)))
#define __weak				__attribute__((__weak__))
#define noinline			__attribute__((__noinline__))
#define ____cacheline_aligned		__aligned(SMP_CACHE_BYTES)
#define ____cacheline_aligned_in_smp	____cacheline_aligned

#define __acquires(x)
#define __releases(x)
#define __exit
#define __init
#define __percpu
#define __rcu
#define __ro_after_init
#define __user

#define likely(x)	__builtin_expect(!!(x), 1)
#define unlikely(x)	__builtin_expect(!!(x), 0)
#define barrier()	({ asm volatile("" : : : "memory"); })
#define prefetch(p)	__builtin_prefetch(p)
#define prefetchw(p)	__builtin_prefetch(p, 1)

#define OPTIMIZER_HIDE_VAR(var)		({ asm("" : "+r" (var)); })

#define BUILD_BUG_ON(cond)		({ _Static_assert(!(cond), #cond); })
#define static_assert(cond, ...)	_Static_assert(cond, #cond)

#define INDIRECT_CALL_1(f, f1, ...)	(likely((f) == (f1)) ? f1(__VA_ARGS__) : (f)(__VA_ARGS__))

#define EXPORT_SYMBOL_GPL(symbol)	extern typeof(symbol) symbol

#define TP_PROTO(...)			__VA_ARGS__
#define DECLARE_EVENT_CLASS(name, ...)	struct trace_class_##name
#define DEFINE_EVENT(class, name, proto, args)	\
	static inline void trace_##name(proto) {} struct trace_event_##name

#define U8_MAX			255
#define noinline_for_stack	noinline
#define data_race(expr)		(expr)
#define __force
#define __acquire(lock)		((void)0)
#define __release(lock)		((void)0)
#define BUILD_BUG_ON_ZERO(cond)	((int)sizeof(struct { int: -!!(cond); }))

/* 1 if @option is defined as 1: only then does the pasted name expand, to one more argument. */
#define IS_ENABLED(option)	shim_enabled(option)
#define shim_enabled(value)	shim_second(SHIM_ONE_##value 1, 0)
#define SHIM_ONE_1		0,
#define shim_second(...)	shim_second_of(__VA_ARGS__,)
#define shim_second_of(a, b, ...) b

#endif /* SHIM_COMPILER_H */
