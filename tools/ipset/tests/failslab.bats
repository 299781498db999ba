# SPDX-License-Identifier: GPL-2.0
# Allocations fail at random while commands run. Each must take effect whole, or not at all.

load common

FAULT=/sys/kernel/debug/failslab

setup_file() {
	serve conlist
}

teardown() {
	echo 0 >$FAULT/probability
	clear_firewall
}

@test "an add that gets no memory changes nothing" {
	local options

	for options in '' 'counters comment'; do
		given "create s hash:net $options"
		# Each network is added three times over, around hosts that are there.
		awk -v with="$options" 'BEGIN { for (i = 0; i < 900; i++)
			printf "add s 10.0.%d.0/%d%s -exist\n", i * 7 % 100, 32 - int(i / 100) % 3 * 4,
			       with ? " comment " i : "" }' >commands

		# By default only allocations that cannot sleep fail, and here those are ours.
		echo 0 >$FAULT/verbose
		echo -1 >$FAULT/times
		echo Y >$FAULT/task-filter
		echo 60 >$FAULT/probability
		(echo 1 >/proc/self/make-it-fail && converse commands >said)
		echo 0 >$FAULT/probability

		grep -q 'allocate memory' said
		members s >got
		ipset flush s
		had_memory commands <said | ipset restore
		members s | diff -u - got
		ipset destroy s
	done
}
