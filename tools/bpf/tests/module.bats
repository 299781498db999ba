#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0

load common

@test "module: a loaded program holds the modules, and they unload once it has gone" {
	bpf_calls hold '! rmmod conlist_bpf && ! rmmod conlist_ctl'
	await_programs
	conlistctl create-prefixes kept ipv4
	conlistctl insert kept 192.0.2.0/24 7
	rmmod conlist_bpf
	gives 0 '192.0.2.0/24 7' lookup kept 192.0.2.1
	rmmod conlist_ctl conlist
}

@test "module: it serves the maps that were there before it" {
	rmmod conlist_bpf conlist_ctl
	load_modules
	conlistctl create-prefixes early ipv4
	conlistctl load early /tests/cn4
	insmod /modules/conlist_bpf.ko
	bpf_trie same early /tests/cn4.parsed
}

# refused FILE
refused() {
	rmmod conlist_bpf
	dmesg -c >/dev/null
	! insmod "$1" && [ ! -e /sys/module/conlist_bpf ]
}

@test "module: without BTF it refuses to load, and says why" {
	refused /tests/no-btf.ko
	dmesg | grep 'conlist_bpf: no BTF'
}

# Debian's kernel would let it load. One without MODULE_ALLOW_BTF_MISMATCH refuses by itself.
@test "module: likewise with BTF that the kernel cannot use" {
	refused /tests/bad-btf.ko
	dmesg | grep -e 'conlist_bpf: no BTF' -e 'failed to validate module \[conlist_bpf\] BTF'
}
