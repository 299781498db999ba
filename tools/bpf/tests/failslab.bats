#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0

load common

FAILSLAB=/sys/kernel/debug/failslab

# Only those that cannot sleep fail, and only in the test's own process.
@test "failslab: a store without memory changes nothing, and a pop needs none" {
	echo 0 >$FAILSLAB/verbose
	echo -1 >$FAILSLAB/times
	echo Y >$FAILSLAB/task-filter
	echo Y >$FAILSLAB/ignore-gfp-wait
	echo 100 >$FAILSLAB/probability
	# shellcheck disable=SC2016 # for a child of the test
	bpf_calls memory 'echo 1 >/proc/$PPID/make-it-fail' 'echo 0 >/proc/$PPID/make-it-fail'
	echo 0 >$FAILSLAB/probability
}
