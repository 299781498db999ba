# SPDX-License-Identifier: GPL-2.0
# Each test starts with the modules loaded and no map, and leaves no program behind.

load helpers

setup() {
	load_modules
	[ -e /sys/module/conlist_bpf ] || insmod /modules/conlist_bpf.ko
	cd /tmp || return
}

# The kernel frees a program, and lets its modules go, some time after its last user.
await_programs() {
	local users

	SECONDS=0
	while [ -e /sys/module/conlist_bpf ] && read -r users </sys/module/conlist_bpf/refcnt &&
		((users)); do
		((SECONDS < 120)) || fail 'a program still holds conlist_bpf' || return
		sleep 0.05
	done
}

teardown() {
	leave_tree
	await_programs
}

# noted COMMAND...: let its output, which says how much was tested, through to the reader.
noted() {
	# A verifier's log can have a million lines.
	"$@" >noted 2>errors || { tail -n 30 errors && return 1; }
	sed 's/^/# /' noted >&3
}
