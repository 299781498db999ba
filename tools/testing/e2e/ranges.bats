#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0
# Range maps, through debugfs, the ioctls and conlistctl.
# data: /usr/share/tor/geoip /usr/share/unicode/Scripts.txt

load helpers
load files

MAX=18446744073709551615
OPS=ranges/r/ops

setup() {
	enter_tree
	echo 'create-ranges r' >control
}

teardown() {
	leave_tree
}

@test "ranges: every command has its answer" {
	answers $OPS 'insert 10 19 7' '10 19 7'
	answers $OPS "insert 100 $MAX" "100 $MAX 0"
	answers $OPS 'lookup 19' '10 19 7'
	answers $OPS 'find-ge 20' "100 $MAX 0"
	answers $OPS 'find-le 99' '10 19 7'
	answers $OPS 'store 13 14 8' '13 14 8'
	answers $OPS 'remove-range 17 199' 2
	holds ranges/r/entries '10 12 7' '13 14 8' '15 16 7' "200 $MAX 0"
	holds ranges/r/entries_reverse "200 $MAX 0" '15 16 7' '13 14 8' '10 12 7'
	answers $OPS count 4
	mentions ranges/r/stats $'\nentries 4\n'
	answers $OPS 'find-gap 11' '17 27'
	answers $OPS 'alloc 16 5 ALIGN=0x10 min=40' '48 63 5'
	answers $OPS 'alloc 4 max=150 highest' '147 150 0'
	answers $OPS 'find-gap 10 max=16 anywhere' '0 9'
	answers $OPS 'remove 14' '13 14 8'
	answers $OPS pop-first '10 12 7'
	answers $OPS pop-last "200 $MAX 0"
	answers $OPS "store 0 $MAX 1" "0 $MAX 1"
	holds ranges/r/entries "0 $MAX 1"
}

@test "ranges: a refusal has a cause, and changes nothing" {
	refuses $OPS pop-last ENOENT 'the range map is empty'
	echo 'insert 10 19 7' >$OPS
	refuses $OPS 'insert 19 30' EEXIST '19 to 30 overlaps'
	refuses $OPS 'insert 5' EINVAL 'insert takes FIRST LAST [VALUE]'
	refuses $OPS 'store 5 4 1' EINVAL 'runs backwards'
	refuses $OPS 'lookup 20' ENOENT 'no range has key 20'
	refuses $OPS 'cmpxchg 10 7 8' EINVAL 'only on lists'
	refuses $OPS 'alloc 11 max=25' EBUSY 'no gap from 0 to 25 fits 11 keys'
	refuses $OPS 'alloc 0' ERANGE 'size 0'
	refuses $OPS 'alloc 1 align=3' EINVAL 'not a power of two'
	refuses $OPS 'alloc 1 min=2 max=1' EINVAL 'above max'
	for command in find-gap 'find-gap 1 2' 'alloc 1 lowest highest' 'alloc 1 min' 'alloc 1 top=1'; do
		refuses $OPS "$command" EINVAL 'takes SIZE'
	done
	holds ranges/r/entries '10 19 7'
	refuses control 'create r' EEXIST "already a range map named 'r'"
	for option in lazy stats node_keys=8; do
		refuses control "create-ranges s $option" EINVAL 'no choice'
	done
	printf 'create l\ncreate-ranges s irq-safe\n' >control
	mentions ranges/s/stats 'irq_safe 1'
	refuses lists/l/ops 'alloc 1' EINVAL 'only on range maps'
}

@test "ranges: the pieces that a store leaves count towards max_entries" {
	echo 3 >"$MAX_ENTRIES"
	printf 'insert 0 99 1\ninsert 200 299 2\n' >$OPS
	refuses $OPS 'store 10 19 3' ENOSPC 'the limit is 3'
	echo 'remove-range 10 19' >$OPS
	for command in 'remove-range 30 39' 'store 90 209 3' 'insert 500 500' 'alloc 1'; do
		refuses $OPS "$command" ENOSPC 'the limit is 3'
	done
	refuses $OPS 'insert 0 0' EEXIST overlaps
	printf 'store 0 9 4\nstore 5 250 5\n' >$OPS
	holds ranges/r/entries '0 4 4' '5 250 5' '251 299 2'
	printf 'store 0 299 6\nstore 10 19 7\n' >$OPS
	holds ranges/r/entries '0 9 6' '10 19 7' '20 299 6'
}

@test "ranges: the ioctls" {
	ioctl_ranges calls
}

@test "ranges: racing writers keep the count exact, and readers see no overlap" {
	ioctl_ranges race
	conlistctl check busy
}

