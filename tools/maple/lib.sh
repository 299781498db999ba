# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the scripts of tools/maple share.
# shellcheck source=tools/scripts/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../scripts/lib.sh"

MAPLE=$TOP/tools/maple

# copy_conlist VARIANT DIR [PATH]...: make DIR hold the source of conlist, the adapter and
# each PATH. Files that have not changed keep their times.
copy_conlist() (
	fresh=$(mktemp -d)
	trap 'rm -rf "$fresh"' EXIT
	cd "$TOP"
	find Kbuild include src tools/maple/{Kbuild,adapter,replay} "${@:3}" \
		\( -name Kbuild -o -name '*.[ch]' -o -name '*.mk' \) ! -name '*.mod.c' \
		-exec cp --parents -t "$fresh" {} +
	if [ "$1" = planted ]; then
		file=src/indexed/ranges/edit.h
		sed -f "$MAPLE/tests/planted.sed" $file >"$fresh/$file"
		! cmp -s $file "$fresh/$file" || die "tests/planted.sed no longer changes $file"
	fi
	mkdir -p "$2"
	cd "$2"
	find . -name '*.c' ! -name '*.mod.c' | while read -r file; do
		[ -e "$fresh/$file" ] || rm "$file"
	done
	(cd "$fresh" && find . -type f) | while read -r file; do
		cmp -s "$fresh/$file" "$file" || install -D -m 644 "$fresh/$file" "$file"
	done
)

# boot_variant BASE VARIANT [OPTION]... COMMAND: as tools/testing/guest/boot.
boot_variant() {
	local kernel

	kernel=$("$MAPLE/kernel" "$1" "$2") || return
	"$GUEST_DIR/boot" -K "$kernel" "${@:3:$#-3}" "$1" "${@: -1}"
}

# The programs of workloads.c, for a guest.
build_workloads() {
	"$SCRIPTS/need" tool
	mkdir -p "$BUILD/maple"
	[ "$BUILD/maple/workloads" -nt "$MAPLE/workloads.c" ] ||
		gcc -O2 -Wall -Wextra -o "$BUILD/maple/workloads" "$MAPLE/workloads.c"
}
