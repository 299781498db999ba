# SPDX-License-Identifier: GPL-2.0
# What hash:net does. Run with HASH_NET=stock too, these show that we expect the right things.

load common

setup_file() {
	serve "${HASH_NET:-conlist}"
}

teardown() {
	clear_firewall
}

@test "the longest prefix decides, and nomatch makes an exception" {
	given 'create s hash:net' 'add s 10.0.0.0/8' 'add s 10.1.0.0/16 nomatch' 'add s 10.1.1.0/24' \
		'create t hash:net family inet6' 'add t 2001::/16' 'add t 2001:1::/32 nomatch' \
		'add t 2001:1::1'
	iptables -A INPUT -m set --match-set s src -j DROP
	ip6tables -A INPUT -m set --match-set t src -j DROP
	through '9.255.255.255 10.0.0.0 10.1.0.255 10.1.1.0 10.1.2.0 10.255.255.255 11.0.0.0' \
		9.255.255.255 10.1.0.255 10.1.2.0 11.0.0.0
	through '2000::1 2001:: 2001:1:: 2001:1::1 2001:1::2 2001:2::' 2000::1 2001:1:: 2001:1::2

	again 'add s 10.1.0.0/16' 'add s 10.1.1.0/24 nomatch'
	through '10.1.0.1 10.1.1.1' 10.1.1.1
	iptables -R INPUT 1 -m set --match-set s src --return-nomatch -j DROP
	through '10.1.0.1 10.1.1.1 11.0.0.1' 10.1.0.1 11.0.0.1
}

@test "a rule can match the destination" {
	given 'create s hash:net' 'add s 127.0.0.0/8' 'create t hash:net family inet6' 'add t ::/120'
	iptables -A INPUT -s 10.0.0.1 -m set --match-set s dst -j DROP
	ip6tables -A INPUT -s 2001::1 -m set --match-set t dst -j DROP
	through '10.0.0.1 10.0.0.2' 10.0.0.2
	through '2001::1 2001::2' 2001::2
}

@test "an expired prefix uncovers the one around it" {
	given 'create s hash:net timeout 600' 'add s 10.0.0.0/8 timeout 0' 'add s 10.1.0.0/16 nomatch' \
		'add s 10.1.1.0/24' 'add s 10.2.0.0/16 nomatch' 'add s 10.2.2.0/24 nomatch' \
		'add s 11.0.0.0/8'
	iptables -A INPUT -m set --match-set s src -j DROP
	through '10.1.1.1 10.2.2.2 11.0.0.1' 10.2.2.2

	again 'add s '{10.1.1.0/24,10.2.{0.0/16,2.0/24}' nomatch',11.0.0.0/8}' timeout 1'
	sleep 1.2
	through '10.1.1.1 10.2.2.2 11.0.0.1' 10.1.1.1 11.0.0.1
	refused 'NOT in set' test s 11.0.0.0/8
	refused "it's not added" del s 11.0.0.0/8
	ipset add s 10.1.1.0/24
	same "$(members s)" '10.0.0.0/8 timeout 0' '10.1.0.0/16 timeout T nomatch' \
		'10.1.1.0/24 timeout T'
	same "$(header s 'Number of entries')" 3
}

@test "counters count, and a failed test of them asks the prefix around" {
	given 'create s hash:net counters' 'add s 10.0.0.0/8 packets 100 bytes 0' 'add s 10.1.0.0/16' \
		'add s 11.0.0.0/8'
	iptables -A INPUT -m set --match-set s src --packets-gt 50 -j DROP
	through '10.1.0.1 11.0.0.1' 11.0.0.1
	iptables -R INPUT 1 -m set --match-set s src ! --update-counters -j DROP
	through '10.1.0.1 12.0.0.1' 12.0.0.1
	again 'add s 10.1.0.0/16' 'add s 11.0.0.0/8 bytes 7'
	ipset test s 10.1.0.1
	same "$(members s)" '10.0.0.0/8 packets 101 bytes 32' '10.1.0.0/16 packets 1 bytes 32' \
		'11.0.0.0/8 packets 1 bytes 7'
}

@test "skbinfo marks a packet by its longest prefix" {
	given 'create s hash:net skbinfo' 'add s 10.0.0.0/8 skbmark 0x1' 'add s 10.1.0.0/16 skbmark 0x2'
	iptables -t mangle -A INPUT -j SET --map-set s src --map-mark
	iptables -A INPUT -m mark --mark 2 -j DROP
	through '10.0.0.1 10.1.0.1 11.0.0.1' 10.0.0.1 11.0.0.1
}

@test "a packet adds and deletes its network of the longest length in the set" {
	given 'create s hash:net' 'create t hash:net family inet6' 'add t 1::/16' 'add t 2::/48'
	iptables -A INPUT -s 10.0.0.0/8 -j SET --add-set s src
	iptables -A INPUT -s 11.0.0.0/8 -j SET --del-set s src
	ip6tables -A INPUT -s 2000::/3 -j SET --add-set t src
	probe 10.1.2.3
	same "$(members s)" 10.1.2.3
	given 'add s 11.0.0.0/8' 'add s 11.1.1.0/24' 'del s 10.1.2.3'
	probe 10.4.5.6 11.1.1.1 11.2.2.2
	same "$(members s)" 10.4.5.0/24 11.0.0.0/8
	probe 2001:1:2:3::4
	same "$(members t)" 1::/16 2001:1:2::/48 2::/48
}

