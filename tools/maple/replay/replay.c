// SPDX-License-Identifier: GPL-2.0
/*
 * Reading /proc/maple_replay plays the present recording on both structures, and
 * gives the results as JSON. Each first has to give every recorded answer.
 */
#include <linux/module.h>
#include <linux/proc_fs.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include "recording.h"

#define MAX_ROUNDS	31

static unsigned int rounds = 5;
module_param(rounds, uint, 0444);
MODULE_PARM_DESC(rounds, "Timed rounds for each structure, taken in turn");

static unsigned int round_ms = 300;
module_param(round_ms, uint, 0444);
MODULE_PARM_DESC(round_ms, "A round repeats a short recording for this long");

static const struct player *const players[] = { &stock_player, &conlist_player };
static const char *const names[] = { "maple", "conlist" };

static u64 timed_round(const struct player *player, const struct recording *recording)
{
	u64 total = 0, plays = 0;

	/* Neither is to free what the other left. */
	stock_wait_for_frees();
	do {
		total += player->time(recording);
		plays++;
	} while (total < (u64)round_ms * NSEC_PER_MSEC);
	return div64_u64(total, plays);
}

static int replay_show(struct seq_file *file, void *unused)
{
	const struct recording *recording = maple_recording();
	u64 ns[ARRAY_SIZE(players)][MAX_ROUNDS];
	unsigned long bytes[ARRAY_SIZE(players)];
	unsigned int round, who;

	if (recording->fault) {
		pr_err("the recording is of no use: %s\n", recording->fault);
		return -EINVAL;
	}
	for (who = 0; who < ARRAY_SIZE(players); who++) {
		if (players[who]->check(recording, &bytes[who])) {
			pr_err("%s gave another answer than the recorded one\n", names[who]);
			return -EBADMSG;
		}
	}
	for (round = 0; round < rounds; round++) {
		for (who = 0; who < ARRAY_SIZE(players); who++)
			ns[who][round] = timed_round(players[who], recording);
	}

	seq_printf(file, "{\"calls\": %lu", recording->count);
	for (who = 0; who < ARRAY_SIZE(players); who++) {
		seq_printf(file, ", \"%s\": {\"bytes\": %lu, \"ns\": [", names[who], bytes[who]);
		for (round = 0; round < rounds; round++)
			seq_printf(file, "%s%llu", round ? ", " : "", ns[who][round]);
		seq_puts(file, "]}");
	}
	seq_puts(file, "}\n");
	return 0;
}

static int __init replay_init(void)
{
	if (!rounds || rounds > MAX_ROUNDS || !round_ms)
		return -EINVAL;
	return proc_create_single("maple_replay", 0400, NULL, replay_show) ? 0 : -ENOMEM;
}
module_init(replay_init);

static void __exit replay_exit(void)
{
	remove_proc_entry("maple_replay", NULL);
}
module_exit(replay_exit);

MODULE_DESCRIPTION("Replays recorded calls on the maple tree and on conlist");
MODULE_LICENSE("GPL");
