# SPDX-License-Identifier: GPL-2.0
# Turn the lines of "measure" into the manual's tables, with the medians of their rounds.
# Of the bursts of packets the fastest counts, as the host has disturbed that one least.

$1 == "figure" {
	if (!($2 in known))
		sets[known[$2] = ++nr_sets] = $2
	values[$2, $3, $4, ++runs[$2, $3, $4]] = $5
}

function result(set, what, who,  n, i, j, sorted) {
	n = runs[set, what, who]
	for (i = 1; i <= n; i++) {
		for (j = i; j > 1 && sorted[j - 1] > values[set, what, who, i]; j--)
			sorted[j] = sorted[j - 1]
		sorted[j] = values[set, what, who, i]
	}
	if (what == "packets")
		return sorted[n]
	return (sorted[int((n + 1) / 2)] + sorted[int(n / 2) + 1]) / 2
}

function name(set) {
	if (set == "hosts4")
		return "single hosts"
	if (set == "reduced4")
		return "China reduced"
	return (set ~ /^CN/ ? "China" : set ~ /^US/ ? "US" : "world") " IPv" substr(set, length(set))
}

function begin_table(title, columns) {
	printf "%s.. csv-table:: %s\n   :header: %s\n\n", tables++ ? "\n" : "", title, columns
}

# The figures of all four, divided by "unit".
function figures(set, what, unit, format,  i, who, text) {
	split("stock roomy nft conlist", who, " ")
	for (i = 1; i <= 4; i++)
		text = text sprintf(", " format, result(set, what, who[i]) / unit)
	return text
}

# How many times better conlist is than "peer".
function gain(set, what, peer,  ratio) {
	ratio = result(set, what, peer) / result(set, what, "conlist")
	return what == "packets" ? 1 / ratio : ratio
}

function gains(set, what, target,  stock, roomy) {
	stock = gain(set, what, "stock")
	roomy = gain(set, what, "roomy")
	return sprintf(", %.2f, %.2f, %s", stock, roomy, !target ? "none" : target ": " \
		       (stock < target ? "missed" : roomy < target ? "met; not on roomy" : "met"))
}

# A fast wrong answer is no result.
function check_hits(set, what,  ours) {
	ours = result(set, what "-hits", "conlist")
	if (ours == result(set, what "-hits", "stock") && (what == "random" || ours == 16384))
		return
	print "the modules' answers are wrong for " set ", " what | "cat >&2"
	exit 1
}

function matches(what, title, target,  i, set) {
	begin_table(title, "Set, Prefixes, Lengths, " PEERS ", " GAINS)
	for (i = 1; i <= nr_sets; i++) {
		check_hits(set = sets[i], what)
		printf "   %s, %d, %d%s%s\n", name(set), result(set, "prefixes", "all"),
		       result(set, "lengths", "all"), figures(set, what, 1000, "%.0f"),
		       gains(set, what, set ~ /^(hosts|reduced)/ ? 1 : target)
	}
}

function packets(  i, set, share) {
	begin_table("Thousands of packets a second, from random addresses, past one rule",
		    "Set, no rule, " PEERS ", " GAINS ", Of the rate with no rule")
	for (i = 1; i <= nr_sets; i++) {
		if (!runs[set = sets[i], "packets", "none"])
			continue
		share = 100 * gain(set, "packets", "none")
		printf "   %s, %.0f%s%s, %d%%%s\n", name(set), result(set, "packets", "none") / 1000,
		       figures(set, "packets", 1000, "%.0f"),
		       gains(set, "packets", set == "CN4" ? 1.5 : set == "US4" ? 2.5 : 0), share,
		       set == "world4" ? "" : " (80%: " (share < 80 ? "missed" : "met") ")"
	}
}

function loads(  i, set) {
	begin_table("Loading a set, and the kernel's memory for it", "Set, Unit, " PEERS ", " GAINS)
	for (i = 1; i <= nr_sets; i++) {
		if (!runs[set = sets[i], "load", "conlist"])
			continue
		print "   " name(set) ", seconds" figures(set, "load", 1e6, "%.2f") gains(set, "load", 1)
		print "   " name(set) ", MiB" figures(set, "memory", 2 ^ 20, "%.1f") \
		      gains(set, "memory", 1)
	}
}

END {
	PEERS = "stock, roomy, nftables, conlist"
	GAINS = "Gain on stock, Gain on roomy, Target"
	matches("random", "Nanoseconds to match a random address", 10)
	matches("members", "Nanoseconds to match a member", 5)
	packets()
	loads()
}
