/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The part of the kernel that the library uses, for user space. The compiler
 * reads this file ahead of every source, and each <linux/...> header is empty
 * unless shim/linux/ has it. What differs between the builds is in backend.h.
 */
#ifndef SHIM_H
#define SHIM_H

#include <endian.h>
#include <errno.h>
#include <limits.h>
#include <linux/types.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "shim_compiler.h"
#include "shim_kernel.h"
#include "shim_slab.h"

typedef struct {
	int owner;	/* 0: free */
} spinlock_t;

enum shim_kind {
	SHIM_READ,
	SHIM_WRITE,
	SHIM_RMW,
};

#include <backend.h>

#include "shim_atomic.h"
#include "shim_bitops.h"
#include "shim_lock.h"
#include "shim_percpu.h"
#include "shim_rcu.h"

#endif /* SHIM_H */
