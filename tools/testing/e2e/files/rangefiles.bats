#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0
# Range files: what conlistctl reads, and what it refuses.

load ../files

setup() {
	# shellcheck disable=SC2034 # for files.bash
	PARSE=(--ranges)
	cd "$BATS_TEST_TMPDIR" || return
}

@test "range files: tables and JSON keep their order" {
	for text in '20 29 7\n1 5 0\n' '20,0x1d,7\r\n1;5;0.0\r\n' '20-29 7\n1 - 5 0\n' \
		'My ranges\n\nvalue,note,Last,First\n7,"a\nb",29,20\n0,,5,1\n' \
		'start\tend\tid\n20\t29\t7\nstart\tend\tid\n1\t5\t0\n' \
		'{"entries": [{"first": 20, "last": 29, "value": 7}, {"last": 5, "first": 1, "value": 0}]}'; do
		reads "$text" '20 29 7\n1 5 0'
	done
	reads '0 18446744073709551615\n' '0 18446744073709551615 0'
	notes 'von,bis,id\n1,2,3\n' '1 2 3' "*; line 1, 'von,bis,id', is a heading"
	reads '1000;2000\n' '1000 2000 0'
	reads '1000;ffff;a\n' '4096 65535 10' --hex
	reads '' ''
}

@test "range files: a label gives the line's number, with a note" {
	notes '# c\n1,2,AU\n3,4,??\n5 6 New York 2\n' '1 2 2\n3 4 3\n5 6 4' \
		"*without --labels, a label such as 'AU' gives its line number"
	notes '{"first": 1, "last": 2, "value": "x"}' '1 2 1' "*a label such as 'x'*"
	rejects '1,2,-5\n' "1: value '-5' is negative"
	rejects '1;2;1,500\n' "1: value '1,500' is ambiguous*"
	rejects '1 2 9223372036854775808\n' '1: value * is above the limit*'
}

@test "range files: CIDR blocks and pairs of addresses" {
	reads '10.0.0.0/8\n192.0.2.7/32\n192.0.2.9\n' \
		'167772160 184549375 0\n3221225991 3221225991 0\n3221225993 3221225993 0'
	reads '0.0.0.0/0,5\n' '0 4294967295 5'
	reads 'name,network\nhome,10.0.0.0/8\n' '167772160 184549375 2'
	reads '0.0.0.0/31,a\n0.0.0.2/31,b;\tc\n' '0 1 1\n2 3 2'
	for text in '0.0.1.0,0.0.1.255,3' '0.0.1.0-0.0.1.255 3' '0.0.1.0 - 0.0.1.255;3'; do
		reads "$text" '256 511 3'
	done
	rejects '10.0.0.1/8\n' '1: * has bits set beyond its prefix*'
	rejects '10.0.0.0/33\n' '1: * is not an IPv4 address and a length*'
	rejects '10.0.0.0 10.0.0.300\n' '1: last key * is not an IPv4 address*'
	rejects '2001:db8::/32\n' '1: address * is an IPv6 address*'
}

@test "range files: a process's maps end before their second address" {
	notes '00400000-00452000 r-xp 00000000 08:02 17 /a b#,"\n00452000-00453000 ---p 0 00:00 0\n' \
		'4194304 4530175 1\n4530176 4534271 2' "a process's maps, in hex*'r-xp'*"
	rejects '1000-1000 r--p 0 00:00 0\n' '1: * does not end above its start'
	rejects '1000-2000 r--p 0 00:00 0\nSize: 4 kB\n' '2: * is not START-END PERMISSIONS*'
	rejects '00400000-00452000\n' '1: * may be hex*'
	cat /proc/self/maps >maps
	[ "$(conlistctl parse --ranges maps | wc -l)" = "$(wc -l <maps)" ]
}

@test "range files: of iomem, the top level counts" {
	reads '00000000-00000fff : Reserved\n00001000-0009ffff : 7\n  00002000-00002fff : Part\n' \
		'0 4095 1\n4096 655359 2'
	rejects '00000000-00000000 : A\n00000000-00000000 : B\n' '2: *only root*'
}

@test "range files: Unicode's are in hex, and may have single code points" {
	reads '# x\n0020          ; Common # Zs\n0100..017F; Latin A\n10000..10010 ; 230\n' \
		'32 32 2\n256 383 3\n65536 65552 230'
	reads 'Blocks\n"0100..017F","Latin A"\n' '256 383 2'
	rejects '10..20,a\n' '1: nothing shows the base*'
	for name in Blocks Scripts; do
		conlistctl parse --ranges "$DATA/usr/share/unicode/$name.txt" >$name
		[ "$(wc -l <$name)" = "$(grep -c '^[0-9A-F]' "$DATA/usr/share/unicode/$name.txt")" ]
	done
	grep -qx "880 1023 $(grep -n '^0370' "$DATA/usr/share/unicode/Blocks.txt" | cut -d: -f1)" Blocks
}

@test "range files: tor's geoip is read whole" {
	conlistctl parse --ranges "$DATA/usr/share/tor/geoip" >out
	total=$(wc -l <"$DATA/usr/share/tor/geoip")
	IFS=, read -r first last _ < <(tail -n 1 "$DATA/usr/share/tor/geoip")
	[ "$(tail -n 1 out)" = "$first $last $total" ]
	(($(wc -l <out) == total - $(head -n 100 "$DATA/usr/share/tor/geoip" | grep -c '^#')))
}

@test "range files: overlaps and slips are refused with their lines" {
	rejects '10 20\n30 40\n1 10\n' '3: the range 1 to 10 on line 3 overlaps 10 to 20 on line 1'
	rejects '1 100\n200 300\n5 6\n' '3: * on line 3 overlaps 1 to 100 on line 1'
	rejects '5 4\n' '1: the range 5 to 4 runs backwards*'
	rejects '5\n' '1: the last key is missing*'
	rejects 'l0,20,5\n30,40,6\n' "1: first key 'l0' is not a number*"
	rejects '1,000,2,000,5\n' '1: *'
	rejects '1,500,2,500\n' '1: * has 4 cells, not 3*'
	rejects '50 60\n55 56\n1 9\n5 6\n' '2: * on line 2 overlaps 50 to 60 on line 1'
	rejects '0x0A 0x1F\n0x1F 0x2B\n' '2: the range 0x1F to 0x2B * overlaps 0x0A to 0x1F on line 1'
	rejects 'only words\n' '1: * none follows'
}
