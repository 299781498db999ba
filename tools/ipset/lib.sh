# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What ipset's tests and benchmark share. Include tools/scripts/lib.sh first.

export HERE=$TOP/tools/ipset

# build_module KERNEL DIR [make arguments]: a module of its own, which may use conlist.ko.
build_module() {
	local kernel flags

	"$GUEST_DIR/modules" "$1"
	kernel=$("$GUEST_DIR/kernel" "$1")
	read -ra flags <"$kernel/flags"
	make -s -C "$kernel/build" "-j$(nproc)" "${flags[@]}" "M=$2" \
		"KBUILD_EXTRA_SYMBOLS=$BUILD/$1/Module.symvers" "${@:3}" modules >&2
}
