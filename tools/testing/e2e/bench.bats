#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0
# The benchmark's behaviour and counts, never its speed. "make test-bench" has its workloads.
# shellcheck disable=SC2016,SC2154 # jq's variables, and those that the helpers set

load helpers

setup() {
	load_modules
	cd "$BATS_TEST_TMPDIR" || return
}

teardown() {
	[ -z "${runner-}" ] || ! kill "$runner" || wait "$runner" || :
}

bench() {
	conlistctl bench --repeats 1 --json "$@" >out
}

# results FILTER: it must be true of the array of results.
results() {
	jq -e ".results | length > 0 and ($1)" out >/dev/null || fail "not $1:" "$(<out)"
}

# rejects STATUS CAUSE OPTION...
rejects() {
	local status=0

	conlistctl bench "${@:3}" >out 2>&1 || status=$?
	[ $status = "$1" ] || fail "${*:3}: status $status"
	mentions out "$2"
}

# Start a long run as $runner, and wait for its threads.
start_long_run() {
	conlistctl bench --repeats 1 --warmup 0 "$@" >long 2>&1 3>&- &
	runner=$!
	until grep -qs '^conlist/2$' /proc/[0-9]*/comm; do
		kill -0 $runner
	done
}

# ends STATUS: wait for $runner.
ends() {
	local status=0

	wait "$runner" || status=$?
	runner=
	[ $status = "$1" ] || fail "status $status:" "$(<long)"
}

# by_kernel USUAL DEBUG: a size. The debug kernel is slow, and reports a broken rule at any size.
by_kernel() {
	if [ "$GUEST_KERNEL" = kasan ]; then echo "$2"; else echo "$1"; fi
}

@test "bench: one seed gives every map the same answers" {
	bench --algo all --prefill 64 --ops 2000 --pattern sparse,window
	results 'all(.error == null and .lookup_ops + .insert_ops + .remove_ops == 2000)
		and ([.[].algo] | contains(["indexed", "maple", "xarray", "rbtree", "rhashtable"]))
		and ([.[] | [.pattern, .lookup_hits, .insert_hits, .remove_hits, .entries]]
			| unique | length == 2)'
}

@test "bench: every pattern passes its check on the kernel's maps, with threads" {
	bench --prefill 200 --ops 2000 --threads 2 --shrink 50 --pattern dense,zipf,rising,fresh
	results 'length == 20 and all(.error == null and .entries > 0)'
	bench --pattern sweep,stripes --range 100 --threads 2
	results 'all(.ops == 900 and .entries == 0 and .insert_hits == .remove_hits)
		and all(.pattern == "sweep" or .insert_hits == 200)'
}

@test "bench: queues, beside the kernel's" {
	bench --pattern pairs --ops 2000 --threads 2 --prefill 10
	results 'all(.insert_hits == 2000 and .remove_hits + .entries == 2010)
		and ([.[].algo] | contains(["segmented", "ptr_ring", "kfifo"]))'
	bench --algo ptr_ring,kfifo,segmented --roles 0/2/0 --range 64 --prefill 0 --ops 100
	results 'map(.entries) == [64, 64, 200]'
}

@test "bench: walks, and a peer that cannot walk" {
	bench --walk 100 --prefill 500 --ops 300
	results '(map(select(.error)) | map(.algo)) == ["rhashtable"]
		and ([.[].lookup_hits | numbers] | unique | length == 1)'
	rejects 2 'rhashtable cannot walk' --algo rhashtable --walk 100
}

@test "bench: nearest keys, and walks both ways" {
	bench --find ge,le --walk 0,5 --prefill 100 --ops 1000
	results '(map(select(.error) | [.algo, .find]) | unique)
			== [["rhashtable", "ge"], ["rhashtable", "le"], ["xarray", "le"]]
		and (map(select(.error == null) | [.find, .lookup_hits]) | unique | length == 2)'
	rejects 2 'eq, ge or le' --find near
}

