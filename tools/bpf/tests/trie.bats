#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0

load common

# same_as_trie 4|6
same_as_trie() {
	local set

	for set in $SETS; do
		[[ $set = *$1 ]] || continue
		conlistctl create-prefixes "$set" "ipv$1"
		conlistctl load "$set" "/tests/$set"
		noted bpf_trie same "$set" "/tests/$set.parsed"
		conlistctl check "$set"
		return
	done
	fail "no table of IPv$1 in '$SETS'"
}

@test "trie: the same answers on geoip's IPv4 table" {
	same_as_trie 4
}

@test "trie: the same answers on geoip's IPv6 table" {
	same_as_trie 6
}
