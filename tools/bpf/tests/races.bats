#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0

load common

@test "races: programs on every CPU while maps are edited, swapped, checked and destroyed" {
	noted bpf_races storm $((3 * ROUNDS))
}

@test "races: both names of a swap change at one instant" {
	noted bpf_races instant "$ROUNDS"
}

@test "races: reads from NMI meanwhile" {
	insmod /tests/nmi.ko
	noted bpf_races nmi "$ROUNDS"
	rmmod conlist_nmi
}

# Under a leaf's lock, in the middle of a swap, and within the very calls that the probe makes.
@test "races: reads from probes on conlist's own functions" {
	noted bpf_races probes $((ROUNDS / 5)) conlist_alloc conlist_directory_swap bpf_conlist_match
}

@test "races: stores and pops lose nothing, through swaps and checks" {
	noted bpf_races items $((ROUNDS * 500))
}

@test "races: programs stop exactly at max_entries" {
	bpf_races limit
}