@test "bench: timers, a log, a cut and short lives" {
	bench --algo embedded,caller-locks,rbtree --pattern timers,log --prefill 300 \
		--ops 2000 --threads 1,2
	results 'all(.entries == 300 and .insert_ops == 2000 * .threads
		and (.scaling != null) == (.threads == 2))'
	bench --algo indexed,embedded,maple --pattern cut --prefill 5000
	results 'all(.remove_hits == 4999 and .entries == 5000 and .peak_ratio >= 1)'
	bench --algo indexed,embedded,maple --pattern lifetime --prefill 1,40 --ops 20
	results 'all(.insert_hits == 20)'
	bench --pattern prealloc --ops 20
	results 'all(.insert_hits == 20)'
	rejects 2 'takes no mix' --pattern timers --mix 100/0/0
	rejects 2 'times one call' --pattern cut --threads 2
	rejects 2 'cannot run the pattern' --algo xarray --pattern log
}

@test "bench: a map is reused while it keeps its size, and goes with the module" {
	# The second case repeats the inserts of the first, so on the same map none is new.
	bench --reuse --prefill 2000 --mix 0/100/0,0/100/0 --ops 40
	results '(.[:5] | all(.insert_hits > 0)) and (.[5:] | all(.insert_hits == 0))'
	bench --reuse --algo indexed --prefill 2000 --mix 0/100/0,0/100/0 --ops 400 --seed 2
	results 'all(.insert_hits > 100)'
	bench --reuse --prefill 100,200 --mix 100/0/0 --ops 1
	rmmod conlist_ctl
}

@test "bench: ranges" {
	bench --pattern ranges --prefill 300 --ops 2000 --walk 0,1,5
	results 'map([.walk, .lookup_hits, .insert_hits, .entries]) | unique | length == 3'
	bench --pattern ranges --range 300 --prefill all --mix 100/0/0 --ops 99
	results 'all(.lookup_hits == 99)'
	bench --pattern stores --prefill 1000 --ops 5000
	results '(map(.entries) | unique | length == 1) and all(900 < .entries and .entries < 1100)'
	bench --algo all --pattern stores,fit-low,fit-high,fit-any,copy --prefill 3,500 --ops 300 \
		--threads 1,2 --reuse
	results 'all(.insert_ops == 300 * .threads or (.error | test("holds no ranges|cannot run")))'

	printf '20,29,b\n0,9,a\n30,18446744073709551615,c\n' >table
	bench --ranges table --prefill all --mix 100/0/0 --ops 99
	results 'all(.pattern == "range-file" and .entries == 3 and .lookup_hits == 99)'
	rejects 2 'would use the file of --ranges' --preset maps --ranges table
	rejects 2 'takes no find' --algo maple --pattern ranges --find ge
}

@test "bench: several threads copy one map, and no peer sleeps under a spinlock" {
	bench --algo all --pattern copy --prefill "$(by_kernel 32768 500)" --threads 4 --ops 3
	results 'any(.algo == "embedded" and .error == null)
		and all(.insert_hits == 12 or (.error | test("holds no ranges|cannot run")))'
}

@test "bench: a tall maple tree is cut and destroyed" {
	size=$(by_kernel 65536 4096)
	bench --algo maple --pattern cut --prefill "$size"
	results "all(.remove_hits == $size - 1)"
	bench --algo maple --pattern ranges --prefill "$size" --mix 100/0/0 --ops 1
	results "all(.entries == $size)"
}

@test "bench: every scene passes its check, on conlist and on its peers" {
	bench --algo caller-locks,single-calls,maple,rbtree --prefill 200 --ops 300 --reuse \
		--pattern "$(echo {chain,batch,churn}{,-pages,-clusters} | tr ' ' ,)"
	results 'length == 36 and all(.entries == 200 and .lookup_hits + .insert_hits
		== (if .pattern | startswith("batch") then 32 else 1 end) * 300)'
	bench --pattern small,small-pages,small-clusters --range 640 --ops 300 --threads 2
	results 'all(.prefill == 32 and .entries == 640 and .lookup_hits == 600)'
	bench --algo all --pattern aligned,misaligned,remove-run,toggle,toggle-pages,grow \
		--prefill 80 --ops 3
	results 'all(.insert_hits >= 3 or (.error | test("cannot run")))
		and (map(select(.algo == "caller-locks" and .error == null)) | length == 6)'
	rejects 2 'runs on one thread' --pattern churn --threads 2
	rejects 2 'needs as many entries' --pattern remove-run --walk 9 --prefill 8
}

