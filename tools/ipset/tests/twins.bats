# SPDX-License-Identifier: GPL-2.0
# The same input goes to the stock module and to ours, and must get the same answers.

load common

teardown() {
	clear_firewall
}

# on_both COMMAND...: leaves the output in "stock" and "conlist".
on_both() {
	local module

	for module in stock conlist; do
		serve $module
		"$@" >$module
	done
	diff -u stock conlist
}

# answers FILE: what ipset says to the commands, and the sets at each "save".
# The stock type lists in no order, its hashsize grows, and a timeout runs as we look.
answers() {
	converse "$1" |
		sed -E 's/ hashsize [0-9]+//; /^add/s/(timeout [0-9]+)[0-9]{4}/\1..../'
}

@test "random commands get the same answers" {
	local seed

	for seed in ${SEEDS:-1}; do
		echo "seed $seed"
		awk -v "seed=$seed" -v "count=${COMMANDS:-1500}" \
			-f "$BATS_TEST_DIRNAME/commands.awk" >commands
		on_both answers commands
		for answer in 'is in set' 'NOT in set' 'already added' 'not added' ' nomatch' end999; do
			grep -q "$answer" conlist
		done
	done
}

@test "every revision, and each mistake in a message, gets the same answer" {
	on_both messages
	[ "$(grep -c '^list: .*:77:68:79:00.* 0$' conlist)" = 16 ]
}

@test "ranges become the same prefixes" {
	printf '%s\n' 'create s hash:net initval 0x1' 'add s 0.0.0.0-255.255.255.255' \
		'add s 255.255.255.255-255.255.0.3' 'add s 1.0.0.8/29' 'add s 1.0.0.1-1.0.0.99' \
		'del s 1.0.0.1-1.0.0.3' 'add s 0.0.0.0-255.255.255.254 nomatch' save >commands
	on_both answers commands
	grep -q 'add s 1.0.0.4/30$' conlist
}

# The kernel cuts this range into more pieces than one call may add.
wide_range() {
	given 'create s hash:net hashsize 8192' 'add s 0.0.0.1-128.0.64.9'
	header s 'Number of entries'
	given 'del s 0.0.0.1-128.0.64.9'
	header s 'Number of entries'
	given 'add s 127.0.0.0/8' 'add s 64.0.0.0/2' 'add s 0.0.0.1-128.0.64.9' 2>&1 || true
}

@test "a range that takes several calls resumes, and keeps its line number" {
	on_both wide_range
	(($(head -n 1 conlist) > 16384))
	grep -q 'line 3: Element cannot be added' conlist
}

@test "a saved set restores into the other module, whole" {
	local module all='timeout 0 counters comment skbinfo forceadd'
	local each='packets 1 bytes 2 comment "a b" skbmark 0x1/0x3 skbprio 1:2 skbqueue 4'

	serve stock
	given "create s hash:net hashsize 64 maxelem 300 bucketsize 3 initval 0xabc $all" \
		"$(hosts s 299 "$each")" 'add s 10.0.0.0/8 nomatch' \
		'create t hash:net family inet6 hashsize 1000' 'add t 2001::/16' 'add t 2001::1 nomatch'
	ipset save >saved
	sort saved >wanted
	for module in conlist stock; do
		serve $module
		ipset restore <saved
		ipset save >saved
		sort saved | diff -u wanted -
	done
	[ "$(wc -l <wanted)" = 304 ]
}

# A dense nest of prefixes, and packets from all over it.
verdicts_and_counters() {
	local sources=(10.0.{0..3}.{0,1,63,64,127,128,129,200,255})

	{
		echo 'create s hash:net counters initval 0x1'
		awk 'BEGIN { for (i = 1; i < 60; i++) printf "add s 10.0.%d.%d/%d %s\n",
			i % 4, i * 71 % 256, 22 + i * 7 % 11, i % 3 ? "" : "nomatch" }'
	} | ipset -exist restore
	iptables -A INPUT -m set --match-set s src --packets-gt 2 -j DROP
	probe "${sources[@]}" "${sources[@]:0:20}"
	iptables -R INPUT 1 -m set --match-set s src --return-nomatch -j DROP
	probe "${sources[@]}"
	members s
}

@test "packets get the same verdicts, and leave the same counters" {
	on_both verdicts_and_counters
	grep -q 'nomatch packets [1-9]' conlist
	grep -qx '10[.0-9]*' conlist
}
