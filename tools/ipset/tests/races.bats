# SPDX-License-Identifier: GPL-2.0
# Packets stream past a set while it is edited, expires, and is swapped out and destroyed.

load common

setup_file() {
	serve conlist
}

teardown() {
	[ ! -v streams ] || kill "${streams[@]}" 2>/dev/null || true
	clear_firewall
}

# What every set has from first to last: a block, an exception in it, and a block in that.
STAYS4=(10.0.0.0/8 '10.9.0.0/16 nomatch' 10.9.9.0/24)
STAYS6=(2001::/16 '2001:9::/32 nomatch' 2001:9:9::/48)
BLOCKED4=(10.0.0.0 10.1.{1.1,7.7} 10.9.9.9 10.255.255.255)
BLOCKED6=(2001:: 2001:1:{1::1,7::7} 2001:9:9::9 2001:ffff::1)
ALLOWED4=10.9.8.8
ALLOWED6=2001:9:8::8

# passing N: prefixes that change no verdict, inside, beside and around those that stay.
passing() {
	awk -v n="$1" 'BEGIN {
		for (i = 0; i < n; i++) {
			printf "4 10.1.%d.%d/%d\n", i % 16, i / 16 * 8, 29 + i % 4
			printf "6 2001:1:%x::%x/%d\n", i % 16, i / 16 * 8, 125 + i % 4
		}
		print "4 10.0.0.0/7 nomatch\n4 10.8.0.0/15\n4 10.9.8.0/23 nomatch\n4 10.1.0.0/16"
		print "6 2000::/15 nomatch\n6 2001:8::/31\n6 2001:9:8::/47 nomatch\n6 2001:1::/32"
	}'
}

# fresh NAME OPTIONS PERMANENT: sets NAME4 and NAME6, with what stays.
fresh() {
	local stays4=("${STAYS4[@]/%/ $3}") stays6=("${STAYS6[@]/%/ $3}")

	given "create ${1}4 hash:net $2" "create ${1}6 hash:net family inet6 $2" \
		"${stays4[@]/#/add ${1}4 }" "${stays6[@]/#/add ${1}6 }"
}

edit() {
	sed 's/^/add s/' prefixes | ipset -exist restore
	ipset save >/dev/null
	sed 's/^/del s/; s/ nomatch//' prefixes | ipset -exist restore
	sed 's/^/add s/' prefixes | ipset -exist restore
}

replace() {
	fresh t "$@"
	given 'swap s4 t4' 'swap s6 t6' 'flush t4' 'destroy t4' 'destroy t6'
}

# rules PROGRAM SET SOURCE: packets from SOURCE add it to the set, and delete it again.
rules() {
	"$1" -A INPUT -s "$3" -j SET --del-set "$2" src
	"$1" -A INPUT -s "$3" -j SET --add-set "$2" src
	"$1" -A INPUT -m set --match-set "$2" src -j DROP
}

stream_past_edits() {
	local round address sent arrived

	passing 150 >prefixes
	fresh s '' ''
	rules "iptables-$1" s4 10.1.7.7
	rules "ip6tables-$1" s6 2001:1:7::7
	probe -r "${BLOCKED4[@]}" $ALLOWED4 >counts4 3>&- &
	streams=($!)
	probe -r "${BLOCKED6[@]}" $ALLOWED6 >counts6 3>&- &
	streams+=($!)

	for ((round = 0; round < ${ROUNDS:-1}; round++)); do
		edit
		replace 'timeout 1 counters comment' 'timeout 0'
		edit
		eventually nothing_expires
		replace '' ''
	done

	kill "${streams[@]}"
	wait "${streams[0]}"
	wait "${streams[1]}"
	cat counts4 counts6
	while read -r address sent arrived; do
		((sent > 100))
		[[ $address = "$ALLOWED4" || $address = "$ALLOWED6" ]] || sent=0
		((arrived == sent))
	done < <(cat counts4 counts6)
	(($(cat counts4 counts6 | wc -l) == ${#BLOCKED4[@]} + ${#BLOCKED6[@]} + 2))
}

# Each set is down to what stays, and to what the packets keep adding.
nothing_expires() {
	(($(ipset save | grep -c '^add') <= 8))
}

@test "no packet passes a block that stays, with iptables-nft" {
	stream_past_edits nft
}

@test "no packet passes a block that stays, with iptables-legacy" {
	stream_past_edits legacy
}
