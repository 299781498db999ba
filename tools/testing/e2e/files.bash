# SPDX-License-Identifier: GPL-2.0
# For tests of the files that conlistctl reads.

# Options for every "conlistctl parse".
PARSE=()

# reads TEXT EXPECTED [OPTION]...: TEXT and EXPECTED have backslash escapes.
reads() {
	local got expected

	printf %b "$1" >in
	printf -v expected %b "$2"
	conlistctl parse "${PARSE[@]}" "${@:3}" in >out || return
	read -rd '' got <out || true
	[ "$got" = "$expected" ] || { echo "'$1' gave '$got'" && false; }
}

# notes TEXT EXPECTED NOTE [OPTION]...: as reads, and standard error is one line like NOTE.
notes() {
	local got

	reads "$1" "$2" "${@:4}" 2>err || return
	read -rd '' got <err || true
	# shellcheck disable=SC2053 # a pattern
	[[ ${got#conlistctl: in: read as } = $3 && $got != *$'\n'* ]] ||
		{ echo "'$1' noted '$got'" && false; }
}

# fails STATUS MESSAGE COMMAND...: and prints nothing but a message like that pattern.
fails() {
	local status=0 got

	"${@:3}" >out 2>err || status=$?
	read -rd '' got <err || true
	[[ $status = "$1" && $got = conlistctl:\ $2 && ! -s out ]] ||
		{ echo "status $status: $got" && false; }
}

# rejects TEXT MESSAGE [OPTION]...
rejects() {
	printf %b "$1" >in
	fails 2 "in:$2" conlistctl parse "${PARSE[@]}" "${@:3}" in
}

# advises TEXT MESSAGE EXPECTED [OPTION]...: as rejects, and the first options that the
# message names make it read EXPECTED.
advises() {
	local message advice

	rejects "$1" "$2" "${@:4}" || return
	read -r message <err
	[[ $message =~ (give|with)\ (--.*) ]] || { echo "no option in: $message" && return 1; }
	read -ra advice <<<"${BASH_REMATCH[2]%% or *}"
	reads "$1" "$3" "${@:4}" "${advice[@]}"
}
