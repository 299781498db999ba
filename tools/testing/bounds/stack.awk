# SPDX-License-Identifier: GPL-2.0
# Read each file's call graph and then its disassembly, and print the deepest chain of frames
# below each of "calls". Fails past "limit", on recursion, and on a frame of no fixed size.
#
# Callbacks are handed down the stack. So an indirect call may reach any function whose
# address was taken further up the chain, unless that one is running already. The callbacks
# of a reshape are named after their members, and only a call of that member reaches them.

# GCC puts the source's path before the name of a static function.
function named(title)
{
	return sub(/.*:/, "", title) ? file ":" title : title
}

# Which member of a reshape the source at FILE:LINE:COLUMN calls, or else "other".
function member_at(place,    at, n, line)
{
	split(place, at, ":")
	while (n++ < at[2])
		if ((getline line <(top "/" at[1])) <= 0)
			fail("cannot read " place)
	close(top "/" at[1])
	return match(line, /->(aim|survey|confirm)\(/) ? substr(line, RSTART + 2, RLENGTH - 3) : "other"
}

function member_of(f)
{
	return match(f, /:(aim|survey|confirm)_/) ? substr(f, RSTART + 1, RLENGTH - 2) : "other"
}

function fail(why)
{
	print "stack: " why >"/dev/stderr"
	exit 1
}

# Returns the depth from "f" down, and leaves the chain in "chain".
function deepest(f, callbacks, direct,    key, list, n, i, depth, most, longest, rest)
{
	if (index(direct, " " f " "))
		fail("recursion:" direct f)
	if (f in unbounded)
		fail(f " has a frame of no fixed size")
	key = f SUBSEP callbacks
	if (!(key in known)) {
		callbacks = callbacks taken[f]
		n = split(callees[f], list)
		for (i = 1; i <= n; i++) {
			if (!(list[i] in frame))
				continue
			depth = deepest(list[i], callbacks, direct f " ")
			if (depth > most) {
				most = depth
				longest = chain
			}
		}
		n = split(callbacks, list)
		for (i = 1; i <= n; i++) {
			if (list[i] in running || !((f, member_of(list[i])) in indirect))
				continue
			running[list[i]]
			depth = deepest(list[i], without(callbacks, list[i]), " ")
			delete running[list[i]]
			if (depth > most) {
				most = depth
				longest = chain
			}
		}
		rest = f
		sub(/.*:/, "", rest)
		known[key] = frame[f] + most
		chains[key] = rest " " frame[f] (longest ? " > " longest : "")
	}
	chain = chains[key]
	return known[key]
}

function without(words, word,    list, n, i, rest)
{
	n = split(words, list)
	for (i = 1; i <= n; i++)
		if (list[i] != word)
			rest = rest " " list[i]
	return rest
}

$1 == "file" { file = $2 }

$1 == "node:" && match($0, /[0-9]+ bytes/) {
	size = substr($0, RSTART) + 0
	split($0, quoted, "\"")
	frame[named(quoted[2])] = size
	if (/\(dynamic\)/)
		unbounded[named(quoted[2])]
}

$1 == "edge:" {
	split($0, quoted, "\"")
	sub(/.*\/src\//, "src/", quoted[6])
	if (quoted[4] == "__indirect_call")
		indirect[named(quoted[2]), member_at(quoted[6])]
	else
		callees[named(quoted[2])] = callees[named(quoted[2])] " " named(quoted[4])
}

/^Disassembly of section/ { section = substr($4, 1, length($4) - 1) }

/^[0-9a-f]+ <.*>:$/ {
	current = substr($2, 2, length($2) - 3)
	sub(/\.cold$/, "", current)
	if ((file ":" current) in frame)
		current = file ":" current
	offset = $1
	sub(/^0+/, "", offset)
	at[file ":" section (offset == "" ? "" : "+0x" offset)] = current
}

# An address as a constant. That of a static function is an offset into its section.
$2 == "R_X86_64_32S" { takes[current, $3 ~ /^\./ ? file ":" $3 : $3] }

END {
	for (pair in takes) {
		split(pair, two, SUBSEP)
		target = two[2] in at ? at[two[2]] : two[2]
		if (target in frame)
			taken[two[1]] = taken[two[1]] " " target
	}
	n = split(calls, names)
	for (c = 1; c <= n; c++) {
		if (!(names[c] in frame))
			fail("no function " names[c])
		bytes = deepest(names[c], "", " ")
		printf "%-32s %5d\n", names[c], bytes
		if (bytes > limit)
			print "Over " limit ": " chain >"/dev/stderr"
		if (bytes > worst) {
			worst = bytes
			worst_chain = chain
		}
	}
	print "The deepest: " worst_chain
	exit worst > limit
}
