/* SPDX-License-Identifier: GPL-2.0 */
/* The variants of the backend's spinlock, and lockdep's annotations. */
#ifndef SHIM_LOCK_H
#define SHIM_LOCK_H

#define DEFINE_SPINLOCK(name)		spinlock_t name
#define __SPIN_LOCK_UNLOCKED(name)	{ 0 }
#define spin_lock_init(lock)		((lock)->owner = 0)
#define spin_is_locked(lock)		(__atomic_load_n(&(lock)->owner, __ATOMIC_RELAXED) != 0)
#define spin_lock_nested(lock, class)	((void)(class), spin_lock(lock))

#define local_irq_save(flags)		((flags) = 0, local_irq_disable())
#define local_irq_restore(flags)	((void)(flags), local_irq_enable())
#define spin_lock_irqsave(lock, f)	({ local_irq_save(f); spin_lock(lock); })
#define spin_unlock_irqrestore(lock, f)	({ spin_unlock(lock); local_irq_restore(f); })

#define might_sleep_if(cond)		({ if (cond) might_sleep(); })

struct lock_class_key {
};

struct lockdep_map {
};

#define SINGLE_DEPTH_NESTING		1

#define lockdep_set_class_and_name(lock, key, name)	((void)(key))
#define lockdep_init_map_wait(map, name, key, ...)	((void)(key))
#define lock_map_acquire(map)				((void)0)
#define lock_map_release(map)				((void)0)

/* Only spinlocks are tracked; any other kind of lock passes. */
#define lockdep_is_held(lock)	\
	_Generic(lock, spinlock_t * : shim_holds((void *)(lock)), default : true)
#define lockdep_assert(cond)		({ shim_warn(SHIM_CHECKS && !(cond), "not so: " #cond); })
#define lockdep_assert_held(lock)	lockdep_assert(lockdep_is_held(lock))

#endif /* SHIM_LOCK_H */