@test "bench: wide keys" {
	bench --words 2,3,4,8 --pattern sparse,prefix --find eq,ge,le \
		--prefill 200 --ops 500
	results 'all(.error == null) and (group_by([.pattern, .words, .find])
		| length == 24 and all(map([.lookup_hits, .entries]) | unique | length == 1))'

	printf '%s\n' ::,::9,a ::ffff:ffff:ffff:ffff,::ffff:ffff:ffff:ffff,b 0:0:0:1::,1::,c >table
	bench --ipv6 table --prefill all --find ge,le --mix 100/0/0 --ops 99
	results 'all(.words == 2 and .entries == 3 and .lookup_hits == 99)'
	rejects 2 'needs keys of one word' --algo rbtree --words 2 --pattern dense
	rejects 2 'maple has no wide keys' --algo maple --words 2
}

@test "bench: counters cover the measurement alone, and show what a cursor saves" {
	bench --algo michael,doubly-cursor --counters --pattern dense --range 600 --mix 80/10/10 \
		--ops 10000 --warmup 0.05
	results 'all(.adds == .insert_hits and .removes == .remove_hits)
		and (.[0].lookup_hops_per_op | 130 < . and . < 170)
		and (.[1].lookup_hops_per_op | 85 < . and . < 115)'
}

@test "bench: medians, intervals, ratios and labels" {
	bench --algo indexed,rbtree,maple --baseline maple --prefill 50 --ops 500 --repeats 6 \
		--latency --threads "$(($(nproc) + 1))"
	results '.[2].mops as $base | all(.format == 1 and .repeats == 6 and .confidence == 0.96875
		and .mops_low <= .mops and .mops <= .mops_high and .baseline == "maple"
		and (.ratio * $base / .mops | 0.999 < . and . < 1.001)
		and .p50_ns <= .p99_ns and .p99_ns <= .p999_ns and .p999_ns > 0 and .oversubscribed)'

	env -u GUEST_ACCEL conlistctl bench --algo indexed --prefill 9 --ops 9 --threads 1,64 >out
	mentions out OVERSUBSCRIBED
	[[ $text != *EMULATED* ]] || [ "$GUEST_ACCEL" = emulated ]
	[[ $text == *EMULATED* ]] || [ "$GUEST_ACCEL" != emulated ]

	conlistctl bench --algo indexed --prefill 9 --ops 9 --csv >out
	mentions out 'format,preset,pattern,'
}

@test "bench: memory is counted, and falls as a map shrinks" {
	bench --algo indexed,maple,rbtree --prefill 20000 --mix 100/0/0 --ops 1 --shrink 0,90
	results '(.[:3] | all(.entries == 20000 and 16 < .bytes_per_key and .bytes_per_key < 64))
		and (.[3:] | all(1800 < .entries and .entries < 2200 and .bytes < 200000))'
	bench --algo lazy --prefill 10 --mix 0/50/50 --ops 2000
	results 'all(.peak_rcu_bytes > 0)'
	bench --algo xarray --prefill 4000 --mix 100/0/0 --ops 1 --shrink 90
	results 'all(.bytes > 1000 * .entries and .peak_bytes > 4 * .bytes)'
}

@test "bench: slabs hold far more than the nodes, once most keys have gone" {
	[ "$GUEST_KERNEL" != kasan ] || skip "KASAN pads objects, and holds freed ones back"
	bench --algo rhashtable --prefill 2^17 --mix 100/0/0 --ops 1 --shrink 90
	results 'all(.slab_bytes > 3 * .bytes and .slab_bytes_per_key > 3 * .bytes_per_key)'
	bench --pattern chain --prefill 9 --ops 1
	results 'all(.slab_bytes == null)'
}

