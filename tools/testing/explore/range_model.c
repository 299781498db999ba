// SPDX-License-Identifier: GPL-2.0
/*
 * A sorted array is the model of a map of ranges. Updates and lookups happen at an
 * instant, and a search tries every order of them that their times allow.
 *
 * Walks, nearest-range searches and gap searches take a while. Each is judged by
 * its window: the states that the order goes through from its start to its end. Each
 * step of a walk has a window of its own.
 */

#include "explore/range_model.h"

#define MAX_TRIES	1000000

struct window {
	const struct space * const *states;
	const struct range_op * const *ops;	/* the one that ends each state but the last */
	unsigned int n;
};

#define for_each_range(r, space) \
	for (const struct conlist_range *r = (space)->ranges; r < (space)->ranges + (space)->n; r++)
#define for_each_state(s, window) \
	for (const struct space * const *s = (window)->states;	\
	     s < (window)->states + (window)->n; s++)

void space_add(struct space *space, const struct conlist_range *range)
{
	if (space->n == MAX_RANGES)
		fail("a call yields ranges without end");
	space->ranges[space->n++] = *range;
}

bool space_equal(const struct space *a, const struct space *b)
{
	return a->n == b->n && !memcmp(a->ranges, b->ranges, a->n * sizeof(*a->ranges));
}

void space_print(const struct space *space)
{
	for_each_range(r, space)
		printf(" %llu..%llu=%ld", r->first, r->last, (long)r->value);
	putchar('\n');
}

/* The lowest range that meets [@first, @last], or NULL. */
static const struct conlist_range *meeting(const struct space *space, u64 first, u64 last)
{
	unsigned int low = 0, high = space->n;

	while (low < high) {
		unsigned int middle = (low + high) / 2;

		if (space->ranges[middle].last < first)
			low = middle + 1;
		else
			high = middle;
	}
	return low < space->n && space->ranges[low].first <= last ? &space->ranges[low] : NULL;
}

static bool has(const struct space *space, const struct conlist_range *range)
{
	const struct conlist_range *r = meeting(space, range->first, range->first);

	return r && !memcmp(r, range, sizeof(*r));
}

static void add_part(struct space *space, const struct conlist_range *r, u64 first, u64 last)
{
	struct conlist_range part = { max(r->first, first), min(r->last, last), r->value };

	if (part.first <= part.last && part.value)
		space_add(space, &part);
}

/* Returns the pieces that @new overwrote. */
static const struct space *store(const struct space *from, struct space *to,
				 struct conlist_range new)
{
	static struct space displaced;

	to->n = 0;
	displaced.n = 0;
	for_each_range(r, from) {
		if (r->first < new.first)
			add_part(to, r, 0, new.first - 1);
		add_part(&displaced, r, new.first, new.last);
	}
	add_part(to, &new, 0, U64_MAX);
	for_each_range(r, from) {
		if (r->last > new.last)
			add_part(to, r, new.last + 1, U64_MAX);
	}
	return &displaced;
}

static bool is_instant(const struct range_op *op)
{
	enum verb verb = op->call.verb;

	return verb == DO_ALLOC ? op->result >= 0 : verb <= DO_LOOKUP && op->result != -ENOMEM;
}

/* Returns the state after @op, which is @from or @to, or NULL if it cannot happen now. */
static const struct space *apply(const struct range_op *op, const struct space *from,
				 struct space *to)
{
	struct conlist_range new = { op->call.key, op->call.last, op->call.value };
	const struct conlist_range *old;

	if (op->call.verb == DO_ALLOC)
		new = (struct conlist_range){ op->at, op->at + op->call.fit.size - 1, new.value };
	old = meeting(from, new.first, new.last);

	switch (op->call.verb) {
	case DO_INSERT:
	case DO_ALLOC:
		if (op->result == -EEXIST)
			return old ? from : NULL;
		return store(from, to, new)->n ? NULL : to;
	case DO_LOOKUP:
	case DO_REMOVE:
		if (op->value_only && op->seen.n && old)
			return old->value == op->seen.ranges[0].value ? from : NULL;
		if (op->seen.n != !!old || (old && !has(&op->seen, old)))
			return NULL;
		if (!old || op->call.verb == DO_LOOKUP)
			return from;
		store(from, to, (struct conlist_range){ old->first, old->last });
		return to;
	case DO_STORE_NEAR:
	case DO_PUNCH_NEAR:
		store(from, to, new);
		return to;
	case DO_DISCARD:
		to->n = 0;
		return to;
	case DO_FORK:
		return from;
	default:
		return space_equal(store(from, to, new), &op->seen) ? to : NULL;
	}
}

static unsigned int states_with(const struct window *window, const struct conlist_range *range)
{
	unsigned int n = 0;

	for_each_state(s, window)
		n += has(*s, range);
	return n;
}

/* The states of @window that there may have been from @start to @end. */
static struct window narrow(struct window window, u64 start, u64 end)
{
	unsigned int low, high = 0;

