// SPDX-License-Identifier: GPL-2.0
/* Maps of ranges: whole updates. Each tries one leaf first. */

#include <linux/errno.h>

#include "indexed/ranges/hint.h"
#include "indexed/ranges/rewrite.h"
#include "indexed/ranges/store.h"

DEFINE_PER_CPU(struct ranges_hint, conlist_ranges_hint);

/* Returns 0 with @edit->displaced set, or an error. On -ENOSPC, the update has not ended. */
static __always_inline int edit_in_place(struct conlist_map *map, struct edit *edit)
{
	struct patience patience = {};
	int err;

	map_enter(map);
	rcu_read_lock();
	while (unlikely((err = ranges_edit(map, edit)) == -EAGAIN))
		map_retry(map, &patience, edit->range.first);
	map_end_retries(map, &patience);
	if (unlikely(edit->tidy))
		conlist_tidy(map, RANGES, &edit->range.first, true);
	rcu_read_unlock();
	if (unlikely(err == -ENOSPC))
		return err;

	map_leave(map);
	if (edit->changed)
		map_changed(map);
	return err;
}

static struct disposal disposal_of(struct conlist_map *map, const struct edit *edit,
				   conlist_range_fn *displaced, void *arg)
{
	struct disposal disposal =
		DISPOSAL(map, RANGES, DISPOSE_SHARED, .release.range = displaced, .arg = arg);

	disposal.first = edit->range.first;
	disposal.last = edit->range.last;
	return disposal;
}

/* Finish an update that did not fit in its leaf. */
static noinline int edit_beyond(struct conlist_map *map, struct edit *edit,
				conlist_range_fn *displaced, void *arg, gfp_t gfp,
				struct conlist_prealloc *prealloc)
{
	struct disposal disposal = disposal_of(map, edit, displaced, arg);
	struct conlist_reserve reserve = map_reserve(map, gfp, prealloc);
	int err = conlist_ranges_rewrite(edit, &disposal, &reserve);

	conlist_reserve_release(&reserve);
	if (err == -ENOMEM && !edit->range.value)
		err = conlist_ranges_unmap(&edit->range, &disposal);
	if (err)
		map_leave(map);
	return err;
}

static noinline void report_displaced(struct conlist_map *map, const struct edit *edit,
				      conlist_range_fn *displaced, void *arg)
{
	struct disposal disposal = disposal_of(map, edit, displaced, arg);
	const struct conlist_range *range;

	for (range = edit->displaced; range < edit->displaced + edit->nr_displaced; range++)
		dispose_entry(&disposal, (u64[]){ range->first, range->last }, range->value);
	conlist_ranges_release(&disposal, edit->departed);
}

/* Apply @edit, from edit_init(). With a @prealloc, @gfp is that one's own. */
int conlist_ranges_update(struct conlist_map *map, struct edit *edit, conlist_range_fn *displaced,
			  void *arg, gfp_t gfp, struct conlist_prealloc *prealloc)
{
	int err;

	might_alloc(gfp);
	if (edit->range.first > edit->range.last)
		return -EINVAL;

	map_note_gfp(map, gfp);
	edit->report = displaced;
	while (unlikely((err = edit_in_place(map, edit)) == -ENOSPC)) {
		err = edit_beyond(map, edit, displaced, arg, gfp, prealloc);
		if (err != -EAGAIN)
			return err;
	}
	if (!err && displaced)
		report_displaced(map, edit, displaced, arg);
	return err;
}

/* A new value for just the range that a finger is on, as for each range of a fresh copy. */
static __always_inline bool replace_value(struct conlist_map *map, struct leaf *leaf,
					  struct shape shape, unsigned int i,
					  const struct conlist_range *range)
{
	struct view view = view_of(leaf, shape);

	if (!range_has_bounds(&view, i, range) || !range->value || !range_is_present(&view, i))
		return false;
	map_enter(map);
	slot_set(leaf_slot(leaf, shape, i), shape, range->value);
	map_leave(map);
	return true;
}

int conlist_ranges_update_near(struct conlist_map *map, const struct conlist_range *range,
			       struct conlist_finger *finger, struct conlist_prealloc *prealloc,
			       gfp_t gfp)
{
	struct leaf *leaf = finger_leaf(map, *finger);
	struct edit edit __uninitialized;
	int err;

	gfp = prealloc ? prealloc->gfp : gfp;
	might_alloc(gfp);
	map_note_gfp(map, gfp);
	if (leaf &&
	    BY_FORMAT(leaf, shape, replace_value(map, leaf, shape, finger_slot(*finger), range)))
		return 0;
	edit_init(&edit, EDIT_STORE, range->first, range->last, range->value);
	edit.finger = *finger;
	err = conlist_ranges_update(map, &edit, NULL, NULL, gfp, prealloc);
	*finger = edit.finger;
	return err;
}

void *conlist_ranges_take(struct conlist_map *map, u64 key, struct conlist_range *found)
{
	struct edit edit __uninitialized;

	edit_init(&edit, EDIT_REMOVE, key, key, NULL);
	edit.report = true;
	WARN_ON_ONCE(edit_in_place(map, &edit));
	if (!edit.nr_displaced)
		return NULL;
	if (hint_is_for(map))
		hint_set(map, edit.displaced[0].first);
	if (found)
		*found = edit.displaced[0];
	return edit.displaced[0].value;
}
