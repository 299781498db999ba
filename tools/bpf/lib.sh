# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the tests and the benchmark share: building, and furnishing a guest.

shopt -s inherit_errexit

HERE=$TOP/tools/bpf
PROGRAMS=$BUILD/bpf/programs

build_programs() (
	"$SCRIPTS/need" tool btf bpf
	hold "$PROGRAMS.lock"
	mkdir -p "$PROGRAMS"
	make -s -C "$HERE" "-j$(nproc)" "O=$PROGRAMS"
	(hold "$BUILD/conlistctl.lock" && make -s -C "$TOP/tools/conlistctl" "O=$BUILD/conlistctl")
) >&2

# build_example DIR: DIR/conlist_xdp.bpf.o, by the command that the manual prints.
build_example() {
	local command

	command=$(sed -n 's/^   \(make .*conlist_xdp.*\)/\1/p' "$TOP/Documentation/bpf.rst")
	[ "$command" ] || die "the manual does not say how to build the example"
	mkdir -p "$1/tree/tools"
	cp -r "$TOP/include" "$1/tree"
	cp -r "$TOP/tools/example" "$1/tree/tools"
	logged "$1/example.log" env -C "$1/tree" sh -ec "$command"
	cp "$1/tree/tools/example/conlist_xdp.bpf.o" "$1"
}

# bpf_module KERNEL: print the path of its conlist_bpf.ko.
bpf_module() {
	"$GUEST_DIR/modules" "$1"
	if [ -e "$BUILD/$1/conlist_bpf.ko" ]; then
		echo "$BUILD/$1/conlist_bpf.ko"
		return
	fi
	# For Debian's kernels the harness turns BTF off, which saves all other tests time.
	OUT=bpf/$1 "$GUEST_DIR/modules" "$1" CONFIG_DEBUG_INFO_BTF_MODULES=y \
		CONFIG_CONLIST{,_CTL,_IPSET,_KUNIT_TEST}= "KBUILD_EXTRA_SYMBOLS=$BUILD/$1/Module.symvers"
	echo "$BUILD/bpf/$1/conlist_bpf.ko"
}

# helper_module KERNEL NAME: build modules/NAME.c, and print the path of the result.
helper_module() (
	local out=$BUILD/bpf/$1-$2 kernel flags

	"$GUEST_DIR/modules" "$1"
	kernel=$("$GUEST_DIR/kernel" "$1")
	read -ra flags <"$kernel/flags"
	hold "$out.lock"
	mkdir -p "$out"
	ln -sf "$HERE"/modules/{Kbuild,"$2.c"} "$out"
	make -s -C "$kernel/build" "${flags[@]}" "M=$out" KCFLAGS=-Werror "TOP=$TOP" \
		"CONLIST=$BUILD/$1" "HELPER=$2" modules >&2
	echo "$out/$2.ko"
)

# geoip SET: Tor's lines for cn4, us4, world4, cn6, us6 or world6.
geoip() {
	local file country=${1%?}

	file=$("$GUEST_DIR/kernel" data)/usr/share/tor/geoip
	[[ $1 = *4 ]] || file+=6
	if [ "$country" = world ]; then
		cat "$file"
	else
		grep ",${country^^}\$" "$file"
	fi
}

# prefixes_of SET: the same as PREFIX/LENGTH VALUE.
prefixes_of() {
	geoip "$1" | "$BUILD/conlistctl/conlistctl" parse --prefixes 2>/dev/null
}