@test "ranges: conlistctl's commands" {
	cd "$BATS_TEST_TMPDIR"
	gives 0 '' create-ranges net --irq-safe
	gives 0 '' insert net 10.0.0.0 10.255.255.255 7
	gives 1 "*overlaps*'store' overwrites" insert net 10.1.0.0 11.0.0.0
	gives 2 '*too few*NAME FIRST LAST*' insert net 5
	gives 2 '*FIRST is above LAST' store net 5 4 1
	gives 0 '167772160 184549375 7' lookup net 10.1.2.3
	gives 1 '*no range has key 9.9.9.9' lookup net 9.9.9.9
	gives 0 '*{"first": 167772160, "last": 184549375, "value": 7}*' find-ge net 0 --json
	gives 0 '' store net 0 99 1
	gives 0 1 remove-range net 10 19
	gives 0 '16 19' find-gap net 4 --align 8
	gives 0 $'first,last\n15,19' find-gap net 5 --max 99 --place highest --csv
	gives 0 '10 19 5' alloc net 10 5
	gives 1 '*no gap*' alloc net 1 --max 99
	gives 2 '*power of two' alloc net 1 --align 3
	gives 0 $'20 99 1\n10 19 5' dump net --first 15 --last 50 --reverse
	gives 0 '167772160 184549375 7' pop-last net
	gives 0 '*net,ranges,indexed,3,*' list --csv
	gives 2 "*'net' is a range map*" cmpxchg net 1 2 3
	conlistctl create l
	gives 2 '*too many*NAME KEY*' insert l 1 2 3
	gives 2 "*'l' is a list*" alloc l 1
}

@test "ranges: every form of dump restores a map, which check and graph can see" {
	cd "$BATS_TEST_TMPDIR"
	conlistctl load r /usr/share/unicode/Scripts.txt
	awk 'BEGIN { for (i = 0; i < 3000; i++) print 2000000 + 3 * i, 2000001 + 3 * i, i }' >extra
	conlistctl load r extra
	conlistctl dump r >saved
	conlistctl parse --ranges /usr/share/unicode/Scripts.txt | sort -n | cat - extra | cmp - saved
	cmp saved "$ROOT/ranges/r/entries"
	conlistctl dump r --reverse | tac | cmp - saved
	for format in --csv --json --reverse; do
		conlistctl create-ranges copy
		conlistctl dump r $format | conlistctl load copy
		conlistctl dump copy | cmp - saved
		conlistctl destroy copy
	done
	gives 0 'r: ok' check r
	gives 0 'digraph "r" {*children*->*slots*}' graph r --max-nodes 5000
	{ conlistctl stats -J r && conlistctl graph -J r --max-nodes 5000; } | jq -es "
		.[0].stats[0].entries == $(wc -l <saved) and
		([.[1].nodes[] | select(.level == 0).entries] | add) == $(wc -l <saved)"
}

@test "ranges: a store between two pages leaves a dump that loads" {
	local base=1000000000000000 way

	cd "$BATS_TEST_TMPDIR"
	for ((i = 0; i < 9; i++)); do
		seq -w 0 999 | sed "s/.*/10000000000$i&0 10000000000$i&4/"
	done >many
	# A pipe holds only a part of the dump, so the reader waits with a page in hand.
	for way in "cat $ROOT/ranges/r/entries" "cat $ROOT/ranges/r/entries_reverse" \
		'conlistctl dump r' 'conlistctl dump r --reverse'; do
		conlistctl remove-range r 0 $MAX
		conlistctl load r many
		$way | {
			dd bs=1 count=1 2>/dev/null
			conlistctl store r $((base + 5)) $((base + 89985)) 7
			cat
		} >saved
		grep -q ' 7$' saved
		conlistctl parse --ranges saved >/dev/null
	done
}

@test "ranges: an overlap or the limit loads nothing" {
	cd "$BATS_TEST_TMPDIR"
	conlistctl insert r 100 199 1
	printf '1 5\n300 400\n4 9\n' >bad
	printf '120 129 2\n1 5 3\n140 149 4\n' >clash
	fails 2 'bad:3: *line 3 overlaps*line 1' conlistctl load r bad
	fails 1 "clash:1: 120 to 129 overlaps 100 to 199 in 'r'*" conlistctl load r clash
	echo 5 >"$MAX_ENTRIES"
	fails 3 '*limit of 5 entries; nothing was loaded' conlistctl load r clash --replace
	# The pipe opens after load has read the limit, so its own check passes.
	mkfifo pipe
	{ echo 2 >"$MAX_ENTRIES" && printf '1 2\n3 4\n'; } >pipe &
	fails 3 'pipe: read as *pipe:2:*nothing was loaded' conlistctl load r pipe
	wait $!
	holds "$ROOT/ranges/r/entries" '100 199 1'
	echo 6 >"$MAX_ENTRIES"
	conlistctl load r clash --replace
	holds "$ROOT/ranges/r/entries" '1 5 3' '100 119 1' '120 129 2' '130 139 1' '140 149 4' '150 199 1'
}

@test "ranges: geoip, iomem and a process's maps load as they are" {
	local first last total

	total=$(wc -l </usr/share/tor/geoip)
	conlistctl load r /usr/share/tor/geoip
	IFS=, read -r first last _ < <(tail -n 1 /usr/share/tor/geoip)
	answers $OPS "lookup $((first + 1))" "$first $last $total"
	(($(conlistctl count r) > total - 100))
	conlistctl check r

	printf 'create-ranges %s\n' memory maps >control
	conlistctl load memory /proc/iomem
	answers ranges/memory/ops count "$(grep -c '^[^ ]' /proc/iomem)"
	conlistctl load maps /proc/$$/maps
	IFS='- ' read -r first last _ </proc/$$/maps
	answers ranges/maps/ops pop-first "$((0x$first)) $((0x$last - 1)) 1"
}
