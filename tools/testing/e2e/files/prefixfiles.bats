#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2034 # PARSE is for files.bash
# Prefix files: what conlistctl reads, and what it refuses.

load ../files

setup() {
	PARSE=(--prefixes)
	cd "$BATS_TEST_TMPDIR" || return
}

@test "prefix files: blocks keep their order, and may nest" {
	local nested='192.0.2.0/24 ; ID1\n192.0.2.128/25 ; ID2\n'

	reads '2001:db8::/32\n2001:db8:1::/48 7\n' '2001:db8::/32 0\n2001:db8:1::/48 7'
	reads '10.0.0.0/16 1\n::1\n10.0.0.0/8 2\n0.0.0.0/0 3\n' \
		'10.0.0.0/16 1\n::1/128 0\n10.0.0.0/8 2\n0.0.0.0/0 3'
	reads 'network,mask\n2001:db8::,ffff:ffff::\n' '2001:db8::/32 0'
	reads "$nested" '192.0.2.0/24 1\n192.0.2.128/25 2'
	PARSE=(--ranges)
	rejects "$nested" '2: the range 192.0.2.128/25 * overlaps 192.0.2.0/24 on line 1;*--prefixes'
}

@test "prefix files: a range is cut into the fewest blocks" {
	notes '1,6,9\n' '0.0.0.1/32 9\n0.0.0.2/31 9\n0.0.0.4/31 9\n0.0.0.6/32 9' '*into 4 blocks'
	reads '0.0.0.0-255.255.255.255\n' '0.0.0.0/0 0'
	reads '255.255.255.253 255.255.255.255\n' '255.255.255.253/32 0\n255.255.255.254/31 0'
	reads '::,ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff\n' '::/0 0'
	reads '::ffff:ffff:ffff:ffff - 0:0:0:1::1\n' '::ffff:ffff:ffff:ffff/128 0\n0:0:0:1::/127 0'
	reads '10.0.0.0 768\n' '10.0.0.0/23 0\n10.0.2.0/24 0' --columns first,size
	printf '::1,ffff:ffff:ffff:ffff:ffff:ffff:ffff:fffe\n' >in
	[ "$(conlistctl parse --prefixes in | wc -l)" = 254 ]
}

@test "prefix files: entries may repeat or cross only where they agree" {
	notes '10.0.0.0/8\n11.0.0.0/8\n10.0.0.0/8\n' '10.0.0.0/8 0\n11.0.0.0/8 0' \
		'*counts once (1 dropped, from line 3)'
	reads '10.0.0.0/8 first\n10.0.0.0/8 second\n' '10.0.0.0/8 1'
	rejects '10.0.0.0/8 1\n10.0.0.0/8 2\n' '2: 10.0.0.0/8 is repeated, * than on line 1*'
	rejects '10.0.0.0/8 a\n10.0.0.0/8 b\n' '2: 10.0.0.0/8 is repeated*' --labels
	rejects '0.0.0.4/30 1\n0.0.0.0-0.0.0.5 2\n' \
		'2: the range 0.0.0.0 to 0.0.0.5 partly overlaps 0.0.0.4/30 on line 1*'
	reads '0.0.0.4/30 1\n0.0.0.0-0.0.0.5 2\n' '0.0.0.4/30 0\n0.0.0.0/30 0\n0.0.0.4/31 0' \
		--columns network
	reads '0-5 2\n1-2 1\n' '0.0.0.0/30 2\n0.0.0.4/31 2\n0.0.0.1/32 1\n0.0.0.2/32 1'
}

@test "prefix files: slips are refused as they were written" {
	rejects '2001:DB8::1/32\n' "1: '2001:DB8::1/32' has bits set * starts at 2001:db8::"
	rejects '::/129\n' '1: * is not an IPv6 address and a length*'
	rejects '10/8\n' '1: * is not an IPv4 address and a length'
	rejects '1 4294967296\n' '1: * is too large for an IPv4 address'
	rejects '0.0.0.1-::2\n' '1: * are not of one family'
	advises '10.0.0.0/8 11.0.0.0/8\n' '1: * may be another entry*' '10.0.0.0/8 1'
	rejects '1.1.1.1,2.2.2.2,3.3.3.3\n' '1: * may be another entry*'
	advises '64496 1\n10.0.0.0 256\n' '2: * mix numbers and addresses*' '10.0.0.0/24 0' \
		--columns first,size
	advises '10.0.0.0 256\n* 1\n' "2: first key '*' is not a number*" '10.0.0.0/24 0' \
		--columns first,size
	rejects '::2,::1\n' '1: the range ::2 to ::1 runs backwards'
	advises '2001:db8:: 32\n' '1: * may be a value or*' '2001:db8::/32 0'
}

@test "prefix files: --only skips the other family, and no typo" {
	notes '10.0.0.0/8\n::/0\n' '::/0 0' '*skipped 1 that --only leaves out, from line 1' --only ipv6
	reads '10.0.0.0/8\n::/0\n' '10.0.0.0/8 0' --only ipv4
	rejects '1,2\n' '1: no row has an address of the family*' --only ipv4
	rejects '10.0.0.0/8\n10.0.0.O/8\n' '2: *' --only ipv4
	rejects '10.0.0.0/8\n10.0.0.1:80\n' '2: *' --only ipv4
}

@test "prefix files: every form of the output is read again" {
	printf '10.0.0.0/8 1\n::/0 9223372036854775807\n' >blocks
	for format in '' --csv --json '--csv -n'; do
		# shellcheck disable=SC2086 # none, one or two options
		conlistctl parse --prefixes $format blocks | conlistctl parse --prefixes | cmp - blocks
	done
}

# Joins the blocks of each value again, and prints the ranges as tor's geoip has them.
join_blocks() {
	awk -F '[./ ]' '{ first = (($1 * 256 + $2) * 256 + $3) * 256 + $4 }
		$6 != line || first != next_key { if (line) printf "%.0f\n", next_key - 1; printf "%.0f,", first }
		{ line = $6; next_key = first + 2 ^ (32 - $5) }
		END { printf "%.0f\n", next_key - 1 }'
}

@test "prefix files: the blocks of tor's tables cover just their ranges" {
	local tor=$DATA/usr/share/tor

	grep -v '^#' "$tor/geoip" | cut -d , -f 1,2 >expected
	conlistctl parse --prefixes "$tor/geoip" | join_blocks | cmp - expected
	grep -v '^#' "$tor/geoip6" | cut -d , -f 1 >expected
	conlistctl parse --prefixes "$tor/geoip6" | awk -F '[/ ]' '$3 != line { print $1; line = $3 }' |
		cmp - expected
}