@test "bench: keys from a file" {
	printf 'address\r\n0\r\nffffffffffffffff\r\n10\r\n' >keys
	bench --keys keys --hex --mix 0/100/0 --ops 200
	results 'all(.pattern == "file" and .range == 3 and .entries == 3)'
	rejects 2 'the file has 3 keys' --keys keys --hex --range 4
	printf '1\n2\n1\n' >keys
	rejects 2 keys:3: --keys keys
}

@test "bench: a preset, and options that override it" {
	bench --preset platz --prefill 20 --ops 50 --mix 90/9/1
	results 'map([.algo, .node_keys]) == [["lazy", null], ["michael", null], ["chunked", 8],
		["chunked", 512], ["unrolled", 8], ["unrolled", 512]] and all(.range == 65536)'
	bench --preset cosentino --ops 20 --prefill 10
	results 'length == 14 and .[0].lookup_ops == 40 and .[0].insert_ops == 20'
}

@test "bench: the presets for order, embedding, ranges and wide keys run whole" {
	echo '1,5,a' >table
	echo '::1,::5,a' >table6
	bench --preset order,embed,wide --ipv6 table6 --prefill 1 --threads 1 --ops 20
	results 'all(.error == null) and any(.pattern == "cut") and any(.pattern == "file")'
	bench --preset ranges --ranges table --range 1 --prefill 1 --threads 1 --ops 20 \
		--algo embedded
	results 'all(.error == null) and any(.pattern == "range-file")'
}

@test "bench: bad parameters are refused before anything runs" {
	rejects 2 'not 100' --seconds 3000 --mix 100/0/0,50/20/20
	rejects 2 "no algorithm 'skip'" --algo skip
	rejects 2 "no pattern 'odd'" --pattern odd
	rejects 2 "no preset 'x'" --preset x
	rejects 2 'limit of 1024' --threads 1025
	rejects 2 'an hour' --seconds 3601
	rejects 2 'exclude each other' --seconds 1 --ops 1
	rejects 2 'range only 10' --range 10 --prefill 11
	rejects 2 'keys in a node' --algo unrolled --node-keys 3
	rejects 2 'cannot be compared' --algo indexed,segmented
	bench_test defaults
	bench_test refusals
}

@test "bench: a second run is refused, and a signal ends the first at once" {
	start_long_run --algo indexed --prefill 10 --threads 3 --seconds 3000
	rejects 3 'another benchmark is running' --algo rbtree
	kill -INT "$runner"
	ends 130
	mentions long interrupted
}

@test "bench: a CPU that goes down voids the run" {
	[ -e /sys/devices/system/cpu/cpu1/online ] || skip 'this kernel has no CPU hotplug'
	start_long_run --algo indexed --prefill 10 --threads 3 --seconds 3000
	echo 0 >/sys/devices/system/cpu/cpu1/online
	echo 1 >/sys/devices/system/cpu/cpu1/online
	ends 3
	mentions long 'a CPU came or went'
}

@test "bench: the debugfs file" {
	cd "$ROOT"
	echo 'algo=Maple pattern=SPARSE THREADS=2 mix=70/20/10 prefill=50 seconds=0.05' \
		repeats=3 >bench
	mentions bench $'algo maple\npattern sparse\nmix 70/20/10\n'
	mentions bench $'\nrepeats 3\n'
	[[ $text == *'emulated yes'* ]] || [ "$GUEST_ACCEL" != emulated ]

	echo 'roles=0/1/0 pattern=dense range=4 prefill=0 ops=200 counters=1' >bench
	refuses bench 'speed=9' EINVAL "no parameter 'speed'"
	refuses bench 'threads' EINVAL 'threads=VALUE'
	refuses bench 'seed=1 seed=2' EINVAL twice
	refuses bench 'mix=50/50' EINVAL LOOKUP/INSERT/REMOVE
	refuses bench 'seconds=0.0001' EINVAL 'a time such as'
	refuses bench 'seconds=3600 warmup=1' ERANGE 'an hour'
	refuses bench 'threads=1025' ERANGE 'limited to 1024'
	mentions bench $'\ninsert_ops 200\ninsert_hits 4\n'
	mentions bench $'\nadds 4\n'
}
