# SPDX-License-Identifier: GPL-2.0
# A fork is slow under emulation, so these tests give ipset many commands at once.

# shellcheck source=tools/ipset/guest/lib.sh
. /ipset.sh

# given COMMAND...: ipset's commands, which must all succeed.
given() {
	printf '%s\n' "$@" | ipset restore
}

# again COMMAND...: the same, with -exist.
again() {
	printf '%s\n' "$@" | ipset -exist restore
}

# same GOT WANTED...: GOT has just those lines.
same() {
	local IFS=$'\n'

	[ "$1" = "${*:2}" ] || { printf '%s\n' got: "$1" wanted: "${*:2}" && false; } >&2
}

# refused TEXT ARGUMENT...: ipset fails, and says TEXT.
refused() {
	local said

	! said=$(ipset "${@:2}" 2>&1) && [[ $said = *"$1"* ]] && return
	echo "ipset ${*:2}: $said" >&2
	false
}

# members SET: sorted, and with each timeout that is running as "T".
members() {
	ipset save "$1" | sed -n "s/ timeout [1-9][0-9]*/ timeout T/; s/^add $1 //p" | sort
}

# header SET FIELD
header() {
	ipset list -terse "$1" | sed -n "s/^$2: //p"
}

# through 'SOURCE...' WANTED...: of packets from those sources, just these get through.
through() {
	# shellcheck disable=SC2086 # a list
	same "$(probe $1)" "${@:2}"
}

# hosts SET COUNT [OPTIONS]: commands that add addresses from 10.0.0.0 on.
hosts() {
	awk -v set="$1" -v n="$2" -v more="${3:-}" 'BEGIN { for (i = 0; i < n; i++)
		printf "add %s 10.%d.%d.%d %s\n", set, i / 65536, i / 256 % 256, i % 256, more }'
}

# converse FILE: give its commands to one ipset, which goes on after errors. What it says
# to command N is followed by "endN", from a mistake made on purpose.
# A line "save" ends that ipset, and prints the sets.
converse() {
	awk -v ipset='ipset - 2>&1 >/dev/null' '
		$0 == "save" { close(ipset); system("ipset save | sort"); next }
		{ print $0 "\ncreate x end" NR | ipset }
		END { close(ipset) }' "$1" | sed -E 's/.*(end[0-9]+).*/\1/; /^Try /d'
}

# had_memory FILE: those of its commands that did not run out, by what ipset said (on stdin).
had_memory() {
	awk -v file="$1" '/allocate memory/ { failed = 1 }
		/end[0-9]/ { getline command <file; if (!failed) print command; failed = 0 }'
}
