# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the scripts share: places, messages and verdicts.

set -euo pipefail

SCRIPTS=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
TOP=$(cd "$SCRIPTS/../.." && pwd)
GUEST_DIR=$TOP/tools/testing/guest
CACHE=${CONLIST_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/conlist}
BUILD=$TOP/build
export SCRIPTS GUEST_DIR TOP CACHE BUILD

# A calling make must not pass its variables and job server on to kbuild.
unset MAKEFLAGS MFLAGS MAKELEVEL

say() {
	echo "conlist: $*" >&2
}

die() {
	say "$*"
	exit 1
}

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	else
		sudo "$@"
	fi
}

# logged LOG COMMAND...: run quietly, and show the end of LOG on failure.
logged() {
	local log=$1
	shift
	"$@" >>"$log" 2>&1 && return
	tail -n 40 "$log" >&2
	die "'$1' failed; the whole output is in $log"
}

# hold FILE: wait until no other script holds FILE, and keep it until this one ends.
hold() {
	mkdir -p "$(dirname "$1")"
	exec 9>"$1"
	flock 9
}

# can_use_kvm DEVICE CPUINFO: whether KVM can run a stock x86 kernel. A KVM without the
# CPU's help, such as PVM, offers the same device, but such a guest hangs in it.
can_use_kvm() {
	[ -w "$1" ] && grep -qE '^flags\b.* (vmx|svm)( |$)' "$2"
}

# check NAME COMMAND...: one test, noted in $work/results for conclude.
# shellcheck disable=SC2154 # $work is the caller's scratch folder
check() {
	if "${@:2}" >"$work/output" 2>&1; then
		echo "ok - $1"
	else
		echo "not ok - $1"
		sed 's/^/# /' "$work/output"
	fi | tee -a "$work/results"
}

# run_step GROUP FUNCTION: print "ok", or "not ok" and the end of the function's output.
run_step() (
	# Inside a condition, the shell would not stop at the function's first failure.
	set +e
	output=$(set -e; "$2" 2>&1 </dev/null)
	status=$?
	if [ $status = 0 ]; then
		echo "ok - $1: ${2//_/ }"
	else
		echo "not ok - $1: ${2//_/ }"
		tail -n 60 <<<"$output" | sed 's/^/# /'
	fi
)

# verdict PASSED FAILED SKIPPED: print a run's last line, and fail if the run did.
verdict() {
	echo "$1 passed, $2 failed$( ((!$3)) || echo ", $3 skipped")"
	((!$2))
}

# tally STATUS FILE: add the last verdict in FILE to $passed, $failed and $skipped.
# A run that failed or tested nothing is a failure, whatever its verdict says.
tally() {
	local good bad left

	read -r good _ bad _ left _ < <(grep -aE '^[0-9]+ passed, [0-9]+ failed' "$2" | tail -n 1) ||
		true
	if ((!bad && ($1 || !good))); then
		bad=1
	fi
	passed=$((passed + good)) failed=$((failed + bad)) skipped=$((skipped + left))
}

# conclude STATUS FILE: add up the "ok" and "not ok" lines of a run.
# A run that failed or tested nothing is a failure, whatever its lines say.
conclude() {
	local status=$1 passed failed skipped

	skipped=$(grep -ciE '^ok .*# skip' "$2" || true)
	passed=$(($(grep -c '^ok ' "$2" || true) - skipped))
	failed=$(grep -c '^not ok ' "$2" || true)
	if ((!failed && (status || !passed))); then
		failed=1
	fi
	verdict "$passed" "$failed" "$skipped"
}

# kbuild splits paths at these characters and has no way to quote them.
for path in "$TOP" "$CACHE"; do
	case $path in
	*[[:space:]:]*)
		die "kbuild cannot work in a path with a space or colon: '$path'." \
			"Move the checkout, or set CONLIST_CACHE to move the cache."
		;;
	esac
done
