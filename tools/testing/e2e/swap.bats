#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0
# Swapping the contents of two maps. tools/bpf has the tests with programs that run meanwhile.

load helpers

setup() {
	enter_tree
}

teardown() {
	leave_tree
}

@test "swap: contents and options move, and handles and open files stay with the names" {
	printf '%s\n' 'create a' 'create b lazy irq-safe' >control
	echo 'insert 1 2' >lists/a/ops
	printf 'insert %s\n' 3 4 >lists/b/ops
	stat_of lists/a id
	# shellcheck disable=SC2154 # stat_of sets it
	handle=$value
	exec 5<>lists/a/ops

	echo 'swap a b' >control
	holds lists/a/entries '3 0' '4 0'
	holds lists/b/entries '1 2'
	mentions lists/a/stats "algo lazy"$'\n'"id $handle"$'\nirq_safe 1'
	echo count >&5 && read -r count <&5
	[ "$count" = 2 ]
	exec 5>&-

	cd /tmp
	gives 0 $'*\na *list *lazy *2 *\nb *list *indexed *1 *' list
	gives 0 '' swap a a
	gives 0 '' swap b a
	gives 0 '1 2' dump a
}

@test "swap: range maps and prefix maps take their share of max_entries along" {
	echo 1 >"$MAX_ENTRIES"
	printf '%s\n' 'create-ranges '{r,s} 'create-prefixes '{p,q}' ipv6' >control
	echo 'insert 1 2' >ranges/r/ops
	echo 'insert ::/0' >prefixes/p/ops
	printf '%s\n' 'swap r s' 'swap p q' >control
	answers ranges/r/ops 'insert 5 6' '5 6 0'
	answers prefixes/p/ops 'insert ::/1' '::/1 0'
	refuses ranges/s/ops 'insert 5 6' ENOSPC 'the limit is 1'
	refuses prefixes/q/ops 'insert ::/1' ENOSPC 'the limit is 1'
}

@test "swap: only two maps of one kind" {
	printf '%s\n' 'create l' 'create-ranges r' 'create-queue '{q,u} 'create-prefixes p4 ipv4' \
		'create-prefixes p6 ipv6' >control
	refuses control 'swap l r' EINVAL "'l' is a list, and 'r' is a range map"
	refuses control 'swap p6 p4' EINVAL "'p4' is for IPv4, and 'p6' for IPv6"
	refuses control 'swap q u' EINVAL 'not on queues'
	refuses control 'swap l none' ENOENT "named 'none'"
	refuses control 'swap l' EINVAL 'swap takes NAME NAME'
	refuses control 'swap l l l' EINVAL 'swap takes NAME NAME'
	cd /tmp
	gives 2 "*'l' is a list, and 'r' is a range map" swap l r
	gives 2 "*'q' is a queue*" swap q u
	gives 3 "*is named 'none'*" swap l none
}

@test "swap: a dump that it interrupts fails, and mixes nothing" {
	ioctl_prefixes stale
	printf 'create %s\n' c d >control
	printf 'insert %s\n' {1..3000} >lists/c/ops
	exec 5<lists/c/entries
	read -r <&5
	echo 'swap c d' >control
	run cat <&5
	exec 5<&-
	[[ $status != 0 && $output == *'Stale file handle'* ]]
}

@test "swap: swaps in a ring neither deadlock nor show half a table" {
	ioctl_prefixes race
}
