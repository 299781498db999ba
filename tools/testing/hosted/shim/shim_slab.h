/* SPDX-License-Identifier: GPL-2.0 */
/* The allocators. Each build has its own. */
#ifndef SHIM_SLAB_H
#define SHIM_SLAB_H

typedef unsigned int gfp_t;

#define __GFP_DIRECT_RECLAIM	0x01U
#define __GFP_KSWAPD_RECLAIM	0x02U
#define __GFP_HIGH		0x04U
#define __GFP_NOWARN		0x08U
#define __GFP_NOFAIL		0x10U
#define __GFP_ZERO		0x20U
#define __GFP_NORETRY		0x40U
#define __GFP_RETRY_MAYFAIL	0x80U
#define __GFP_ACCOUNT		0x200U
#define GFP_NOWAIT		__GFP_KSWAPD_RECLAIM
#define GFP_ATOMIC		(__GFP_KSWAPD_RECLAIM | __GFP_HIGH)
#define GFP_KERNEL		(__GFP_KSWAPD_RECLAIM | __GFP_DIRECT_RECLAIM)

#define gfpflags_allow_blocking(gfp)	(!!((gfp) & __GFP_DIRECT_RECLAIM))

#define PAGE_SIZE		4096UL

/* These allocators have only what the oldest kernel has. */
#define KERNEL_VERSION(major, minor, patch)	((major) * 65536 + (minor) * 256 + (patch))
#define LINUX_VERSION_CODE			KERNEL_VERSION(6, 1, 0)

struct kmem_cache;

struct kmem_cache *kmem_cache_create(const char *name, unsigned int size, unsigned int align,
				     unsigned int flags, void (*ctor)(void *object));
void kmem_cache_destroy(struct kmem_cache *cache);
void *kmem_cache_alloc(struct kmem_cache *cache, gfp_t gfp);
void kmem_cache_free(struct kmem_cache *cache, void *object);

void *kmalloc(size_t size, gfp_t gfp);
void kfree(const void *object);

static inline void *kmalloc_array(size_t n, size_t size, gfp_t gfp)
{
	return check_mul_overflow(n, size, &size) ? NULL : kmalloc(size, gfp);
}

static inline size_t kmalloc_size_roundup(size_t size)
{
	return size <= 8 ? 8 : 2UL << (BITS_PER_LONG - 1 - __builtin_clzl(size - 1));
}

#define kzalloc(size, gfp)	kmalloc(size, (gfp) | __GFP_ZERO)
#define kcalloc(n, size, gfp)	kmalloc_array(n, size, (gfp) | __GFP_ZERO)
#define kvmalloc_array		kmalloc_array
#define kvcalloc		kcalloc
#define kvzalloc		kzalloc
#define kvfree			kfree

#define __GFP_NOMEMALLOC	0x100U
#define memalloc_retry_wait(gfp)	might_sleep()
#define might_alloc(gfp)	might_sleep_if(gfpflags_allow_blocking(gfp))

#endif /* SHIM_SLAB_H */