	while (high + 1 < window.n && window.ops[high]->start <= end)
		high++;
	for (low = high; low && window.ops[low - 1]->end > start;)
		low--;
	return (struct window){ window.states + low, window.ops + low, high - low + 1 };
}

static bool always_covered(const struct window *window, u64 key)
{
	for_each_state(s, window) {
		if (!meeting(*s, key, key))
			return false;
	}
	return true;
}

/* Is any key from @first to @last always in a range? The lowest such would start some range. */
static bool any_always_covered(const struct window *window, u64 first, u64 last)
{
	for_each_state(s, window) {
		const struct conlist_range *r = meeting(*s, first, last);

		for (; r && r < (*s)->ranges + (*s)->n && r->first <= last; r++) {
			if (always_covered(window, max(r->first, first)))
				return true;
		}
	}
	return false;
}

/* Was @range ever there? If it touches the one @before, it may be the rest of a longer one. */
static bool was_there(const struct window *window, const struct conlist_range *range,
		      const struct conlist_range *before)
{
	for_each_state(s, window) {
		const struct conlist_range *r = meeting(*s, range->first, range->first);

		if (r && r->value == range->value && r->last >= range->last &&
		    (r->first == range->first || (before && before->last + 1 == range->first)) &&
		    (r->last == range->last || (before && before->first - 1 == range->last)))
			return true;
	}
	return false;
}

/*
 * What a step yields must have been there during that step, and each key that it
 * passes over must at some moment of it have been free.
 */
static bool walk_fits(const struct range_op *op, const struct window *whole, u64 first, u64 last,
		      bool reverse)
{
	const struct space *seen = &op->seen;

	for (unsigned int i = 0; i <= seen->n; i++) {
		const struct conlist_range *below = i ? &seen->ranges[i - 1] : NULL;
		const struct conlist_range *above = i < seen->n ? &seen->ranges[i] : NULL;
		const struct conlist_range *new = reverse ? below : above;
		unsigned int step = reverse ? seen->n - i : i;
		struct window window = *whole;
		u64 low, high;

		if (op->yielded)
			window = narrow(window, step ? op->yielded[step - 1] : op->start,
					new ? op->yielded[step] : op->end);
		if (below && above && below->last >= above->first)
			return false;
		if (new && (new->last < first || new->first > last ||
			    !was_there(&window, new, reverse ? above : below)))
			return false;
		if ((below && below->last >= last) || (above && above->first <= first))
			continue;
		low = below ? below->last + 1 : first;
		high = above ? above->first - 1 : last;
		if (low <= high && any_always_covered(&window, low, high))
			return false;
	}
	return true;
}

/* Does a fit that starts from @from to @to stay free, but for the call's own range? */
static bool has_fit(const struct call *call, const struct window *window, __int128 from,
		    __int128 to)
{
	const struct conlist_fit *fit = &call->fit;
	u64 align = fit->align ?: 1;
	__int128 tried;

	do {
		tried = ALIGN(from, align);
		from = tried;
		if (tried > to || tried + fit->size - 1 > fit->max)
			return false;
		for_each_state(s, window) {
			for_each_range(r, *s) {
				if (r->first < tried + fit->size && r->last >= from &&
				    r->value != call->value)
					from = (__int128)r->last + 1;
			}
		}
	} while (from != tried);
	return true;
}

static bool ever_full(const struct call *call, const struct window *window, __int128 from)
{
	for_each_state(s, window) {
		struct window instant = { .states = s, .n = 1 };

		if (!has_fit(call, &instant, from, call->fit.max))
			return true;
	}
	return false;
}

static bool gap_fits(const struct range_op *op, const struct window *window)
{
	const struct call *call = &op->call;
	const struct conlist_fit *fit = &call->fit;
	__int128 at = op->at, from = max(fit->min, call->key);

	if (op->result == -EBUSY)
		return ever_full(call, window, fit->min);
	if (op->result == 1) {
		if (!ever_full(call, window, from))
			return false;
		from = fit->min;
	}
	if (at < from || at + fit->size - 1 > fit->max || !IS_ALIGNED(op->at, fit->align ?: 1))
		return false;
	for_each_range(r, window->states[0]) {
		if (r->first < at + fit->size && r->last >= at && r->value != call->value &&
		    states_with(window, r) == window->n)
			return false;
	}
	if (fit->place == CONLIST_HIGHEST)
		return !has_fit(call, window, at + 1, fit->max);
	return fit->place == CONLIST_ANYWHERE || !has_fit(call, window, from, at - 1);
}

/* Was there ever a range that ended at @key, or if @begins, one that began there? */
static bool had_bound(const struct window *window, u64 key, bool begins)
{
	for_each_state(s, window) {
		const struct conlist_range *r = meeting(*s, key, key);

		if (r && (begins ? r->first : r->last) == key)
			return true;
	}
	return false;
}

