# SPDX-License-Identifier: GPL-2.0
# From a line about the guest and the lines of timing.c, to the manual's tables.

BEGIN {
	names["cn"] = "China"
	names["us"] = "US"
	names["world"] = "the world"
}

function verdict(met) {
	return met ? "met" : "missed"
}

function rule(cells,    text, i) {
	text = "================"
	for (i = 0; i < cells; i++)
		text = text " ========="
	return text
}

# @headings and each row of @rows are cells with tabs between them.
function table(caption, headings, rows,    cells) {
	cells = split(headings, unused, "\t") - 1
	print caption "\n\n" rule(cells)
	lines(headings "\n")
	print rule(cells)
	lines(rows)
	print rule(cells) "\n"
}

function lines(text,    row, rows, cell, cells, i, j) {
	rows = split(text, row, "\n") - 1
	for (i = 1; i <= rows; i++) {
		cells = split(row[i], cell, "\t")
		printf "%-16s", cell[1]
		for (j = 2; j <= cells; j++)
			printf " %9s", cell[j]
		print ""
	}
}

function times(ours, theirs, target,    text) {
	text = sprintf("%s\t%d\t%.0f\t%.0f\t%.1f", set, $2, ours, theirs, theirs / ours)
	if (part == "native")
		text = text "\t" target ": " verdict(theirs / ours >= target)
	return text "\n"
}

NR == 1 {
	guest = $0
	next
}

{
	country = substr($1, 1, length($1) - 1)
	set = names[country] ", IPv" substr($1, length($1))
	random = random times($3, $4, country == "world" ? 4 : 2)
	members = members times($5, $6, 4)
	if (part == "native" && country == "world")
		memory = memory sprintf("%s\t%d\t%.1f\t%.1f\t%.1f\t3: %s\n", set, $2, $7 / 2^20,
					$8 / 2^20, $8 / $7, verdict($8 / $7 >= 3))
}

END {
	headings = "Set\tPrefixes\tconlist\tLPM trie\tRatio" (part == "native" ? "\tTarget" : "")
	if (part == "native")
		print "The kfunc with its handle, beside the trie's lookup, both called from C."
	else
		print "The whole XDP program of the example, on each, through BPF_PROG_TEST_RUN."
	print "The guest is " guest ", on " processor ".\n"
	table("Nanoseconds for a random address, which for IPv6 is in 2000::/3:", headings, random)
	table("Nanoseconds for a member of the set:", headings, members)
	if (memory)
		table("MiB of slab memory:", headings, memory)
}
