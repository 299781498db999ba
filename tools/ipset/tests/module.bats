# SPDX-License-Identifier: GPL-2.0
# What only our module promises, and how it takes the stock one's place.

load common

setup_file() {
	mkdir -p /cgroup /etc/modprobe.d
	mount -t cgroup2 none /cgroup
	echo +memory >/cgroup/cgroup.subtree_control
}

setup() {
	[ -e /sys/module/conlist_ipset ] || serve conlist
	GROUP=/cgroup/test$BATS_TEST_NUMBER
	mkdir "$GROUP"
}

teardown() {
	rm -f /etc/modprobe.d/*
	clear_firewall
}

in_group() (
	echo 0 >"$GROUP/cgroup.procs"
	"$@"
)

# slab_is OPERATOR NUMBER: of the bytes that the cgroup has from the slab allocator.
slab_is() {
	test "$(sed -n 's/^slab_unreclaimable //p' "$GROUP/memory.stat")" "$@"
}

serving() {
	ipset create s hash:net
	same "$(grep -oE '^(conlist_ipset|ip_set_hash_net) ' /proc/modules)" "$1 "
}

@test "modprobe picks ours only if told to, and falls back on the stock one" {
	local ours=(/lib/modules/*/updates/conlist_ipset.ko)

	release_hash_net
	serving ip_set_hash_net
	run insmod "${ours[0]}"
	[[ $status != 0 && $output = *busy* ]]

	cp /conlist-ipset.conf /etc/modprobe.d
	release_hash_net
	serving conlist_ipset
	/sbin/modprobe ip_set_hash_net

	release_hash_net
	mv "${ours[0]}" aside
	run serving ip_set_hash_net
	mv aside "${ours[0]}"
	[ "$status" = 0 ]
	release_hash_net
}

@test "forceadd evicts one element for each add, an expired one if there is any" {
	given 'create s hash:net maxelem 3 forceadd timeout 0' 'add s '{1,2}.0.0.0/8 \
		'add s 3.0.0.0/8 timeout 1' 'create none hash:net maxelem 0 forceadd'
	refused 'Hash is full' add none 1.0.0.0/8
	iptables -A INPUT -s 10.0.0.0/7 -j SET --add-set s src
	sleep 1.2
	probe 10.0.0.1
	same "$(members s)" {1,10,2}'.0.0.0/8 timeout 0'
	given 'add s '{20..60}.0.0.0/8
	probe 11.0.0.1
	ipset test s 11.0.0.0/8
	same "$(header s 'Number of entries')" 3
}

@test "forceadd goes on round a small set, though a timeout was renewed" {
	given 'create s hash:net maxelem 4 forceadd timeout 1000' 'add s 20.0.0.1 timeout 1' \
		'add s 20.0.0.'{2..4}
	ipset -exist add s 20.0.0.1
	iptables -A INPUT -s 10.0.0.0/8 -j SET --add-set s src
	sleep 1.2
	probe 10.0.0.1 10.0.0.2 10.0.0.3
	same "$(members s | cut -d' ' -f1)" 10.0.0.{1..3} 20.0.0.4
}

@test "an element that takes the place of another inherits nothing" {
	given 'create s hash:net timeout 0 counters comment' \
		'add s 1.0.0.0/8 packets 5 bytes 6 comment "old" timeout 1' \
		'add s 2.0.0.0/8 packets 5 bytes 6' 'del s 2.0.0.0/8'
	sleep 1.2
	given 'add s '{1,2}.0.0.0/8
	same "$(members s)" {1,2}'.0.0.0/8 timeout 0 packets 0 bytes 0'
}

@test "expired elements give their memory back unasked" {
	local long

	printf -v long '%0255d' 0
	ipset create s hash:net timeout 3 comment
	hosts s 2000 "timeout 8 comment $long" >input
	in_group ipset restore <input
	eventually slab_is -gt 600000
	sleep 8
	eventually slab_is -lt 300000
}

@test "a command pays for what it adds, and at its cgroup's limit loses nothing" {
	local long

	printf -v long '%0255d' 0
	ipset create s hash:net comment
	# The first fails as the last ones will. After the next thousand, ipset itself has
	# touched all the memory that it needs, so the limit cannot get it killed.
	{ echo 'create t hash:net hashsize 1073741824' && hosts s 2500 "comment $long"; } >commands
	printf '%999s\n' {1..400} >said
	{
		awk 'NR <= 1000 { print $0 "\ncreate x end" NR }' commands
		eventually grep -q end1000 said
		echo $(($(<"$GROUP/memory.current") + 100000)) >"$GROUP/memory.max"
		awk 'NR > 1000 { print $0 "\ncreate x end" NR }' commands
		eventually grep -q end2501 said
		echo max >"$GROUP/memory.max"
	} | in_group ipset - >/dev/null 2<>said || true

	had_memory commands <said >taken
	echo "$(wc -l <taken) of 2500 were added"
	(($(wc -l <taken) > 1000 && $(wc -l <taken) < 2500))
	ipset save s | sed '1d; s/"//g' | cmp - taken
	same "$(header s 'Number of entries')" "$(wc -l <taken)"
}

@test "a set stays on the bill when somebody else deletes two members in three" {
	local size

	hosts s 6000 >input
	in_group ipset create s hash:net
	in_group ipset restore <input
	awk 'NR % 3 { print "del", $2, $3 }' input | ipset restore
	size=$(header s 'Size in memory')
	eventually slab_is -lt $((size * 3 / 2 + 20000))
	slab_is -gt $((size * 9 / 10))
}

@test "the creator of a set pays for what packets add" {
	in_group ipset create s hash:net timeout 0 counters skbinfo
	iptables -A INPUT -s 10.0.0.0/8 -j SET --add-set s src
	# A CPU may hold 256 KiB that are paid for already. This takes all but a page of that back.
	echo 0 >"$GROUP/memory.high"
	echo max >"$GROUP/memory.high"
	cat "$GROUP/memory.current" >"$GROUP/memory.max"
	for net in {1..10}; do
		probe "10.0.$net".{0..63} >/dev/null
	done
	(($(header s 'Number of entries') < 640))
	echo max >"$GROUP/memory.max"
	probe 10.1.1.1
	ipset test s 10.1.1.1
}
