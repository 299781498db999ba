# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What recording a release and testing today's tree share.
# shellcheck source=tools/scripts/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../scripts/lib.sh"

HERE=$TOP/tools/testing/promises
KERNEL=6.12

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/guest"

# build_callers TREE GUEST_SCRIPTS: the modules, built against TREE, in $work/guest.
build_callers() {
	local kernel flags

	"$2/modules" $KERNEL
	kernel=$("$2/kernel" $KERNEL)
	cp -r "$HERE/caller" "$work"
	read -ra flags <"$kernel/flags"
	make -s -C "$kernel/build" "${flags[@]}" "M=$work/caller" "CONLIST=$1/build/$KERNEL" \
		KCFLAGS=-Werror modules
	cp "$work"/caller/*.ko "$work/guest"
}

# build_ioctls TREE RECORDS: that release's caller of the ioctls, in its folder of $work/guest.
build_ioctls() {
	local sizes

	mapfile -t sizes < <(sed -n 's/^sizeof(struct \([a-z_]*\)) /-DRELEASED_\1=/p' "$2/ioctl-layouts")
	cp -r "$2" "$work/guest"
	gcc -O1 -Wall -Werror "-I$1/include/uapi" "${sizes[@]}" -o "$work/guest/${2##*/}/ioctls" \
		"$HERE/ioctls.c"
}

# in_guest GUEST_SCRIPTS COMMAND FOLDER: unpack in FOLDER the tar, in base64, that COMMAND prints.
# The guest has $work/guest as /promises.
in_guest() {
	"$1/boot" -p bash -p jq -p "$HERE/session" -f "$work/guest:promises" $KERNEL "$2" \
		>"$work/printed" && base64 -d "$work/printed" | tar -x -C "$3" && return
	die "the guest printed: $(head -n 40 "$work/printed")"
}

make_targets() {
	{ make -s -C "$1" help-all 2>/dev/null || make -s -C "$1" help; } |
		awk '$1 == "make" { print $2 }' | sort
}
