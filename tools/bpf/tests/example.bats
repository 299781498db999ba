#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0
# The XDP program of tools/example, and the page of the manual that uses it.

load common

# The guest has no tree of modules to search.
modprobe() {
	insmod "/modules/$1.ko"
}

session() {
	awk '/^[^ ]/ { inside = /^.. code-block:: console/ } inside && sub(/^   /, "")' /tests/bpf.rst
}

@test "example: the manual's commands drop packets, reload, and print what it shows" {
	[ ! -e /tests/veth.ko ] || insmod /tests/veth.ko
	mkdir -p /run /var/run tools/example
	cp /tests/conlist_xdp.bpf.o tools/example
	rmmod conlist_bpf
	[[ $(session) == *dropped*swap*answered* ]]
	session | replay >printed
	session | diff - printed
	ip link delete wan
	ip netns delete peer
}

@test "example: bpftool loads it too" {
	mount -t bpf bpf /sys/fs/bpf
	bpftool prog load /tests/conlist_xdp.bpf.o /sys/fs/bpf/drop_blocked
	rm /sys/fs/bpf/drop_blocked
	umount /sys/fs/bpf
}

@test "example: both families, VLAN tags, short frames, and maps that come and go" {
	bpf_packets example /tests/conlist_xdp.bpf.o
}
