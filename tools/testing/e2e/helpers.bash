# SPDX-License-Identifier: GPL-2.0
# For tests of the debugfs tree. A fork is slow under emulation, so these use builtins.

ROOT=/sys/kernel/debug/conlist
MAX_ENTRIES=/sys/module/conlist_ctl/parameters/max_entries

fail() {
	printf '%s\n' "$@" >&2
	return 1
}

# slurp FILE: sets $text, without the last newline.
slurp() {
	text=
	IFS= read -rd '' text <"$1" || :
	text=${text%$'\n'}
}

# holds FILE LINE...
holds() {
	local IFS=$'\n'

	slurp "$1"
	[ "$text" = "${*:2}" ] || fail "$1 holds:" "$text" "expected:" "${*:2}"
}

# mentions FILE TEXT
mentions() {
	slurp "$1"
	[[ $text == *"$2"* ]] || fail "$1 holds:" "$text" "expected within it:" "$2"
}

# answers FILE COMMAND ANSWER
answers() {
	echo "$2" >"$1"
	holds "$1" "$3"
}

# refuses FILE COMMAND ERRNO CAUSE
refuses() {
	: >$ROOT/error_log
	if echo "$2" 2>/dev/null >"$1"; then
		fail "$1 took '$2'"
	fi
	slurp $ROOT/error_log
	[[ $text == "$1:1: ${2:0:200}"*"$4"*" ($3)" && $text != *$'\n'* ]] ||
		fail "'$2' logged: $text" "expected: $4 ($3)"
}

# gives STATUS PATTERN ARGUMENT...: what conlistctl prints, messages included.
gives() {
	local status=0 got

	conlistctl "${@:3}" >out 2>&1 || status=$?
	read -rd '' got <out || true
	# shellcheck disable=SC2053 # a pattern
	[[ $status = "$1" && $got = $2 ]] || { echo "${*:3}: status $status: $got" && false; }
}

# stat_of DIRECTORY FIELD: sets $value.
stat_of() {
	slurp "$1/stats"
	[[ $'\n'$text =~ $'\n'$2\ ([0-9]+) ]] || fail "no $2 in:" "$text"
	# shellcheck disable=SC2034 # for the caller
	value=${BASH_REMATCH[1]}
}

destroy_all() {
	local paths

	shopt -s nullglob
	paths=("$ROOT"/lists/* "$ROOT"/queues/* "$ROOT"/ranges/* "$ROOT"/prefixes/*)
	[ ${#paths[@]} = 0 ] || printf 'destroy %s\n' "${paths[@]##*/}" >$ROOT/control
}

load_modules() {
	[ -e /sys/module/conlist ] || insmod /modules/conlist.ko
	[ -e /sys/module/conlist_ctl ] || insmod /modules/conlist_ctl.ko
}

enter_tree() {
	load_modules
	cd $ROOT || return
	: >error_log
}

leave_tree() {
	cd / && load_modules
	echo $((1 << 26)) >$MAX_ENTRIES
	destroy_all
}

# Run the "# " commands of a console session, and print each with its output.
replay() {
	local line

	while read -r line; do
		[[ $line = '# '* ]] || continue
		echo "$line"
		eval "${line#\# }" </dev/null || echo "failed with status $?"
	done
}
