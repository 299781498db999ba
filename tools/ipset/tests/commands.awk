# SPDX-License-Identifier: GPL-2.0
# awk -v seed=N -v count=N: random commands for "ipset -", good and bad.
#
# They keep clear of what the stock type leaves to its hash function: no set gets full,
# and every add gives both counters, as a reused slot would keep its old ones.

# The same numbers from every awk.
function below(n) {
	seed = (seed * 48271) % 2147483647
	return int(seed / 16) % n
}

function one_of(words,  list) {
	return list[1 + below(split(words, list, " "))]
}

# Few enough addresses that prefixes nest, and commands meet what others added.
function address(six) {
	if (six)
		return one_of("0 2001 ffff") ":" one_of("0 db8") ":0:" one_of("0 1 8000") ":" \
		       one_of("0 8000") ":0:0:" one_of("0 1 2 ffff")
	return one_of("0 10 10 255") "." one_of("0 128 255") "." one_of("0 1 255") "." \
	       one_of("0 1 2 77 255")
}

function network(six,  kind, first) {
	kind = below(20)
	first = address(six)
	if (kind < 5)
		return first
	if (kind < 7 && (!six || !below(8)))
		return first "-" (six ? address(six) : near(first))
	if (kind < 9)
		return first "/" below(six ? 130 : 34)
	return first "/" one_of(six ? "1 16 32 63 64 65 127 128" : "1 8 9 16 23 24 31 32")
}

function near(first,  part) {
	split(first, part, ".")
	return part[1] "." part[2] "." one_of("0 1 255") "." below(256)
}

function create(set,  more) {
	if (below(2))
		more = more " timeout " below(3) * 104000
	more = more (below(2) ? " counters" : "") (below(2) ? " comment" : "")
	more = more (below(3) ? "" : " skbinfo") (below(4) ? "" : " forceadd")
	if (!below(3))
		more = ""
	if (!below(3))
		more = more " bucketsize " below(16) " maxelem " 100000 + below(2)
	if (!(set in options))
		options[set] = more
	return "create " set " hash:net family " (set ~ /6/ ? "inet6" : "inet") " initval 0x7" more
}

# Now and then an extension that the set lacks.
function wants(set, extension) {
	return index(options[set], extension) ? below(3) : !below(60)
}

function add(set,  line) {
	line = "add " set " " network(set ~ /6/) (below(4) ? "" : " nomatch")
	if (wants(set, "timeout"))
		line = line " timeout " one_of("0 105000 305000 2147483")
	if (index(options[set], "counters") || !below(60))
		line = line " packets " below(1000) " bytes " below(100000)
	if (wants(set, "comment"))
		line = line " comment " sprintf("%0" one_of("1 20 255") "d", below(10))
	if (wants(set, "skbinfo"))
		line = line " " one_of("skbmark=0x5 skbmark=0x10/0xf0 skbprio=1:2 skbqueue=3")
	gsub("=", " ", line)
	return line
}

function exchange(set, other,  held) {
	if (set in options && other in options && (set ~ /6/) == (other ~ /6/)) {
		held = options[set]
		options[set] = options[other]
		options[other] = held
	}
	return "swap " set " " other
}

function command(set, exist,  kind) {
	kind = below(400)
	if (kind < 3 || !(set in options))
		return create(set) exist
	if (kind < 160)
		return add(set) exist
	if (kind < 240)
		return "del " set " " network(set ~ /6/) exist
	if (kind < 395)
		return "test " set " " (below(3) ? address(set ~ /6/) : network(set ~ /6/)) \
		       (below(4) ? "" : " nomatch")
	if (kind < 397)
		return exchange(set, one_of(sets))
	if (kind < 398)
		return "flush " set
	delete options[set]
	return "destroy " set
}

BEGIN {
	sets = "a4 b4 a6 b6"
	# Once given, -exist holds until ipset ends, which it does at each "save".
	seed += 1000003
	for (i = 1; i <= count; i++) {
		print command(one_of(sets), i % 250 > 170 ? " -exist" : "")
		if (i % 250 == 0 || i == count)
			print "save"
	}
}
