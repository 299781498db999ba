/* SPDX-License-Identifier: GPL-2.0 */
#ifndef EXPLORE_HEAP_H
#define EXPLORE_HEAP_H

struct heap {
	bool (*refuse)(gfp_t gfp);	/* asked at each allocation, if set */
	bool serves_under_lock;		/* maps of prefixes allocate under theirs */
	unsigned long allocated;	/* blocks, ever */
	unsigned long live;
};

extern struct heap heap;

void heap_init(void);
void heap_reset(unsigned int cpus);
void heap_save(void);
void heap_restore(void);
void heap_check_empty(void);
u64 heap_fingerprint(void);
void heap_describe(const void *p);
bool heap_is_shared(const void *p);
unsigned long heap_changed_lines(void (*changed)(const void *line));

#endif /* EXPLORE_HEAP_H */