/* A hole is judged as a walk over it that yields nothing, and each of its ends apart. */
static bool span_fits(const struct conlist_range *span, u64 key, const struct window *window)
{
	if (key < span->first || key > span->last)
		return false;
	if (span->value)
		return states_with(window, span);
	return !any_always_covered(window, span->first, span->last) &&
	       (!span->first || had_bound(window, span->first - 1, false)) &&
	       (span->last == U64_MAX || had_bound(window, span->last + 1, true));
}

static bool ever_cuts(const struct window *window, u64 first, u64 last)
{
	for_each_state(s, window) {
		const struct conlist_range *low = meeting(*s, first, first);
		const struct conlist_range *high = meeting(*s, last, last);

		if ((low && low->first < first) || (high && high->last > last))
			return true;
	}
	return false;
}

static bool fits_window(const struct range_op *op, const struct window *window)
{
	const struct conlist_range *found = op->seen.n ? op->seen.ranges : NULL;
	u64 key = op->call.key;

	if (op->result == -ENOMEM)
		return ever_cuts(window, key, op->call.last);

	switch (op->call.verb) {
	case DO_ALLOC:
	case DO_GAP:
		return gap_fits(op, window);
	case DO_FIND_GE:
		return walk_fits(op, window, key, found ? max(found->first, key) : U64_MAX, false);
	case DO_FIND_LE:
		return walk_fits(op, window, found ? min(found->last, key) : 0, key, true);
	case DO_SPAN:
		return span_fits(found, key, window);
	case DO_EMPTY:
		return !op->result || walk_fits(op, window, 0, U64_MAX, false);
	default:
		return walk_fits(op, window, key, op->call.last, op->call.reverse);
	}
}

static struct {
	const struct range_op *ops;
	const struct space *final;
	const struct range_op *order[MAX_RANGE_OPS];
	const struct space *states[MAX_RANGE_OPS + 1];	/* before each of @order */
	struct space room[MAX_RANGE_OPS];
	unsigned long tries;
	const char *fault;
} search;

static const struct range_op *take_op(u64 *mask)
{
	const struct range_op *op = *mask ? &search.ops[__ffs64(*mask)] : NULL;

	*mask &= *mask - 1;
	return op;
}

#define for_each_op(op, mask)	for (u64 rest = (mask); (op = take_op(&rest));)
#define op_bit(op)	BIT_ULL((op) - search.ops)

/* Judge the calls in *@open that ended before @time, and take them out of it. */
static bool close_windows(u64 *open, u64 time, unsigned int depth)
{
	const struct range_op *op;

	for_each_op(op, *open) {
		struct window window;

		if (op->end >= time)
			continue;
		window = narrow((struct window){ search.states, search.order, depth + 1 },
				op->start, U64_MAX);
		if (!fits_window(op, &window)) {
			search.fault = op->result == -ENOMEM ? "unmapping whole ranges fails" :
				       op->call.fit.size ? "a gap search breaks its promise" :
							   "a walk or search breaks its promise";
			return false;
		}
		*open &= ~op_bit(op);
	}
	return true;
}

/* Returns the final state, if the calls in @left can follow the first @depth. */
static const struct space *extend(unsigned int depth, u64 left, u64 open)
{
	const struct space *state = search.states[depth], *end;
	const struct range_op *op;
	u64 deadline = U64_MAX;

	if (!left)
		return (!search.final || space_equal(state, search.final)) &&
		       close_windows(&open, U64_MAX, depth) ? state : NULL;

	for_each_op(op, left)
		deadline = min(deadline, op->end);
	for_each_op(op, left) {
		u64 still_open = open;

		if (op->start > deadline || ++search.tries > MAX_TRIES)
			continue;
		search.states[depth + 1] = apply(op, state, &search.room[depth]);
		if (!search.states[depth + 1] || !close_windows(&still_open, op->start, depth))
			continue;
		search.order[depth] = op;
		end = extend(depth + 1, left & ~op_bit(op), still_open);
		if (end)
			return end;
	}
	return NULL;
}

const char *range_history_fault(const struct range_op *ops, unsigned int n, struct space *space,
				const struct space *final)
{
	u64 instant = 0, lasting = 0;
	const struct space *end;

	for (unsigned int i = 0; i < n; i++) {
		instant |= is_instant(&ops[i]) ? BIT_ULL(i) : 0;
		lasting |= !is_instant(&ops[i]) || ops[i].call.verb == DO_ALLOC ? BIT_ULL(i) : 0;
	}
	search.ops = ops;
	search.final = final;
	search.states[0] = space;
	search.tries = 0;
	search.fault = "not linearizable";

	end = extend(0, instant, lasting);
	if (!end)
		return search.tries > MAX_TRIES ? "no order was found in time" : search.fault;
	memmove(space->ranges, end->ranges, end->n * sizeof(*end->ranges));
	space->n = end->n;
	return NULL;
}
