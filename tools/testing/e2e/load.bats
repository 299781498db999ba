#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0
# conlistctl load and dump, for lists, queues and prefix maps.
# data: /usr/share/tor/geoip /usr/share/tor/geoip6

load helpers
load files

setup() {
	load_modules
	cd "$BATS_TEST_TMPDIR" || return
}

teardown() {
	echo $((1 << 26)) >"$MAX_ENTRIES"
}

@test "load: every form of dump restores a list exactly" {
	awk 'BEGIN { print "18446744073709551615 9223372036854775807"
		for (i = 0; i < 5000; i++) print i * 7919 % 5003, i }' >keys
	conlistctl create first
	[ "$(conlistctl load first keys)" = "loaded 5001" ]
	conlistctl dump first >saved
	conlistctl parse keys | cmp - saved
	for format in '' --csv --json '--csv --no-headings'; do
		conlistctl create second lazy
		# shellcheck disable=SC2086 # none, one or two options
		conlistctl dump first $format | conlistctl load second
		conlistctl dump second | cmp - saved
		conlistctl destroy second
	done
	[ "$(conlistctl dump first --first 0 --last 0)" = "0 0" ]
	conlistctl destroy first
}

@test "load: a bad line or a present key loads nothing" {
	conlistctl create kept
	conlistctl insert kept 5 50
	printf '1 1\n2 x\n' >bad
	printf '9 9\n5 5\n1 1\n' >clash
	fails 2 'bad:2:*' conlistctl load kept bad
	fails 1 "clash:2: key 5 is already in 'kept'*" conlistctl load kept clash
	[ "$(conlistctl load kept clash --replace --dry-run)" = "loadable 3" ]
	[ "$(conlistctl dump kept)" = "5 50" ]
	conlistctl load kept clash --replace
	[ "$(conlistctl dump kept)" = $'1 1\n5 5\n9 9' ]
	conlistctl destroy kept
}

@test "load: running out of room, at once or on the way, loads nothing" {
	seq 10 5009 >keys
	mkfifo pipe
	for algo in indexed michael; do
		conlistctl create tight $algo
		conlistctl insert tight 1 1
		# The pipe opens after load has read the limit, so its own check passes.
		{ echo 4500 >"$MAX_ENTRIES" && cat keys; } >pipe &
		fails 3 'pipe:*nothing was loaded' conlistctl load tight pipe
		wait $!
		fails 3 '*limit of 4500 entries; nothing was loaded' conlistctl load tight keys
		[ "$(conlistctl dump tight)" = "1 1" ]
		conlistctl destroy tight
		echo $((1 << 26)) >"$MAX_ENTRIES"
	done
}

@test "load: --replace is refused beforehand if it could not finish" {
	conlistctl create full
	conlistctl load full <<<$'1 1\n2 2\n9 9'
	conlistctl create fixed chunked
	echo 4 >"$MAX_ENTRIES"
	printf '%s 0\n' 2 3 4 >keys
	for option in --dry-run --replace; do
		fails 3 '*limit of 4 entries; nothing*' conlistctl load full keys --replace $option
		fails 3 'fixed: chunked has no store*' conlistctl load fixed keys --replace $option
	done
	[ "$(conlistctl dump full)" = $'1 1\n2 2\n9 9' ]
	conlistctl load full --replace <<<$'2 0\n3 0\n9 0'
	echo 1 >"$MAX_ENTRIES"
	conlistctl load full --replace <<<$'1 5\n3 5'
	[ "$(conlistctl dump full)" = $'1 5\n2 0\n3 5\n9 0' ]
	conlistctl destroy full fixed
}

@test "load: a queue keeps the file's order and repeats" {
	conlistctl create-queue line
	printf 'value\n3\n1\n3\n' | conlistctl load line
	fails 2 '*has 2 cells*' conlistctl load line <<<'1 2'
	[ "$(conlistctl pop line --all)" = $'3\n1\n3' ]
	conlistctl destroy line
}

@test "load: every form of dump restores a queue, which keeps its values" {
	awk 'BEGIN { for (i = 0; i < 5000; i++) print i * 7919 % 1009; print "9223372036854775807" }' >values
	tail -n +3 values >expected
	for algo in $(conlistctl algorithms -n | awk '$2 == "queue" { print $1 }'); do
		conlistctl create-queue "$algo" "$algo"
		[ -z "$(conlistctl dump "$algo")" ]
		conlistctl load "$algo" values
		printf 'pop\npop\n' >"$ROOT/queues/$algo/ops"
		conlistctl dump "$algo" | cmp - expected
		cmp "$ROOT/queues/$algo/entries" expected
	done
	for format in '' --csv --json; do
		conlistctl create-queue copy
		conlistctl dump segmented ${format:+"$format"} | conlistctl load copy
		conlistctl dump copy | cmp - expected
		conlistctl destroy copy
	done
	conlistctl pop segmented --all | cmp - expected
	fails 2 '*dumped whole' conlistctl dump segmented --first 1
	destroy_all
}

@test "load: the kernel's symbols, and UTF-16 with no plug-ins for iconv" {
	conlistctl create symbols
	cat /proc/kallsyms >symbols
	conlistctl load symbols symbols
	read -r address _ <symbols
	[[ $(conlistctl lookup symbols "0x$address") = *' 1' ]]
	reads '\xff\xfe4\x002\x00 \x007\x00' '42 7'
	conlistctl destroy symbols
}

