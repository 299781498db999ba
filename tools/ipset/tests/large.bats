# SPDX-License-Identifier: GPL-2.0
# A million elements. The guest fails if a CPU stalls, or if memory stays behind.

load common

slab_kib() {
	sed -n 's/^SUnreclaim: *\([0-9]*\).*/\1/p' /proc/meminfo
}

slab_below() {
	(($(slab_kib) < $1))
}

# Without the first line, ipset would ask the kernel about the set for each of the others.
fill() {
	{ echo 'create s hash:net maxelem 1000000 timeout 0 counters' && cat; } | ipset -exist restore
}

@test "a million elements are listed, flushed, expired and destroyed" {
	local limit

	serve conlist
	limit=$(($(slab_kib) + 16384))
	hosts s 1000000 >input
	fill <input
	slab_below $limit && false
	ipset save s | sed '1d; s/ timeout.*/ /' | cmp - input
	ipset flush s
	eventually slab_below $limit

	sed 's/$/timeout 1/' input | fill
	sleep 1.2
	same "$(header s 'Number of entries')" 0
	eventually slab_below $limit

	fill <input
	ipset destroy s
	unload conlist_ipset
	eventually slab_below $limit
}
