// SPDX-License-Identifier: GPL-2.0
/*
 * Fuzzes the command language. A line goes to the control file if it can, and
 * otherwise to the instance made last. The input is written twice, whole and in
 * pieces, and must have the same effect up to the first refusal.
 */

#include "control/line.h"
#include "control/text.h"

static struct {
	u32 handle;
	u64 transcript;		/* a hash of the answers */
	bool refused;
} session;

static void note(const char *text)
{
	for (; *text && !session.refused; text++)
		session.transcript = (session.transcript + *text) * GOLDEN_RATIO_64;
}

static int run_control(struct conlist_control *control, struct conlist_why *why)
{
	int err = conlist_run_control(control, why);

	if (!err && control->code == CONLIST_CONTROL_CREATE)
		session.handle = control->info.handle;
	return err;
}

static int run_op(char *line, struct conlist_why *why)
{
	struct conlist_instance *instance = conlist_instance_by_handle(session.handle, NULL);
	char answer[CONLIST_ANSWER_SIZE];
	union conlist_any_op any;
	struct conlist_op *op = &any.plain;
	struct conlist_fit fit;
	int err;

	if (IS_ERR(instance))
		return PTR_ERR(instance);
	err = conlist_run_line(instance, line, &any, &fit, why);
	if (!err) {
		if (conlist_op_takes_fit(op->code))
			WARN_ON(op->key < fit.min || op->arg > fit.max || op->arg < op->key ||
				op->key % (fit.align ?: 1));
		conlist_format_answer(instance, &any, answer);
		WARN_ON(!answer[0] || answer[strlen(answer) - 1] != '\n');
		note(answer);
	}
	conlist_instance_put(instance);
	return err;
}

static int run_line(struct conlist_lines *lines, char *line, struct conlist_why *why)
{
	char copy[CONLIST_LINE_MAX + 1];
	struct conlist_why not_control = {};
	struct conlist_control control;
	int err;

	note(line);
	fuzz_check_address(strrchr(line, ' ') ? strrchr(line, ' ') + 1 : line);
	WARN_ON(strscpy(copy, line, sizeof(copy)) <= 0);
	err = conlist_parse_control(copy, &control, &not_control);
	if (!err)
		return run_control(&control, why);
	fuzz_check_refusal(err, &not_control);
	return run_op(line, why);
}

static void refused(struct conlist_lines *lines, int err, const struct conlist_why *why)
{
	fuzz_check_refusal(err, why);
	WARN_ON(lines->len > CONLIST_LINE_MAX);
	note(why->text);
	session.refused = true;
}

static u64 write_in_pieces(const char *bytes, size_t size, size_t piece)
{
	struct conlist_lines lines = { .run = run_line, .refused = refused };

	memset(&session, 0, sizeof(session));
	for (size_t at = 0; at < size; at += piece)
		conlist_lines_feed(&lines, bytes + at, min(piece, size - at));
	conlist_lines_finish(&lines);
	fuzz_check_and_clear();
	return session.transcript;
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	WARN_ON(write_in_pieces(data, size, size) != write_in_pieces(data, size, 1 + size % 7));
	return 0;
}