@test "a packet renews a timeout only with --exist, and leaves the comment" {
	given 'create s hash:net timeout 0 comment' 'add s 10.0.0.'{1,2}' comment "kept"'
	iptables -A INPUT -s 10.0.0.1 -j SET --add-set s src --timeout 600
	iptables -A INPUT -s 10.0.0.2/31 -j SET --add-set s src --timeout 600 --exist
	probe 10.0.0.1 10.0.0.2 10.0.0.3
	same "$(members s)" '10.0.0.1 timeout 0 comment "kept"' '10.0.0.2 timeout T comment "kept"' \
		'10.0.0.3 timeout T'
}

@test "a full set refuses an add, until an element expires" {
	given 'create s hash:net maxelem 2 timeout 600' 'add s 1.0.0.0/8' 'add s 2.0.0.0/8'
	iptables -A INPUT -s 10.0.0.0/8 -j SET --add-set s src
	refused 'Hash is full' add s 3.0.0.0/8
	refused 'already added' add s 2.0.0.0/8
	probe 10.0.0.1
	same "$(members s)" {1,2}'.0.0.0/8 timeout T'

	again 'add s 2.0.0.0/8 timeout 1'
	sleep 1.2
	given 'add s 3.0.0.0/8'
	again 'add s 1.0.0.0/8 timeout 1'
	sleep 1.2
	probe 10.0.0.1
	same "$(members s)" {10,3}'.0.0.0/8 timeout T'
}

@test "forceadd makes room in a full set" {
	# The stock type evicts from the new element's bucket. This initval leaves that one in use.
	given 'create s hash:net hashsize 64 maxelem 400 initval 0x1 forceadd' "$(hosts s 400)" \
		'add s 1.0.0.0/8'
	ipset test s 1.2.3.4
	same "$(header s 'Number of entries')" 400
}

@test "a member of a list:set matches, and takes adds from packets" {
	given 'create '{s,t}' hash:net' 'create l list:set' 'add l '{s,t} 'add s 10.0.0.0/8' \
		'add s 10.1.0.0/16 nomatch' 'add t 10.1.1.0/24'
	iptables -A INPUT -m set --match-set l src -j DROP
	iptables -A INPUT -s 11.0.0.0/8 -j SET --add-set l src
	through '10.0.0.1 10.1.0.1 10.1.1.1 11.1.0.1 11.1.0.2' 10.1.0.1 11.1.0.1
	ipset test s 11.1.0.0/16
	refused 'in use' destroy t
}

@test "swap and flush take effect under a rule" {
	given 'create s hash:net' 'add s 10.0.0.0/8' 'create t hash:net comment' \
		'add t 11.0.0.0/8 comment "new"'
	iptables -A INPUT -m set --match-set s src -j DROP
	given 'swap s t' 'destroy t'
	through '10.0.0.1 11.0.0.1' 10.0.0.1
	given 'flush s' 'add s 12.0.0.0/8'
	through '11.0.0.1 12.0.0.1' 11.0.0.1
	given 'flush s' 'add s 13.0.0.0/8'
	through '11.0.0.1 12.0.0.1 13.0.0.1' 11.0.0.1 12.0.0.1
}

@test "a listing that waits for its reader shows once each element that stays" {
	local long

	printf -v long '%0200d' 0
	{ echo 'create s hash:net hashsize 4096 comment' && hosts s 2000 "comment $long"; } |
		ipset restore
	# A pipe holds a few hundred of these lines, so the listing is under way.
	ipset save s | {
		read -r _
		refused 'in use' destroy s
		hosts s 2000 | sed -n '/0 $/s/add/del/p' | ipset restore
		given 'add s 10.0.'{0..7}.0/24
		cut -d' ' -f3 | grep '[1-9]$' | grep -v / | sort >listed
	}
	hosts s 2000 | cut -d' ' -f3 | grep '[1-9]$' | sort | cmp - listed

	# A listing that is abandoned lets go of the set.
	ipset save s | head -n 1
	ipset destroy s
}

@test "a namespace has sets of its own, which go with it" {
	given 'create s hash:net' 'add s 10.0.0.0/8'
	iptables -A INPUT -m set --match-set s src -j DROP
	same "$(unshare -Urn sh -ec 'ip link set lo up
		ipset create s hash:net timeout 600 comment
		ipset add s 11.0.0.0/8 comment left
		iptables -A INPUT -m set --match-set s src -j DROP
		probe 10.0.0.1 11.0.0.1')" 10.0.0.1
	through '10.0.0.1 11.0.0.1' 11.0.0.1
	# A set that stayed behind would hold the module.
	serve "${HASH_NET:-conlist}"
}
