#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0
# Prefix maps, through debugfs, the ioctls and conlistctl.

load helpers

V4=prefixes/v4/ops
V6=prefixes/v6/ops
ONES=ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff
MAX=9223372036854775807

setup() {
	enter_tree
	printf 'create-prefixes %s\n' 'v4 ipv4' 'v6 IPv6 irq-safe' >control
}

teardown() {
	leave_tree
}

@test "prefixes: every command has its answer" {
	answers $V4 'insert 10.0.0.0/8 1' '10.0.0.0/8 1'
	answers $V4 'insert 10.128.0.0/9' '10.128.0.0/9 0'
	answers $V4 'store 10.128.0.0/9 2' '10.128.0.0/9 2 0'
	answers $V4 'store 10.200.1.1 3' '10.200.1.1/32 3'
	answers $V4 'lookup 10.200.1.1' '10.200.1.1/32 3'
	answers $V4 'lookup 10.200.1.2' '10.128.0.0/9 2'
	answers $V4 'lookup 10.200.1.0/24' '10.128.0.0/9 2'
	answers $V4 'lookup 10.127.255.255' '10.0.0.0/8 1'
	answers $V4 'insert 0.0.0.0/0 4' '0.0.0.0/0 4'
	answers $V4 'lookup 255.255.255.255' '0.0.0.0/0 4'
	holds prefixes/v4/entries '0.0.0.0/0 4' '10.0.0.0/8 1' '10.128.0.0/9 2' '10.200.1.1/32 3'
	answers $V4 'remove 10.128.0.0/9' '10.128.0.0/9 2'
	answers $V4 count 3
	mentions prefixes/v4/stats $'\nfamily ipv4\n'
	mentions prefixes/v4/stats $'\nentries 3\n'

	answers $V6 'insert 2001:0DB8:0:0:0:0:0:0/32 1' '2001:db8::/32 1'
	answers $V6 'insert ::ffff:192.0.2.0/120 2' '::ffff:192.0.2.0/120 2'
	answers $V6 'lookup 2001:db8:ffff::1' '2001:db8::/32 1'
	answers $V6 'lookup ::ffff:c000:2ff' '::ffff:192.0.2.0/120 2'
	answers $V6 "insert $ONES $MAX" "$ONES/128 $MAX"
	answers $V6 "store $ONES $MAX" "$ONES/128 $MAX $MAX"
}

@test "prefixes: a refusal has a cause, and changes nothing" {
	echo 'insert 10.0.0.0/8 1' >$V4
	refuses $V4 'insert 10.0.0.0/8' EEXIST 'prefix 10.0.0.0/8 is already present'
	refuses $V4 'remove 10.0.0.0/9' ENOENT 'prefix 10.0.0.0/9 is absent'
	refuses $V4 'lookup 11.0.0.0' ENOENT 'no prefix covers 11.0.0.0'
	refuses $V4 'insert 10.0.0.1/8' EINVAL 'bits set beyond its length'
	refuses $V4 'insert 10.0.0.0/33' ERANGE 'length 33 is outside the limits, 0 to 32'
	refuses $V4 'store 10.0.0.0/8' EINVAL 'store takes PREFIX VALUE'
	refuses $V4 "store 10.0.0.0/8 ${MAX}0" ERANGE 'outside the limits'
	refuses $V4 lookup EINVAL 'lookup takes ADDRESS'
	refuses $V4 'find-ge 10.0.0.0' EINVAL 'only on lists and range maps'
	for word in 10 10.0.0 010.0.0.0 256.0.0.0 1.2.3.4.5 10.0.0.0/ 10.0.0.0/8/8 ::1; do
		refuses $V4 "lookup $word" EINVAL 'is not an IPv4 address'
	done
	for word in 10.0.0.1 : ::: 1::2::3 12345:: 1:2:3:4:5:6:7 $ONES:0 $ONES:: 1.2.3.4:: ::1:; do
		refuses $V6 "lookup $word" EINVAL 'is not an IPv6 address'
	done
	holds prefixes/v4/entries '10.0.0.0/8 1'
	refuses control 'create-prefixes p' EINVAL 'takes NAME ipv4|ipv6'
	refuses control 'create-prefixes p ipv4 lazy' EINVAL 'a prefix map has no choice'
	refuses control 'create v4' EEXIST "already a prefix map named 'v4'"
}

@test "prefixes: a full map can have values replaced, and takes no more" {
	echo 2 >"$MAX_ENTRIES"
	printf 'insert 10.0.0.0/%s\n' 8 9 >$V4
	refuses $V4 'store 10.0.0.0/10 1' ENOSPC 'the limit is 2 entries'
	refuses $V4 'insert 10.0.0.0/9' EEXIST 'already present'
	answers $V4 'store 10.0.0.0/9 1' '10.0.0.0/9 1 0'
	printf '%s\n' 'remove 10.0.0.0/8' 'insert 10.0.0.0/10' >$V4
}

@test "prefixes: the ioctls" {
	ioctl_prefixes calls
}

@test "prefixes: conlistctl" {
	cd /tmp
	gives 0 '' create-prefixes p ipv6
	gives 2 "*ipv4 or ipv6, not 'inet'" create-prefixes q inet
	gives 0 '' insert p 2001:db8::/32 1
	gives 1 '*already present*' insert p 2001:db8::/32
	gives 0 '' store p 2001:db8::1 2
	gives 0 '2001:db8::1/128 2' store p 2001:db8::1 3
	gives 0 '2001:db8::/32 1' lookup p 2001:db8::2
	gives 1 '*no prefix covers ::1/128' lookup p ::1
	gives 2 '*is not an IPv6 address*' lookup p 10.0.0.1
	gives 2 '*the block round it is 2001:db8::/32' insert p 2001:db8::1/32
	gives 2 '*above the limit of 128' insert p ::/129
	gives 2 '*too many arguments*' insert p ::/0 1 2
	gives 2 '*is a prefix map*' pop-first p
	gives 0 $'prefix,value\n2001:db8::/32,1\n2001:db8::1/128,3' dump p --csv
	[ "$(conlistctl dump p --json | jq -c '.entries[1]')" = '{"prefix":"2001:db8::1/128","value":3}' ]
	gives 0 '2001:db8::1/128 3' remove p 2001:db8::1
	gives 0 1 count p
	gives 0 'p: ok' check p
	gives 0 'digraph*' graph p
	gives 0 '*family *ipv6' stats p
	gives 0 '*p *prefixes indexed *1 *' list
}

@test "prefixes: a dump of several pages, whole, in part and in reverse" {
	cd /tmp
	awk 'BEGIN { for (i = 0; i < 5000; i++) for (len = 24; len < 26; len++)
		printf "10.%d.%d.0/%d %d\n", i / 256, i % 256, len, i }' >wanted
	sed 's/^/insert /' wanted >"$ROOT/$V4"
	cmp wanted "$ROOT/prefixes/v4/entries"
	conlistctl dump v4 | cmp wanted -
	conlistctl dump v4 --reverse | tac | cmp wanted -
	gives 0 $'10.0.1.0/24 1\n10.0.1.0/25 1\n10.0.2.0/24 2' dump v4 --first 10.0.1.0 --last 10.0.2.0/24
	gives 0 $'10.0.1.0/25 1\n10.0.1.0/24 1' dump v4 --first 10.0.0.1 --last 10.0.1.0 --reverse
	gives 2 '*--first is above --last' dump v4 --first 11.0.0.0 --last 10.0.0.0
}