@test "load: reading stops at the limit on entries" {
	conlistctl create-queue endless
	conlistctl create-prefixes blocks ipv6
	echo 100 >"$MAX_ENTRIES"
	yes 7 2>/dev/null | fails 3 'standard input:101: *limit of 100 entries; nothing was loaded' \
		conlistctl load endless
	fails 3 'standard input:1: *limit of 100 entries*' conlistctl load blocks <<<'::1-8000::'
	[ "$(conlistctl count endless) $(conlistctl count blocks)" = '0 0' ]
	conlistctl destroy endless blocks
}

@test "load: a prefix map takes blocks that nest, and every form of dump restores it" {
	awk 'BEGIN { print "::/0 9223372036854775807"; print "2001:db8::/32 1"
		for (i = 1; i < 5000; i++) printf "2001:db8:%x::/48 %d\n", i * 7919 % 5003, i }' >blocks
	conlistctl create-prefixes first ipv6
	[ "$(conlistctl load first blocks)" = 'loaded 5001' ]
	gives 0 '2001:db8::/32 1' lookup first 2001:db8:ffff::1
	conlistctl dump first >saved
	sort saved | cmp - <(sort blocks)
	for format in '' --csv --json '--csv --no-headings' --reverse; do
		conlistctl create-prefixes second ipv6
		# shellcheck disable=SC2086 # none, one or two options
		conlistctl dump first $format | conlistctl load second
		conlistctl dump second | cmp - saved
		conlistctl destroy second
	done
	conlistctl destroy first
}

@test "load: a prefix map loses nothing to a file that is refused" {
	conlistctl create-prefixes kept ipv4
	conlistctl insert kept 10.0.0.0/8 5
	printf '10.0.0.0/9 1\n10.0.0.0/8 2\n' >clash
	printf '11.0.0.0/8 1\n::/0 2\n' >mixed
	awk 'BEGIN { for (i = 0; i < 5000; i++) printf "10.%d.%d.0/24 0\n", i / 256, i % 256 }' >many
	fails 1 "clash:2: 10.0.0.0/8 is already in 'kept'*" conlistctl load kept clash
	fails 2 'mixed:2: *not an IPv4 address; --only ipv4*' conlistctl load kept mixed --replace
	gives 0 'loadable 2' load kept clash --replace --dry-run
	# The pipe opens after load has read the limit, so its own check passes.
	mkfifo pipe
	{ echo 4500 >"$MAX_ENTRIES" && cat many; } >pipe &
	fails 3 'pipe:4500:*nothing was loaded' conlistctl load kept pipe
	wait $!
	gives 0 '10.0.0.0/8 5' dump kept
	echo 2 >"$MAX_ENTRIES"
	conlistctl load kept clash --replace
	fails 3 '*limit of 2 entries*' conlistctl load kept --replace <<<'11.0.0.0/8 1'
	gives 0 $'10.0.0.0/8 2\n10.0.0.0/9 1' dump kept
	conlistctl destroy kept
}

@test "load: lookup and dump print labels again, and keys as hex or addresses" {
	conlistctl create-ranges places
	conlistctl load places --labels <<<$'16777216,16777471,AU\n16777472,16777727,"a b"'
	gives 0 "16777216 16777471 $((0x5541))" lookup places 1.0.0.1
	gives 0 '1.0.0.0 1.0.0.255 AU' lookup places 1.0.0.1 --labels --print-keys address
	gives 0 '0x1000100 0x10001ff "a b"' find-ge places 1.0.1.0 --labels --print-keys hex
	conlistctl insert places 1 2 3
	gives 0 '1 2 0x0000000000000003' lookup places 1 --labels
	for format in -n --csv --json; do
		conlistctl create-ranges copy
		conlistctl dump places --labels --print-keys address $format | conlistctl load copy --labels
		cmp <(conlistctl dump places) <(conlistctl dump copy)
		conlistctl destroy copy
	done
	conlistctl destroy places
}

@test "load: tor's tables go into prefix maps as they are" {
	local address country

	conlistctl create-prefixes four ipv4
	conlistctl create-prefixes six ipv6
	conlistctl load four --labels /usr/share/tor/geoip
	IFS=, read -r _ address country < <(sed -n 100000p /usr/share/tor/geoip)
	address=$((address >> 24)).$((address >> 16 & 255)).$((address >> 8 & 255)).$((address & 255))
	gives 0 "*/* $country" lookup four "$address" --labels
	conlistctl destroy four
	conlistctl load six --labels /usr/share/tor/geoip6
	IFS=, read -r _ address country < <(sed -n 100000p /usr/share/tor/geoip6)
	gives 0 "*/* $country" lookup six "$address" --labels
	conlistctl destroy six
}

@test "load: the manual's commands read six real layouts" {
	sed -n '/^Real layouts/,/^Loading/s/^   //p' /src/Documentation/conlistctl.rst >shown
	[ "$(grep -c '^# conlistctl load' shown)" = 6 ]
	conlistctl create-prefixes registry ipv4
	conlistctl create-prefixes cloud ipv4
	conlistctl create-prefixes drop ipv4
	printf 'create-ranges %s\n' asn symbols jit >"$ROOT/control"
	(cd /src/tools/testing/e2e/files/layouts && replay) <shown >printed
	diff shown printed
	destroy_all
}
